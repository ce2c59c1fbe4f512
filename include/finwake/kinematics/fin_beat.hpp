#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <vector>

#include "finwake/geometry/fish/fish_shape.hpp"

namespace finwake {

/// Which fins of a pair move.
enum class Flanks {
    both,   ///< As mirror images.
    right,  ///< That at y > 0.
    left    ///< That at y < 0.
};

/// How one fin, or one pair, moves on its trunk. With ψ = 2π (frequency t - x / wavelength) + phase, and x from the
/// middle of the root, its angles are flap sin ψ and pitch cos ψ. Positive amplitudes make thrust.
struct FinStroke {
    std::size_t fin = 0;   ///< Its index in the shape's `fins`.
    double frequency = 0;  ///< Hz
    double flap = 0;       ///< rad: tips up, or for a dorsal or anal fin towards +y.
    double pitch = 0;      ///< rad: the leading edge the same way, about the span through the middle of the root.
    double phase = 0;      ///< rad
    /// m. A positive wave travels aft, as along a ray's wing.
    double wavelength = std::numeric_limits<double>::infinity();
    double hinge = 0.3;            ///< The share of the span that bends and twists. The rest turns as one piece.
    Flanks flanks = Flanks::both;  ///< Which of a pair move.
    Profile held_flap{};           ///< rad, at a time in s: added to the flap.
    Profile held_pitch{};          ///< Likewise, to steer or to brake.
};

namespace detail {
class BeatingFins;
}  // namespace detail

/// Moves the fins of a `Fish`, and leaves its trunk and tail at rest. In `Composed` it comes first, and only once.
class FinBeat {
public:
    /// `shape` is the one that was panelled. Throws `Error` on a bad stroke.
    FinBeat(const FishShape& shape, std::vector<FinStroke> strokes);

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return scaled(rest, t, 1); }
    /// The same with the angles times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain) const;

private:
    std::shared_ptr<const detail::BeatingFins> fins_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kinematics/fin_beat.ipp"
#endif
