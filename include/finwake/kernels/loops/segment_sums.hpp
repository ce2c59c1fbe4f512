#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>

#include "finwake/kernels/loops/panel_integrals.hpp"

// The velocity of vortex segments with the core r² + δ².
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// At any distance.
FINWAKE_NOINLINE inline void add_segments(const SegmentPack* packs, std::size_t count, double core,
                                          const PointRun<double>& run) {
    using B = Batch<double>;
    using B3 = Batch3<double>;
    constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();
    const B core_squared(core * core);
    for (std::size_t n = 0; n < count; ++n) {
        const SegmentPack& pack = packs[n / pack_size];
        const B3 start = all_of(pack.start, n % pack_size);
        const B3 end = all_of(pack.end, n % pack_size);
        const B3 edge = end - start;
        const B cored_cross = edge.dot(edge) * core_squared;
        // The distance from the line that the rounding of its coordinates cannot tell from zero.
        const B blur = B(rounding) * lane_max(xsimd::abs(start.x) + xsimd::abs(end.x),
                                              lane_max(xsimd::abs(start.y) + xsimd::abs(end.y),
                                                       xsimd::abs(start.z) + xsimd::abs(end.z)));
        const B on_line = edge.dot(edge) * blur * blur;
        const B strength(pack.circulation[n % pack_size] * per_sphere);
        for (std::size_t i = 0; i < run.count; i += B::size) {
            const B3 a = batch_at(run, i) - start;
            const B3 b = batch_at(run, i) - end;
            const B3 cross = edge.cross(a);
            const B cross_squared = cross.dot(cross);
            const B to_start = lane_sqrt(a.dot_plus(a, core_squared));
            const B to_end = lane_sqrt(b.dot_plus(b, core_squared));
            const B both = to_start * to_end;
            const EdgeNearness<double> nearness(both, a.dot_plus(b, core_squared), cross_squared + cored_cross);
            const auto nothing = cross_squared <= on_line;
            add_at(run, i,
                   cross * (xsimd::select(nothing, B(0.0), strength * (to_start + to_end) * nearness.numerator) /
                            xsimd::select(nothing, B(1.0), both * nearness.denominator)));
        }
    }
}

/// Numbers the different points among those it is shown. A few may get two numbers.
class EndNumbering {
public:
    explicit EndNumbering(LocalPoint* ends) : ends_(ends) {}

    [[nodiscard]] std::size_t count() const { return count_; }

    // Without a branch, which could not be predicted.
    FINWAKE_ALWAYS_INLINE std::uint16_t number(const Pack<float>& points, std::size_t lane) {
        const auto bits = [&](std::size_t k) { return std::bit_cast<std::uint32_t>(points[k][lane]); };
        const auto differing = [&](std::size_t end, std::size_t k) {
            return std::bit_cast<std::uint32_t>(ends_[end][k]) ^ bits(k);
        };
        constexpr std::uint32_t golden = 0x9E3779B9;  // Knuth's multiplicative hash
        std::uint8_t& slot = slots_[((bits(0) * golden + bits(1)) * golden + bits(2)) * golden >> (32 - slot_bits)];
        ends_[count_] = {points[0][lane], points[1][lane], points[2][lane]};
        const bool is_new =
            (differing(slot, 0) | differing(slot, 1) | differing(slot, 2) | (count_ == 0 ? 1U : 0U)) != 0;
        slot = is_new ? static_cast<std::uint8_t>(count_) : slot;
        count_ += is_new ? 1 : 0;
        return slot;
    }

private:
    static constexpr unsigned slot_bits = 10;
    static_assert(2 * segments_in_leaf <= 256);

    LocalPoint* ends_;
    std::size_t count_ = 0;
    std::array<std::uint8_t, 1U << slot_bits> slots_{};
};

/// Fills a leaf that has its room, count and origin.
FINWAKE_NOINLINE inline void localise_segments(const SegmentPack* packs, double scale, SegmentLeaf& leaf) {
    using B = Batch<float>;
    EndNumbering ends(leaf.ends);
    for (std::size_t p = 0; p < pack_count(leaf.count); ++p) {
        const SegmentPack& given = packs[p];
        Pack<float> starts;
        Pack<float> stops;
        Pack<float> strengths;
        Pack<float> moments;
        Lanes<float> lengths_squared;
        localise(given.start, leaf.origin, scale, starts);
        localise(given.end, leaf.origin, scale, stops);
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            const Batch3<float> edge = way_between<float>(given.start, given.end, lane, scale);
            const Batch3<float> strength =
                edge * (rounded<float>(given.circulation, lane) * B(static_cast<float>(2 * scale * per_sphere)));
            store_at(strengths, lane, strength);
            store_at(moments, lane, strength.cross(batch_at(starts, lane)));
            edge.dot(edge).store_unaligned(&lengths_squared[lane]);
        }
        for (std::size_t j = 0; j < lanes_in_pack(leaf.count, p); ++j) {
            leaf.segments[p * pack_size + j] = {{strengths[0][j], strengths[1][j], strengths[2][j]},
                                                {moments[0][j], moments[1][j], moments[2][j]},
                                                lengths_squared[j],
                                                {ends.number(starts, j), ends.number(stops, j)}};
        }
    }
    leaf.end_count = ends.count();
}

/// At some batches of points from `first` on, which share the segments' loads. The work is in short loops, as a
/// processor overlaps only so many operations.
template <std::size_t batches>
FINWAKE_ALWAYS_INLINE void add_local_segments_at(const SegmentLeaf& leaf, const Batch<float>& core_squared,
                                                 const PointRun<float>& run, std::size_t first) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    const B3 shift = local_point(run, leaf.origin);
    const auto point = [&](std::size_t b) { return batch_at(run, first + b * B::size) - shift; };
    std::array<B3, batches> points;
    FINWAKE_UNROLL(2)
    for (std::size_t b = 0; b < batches; ++b) points[b] = point(b);
    std::array<std::array<B, batches>, 2 * segments_in_leaf> distances;
    for (std::size_t n = 0; n < leaf.end_count; ++n) {
        const B3 end = B3::all(leaf.ends[n]);
        FINWAKE_UNROLL(2)
        for (std::size_t b = 0; b < batches; ++b) {
            const B3 way = points[b] - end;
            const B squared = way.dot_plus(way, core_squared);
            // One root goes to the divider, and the other to the multipliers.
            distances[n][b] = b == 0 ? lane_sqrt(squared) : squared * inverse_root(squared);
        }
    }
    std::array<std::array<B, batches>, segments_in_leaf> minus_factors;
    for (std::size_t j = 0; j < leaf.count; ++j) {
        const LocalSegment& segment = leaf.segments[j];
        const auto& to_start = distances[segment.ends[0]];
        const auto& to_end = distances[segment.ends[1]];
        const B length_squared(segment.length_squared);
        FINWAKE_UNROLL(2)
        for (std::size_t b = 0; b < batches; ++b) {
            const B both = to_start[b] + to_end[b];
            minus_factors[j][b] = both / (to_start[b] * to_end[b] * neg_mul_add(both, both, length_squared));
        }
    }
    std::array<std::array<B, 6>, batches> sums;  // of the strengths, and of the moments
    FINWAKE_UNROLL(12)
    for (std::size_t n = 0; n < 6 * batches; ++n) sums[n / 6][n % 6] = B(0.0F);
    for (std::size_t j = 0; j < leaf.count; ++j) {
        const LocalSegment& segment = leaf.segments[j];
        FINWAKE_UNROLL(6)
        for (std::size_t k = 0; k < 6; ++k) {
            const B term(k < 3 ? segment.strength[k] : segment.moment[k - 3]);
            FINWAKE_UNROLL(2)
            for (std::size_t b = 0; b < batches; ++b) sums[b][k] = mul_add(minus_factors[j][b], term, sums[b][k]);
        }
    }
    FINWAKE_UNROLL(2)
    for (std::size_t b = 0; b < batches; ++b) {
        const B3 strength{sums[b][0], sums[b][1], sums[b][2]};
        add_at(run, first + b * B::size, B3{sums[b][3], sums[b][4], sums[b][5]} - strength.cross(point(b)));
    }
}

/// In single precision. The formula cancels beside a segment, so the points must keep their distance. The cross product
/// is taken of the sum.
FINWAKE_NOINLINE inline void add_local_segments(const SegmentLeaf& leaf, double core, const PointRun<float>& run) {
    using B = Batch<float>;
    const B core_squared(static_cast<float>(core * run.scale * core * run.scale));
    std::size_t i = 0;
    for (; i + B::size < run.count; i += 2 * B::size) add_local_segments_at<2>(leaf, core_squared, run, i);
    if (i < run.count) add_local_segments_at<1>(leaf, core_squared, run, i);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
