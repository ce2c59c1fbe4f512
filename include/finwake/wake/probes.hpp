#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/geometry/surface_data.hpp"
#include "finwake/wake/followers.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake::detail {

/// The nodes of a wake at which the induced velocity is summed, and how the others follow them.
class WakeProbes {
public:
    void place(const Wake& wake, const SurfaceData& rest) {
        columns_ = find_followers(rest);
        first_row_ = std::min(wake.passive_rows, wake.rows());
        points_.clear();
        for (std::size_t row = first_row_; row < wake.rows(); ++row) {
            for (std::size_t c = 0; c < wake.columns; ++c) {
                if (columns_[c].following < 1) points_.push_back(wake.node_row(row)[c]);
            }
        }
        velocities_.assign(points_.size(), Vec3::Zero());
    }

    [[nodiscard]] std::span<const Vec3> points() const { return points_; }
    std::span<Vec3> velocities() { return velocities_; }

    /// Writes the velocities of the free nodes, but for the passive ones.
    void spread(std::span<Vec3> nodal) const {
        auto next = velocities_.begin();
        for (std::size_t first = first_row_ * columns_.size(); first < nodal.size(); first += columns_.size()) {
            const std::span<Vec3> row = nodal.subspan(first, columns_.size());
            for (std::size_t c = 0; c < row.size(); ++c) row[c] = columns_[c].following < 1 ? *next++ : Vec3::Zero();
            for (std::size_t c = 0; c < row.size(); ++c) {
                if (columns_[c].following > 0) row[c] += columns_[c].following * (row[columns_[c].leader] - row[c]);
            }
        }
    }

private:
    std::vector<Follower> columns_;
    std::size_t first_row_ = 0;
    std::vector<Vec3> points_;
    std::vector<Vec3> velocities_;
};

}  // namespace finwake::detail
