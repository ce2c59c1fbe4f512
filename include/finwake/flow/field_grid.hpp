#pragma once

#include <array>
#include <vector>

#include "finwake/flow/field.hpp"

namespace finwake {

/// Evenly spaced points in a box. A count of 1 makes it a plane or a line, at `low` in that direction.
struct Grid {
    Vec3 low = Vec3::Zero();             ///< m, the first point.
    Vec3 high = Vec3::Zero();            ///< m, the last point.
    std::array<int, 3> counts{1, 1, 1};  ///< Points along x, y and z.

    /// The number of points.
    [[nodiscard]] std::size_t size() const { return count(0) * count(1) * count(2); }
    /// The number of points along an axis.
    [[nodiscard]] std::size_t count(std::size_t axis) const { return static_cast<std::size_t>(counts[axis]); }
    /// The place of a point in a field's arrays: x runs fastest, then y.
    [[nodiscard]] std::size_t index(std::size_t i, std::size_t j, std::size_t k) const {
        return i + count(0) * (j + count(1) * k);
    }

    /// m between points. Where there is only one, the finest of the other directions'.
    [[nodiscard]] Vec3 spacing() const {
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

    /// m
    [[nodiscard]] Vec3 point(std::size_t index) const {
        using detail::real;
        const std::size_t line = index / count(0);
        const std::size_t layer = line / count(1);
        return low + spacing().cwiseProduct(Vec3(real(index % count(0)), real(line % count(1)), real(layer)));
    }

    /// Throws `Error` on a bad member.
    void validate() const {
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
};

/// A flow on a grid, at one instant or as a mean over time. Derivatives are differences on the grid. At a point that
/// is never in the fluid, all values are zero.
struct GridField {
    Grid grid{};                         ///< The points, measured from the origin of the grid's frame.
    Vec3 frame_velocity = Vec3::Zero();  ///< m/s. Subtract it from `velocity` for the flow that the body sees.
    std::vector<double> fluid_share{};   ///< The mask: the share of the time that a point is in the fluid.
    std::vector<Vec3> velocity{};        ///< m/s, seen from the still fluid; the mean while a point is in the fluid.
    std::vector<Mat3> covariance{};      ///< m²/s², of the velocity about that mean. Empty for an instant.
    std::vector<Vec3> vorticity{};       ///< 1/s
    std::vector<double> q_criterion{};   ///< 1/s², see `finwake::q_criterion`.
    std::vector<double> lambda2{};       ///< 1/s², see `finwake::lambda2`.
};

/// The curl (1/s) of a velocity with this gradient.
inline Vec3 vorticity(const Mat3& gradient) {
    return {gradient(2, 1) - gradient(1, 2), gradient(0, 2) - gradient(2, 0), gradient(1, 0) - gradient(0, 1)};
}

/// Q = (|Ω|² - |S|²) / 2 in 1/s², of the rates of rotation and strain. It is positive in a vortex.
inline double q_criterion(const Mat3& gradient) { return -Mat3(gradient * gradient).trace() / 2; }

/// λ₂ in 1/s², the middle eigenvalue of S² + Ω². It is negative in a vortex.
inline double lambda2(const Mat3& gradient) {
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

namespace detail {

/// Weighted sums of fields on a grid with a border of one point, which gives every point central differences.
class GridSums {
public:
    explicit GridSums(const Grid& grid) : grid_(grid), padded_(grid) {
        grid.validate();
        const Vec3 steps = grid.spacing();
        padded_.low = grid.low - steps;
        padded_.high = grid.point(grid.size() - 1) + steps;
        for (int& count : padded_.counts) count += 2;
        weights_.resize(padded_.size());
        velocities_.resize(padded_.size(), Vec3::Zero());
    }

    /// `origin` is where the grid's frame is.
    void add(const FlowField& field, const Vec3& origin, double weight) {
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

    [[nodiscard]] double total() const { return total_; }

    [[nodiscard]] GridField result() const {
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

private:
    /// One-sided beside a body.
    [[nodiscard]] Mat3 gradient(std::size_t n) const {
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

    Grid grid_;
    Grid padded_;
    double total_ = 0;
    std::vector<double> weights_;
    std::vector<Vec3> velocities_;
    std::vector<Mat3> scatter_;
};

}  // namespace detail

/// A field on a grid whose points are measured from `origin` (m), such as a body's position.
inline GridField sample(const FlowField& field, const Grid& grid, const Vec3& origin = Vec3::Zero()) {
    detail::GridSums sums(grid);
    sums.add(field, origin, 1);
    return sums.result();
}

}  // namespace finwake
