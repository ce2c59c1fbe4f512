"""What a step and a cycle give."""

from dataclasses import dataclass, field

import numpy as np

from . import _core
from ._values import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Diagnostics:
    """Signs that the model does not hold, or is not resolved. `warnings()` puts them in words.

    Attributes:
        separated_fraction: The share of the surface on which the boundary layer has separated.
        reversed_fraction: The share of the trailing edge at which the flow comes from behind.
        phase_step: rad: how far the motion's phase moves in a step.
        force_mismatch: The two routes to the inviscid force differ by this share of the panel forces.
        wall_fraction: The share of the trailing edge whose near wake is within a core of a wall.
        returned_fraction: The share of the trailing edge whose wake is back within a core of the body.
        striking_wakes: How many wakes of other surfaces pass within a core of the body.
        unshed_fraction: The share of a moving body's thin rear edges that sheds no wake.
        edge_gaps: How many gaps cut the shedding edge of a moving body into patches.
        lumping_error: The lumping's own estimate of its relative error, which is on the safe side.
        feedback_jolt: Over the body's speed: an undamped zigzag that `observe` puts in the motion.
        mesh_warnings: How many warnings the import of the mesh gave: see `Mesh.warnings`.
        stalled_fraction: The share of the leading edge that has lost suction to a `Separation`.
        structure_error: A structure's own estimate of its error, over the most strain energy so far.
        idle_clamps: How many elastic parts have a still clamp, though the kinematics move the rest.
    """

    separated_fraction: float
    reversed_fraction: float
    phase_step: float
    force_mismatch: float
    wall_fraction: float
    returned_fraction: float
    striking_wakes: float
    unshed_fraction: float
    edge_gaps: float
    lumping_error: float
    feedback_jolt: float
    mesh_warnings: float
    stalled_fraction: float
    structure_error: float
    idle_clamps: float

    def warnings(self) -> list[str]:
        """A sentence for each sign that is raised: what is wrong, and what may help."""
        return _core.warnings(self)

    def separated(self) -> bool:
        """Whether more than a twentieth of the surface has separated, so that attached flow is in doubt."""
        return _core.raised_signs(self)["separated"]

    def reversed_flow(self) -> bool:
        """Whether the Kutta condition is in doubt on more than a twentieth of the trailing edge."""
        return _core.raised_signs(self)["reversed_flow"]

    def coarse_step(self) -> bool:
        """Whether the motion has fewer than 20 steps a cycle."""
        return _core.raised_signs(self)["coarse_step"]

    def routes_disagree(self) -> bool:
        """Whether the two routes to the force differ by more than an unresolved nose can explain."""
        return _core.raised_signs(self)["routes_disagree"]

    def wake_near_wall(self) -> bool:
        """Whether the loads depend on core and step, as over a tenth of the near wake runs along a wall."""
        return _core.raised_signs(self)["wake_near_wall"]

    def wake_over_body(self) -> bool:
        """Whether the loads depend on core and step, as over a tenth of the wake has come back over the body."""
        return _core.raised_signs(self)["wake_over_body"]

    def struck_by_wake(self) -> bool:
        """Whether the loads depend on core and step, as the wake of another surface meets the body."""
        return _core.raised_signs(self)["struck_by_wake"]

    def patchy_edge(self) -> bool:
        """Whether the shedding edge has gaps, or leaves out more than a quarter of the thin rear edges."""
        return _core.raised_signs(self)["patchy_edge"]

    def no_shedding_edge(self) -> bool:
        """Whether a fin moves that sheds no wake at all."""
        return _core.raised_signs(self)["no_shedding_edge"]

    def coarse_lumping(self) -> bool:
        """Whether the far wake has too few rows for its shape."""
        return _core.raised_signs(self)["coarse_lumping"]

    def unstable_feedback(self) -> bool:
        """Whether kinematics that answer the loads zigzag by over a hundredth of the speed, and do not calm down."""
        return _core.raised_signs(self)["unstable_feedback"]

    def stalled(self) -> bool:
        """Whether the loads come from a model of separation, as over a twentieth of the leading edge has stalled."""
        return _core.raised_signs(self)["stalled"]

    def coarse_structure(self) -> bool:
        """Whether a structure has too few elements for its shape, or its linear modes are bent too far."""
        return _core.raised_signs(self)["coarse_structure"]

    def idle_clamp(self) -> bool:
        """Whether a motion has no effect, as it moves only what is not clamped."""
        return _core.raised_signs(self)["idle_clamp"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Loads:
    """What the fluid does to a body. With `Symmetry.mirror`, that is both halves. Moments are about the body's
    origin.

    Attributes:
        inviscid_force: N, by the method's route.
        inviscid_moment: N m.
        viscous_force: N: skin friction, form and cross-flow drag.
        viscous_moment: N m.
        friction_force: N: the skin friction alone.
        pressure_force: N: the inviscid force as the sum of the panels' pressures gives it.
        diagnostics: Signs that the loads are not to be trusted.
    """

    inviscid_force: Array
    inviscid_moment: Array
    viscous_force: Array
    viscous_moment: Array
    friction_force: Array
    pressure_force: Array
    diagnostics: Diagnostics


@dataclass(frozen=True, kw_only=True, eq=False)
class BodyState:
    """The frame that travels with a body, seen from the still fluid. A point that the kinematics put at r is at
    position + pivot + orientation (r - pivot), where the coupling's pivot is the origin unless it names another.

    Attributes:
        time: s
        position: m
        orientation: From the body's axes to the fluid's.
        velocity: m/s, of the pivot.
        angular_velocity: rad/s
        momentum: kg m/s and kg m²/s about the pivot: the body's own, deformation included.
        extra_load: N and N m: extra forces, springs, weight and buoyancy.
        owed_momentum: The part of `momentum` that the velocity does not show: the fluid has yet to take it, in the
            next step.
    """

    time: float = 0
    position: Array = field(default_factory=lambda: np.zeros(3))
    orientation: Array = field(default_factory=lambda: np.eye(3))
    velocity: Array = field(default_factory=lambda: np.zeros(3))
    angular_velocity: Array = field(default_factory=lambda: np.zeros(3))
    momentum: Array = field(default_factory=lambda: np.zeros(6))
    extra_load: Array = field(default_factory=lambda: np.zeros(6))
    owed_momentum: Array = field(default_factory=lambda: np.zeros(6))

    def rotation(self) -> Array:
        """The orientation as axis times angle, in rad. For a turn about one axis, the roll, pitch or yaw angle."""
        return _core.rotation(self.orientation)


@dataclass(frozen=True, kw_only=True, eq=False)
class Step(BodyState, Loads):
    """One body at the end of one step. It has the members of `BodyState`, those of `Loads` about the pivot, and
    these.

    Attributes:
        number: Steps taken so far. At zero there are no loads yet.
        speed: m/s, towards -x, through the undisturbed fluid at the pivot.
        thrust: N, inviscid, towards -x.
        drag: N, viscous, towards +x: friction, form and cross-flow drag.
        power: W, that the motion in the frame puts into the fluid against the inviscid forces.
        viscous_power: W, the same against the viscous forces. The whole power is the sum of both.
        actuator_power: W, that the kinematics and the muscles put in. Of a body that does not bend, it is that sum.
        damping_power: W, that a structure's damping takes.
        stored_energy: J: the strain energy, and the kinetic energy in the body's frame of what bends.
        strain_energy: J.
    """

    number: int
    speed: float
    thrust: float
    drag: float
    power: float
    viscous_power: float
    actuator_power: float
    damping_power: float
    stored_energy: float
    strain_energy: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Course:
    """A cycle's means along the body's own course: its mean velocity through the undisturbed fluid, which turns with
    the body if that swims a curve. `CycleAverage.along_course()` makes the usual metrics of them.

    Attributes:
        direction: A unit vector, in the middle of the cycle; -x for a body that stays in place.
        turn: rad, during the cycle.
        speed: m/s
        thrust: N, inviscid.
        drag: N, viscous.
        friction_drag: N.
        extra_drag: N.
        pressure_thrust: N.
        useful_power: W: the mean of thrust times speed.
        amplitude: m: half the widest sweep across the course.
        free_thrust: N: the net thrust's part from directions in which the body's speed changes.
        towed: Whether there is no such direction.
    """

    direction: Array
    turn: float
    speed: float
    thrust: float
    drag: float
    friction_drag: float
    extra_drag: float
    pressure_thrust: float
    useful_power: float
    amplitude: float
    free_thrust: float
    towed: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class CycleAverage(Loads):
    """One body's means over one period. It has the members of `Loads`, with the cycle's worst diagnostics, and these.
    U is `speed`, S the reference area, c the reference length and f the frequency. A ratio without a denominator is
    zero. Speed, thrust and drag are along x; see `along_course` for a body that is free to turn.

    Attributes:
        time: s, at the end of the cycle.
        speed: m/s
        thrust: N, inviscid.
        drag: N, viscous: friction, form and cross-flow drag.
        friction_drag: N, the friction alone.
        extra_drag: N, of the coupling's extra forces.
        net_thrust: N: thrust less both drags.
        pressure_thrust: N, from the panels' pressures. Its distance from `thrust` is a sign of the error.
        power: W.
        amplitude: A, m: half the widest sideways sweep of any point of the trailing edge.
        has_power: Whether `efficiency` and `economy` are defined.
        efficiency: The mean of thrust times speed, over power.
        economy: m/J: speed over power.
        has_speed: Whether the ratios with U are defined.
        thrust_coefficient: Thrust over ½ ρ U² S.
        net_thrust_coefficient: Net thrust over ½ ρ U² S.
        power_coefficient: Power over ½ ρ U³ S.
        strouhal: f A / U, with the half amplitude, as in the paper.
        reduced_frequency: 2π f c / U, as in the paper's results: twice Theodorsen's k.
        stride: U / (f c): the paper's U*, in lengths a cycle.
        full_strouhal: 2 f A / U, with the amplitude from peak to peak, as biologists give it.
        viscous_power: W, against the viscous forces. The whole power is this and `power`.
        course: The means along the body's own way.
        scales: Those of this body and run.
        actuator_power: W. These four are the means of those in `Step`.
        damping_power: W.
        stored_energy: J.
        strain_energy: J.
    """

    @dataclass(frozen=True, kw_only=True, eq=False)
    class Scales:
        """What the ratios are formed with.

        Attributes:
            period: s
            length: c, m
            area: S, m²
            density: kg/m³
        """

        period: float
        length: float
        area: float
        density: float

    time: float
    speed: float
    thrust: float
    drag: float
    friction_drag: float
    extra_drag: float
    net_thrust: float
    pressure_thrust: float
    power: float
    amplitude: float
    has_power: bool
    efficiency: float
    economy: float
    has_speed: bool
    thrust_coefficient: float
    net_thrust_coefficient: float
    power_coefficient: float
    strouhal: float
    reduced_frequency: float
    stride: float
    full_strouhal: float
    viscous_power: float
    course: Course
    scales: Scales
    actuator_power: float
    damping_power: float
    stored_energy: float
    strain_energy: float

    def along_course(self) -> "CycleAverage":
        """The same means, with speed, thrust, drags, amplitude and ratios along the body's course in place of -x."""
        return _core.along_course(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Cruise(CycleAverage):
    """A steady, self-propelled swim. It has the members of `CycleAverage`, and these.

    Attributes:
        cycles: The periods that the search took.
        averaged: The cycles that the means cover: several, if a chaotic wake makes them scatter.
    """

    cycles: float
    averaged: int


@dataclass(frozen=True, kw_only=True, eq=False)
class SurfaceBending:
    """How one surface of a flexible body is bent. Each array has a value for every node, which is zero where it is
    clamped, but for the stress at the clamp's edge.

    Attributes:
        deflection: m, in the fluid's axes: from where the clamp would carry it unbent.
        stress: Pa, as the structure defines it.
    """

    deflection: Array
    stress: Array
