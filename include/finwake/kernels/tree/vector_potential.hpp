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
        runs_.resize((points.size() + run_size - 1) / run_size);
        Box scene;
        for (std::size_t r = 0; r < runs_.size(); ++r) {
            const std::size_t count = std::min(run_size, points.size() - r * run_size);
            runs_[r].place(points.subspan(r * run_size, count), directions.subspan(r * run_size, count));
            scene.extend(runs_[r].box);
        }
        if (segments.empty()) return;
        const TreeAccuracy accuracy(tolerance);
        const Elements elements{{Law::vortex}, segments};
        source_.sort({&elements, 1}, accuracy);
        for (Run& run : runs_) {
            run.pairing.pair({run.box}, nullptr, {&source_, 1}, accuracy);
            for (const Pairing::Use& use : run.pairing.uses()) {
                if (use.as_charges) source_.expect(use.source.cluster, use.distance, true);
            }
        }
        source_.prepare(accuracy, scene_scale(scene.merged(source_.tree()[0].box), 0));
        parallel_for(runs_.size(), [&](std::size_t r) {
            Run& run = runs_[r];
            for (const Pairing::Use& use : run.pairing.uses())
                source_.add_slopes(use.source.cluster, use.as_charges, run.box, accuracy, run.probes);
        });
    }

    [[nodiscard]] Vec3 value(std::size_t i) const { return vector_of(runs_[i / run_size].probes.values, i % run_size); }
    [[nodiscard]] Vec3 slope(std::size_t i) const { return vector_of(runs_[i / run_size].probes.slopes, i % run_size); }

private:
    static constexpr std::size_t run_size =
        pack_size / 2;  // The points lie along an edge, and few are near each other.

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
        }
    };

    SourceTree source_;
    Buffer<Run> runs_;
};

}  // namespace finwake::detail
