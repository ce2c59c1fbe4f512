#pragma once

#include <algorithm>

#include "finwake/core/vector.hpp"
#include "finwake/kernels/chosen_loops.hpp"

// Vectors to and from the packs of the inner loops.
namespace finwake::detail {

inline Triple triple_of(const Vec3& v) { return {v.x(), v.y(), v.z()}; }
inline Vec3 vector_of(const Triple& v) { return {v[0], v[1], v[2]}; }
inline Vec3 vector_of(const Pack<double>& pack, std::size_t lane) {
    return {pack[0][lane], pack[1][lane], pack[2][lane]};
}

inline void put(Pack<double>& pack, std::size_t lane, const Vec3& v) {
    pack[0][lane] = v.x();
    pack[1][lane] = v.y();
    pack[2][lane] = v.z();
}

/// Packs `point(0)` to `point(count - 1)`. The lanes after them repeat the last, so that they compute nothing singular.
template <class Point>
void pack_points(std::size_t count, const Point& point, Pack<double>* packs) {
    for (std::size_t i = 0; i < pack_count(count) * pack_size; ++i)
        put(packs[i / pack_size], i % pack_size, point(std::min(i, count - 1)));
}

/// The part of a run that lies in pack `p`.
template <class Real>
PointRun<Real> pack_of(const PointRun<Real>& run, std::size_t p) {
    return {run.points + p, run.sums + p, std::min(pack_size, run.count - p * pack_size), run.origin, run.scale};
}

/// Whether potentials at points of this mean crowding, spread over `radius`, may be summed in single precision. The
/// flow round a thin wing lies in the difference between its two sides, which magnifies rounding by radius/thickness.
constexpr bool allows_single(double tolerance, double radius, double mean_crowding) {
    return allows_single(tolerance) && 1e-8 * radius * mean_crowding < tolerance;
}

}  // namespace finwake::detail
