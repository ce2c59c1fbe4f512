#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <array>
#include <concepts>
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

// Eigen instantiates a dozen classes for every new expression, and that was most of the library's build time. Within
// `detail`, these take precedence and give a plain `Vec3` at once.
template <class T>
concept PlainVec3 = std::same_as<T, Vec3>;

template <class T>
concept Number = std::is_arithmetic_v<T>;

template <PlainVec3 V>
[[gnu::always_inline]] inline Vec3 operator+(const V& a, const V& b) {
    return {a.data()[0] + b.data()[0], a.data()[1] + b.data()[1], a.data()[2] + b.data()[2]};
}

template <PlainVec3 V>
[[gnu::always_inline]] inline Vec3 operator-(const V& a, const V& b) {
    return {a.data()[0] - b.data()[0], a.data()[1] - b.data()[1], a.data()[2] - b.data()[2]};
}

template <Number N, PlainVec3 V>
[[gnu::always_inline]] inline Vec3 operator*(const N& factor, const V& a) {
    const auto f = static_cast<double>(factor);
    return {f * a.data()[0], f * a.data()[1], f * a.data()[2]};
}

template <PlainVec3 V, Number N>
[[gnu::always_inline]] inline Vec3 operator*(const V& a, const N& factor) {
    return factor * a;
}

template <PlainVec3 V, Number N>
[[gnu::always_inline]] inline Vec3 operator/(const V& a, const N& divisor) {
    const auto d = static_cast<double>(divisor);
    return {a.data()[0] / d, a.data()[1] / d, a.data()[2] / d};
}

template <PlainVec3 V>
[[gnu::always_inline]] inline Vec3 operator-(const V& a) {
    return -1.0 * a;
}

}  // namespace detail
}  // namespace finwake
