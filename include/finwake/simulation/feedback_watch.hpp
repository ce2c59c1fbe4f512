#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/core/archive.hpp"

namespace finwake::detail {

/// A few nodes of a body, in its own frame.
struct SampledMotion {
    std::vector<Vec3> positions, velocities;
};

/// Follows what `observe` does to a motion. A controller changes it smoothly from step to step. Loads that come back a
/// step late, and amplify themselves, make it zigzag.
class FeedbackWatch {
public:
    /// Takes the motion before and after `observe`. `speed` is that of the body's frame.
    void record(const SampledMotion& before, const SampledMotion& after, double time_step, double speed) {
        std::vector<double> jump;  // m/s
        for (std::size_t n = 0; n < after.positions.size(); ++n) {
            const Vec3 change =
                after.velocities[n] - before.velocities[n] + (after.positions[n] - before.positions[n]) / time_step;
            for (Eigen::Index k = 0; k < 3; ++k) jump.push_back(change[k]);
            speed = std::max(speed, before.velocities[n].norm());
        }
        const auto opposes = [&](const std::vector<double>& older) {
            return older.size() == jump.size() && dot(older, jump) < 0;
        };
        zigzags_ = opposes(jumps_[0]) || opposes(jumps_[1]) ? zigzags_ + 1 : 0;
        std::shift_right(sizes_.begin(), sizes_.end(), 1);
        sizes_[0] = 0;
        for (const double change : jump) sizes_[0] = std::max(sizes_[0], std::abs(change));
        jumps_ = {std::move(jump), std::move(jumps_[0])};
        speed_ = speed;
    }

    /// The zigzag's size over the speed, or zero if there is none or it is dying away.
    [[nodiscard]] double jolt() const {
        constexpr std::size_t least_zigzags = 4;  // A smooth change turns round within two steps.
        return zigzags_ >= least_zigzags && newer_size() >= 0.9 * older_size() && speed_ > 0 ? newer_size() / speed_
                                                                                             : 0;
    }

    /// Whether the zigzag has become the motion, and still grows.
    [[nodiscard]] bool has_diverged() const { return jolt() > 0.5 && newer_size() > 1.2 * older_size(); }

    void archive(Archive& stored) { stored(jumps_, sizes_, zigzags_, speed_); }

private:
    [[nodiscard]] double newer_size() const { return std::max({sizes_[0], sizes_[1], sizes_[2]}); }
    [[nodiscard]] double older_size() const { return std::max({sizes_[3], sizes_[4], sizes_[5]}); }

    std::array<std::vector<double>, 2> jumps_;  // newest first, as the sizes
    std::array<double, 6> sizes_{};
    std::size_t zigzags_ = 0;  // in a row
    double speed_ = 0;
};

}  // namespace finwake::detail
