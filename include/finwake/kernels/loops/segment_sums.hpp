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

/// In single precision. The formula cancels beside a segment, so the points must keep their distance. The cross product
/// is taken of the sum.
FINWAKE_NOINLINE inline void add_local_segments(const SegmentLeaf& leaf, double core, const PointRun<float>& run) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    const B core_squared(static_cast<float>(core * run.scale * core * run.scale));
    const B3 shift = local_point(run, leaf.origin);
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const B3 point = batch_at(run, i) - shift;
        std::array<B, 2 * segments_in_leaf> distances;
        for (std::size_t n = 0; n < leaf.end_count; ++n) {
            const B3 way = point - B3::all(leaf.ends[n]);
            distances[n] = lane_sqrt(way.dot_plus(way, core_squared));
        }
        B3 strength;
        B3 moment;
        for (std::size_t j = 0; j < leaf.count; ++j) {
            const LocalSegment& segment = leaf.segments[j];
            const B to_start = distances[segment.ends[0]];
            const B to_end = distances[segment.ends[1]];
            const B both = to_start + to_end;
            const B minus_factor = both / (to_start * to_end * neg_mul_add(both, both, B(segment.length_squared)));
            strength.add_scaled(minus_factor, B3::all(segment.strength));
            moment.add_scaled(minus_factor, B3::all(segment.moment));
        }
        add_at(run, i, moment - strength.cross(point));
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
