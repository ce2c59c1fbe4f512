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
    [[nodiscard]] Vec3 spacing() const;

    /// m: the point that has this place in the arrays.
    [[nodiscard]] Vec3 point(std::size_t index) const;

    /// Throws `Error` on a bad member.
    void validate() const;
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
inline Vec3 vorticity(const Mat3& gradient) { return detail::curl_of(gradient); }

/// Q = (|Ω|² - |S|²) / 2 in 1/s², of the rates of rotation and strain. It is positive in a vortex.
double q_criterion(const Mat3& gradient);

/// λ₂ in 1/s², the middle eigenvalue of S² + Ω². It is negative in a vortex.
double lambda2(const Mat3& gradient);

namespace detail {

/// Weighted sums of fields on a grid with a border of one point, which gives every point central differences.
class GridSums {
public:
    explicit GridSums(const Grid& grid);

    /// `origin` is where the grid's frame is.
    void add(const FlowField& field, const Vec3& origin, double weight);

    [[nodiscard]] double total() const { return total_; }

    [[nodiscard]] GridField result() const;

private:
    /// One-sided beside a body.
    [[nodiscard]] Mat3 gradient(std::size_t n) const;

    Grid grid_;
    Grid padded_;
    double total_ = 0;
    std::vector<double> weights_;
    std::vector<Vec3> velocities_;
    std::vector<Mat3> scatter_;
};

}  // namespace detail

/// A field on a grid whose points are measured from `origin` (m), such as a body's position.
GridField sample(const FlowField& field, const Grid& grid, const Vec3& origin = Vec3::Zero());

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/flow/field_grid.ipp"
#endif
