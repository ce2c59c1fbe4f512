#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "finwake/flow/field_grid.hpp"

namespace finwake {

FINWAKE_INLINE Vec3 Grid::spacing() const {
    Vec3 steps = Vec3::Zero();
    double finest = std::numeric_limits<double>::infinity();
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (counts[axis] == 1) continue;
        steps.data()[axis] = (high.data()[axis] - low.data()[axis]) / (counts[axis] - 1);
        finest = std::min(finest, steps.data()[axis]);
    }
    for (double& step : steps) step = step == 0 ? finest : step;
    return steps;
}

FINWAKE_INLINE Vec3 Grid::point(std::size_t index) const {
    using detail::real;
    const std::size_t line = index / count(0);
    const std::size_t layer = line / count(1);
    return low + spacing().cwiseProduct(Vec3(real(index % count(0)), real(line % count(1)), real(layer)));
}

FINWAKE_INLINE void Grid::validate() const {
    constexpr double most_points = 5e7;
    detail::require_finite("the grid's low corner", low);
    detail::require_finite("the grid's high corner", high);
    double padded = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        detail::require_at_least("the grid's number of points along an axis", counts[axis], 1);
        padded *= counts[axis] + 2.0;
        if (counts[axis] > 1 && !(high.data()[axis] > low.data()[axis]))
            detail::fail("the grid runs from ", low, " to ", high, "; it must rise along every axis it spans");
    }
    if (padded > most_points)
        detail::fail("the grid has ", padded, " points with its border; the limit is ", most_points);
    if (size() == 1) detail::fail("the grid has one point; it needs at least 2");
}

FINWAKE_INLINE double q_criterion(const Mat3& gradient) { return -Mat3(gradient * gradient).trace() / 2; }

FINWAKE_INLINE double lambda2(const Mat3& gradient) {
    const Mat3 squared = gradient * gradient;
    Mat3 deviator = (squared + squared.transpose()) / 2;
    const double mean = deviator.trace() / 3;
    for (Eigen::Index i = 0; i < 3; ++i) deviator(i, i) -= mean;
    const double radius = deviator.norm() / std::sqrt(6.0);
    if (radius == 0) return mean;
    // The middle root of the characteristic cubic, in its trigonometric form.
    const double cosine = std::clamp(Mat3(deviator / radius).determinant() / 2, -1.0, 1.0);
    return mean - 2 * radius * std::sin(std::asin(cosine) / 3);
}

FINWAKE_INLINE GridField sample(const FlowField& field, const Grid& grid, const Vec3& origin) {
    detail::GridSums sums(grid);
    sums.add(field, origin, 1);
    return sums.result();
}

namespace detail {

FINWAKE_INLINE GridSums::GridSums(const Grid& grid) : grid_(grid), padded_(grid) {
    grid.validate();
    const Vec3 steps = grid.spacing();
    padded_.low = grid.low - steps;
    padded_.high = grid.point(grid.size() - 1) + steps;
    for (int& count : padded_.counts) count += 2;
    weights_.resize(padded_.size());
    velocities_.resize(padded_.size(), Vec3::Zero());
}

FINWAKE_INLINE void GridSums::add(const FlowField& field, const Vec3& origin, double weight) {
    std::vector<Vec3> points(padded_.size());
    for (std::size_t n = 0; n < points.size(); ++n) points[n] = padded_.point(n) + origin;
    const std::vector<bool> solid = field.solid(points);
    std::vector<std::size_t> wet;
    for (std::size_t n = 0; n < points.size(); ++n) {
        if (solid[n]) continue;
        points[wet.size()] = points[n];
        wet.push_back(n);
    }
    const std::vector<Vec3> found = field.velocity(std::span(points).first(wet.size()));
    if (total_ > 0) scatter_.resize(padded_.size(), Mat3::Zero());
    for (std::size_t k = 0; k < wet.size(); ++k) {
        // Welford's update, which loses no digits to a fast onset flow.
        const std::size_t n = wet[k];
        const Vec3 departure = found[k] - velocities_[n];
        const double share = weight / (weights_[n] + weight);
        if (total_ > 0) scatter_[n] += weights_[n] * share * departure * departure.transpose();
        velocities_[n] += share * departure;
        weights_[n] += weight;
    }
    total_ += weight;
}

FINWAKE_INLINE GridField GridSums::result() const {
    GridField field{.grid = grid_};
    for (std::size_t index = 0; index < grid_.size(); ++index) {
        const std::size_t line = index / grid_.count(0);
        const std::size_t n =
            padded_.index(index % grid_.count(0) + 1, line % grid_.count(1) + 1, line / grid_.count(1) + 1);
        const bool wet = weights_[n] > 0;
        const Mat3 slopes = wet ? gradient(n) : Mat3::Zero();
        field.fluid_share.push_back(weights_[n] / total_);
        field.velocity.push_back(velocities_[n]);
        if (!scatter_.empty()) field.covariance.emplace_back(scatter_[n] / (wet ? weights_[n] : 1));
        field.vorticity.push_back(vorticity(slopes));
        field.q_criterion.push_back(q_criterion(slopes));
        field.lambda2.push_back(lambda2(slopes));
    }
    return field;
}

FINWAKE_INLINE Mat3 GridSums::gradient(std::size_t n) const {
    const Vec3 steps = padded_.spacing();
    Mat3 slopes = Mat3::Zero();
    for (std::size_t axis = 0, stride = 1; axis < 3; stride *= padded_.count(axis++)) {
        const std::size_t ahead = weights_[n + stride] > 0 ? 1 : 0;
        const std::size_t behind = weights_[n - stride] > 0 ? 1 : 0;
        if (ahead + behind == 0) continue;
        slopes.col(eigen_index(axis)) = (velocities_[n + ahead * stride] - velocities_[n - behind * stride]) /
                                        (real(ahead + behind) * steps.data()[axis]);
    }
    return slopes;
}

}  // namespace detail
}  // namespace finwake
