#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <numbers>

#include "finwake/core/simd.hpp"
#include "finwake/kernels/loops/data.hpp"

// Batches to and from packs.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

inline constexpr double per_sphere = 0.25 * std::numbers::inv_pi;

constexpr std::size_t next_corner(std::size_t k) { return (k + 1) % 4; }

/// How many of `count` items lie in pack `p`.
constexpr std::size_t lanes_in_pack(std::size_t count, std::size_t p) {
    return count - p * pack_size < pack_size ? count - p * pack_size : pack_size;
}

/// Some of a leaf's panels, chosen without a branch.
struct PanelList {
    std::array<std::uint16_t, panels_in_leaf + 1> panels;
    std::size_t count = 0;

    void add_if(bool wanted, std::size_t panel) {
        panels[count] = static_cast<std::uint16_t>(panel);
        count += wanted ? 1 : 0;
    }
};

template <class Real>
FINWAKE_ALWAYS_INLINE Batch3<Real> batch_at(const Pack<Real>& pack, std::size_t lane) {
    return {load(&pack[0][lane]), load(&pack[1][lane]), load(&pack[2][lane])};
}

template <class Real>
FINWAKE_ALWAYS_INLINE Batch3<Real> batch_at(const PointRun<Real>& run, std::size_t i) {
    return batch_at(run.points[i / pack_size], i % pack_size);
}

/// One lane's vector, in all lanes.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch3<Real> all_of(const Pack<Real>& pack, std::size_t lane) {
    return Batch3<Real>::all(pack[0][lane], pack[1][lane], pack[2][lane]);
}

template <class Real>
FINWAKE_ALWAYS_INLINE void store_at(Pack<Real>& pack, std::size_t lane, const Batch3<Real>& values) {
    values.x.store_unaligned(&pack[0][lane]);
    values.y.store_unaligned(&pack[1][lane]);
    values.z.store_unaligned(&pack[2][lane]);
}

template <class Real>
FINWAKE_ALWAYS_INLINE void add_at(Pack<Real>& pack, std::size_t lane, const Batch3<Real>& terms) {
    store_at(pack, lane, batch_at(pack, lane) + terms);
}

template <class Real>
FINWAKE_ALWAYS_INLINE void add_at(const PointRun<Real>& run, std::size_t i, const Batch3<Real>& terms) {
    add_at(run.sums[i / pack_size], i % pack_size, terms);
}

/// `values(lane)` gives a batch of doubles. Returns as many of them as a batch of `Real` holds.
template <class Real, class Values>
FINWAKE_ALWAYS_INLINE Batch<Real> rounded(std::size_t lane, const Values& values) {
    if constexpr (is_single<Real>) {
        return to_single(values(lane), values(lane + Batch<double>::size));
    } else {
        return values(lane);
    }
}

template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> rounded(const Lanes<double>& values, std::size_t lane) {
    return rounded<Real>(lane, [&](std::size_t at) { return load(&values[at]); });
}

/// (points - origin) * scale.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch3<Real> local_batch(const Pack<double>& points, std::size_t lane, const Triple& origin,
                                               double scale) {
    using B = Batch<double>;
    const auto along = [&](std::size_t k) {
        return rounded<Real>(lane, [&](std::size_t at) { return (load(&points[k][at]) - B(origin[k])) * B(scale); });
    };
    return {along(0), along(1), along(2)};
}

/// (to - from) * scale.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch3<Real> way_between(const Pack<double>& from, const Pack<double>& to, std::size_t lane,
                                               double scale) {
    const auto along = [&](std::size_t k) {
        return rounded<Real>(
            lane, [&](std::size_t at) { return (load(&to[k][at]) - load(&from[k][at])) * Batch<double>(scale); });
    };
    return {along(0), along(1), along(2)};
}

/// A point in the coordinates of a run, in all lanes.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch3<Real> local_point(const PointRun<Real>& run, const Triple& point) {
    const auto along = [&](std::size_t k) { return static_cast<Real>((point[k] - run.origin[k]) * run.scale); };
    return Batch3<Real>::all(along(0), along(1), along(2));
}

FINWAKE_ALWAYS_INLINE void localise(const Pack<double>& points, const Triple& origin, double scale,
                                    Pack<float>& local) {
    for (std::size_t lane = 0; lane < pack_size; lane += Batch<float>::size)
        store_at(local, lane, local_batch<float>(points, lane, origin, scale));
}

template <class Real>
FINWAKE_ALWAYS_INLINE void add_lanes(const Lanes<Real>& terms, Lanes<double>& sums) {
    for (std::size_t lane = 0; lane < pack_size; lane += Batch<double>::size)
        add_to(&sums[lane], load_as_double(&terms[lane]));
}

/// Starts runs at the points sign × given + shift, in both precisions and with sums of zero.
FINWAKE_NOINLINE inline void mirror_points(const Pack<double>* given, const Triple& sign, const Triple& shift,
                                           const PointRuns& runs, Pack<double>* exact, Pack<float>* single) {
    using B = Batch<double>;
    for (std::size_t p = 0; p < pack_count(runs.exact.count); ++p) {
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            const Batch3<double> point = batch_at(given[p], lane);
            store_at(exact[p], lane,
                     Batch3<double>{point.x * B(sign[0]), point.y * B(sign[1]), point.z * B(sign[2])} +
                         Batch3<double>::all(shift));
            store_at(runs.exact.sums[p], lane, {});
        }
        localise(exact[p], runs.single.origin, runs.single.scale, single[p]);
        for (std::size_t lane = 0; lane < pack_size; lane += Batch<float>::size)
            store_at(runs.single.sums[p], lane, {});
    }
}

/// Adds sign × the sums of both precisions.
FINWAKE_NOINLINE inline void add_mirrored_sums(const PointRuns& runs, const Triple& sign, Pack<double>* sums) {
    using B = Batch<double>;
    for (std::size_t p = 0; p < pack_count(runs.exact.count); ++p) {
        for (std::size_t k = 0; k < 3; ++k) {
            for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
                const B both = load(&runs.exact.sums[p][k][lane]) + load_as_double(&runs.single.sums[p][k][lane]);
                add_to(&sums[p][k][lane], B(sign[k]) * both);
            }
        }
    }
}

/// The sum over some points of 1/(distance to the nearest other one), leaving out points that coincide. It is
/// estimated from the first eight.
FINWAKE_NOINLINE inline double crowding(const Pack<double>* packs, std::size_t count) {
    using B = Batch<double>;
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const std::size_t sampled = count < 8 ? count : 8;
    double sum = 0;
    for (std::size_t first = 0; first < sampled; first += B::size) {
        const Batch3<double> points = batch_at(packs[first / pack_size], first % pack_size);
        B nearest(infinity);
        for (std::size_t j = 0; j < count; ++j) {
            const Batch3<double> offset = points - all_of(packs[j / pack_size], j % pack_size);
            const B squared = offset.dot(offset);
            nearest = lane_min(xsimd::select(squared > B(0.0), squared, B(infinity)), nearest);
        }
        std::array<double, B::size> inverse{};
        inverse_root(nearest).store_unaligned(inverse.data());
        for (std::size_t i = 0; i < B::size && first + i < sampled; ++i) sum += inverse[i];
    }
    return sum * static_cast<double>(count) / static_cast<double>(sampled);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
