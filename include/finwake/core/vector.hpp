#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <array>
#include <cstddef>
#include <numbers>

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

}  // namespace detail
}  // namespace finwake
