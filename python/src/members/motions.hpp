#pragma once

#include <finwake/io.hpp>

#include "members/bodies.hpp"

// The names of motions.
namespace finwake::python {

FINWAKE_CHOICE(BendPlane, sideways, up_and_down);
FINWAKE_CHOICE(Flanks, both, right, left);
FINWAKE_CHOICE(MidlineEnd, first, last);
FINWAKE_CHOICE(ImageY, up, down);
FINWAKE_CHOICE(Playback, mean_cycle, symmetric_cycle, record);

FINWAKE_RECORD(Rigid);
FINWAKE_RECORD(Heave, amplitude, frequency, phase);
FINWAKE_RECORD(Pitch, amplitude, frequency, phase, mean, pivot);
FINWAKE_RECORD(Flap, amplitude, frequency, phase, mean, hinge);
FINWAKE_RECORD(ChordwiseWave, amplitude, frequency, wavelength, semispan, phase);
FINWAKE_RECORD(SpanwiseWave, amplitude, frequency, wavelength, semispan, chordwise_wavelength, exponent, phase);
FINWAKE_RECORD(BodyWave, length, amplitude, wavelength, frequency, phase, plane, curvature, bias, steering);
FINWAKE_RECORD(BodyCurve, length, curvature, plane);
FINWAKE_RECORD(FinStroke, fin, frequency, flap, pitch, phase, wavelength, hinge, flanks, held_flap, held_pitch);

FINWAKE_RECORD(MotionTable, time, surge, sway, heave, roll, pitch, yaw);
FINWAKE_KEYWORDS(MotionOptions, pivot, period);
FINWAKE_KEYWORDS(MotionFileOptions, pivot, period, columns);
FINWAKE_RECORD(MidlineTable, time, frames, confidence, names);
FINWAKE_RECORD(MidlineReport, beats, frequency, amplitude, envelope, wavelength, beat_spread, speed, tracked_length,
               start_time, duration, cutoff, misfit, head, dropped_frames, missing_points, doubtful_points,
               stray_points);
FINWAKE_KEYWORDS(MidlineOptions, length, playback, plane, head, image_y, start_time, end_time, least_confidence, cutoff,
                 shortest_wave, longest_gap, ramp, frame_rate, track, points);

}  // namespace finwake::python
