#pragma once

#include <algorithm>
#include <span>

#include "finwake/kernels/tree/tree_sum.hpp"

namespace finwake::detail {

/// The vector potential A = Σ Γ/4π ∫ dl/r of segments without a core, and its slope (direction·∇)A, at points off the
/// segments. Points that follow each other should be neighbours.
class VectorPotential {
public:
    FINWAKE_NOINLINE void evaluate(std::span<const VortexSegment> segments, std::span<const Vec3> points,
                                   std::span<const Vec3> directions, double tolerance) {
        constexpr std::size_t few_runs = 8;  // Sorting a segment and spreading it costs about as much.
        runs_.resize((points.size() + run_size - 1) / run_size);
        for (std::size_t r = 0; r < runs_.size(); ++r) {
            const std::size_t count = std::min(run_size, points.size() - r * run_size);
            runs_[r].place(points.subspan(r * run_size, count), directions.subspan(r * run_size, count));
        }
        if (segments.empty()) return;
        if (runs_.size() <= few_runs && allows_single(tolerance)) return sum_directly(segments);
        sum_by_tree(segments, TreeAccuracy(tolerance));
    }

    [[nodiscard]] Vec3 value(std::size_t i) const { return vector_of(runs_[i / run_size].probes.values, i % run_size); }
    [[nodiscard]] Vec3 slope(std::size_t i) const { return vector_of(runs_[i / run_size].probes.slopes, i % run_size); }

private:
    // The points lie along an edge, and few are near each other.
    static constexpr std::size_t run_size = pack_size / 2;

    struct Run {
        Box box;
        Pairing pairing;
        SlopeProbes probes;

        void place(std::span<const Vec3> points, std::span<const Vec3> directions) {
            box = box_of(points);
            probes = {};
            probes.count = points.size();
            pack_points(
                points.size(), [&](std::size_t i) { return points[i]; }, &probes.points);
            pack_points(
                points.size(), [&](std::size_t i) { return directions[i]; }, &probes.directions);
            probes.origin = triple_of(box.center());
            probes.scale = scene_scale(box, directions.front().norm());
            for (std::size_t k = 0; k < 3; ++k) {
                for (std::size_t i = 0; i < pack_size; ++i) {
                    probes.local_points[k][i] =
                        static_cast<float>((probes.points[k][i] - probes.origin[k]) * probes.scale);
                    probes.local_directions[k][i] = static_cast<float>(probes.directions[k][i] * probes.scale);
                }
            }
        }
    };

    void sum_directly(std::span<const VortexSegment> segments) {
        constexpr std::size_t in_task = 4 * segments_in_leaf;
        partial_sums_.resize((segments.size() + in_task - 1) / in_task * runs_.size());
        parallel_ranges(segments.size(), in_task, [&](std::size_t begin, std::size_t end) {
            SlopeProbes* own = &partial_sums_[begin / in_task * runs_.size()];
            for (std::size_t r = 0; r < runs_.size(); ++r) own[r] = runs_[r].probes;
            for (std::size_t first = begin; first < end; first += segments_in_leaf) {
                const std::size_t count = std::min(segments_in_leaf, end - first);
                LeafOfSegments packs;
                pack_segments(
                    count, [&](std::size_t i) -> const VortexSegment& { return segments[first + i]; }, packs);
                for (std::size_t r = 0; r < runs_.size(); ++r)
                    loops_in<float>().add_segment_slopes(packs.data(), count, own[r]);
            }
        });
        for (std::size_t n = 0; n < partial_sums_.size(); ++n) {
            SlopeProbes& sums = runs_[n % runs_.size()].probes;
            for (std::size_t i = 0; i < sums.count; ++i) {
                put(sums.values, i, vector_of(sums.values, i) + vector_of(partial_sums_[n].values, i));
                put(sums.slopes, i, vector_of(sums.slopes, i) + vector_of(partial_sums_[n].slopes, i));
            }
        }
    }

    void sum_by_tree(std::span<const VortexSegment> segments, const TreeAccuracy& accuracy) {
        const Elements elements{{Law::vortex}, segments};
        source_.sort({&elements, 1}, accuracy);
        Box scene = source_.tree()[0].box;
        for (Run& run : runs_) {
            scene.extend(run.box);
            run.pairing.pair({run.box}, nullptr, {&source_, 1}, accuracy);
            for (const Pairing::Use& use : run.pairing.uses()) {
                if (use.as_charges) source_.expect(use.source.cluster, use.distance, true);
            }
        }
        source_.prepare(accuracy, scene_scale(scene));
        parallel_for(runs_.size(), [&](std::size_t r) {
            Run& run = runs_[r];
            for (const Pairing::Use& use : run.pairing.uses())
                source_.add_slopes(use.source.cluster, use.as_charges, run.box, accuracy, run.probes);
        });
    }

    SourceTree source_;
    Buffer<Run> runs_;
    Buffer<SlopeProbes> partial_sums_;  // for each task, run by run
};

}  // namespace finwake::detail
