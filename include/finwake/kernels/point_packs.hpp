#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "finwake/core/simd.hpp"
#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// Points are stored in packs that fill a whole number of vector registers on every processor.
inline constexpr std::size_t pack_size = 16;

constexpr std::size_t pack_count(std::size_t points) { return (points + pack_size - 1) / pack_size; }

/// Whether sums of single-precision terms are accurate enough.
constexpr bool allows_single(double tolerance) { return tolerance >= 5e-6; }

template <class Real>
struct alignas(64) Lanes : std::array<Real, pack_size> {};

/// Sixteen vectors, as a structure of arrays.
template <class Real>
struct Pack {
    Lanes<Real> x{};
    Lanes<Real> y{};
    Lanes<Real> z{};

    [[nodiscard]] Vec3 get(std::size_t lane) const { return {x[lane], y[lane], z[lane]}; }

    void set(std::size_t lane, const Vec3& v) {
        x[lane] = static_cast<Real>(v.x());
        y[lane] = static_cast<Real>(v.y());
        z[lane] = static_cast<Real>(v.z());
    }

    [[nodiscard, gnu::always_inline]] Batch3<Real> batch(std::size_t lane) const {
        return {load(&x[lane]), load(&y[lane]), load(&z[lane])};
    }

    [[gnu::always_inline]] void add(std::size_t lane, const Batch3<Real>& terms) {
        add_to(&x[lane], terms.x);
        add_to(&y[lane], terms.y);
        add_to(&z[lane], terms.z);
    }
};

/// Packs `point(0)` to `point(count - 1)`. Spare lanes repeat the last point, so that they compute nothing singular.
template <class Point>
void pack_points(std::size_t count, const Point& point, Pack<double>* packs) {
    for (std::size_t i = 0; i < pack_count(count) * pack_size; ++i) {
        packs[i / pack_size].set(i % pack_size, point(std::min(i, count - 1)));
    }
}

/// Points and their sums, as the inner loops see them. A potential is summed in x.
/// Single precision needs a local origin and unit: the stored coordinates are (point - origin) * scale.
template <class Real>
struct PointRun {
    const Pack<Real>* points = nullptr;
    Pack<Real>* sums = nullptr;
    std::size_t count = 0;
    Vec3 origin = Vec3::Zero();
    double scale = 1;

    [[nodiscard]] Vec3 local(const Vec3& point) const { return (point - origin) * scale; }

    [[nodiscard, gnu::always_inline]] Batch3<Real> batch(std::size_t i) const {
        return points[i / pack_size].batch(i % pack_size);
    }

    [[gnu::always_inline]] void add(std::size_t i, const Batch3<Real>& terms) const {
        sums[i / pack_size].add(i % pack_size, terms);
    }

    [[gnu::always_inline]] void add(std::size_t i, const Batch<Real>& terms) const {
        add_to(&sums[i / pack_size].x[i % pack_size], terms);
    }
};

}  // namespace finwake::detail
