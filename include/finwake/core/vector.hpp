#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <array>

#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "finwake/core/config.hpp"
#include "finwake/core/eager_operators.hpp"
#include "finwake/core/strict_math.hpp"

namespace finwake {

using Vec2 = Eigen::Vector2d;              ///< A point in a plane.
using Vec3 = Eigen::Vector3d;              ///< x from leading to trailing edge, y along the span, z up.
using Mat3 = Eigen::Matrix3d;              ///< A rotation, an inertia tensor or a velocity gradient.
using Vec6 = Eigen::Matrix<double, 6, 1>;  ///< Three translations, then three rotations.
using Mat6 = Eigen::Matrix<double, 6, 6>;  ///< A linear map between two `Vec6`.

/// A panel's node indices, anticlockwise seen from the fluid. A triangle repeats one node in two adjacent places.
using PanelNodes = std::array<std::size_t, 4>;

/// The index of something that is not there, such as the neighbour across a plane of symmetry.
inline constexpr std::size_t no_index = static_cast<std::size_t>(-1);

namespace detail {

using std::numbers::pi;

constexpr double square(double x) { return x * x; }
constexpr double real(std::size_t count) { return static_cast<double>(count); }
constexpr Eigen::Index eigen_index(std::size_t i) { return static_cast<Eigen::Index>(i); }

inline Mat3 inverse_of(const Mat3& a) {
    Mat3 adjugate;
    for (Eigen::Index i = 0; i < 3; ++i) {
        for (Eigen::Index j = 0; j < 3; ++j) {
            adjugate(j, i) = a((i + 1) % 3, (j + 1) % 3) * a((i + 2) % 3, (j + 2) % 3) -
                             a((i + 1) % 3, (j + 2) % 3) * a((i + 2) % 3, (j + 1) % 3);
        }
    }
    return adjugate / (a(0, 0) * adjugate(0, 0) + a(0, 1) * adjugate(1, 0) + a(0, 2) * adjugate(2, 0));
}

/// The rotation about `turn`, by its length in rad (Rodrigues's formula).
inline Mat3 rotation_by(const Vec3& turn) {
    const double angle = turn.norm();
    const Vec3 axis = angle > 0 ? turn / angle : turn;
    Mat3 rotation = outer(2 * square(std::sin(angle / 2)) * axis, axis);
    for (Eigen::Index k = 0; k < 3; ++k) {
        rotation(k, k) += std::cos(angle);
        rotation((k + 2) % 3, (k + 1) % 3) += std::sin(angle) * axis[k];
        rotation((k + 1) % 3, (k + 2) % 3) -= std::sin(angle) * axis[k];
    }
    return rotation;
}

/// The 3 × 3 block in a row and a column of blocks.
inline Mat3 block_of(const Mat6& whole, Eigen::Index row, Eigen::Index column) {
    Mat3 block;
    for (Eigen::Index i = 0; i < 9; ++i) block(i % 3, i / 3) = whole(3 * row + i % 3, 3 * column + i / 3);
    return block;
}

/// The matrix of four blocks, given row by row.
inline Mat6 from_blocks(const std::array<Mat3, 4>& blocks) {
    Mat6 whole;
    for (Eigen::Index i = 0; i < 6; ++i) {
        for (Eigen::Index j = 0; j < 6; ++j)
            whole(i, j) = blocks[static_cast<std::size_t>(i / 3 * 2 + j / 3)](i % 3, j % 3);
    }
    return whole;
}

inline Eigen::AlignedBox3d box_of(std::span<const Vec3> points) {
    Eigen::AlignedBox3d box;
    for (const Vec3& point : points) box.extend(point);
    return box;
}

inline Vec3 linear_part(const Vec6& both) { return {both[0], both[1], both[2]}; }
inline Vec3 angular_part(const Vec6& both) { return {both[3], both[4], both[5]}; }

inline Vec6 stacked(const Vec3& linear, const Vec3& angular) {
    Vec6 both;
    for (Eigen::Index i = 0; i < 6; ++i) both[i] = i < 3 ? linear[i] : angular[i - 3];
    return both;
}

}  // namespace detail
}  // namespace finwake
