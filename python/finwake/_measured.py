"""Motions from tables: that of a rigid body, and an animal's tracked midline."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypedDict, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._gaits import BendPlane
from ._motions import Motion
from ._profile import Profile, with_profiles
from ._values import AnyPath, Array, Prepared, Recipe, Record


@dataclass(slots=True)
class MotionTable(Record):
    """A rigid motion at a list of times. Each column has one value for each time, or is empty and so zero. Angles are
    right-handed, and applied in the order roll, pitch, yaw about the fixed axes.

    Attributes:
        time: s, strictly increasing; the steps may differ.
        surge: m, along x: positive aft.
        sway: m, along y.
        heave: m, along z: positive up.
        roll: rad, about x: positive raises the side at +y.
        pitch: rad, about y: positive is nose up.
        yaw: rad, about z: positive swings the tail towards +y.
    """

    time: ArrayLike = ()
    surge: ArrayLike = ()
    sway: ArrayLike = ()
    heave: ArrayLike = ()
    roll: ArrayLike = ()
    pitch: ArrayLike = ()
    yaw: ArrayLike = ()


class MotionOptions(TypedDict, total=False):
    """How a table becomes a motion.

    Attributes:
        pivot: m. The point of the body at rest that the angles turn about.
        period: s. If set, the table is one cycle and repeats for all time. Its last row is either one period after
            its first, or the step before that.
    """

    pivot: ArrayLike
    period: float | None


class MotionFileOptions(TypedDict, total=False):
    """How to read a table of measured motion.

    Attributes:
        pivot: m. The point of the body at rest that the angles turn about.
        period: s. If set, the table is one cycle and repeats for all time.
        columns: Headers to use in place of the file's, such as `["time (s)", "", "pitch (deg)"]`. A column with an
            empty name, or with none, is skipped.
    """

    pivot: ArrayLike
    period: float | None
    columns: Sequence[str]


class MeasuredMotion(Motion, Prepared[_core.MeasuredMotion]):
    """A rigid motion from a table, with a cubic spline through every value. Filter noisy data first."""

    def __init__(self, table: MotionTable, **options: Unpack[MotionOptions]) -> None:
        """Raises `Error` on columns that differ in length, or times that do not rise."""
        self._prepare(_core.measured_motion(table, options), Recipe(MeasuredMotion, table, **options))

    def pose(self, t: float) -> Array:
        """Surge, sway and heave in m, then roll, pitch and yaw in rad, at the time t in s."""
        return _core.pose(self, t)

    def start_time(self) -> float:
        """s, of the first row."""
        return _core.time_range(self)[0]

    def end_time(self) -> float:
        """s, of the last row or the end of the first cycle."""
        return _core.time_range(self)[1]

    def _compiled(self) -> _core.Motion:
        return _core.motion_of_table(self)


def read_motion(path: AnyPath, **options: Unpack[MotionFileOptions]) -> MeasuredMotion:
    """Reads a CSV table of time against any of surge, sway, heave, roll, pitch and yaw.

    Each header gives its unit, as in "time (ms), heave (mm), pitch (deg)"; a unit is never assumed.
    """
    return MeasuredMotion._of(_core.read_motion(path, options), Recipe.of_file(read_motion, path, options))


@dataclass(slots=True)
class MidlineTable(Record):
    """Points along an animal's midline, as a tracker follows them.

    Attributes:
        time: s, of each frame; strictly increasing.
        frames: An array of frames by points by 2, in order along the body and in any unit. A point that is missing is
            NaN.
        confidence: The tracker's score of each point of each frame, or empty.
        names: Of the points, for messages; or empty.
    """

    time: ArrayLike = ()
    frames: ArrayLike = ()
    confidence: ArrayLike = ()
    names: list[str] = field(default_factory=list)


class MidlineEnd(StrEnum):
    """An end of a row of points.

    Attributes:
        first: The first point of each frame.
        last: The last.
    """

    first = "first"
    last = "last"


class ImageY(StrEnum):
    """Where y points in the picture, which shows the animal from above or, for `up_and_down`, from the side.

    Attributes:
        up: As in a plot.
        down: As the rows of an image are counted.
    """

    up = "up"
    down = "down"


class Playback(StrEnum):
    """What becomes of a record.

    Attributes:
        mean_cycle: The mean of its whole beats, for all time.
        symmetric_cycle: The same, with each stroke the mirror image of the other, so that it swims straight.
        record: The frames as they come, up to the last.
    """

    mean_cycle = "mean_cycle"
    symmetric_cycle = "symmetric_cycle"
    record = "record"


class MidlineOptions(TypedDict, total=False):
    """How tracked points become a motion. Only `length` has no default.

    Attributes:
        length: m, of the body that is to move. The midline is scaled to it.
        playback: A mean beat, or the frames as they come.
        plane: That of the picture.
        head: By default from the points' names, or else the end that leads.
        image_y: By default down for DeepLabCut and SLEAP, and otherwise up.
        start_time: s, in the table's time. Earlier frames are left out.
        end_time: s. Likewise for later ones.
        least_confidence: A point with a lower score counts as missing.
        cutoff: Hz, at which smoothing halves a wave. By default 4 times the beat's.
        shortest_wave: In lengths: the same for smoothing along the body.
        longest_gap: s, that a point may be missing. By default a third of a beat.
        ramp: s, from straight. By default a beat for a cycle, none for a record.
        frame_rate: Hz. For files only: their frame numbers then give the time.
        track: For files only: the animal, if there are several.
        points: For files only: the midline's points, from the head. By default all.
    """

    length: float
    playback: Playback | str
    plane: BendPlane | str
    head: MidlineEnd | str | None
    image_y: ImageY | str | None
    start_time: float | None
    end_time: float | None
    least_confidence: float
    cutoff: float | None
    shortest_wave: float
    longest_gap: float | None
    ramp: float | None
    frame_rate: float | None
    track: str | None
    points: Sequence[str]


@dataclass(frozen=True, kw_only=True, eq=False)
class MidlineReport:
    """What a record shows, and what was done to it. Lengths are those of an animal scaled to `MidlineOptions.length`.

    Attributes:
        beats: Whole ones. Without any, the next five are zero.
        frequency: Hz.
        amplitude: m: half the tail's sweep, in the mean beat.
        envelope: m: the same at x m behind the nose.
        wavelength: m, along the backbone. A positive wave travels aft.
        beat_spread: m: the root mean square of the beats' sideways distance from their mean.
        speed: m/s: the animal's mean, head first, across the picture.
        tracked_length: The median length of the midline, in the table's unit.
        start_time: s, in the table's time: the frame that becomes t = 0.
        duration: s, of the record.
        cutoff: Hz.
        misfit: m: the root mean square of what smoothing in time took from the points.
        head: As given or found.
        dropped_frames: At the ends: before every point was seen, or after one was last seen.
        missing_points: Filled in, as the next two are.
        doubtful_points: Below the least confidence.
        stray_points: A long way off their own path.
    """

    beats: int
    frequency: float
    amplitude: float
    envelope: Profile | None
    wavelength: float
    beat_spread: float
    speed: float
    tracked_length: float
    start_time: float
    duration: float
    cutoff: float
    misfit: float
    head: MidlineEnd
    dropped_frames: int
    missing_points: int
    doubtful_points: int
    stray_points: int


class TrackedMidlines(Motion, Prepared[_core.TrackedMidlines]):
    """Kinematics from an animal's tracked midline: smoothed, without its own travel and heading, and from t = 0."""

    def __init__(self, table: MidlineTable, **options: Unpack[MidlineOptions]) -> None:
        """Raises `Error` if the table cannot be used, or leaves something open that an option must settle."""
        self._prepare(_core.tracked_midlines(table, options), Recipe(TrackedMidlines, table, **options))

    def report(self) -> MidlineReport:
        """The animal's wave and speed, and what was filled in or dropped."""
        return with_profiles(_core.midline_report(self), Recipe(TrackedMidlines.report, self))

    def _compiled(self) -> _core.Motion:
        return _core.motion_of_midlines(self)


def read_midlines(path: AnyPath, **options: Unpack[MidlineOptions]) -> TrackedMidlines:
    """Reads the points that a tracker followed along a midline, from a CSV file such as DeepLabCut and SLEAP write."""
    return TrackedMidlines._of(_core.read_midlines(path, options), Recipe.of_file(read_midlines, path, options))
