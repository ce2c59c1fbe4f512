#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "finwake/core/profile.hpp"
#include "finwake/kinematics/backbone.hpp"

namespace finwake {

/// Points along an animal's midline, as a tracker follows them.
struct MidlineTable {
    std::vector<double> time{};  ///< s, of each frame; strictly increasing.
    /// For each frame its points, in order along the body and in any unit. A point that is missing is NaN.
    std::vector<std::vector<Vec2>> frames{};
    std::vector<std::vector<double>> confidence{};  ///< The tracker's score of each point of each frame, or empty.
    std::vector<std::string> names{};               ///< Of the points, for messages; or empty.
};

/// An end of a row of points.
enum class MidlineEnd {
    first,  ///< The first point of each frame.
    last    ///< The last.
};

/// Where y points in the picture, which shows the animal from above or, for `up_and_down`, from the side.
enum class ImageY {
    up,   ///< As in a plot.
    down  ///< As the rows of an image are counted.
};

/// What becomes of a record.
enum class Playback {
    mean_cycle,       ///< The mean of its whole beats, for all time.
    symmetric_cycle,  ///< The same, with each stroke the mirror image of the other, so that it swims straight.
    record            ///< The frames as they come, up to the last.
};

/// How tracked points become a motion. Only `length` has no default.
struct MidlineOptions {
    double length = 0;                         ///< m, of the body that is to move. The midline is scaled to it.
    Playback playback = Playback::mean_cycle;  ///< A mean beat, or the frames as they come.
    BendPlane plane = BendPlane::sideways;     ///< That of the picture.
    std::optional<MidlineEnd> head{};          ///< By default from the points' names, or else the end that leads.
    std::optional<ImageY> image_y{};           ///< By default down for DeepLabCut and SLEAP, and otherwise up.
    std::optional<double> start_time{};        ///< s, in the table's time. Earlier frames are left out.
    std::optional<double> end_time{};          ///< s. Likewise for later ones.
    double least_confidence = 0.3;             ///< A point with a lower score counts as missing.
    std::optional<double> cutoff{};            ///< Hz, at which smoothing halves a wave. By default 4 times the beat's.
    double shortest_wave = 0.2;                ///< In lengths: the same for smoothing along the body.
    std::optional<double> longest_gap{};       ///< s, that a point may be missing. By default a third of a beat.
    std::optional<double> ramp{};              ///< s, from straight. By default a beat for a cycle, none for a record.
    std::optional<double> frame_rate{};        ///< Hz. For files only: their frame numbers then give the time.
    std::optional<std::string> track{};        ///< For files only: the animal, if there are several.
    std::vector<std::string> points{};         ///< For files only: the midline's points, from the head. By default all.
};

/// What a record shows, and what was done to it. Lengths are those of an animal scaled to `MidlineOptions::length`.
struct MidlineReport {
    std::size_t beats = 0;   ///< Whole ones. Without any, the next five are zero.
    double frequency = 0;    ///< Hz
    double amplitude = 0;    ///< m: half the tail's sweep, in the mean beat.
    Profile envelope{};      ///< m: the same at x m behind the nose.
    double wavelength = 0;   ///< m, along the backbone. A positive wave travels aft.
    double beat_spread = 0;  ///< m: the root mean square of the beats' sideways distance from their mean.

    double speed = 0;                     ///< m/s: the animal's mean, head first, across the picture.
    double tracked_length = 0;            ///< The median length of the midline, in the table's unit.
    double start_time = 0;                ///< s, in the table's time: the frame that becomes t = 0.
    double duration = 0;                  ///< s, of the record.
    double cutoff = 0;                    ///< Hz
    double misfit = 0;                    ///< m: the root mean square of what smoothing in time took from the points.
    MidlineEnd head = MidlineEnd::first;  ///< As given or found.

    std::size_t dropped_frames = 0;   ///< At the ends: before every point was seen, or after one was last seen.
    std::size_t missing_points = 0;   ///< Filled in, as the next two are.
    std::size_t doubtful_points = 0;  ///< Below the least confidence.
    std::size_t stray_points = 0;     ///< A long way off their own path.
};

}  // namespace finwake
