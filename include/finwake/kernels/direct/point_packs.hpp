#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "finwake/core/simd.hpp"
#include "finwake/core/vector.hpp"
#include "finwake/kernels/lanes.hpp"

namespace finwake::detail {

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

    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch3<Real> batch(std::size_t lane) const {
        return {load(&x[lane]), load(&y[lane]), load(&z[lane])};
    }

    FINWAKE_ALWAYS_INLINE void add(std::size_t lane, const Batch3<Real>& terms) {
        add_to(&x[lane], terms.x);
        add_to(&y[lane], terms.y);
        add_to(&z[lane], terms.z);
    }

    void add(const Pack<float>& terms) {
        for (std::size_t lane = 0; lane < pack_size; lane += Batch<double>::size) {
            add(lane, {load_as_double(&terms.x[lane]), load_as_double(&terms.y[lane]), load_as_double(&terms.z[lane])});
        }
    }
};

/// (points - origin) * scale, in single precision.
FINWAKE_ALWAYS_INLINE Pack<float> localised(const Pack<double>& points, const Vec3& origin, double scale) {
    using B = Batch<double>;
    Pack<float> local;
    const auto convert = [&](const Lanes<double>& from, double zero, Lanes<float>& to) {
        const auto moved = [&](std::size_t lane) { return (load(&from[lane]) - B(zero)) * B(scale); };
        for (std::size_t lane = 0; lane < pack_size; lane += 2 * B::size) {
            to_single(moved(lane), moved(lane + B::size)).store_unaligned(&to[lane]);
        }
    };
    convert(points.x, origin.x(), local.x);
    convert(points.y, origin.y(), local.y);
    convert(points.z, origin.z(), local.z);
    return local;
}

/// Repeats the last point in the lanes after it, so that they compute nothing singular.
FINWAKE_NOINLINE inline void fill_spare_lanes(std::size_t count, Pack<double>* packs) {
    for (std::size_t lane = count % pack_size; lane % pack_size != 0; ++lane) {
        packs[count / pack_size].set(lane, packs[count / pack_size].get(lane - 1));
    }
}

/// Packs `point(0)` to `point(count - 1)`.
template <class Point>
void pack_points(std::size_t count, const Point& point, Pack<double>* packs) {
    for (std::size_t i = 0; i < count; ++i) packs[i / pack_size].set(i % pack_size, point(i));
    fill_spare_lanes(count, packs);
}

/// The sum over some points of 1/(distance to the nearest other one), leaving out points that coincide.
FINWAKE_NOINLINE inline double crowding(const Pack<double>* packs, std::size_t count) {
    using B = Batch<double>;
    double sum = 0;
    for (std::size_t first = 0; first < count; first += B::size) {
        const Batch3<double> points = packs[first / pack_size].batch(first % pack_size);
        B nearest(std::numeric_limits<double>::infinity());
        for (std::size_t j = 0; j < count; ++j) {
            const Batch3<double> offset = points - Batch3<double>::all(packs[j / pack_size].get(j % pack_size));
            const B squared = offset.dot(offset);
            nearest = xsimd::select(squared > B(0.0), lane_min(squared, nearest), nearest);
        }
        std::array<double, B::size> inverse{};
        inverse_root(nearest).store_unaligned(inverse.data());
        for (std::size_t i = 0; i < std::min(B::size, count - first); ++i) sum += inverse[i];
    }
    return sum;
}

/// Whether potentials at points of this mean crowding, spread over `radius`, may be summed in single precision. The
/// flow round a thin wing lies in the difference between its two sides, which magnifies rounding by radius/thickness.
constexpr bool allows_single(double tolerance, double radius, double mean_crowding) {
    return allows_single(tolerance) && 1e-8 * radius * mean_crowding < tolerance;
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

    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch3<Real> batch(std::size_t i) const {
        return points[i / pack_size].batch(i % pack_size);
    }

    FINWAKE_ALWAYS_INLINE void add(std::size_t i, const Batch3<Real>& terms) const {
        sums[i / pack_size].add(i % pack_size, terms);
    }

    FINWAKE_ALWAYS_INLINE void add(std::size_t i, const Batch<Real>& terms) const {
        add_to(&sums[i / pack_size].x[i % pack_size], terms);
    }
};

/// The same points in both precisions. `single.count` is zero where single precision is ruled out.
struct PointRuns {
    PointRun<double> exact;
    PointRun<float> single;
};

}  // namespace finwake::detail
