#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "finwake/loads/wrench.hpp"
#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/system/solved_flow.hpp"
#include "finwake/wake/lattice.hpp"

namespace finwake::detail {

/// The vortices of the wake that acts on a surface by its potential.
class WakeVortices {
public:
    void set(const SolvedSurface& solved) {
        const Topology& topology = solved.shape.topology();
        const Wake& attached = solved.wake.attached();
        list_.clear();
        const RowLayout layout = list_.add_wake(attached, topology, {0, attached.rows(), Sheets::unrooted});
        edges_.resize(list_.segments().size());
        for (std::size_t i = 0; i < edges_.size(); ++i)
            edges_[i] = i < layout.size() ? layout.edge(i) : edges_[i - layout.size()];
        for (std::size_t k = 0; k < solved.wake.draped.size(); ++k) {
            for_each_attached_vortex(solved.wake.draped[k], topology.rooted_sheets[k],
                                     [&](const VortexSegment& vortex, std::size_t edge) {
                                         list_.add(vortex);
                                         edges_.push_back(edge);
                                     });
        }
    }

    [[nodiscard]] std::span<const VortexSegment> segments() const { return list_.segments(); }

    /// As `RowLayout::edge`.
    [[nodiscard]] std::size_t edge(std::size_t i) const { return edges_[i]; }

private:
    VortexList list_;
    Buffer<std::size_t> edges_;
};

/// Minus the force that a body's singularities would put on its wake's vortices, without a core.
class WakeReaction {
public:
    /// `own` are the body's vortices.
    void add(AnyKernels& kernels, const Scene& scene, const SolvedSurface& solved, std::span<const VortexSegment> own,
             const WakeVortices& wake, Wrench& sum) {
        place_probes(solved.shape, wake, sum.about.x());
        add_image_sum<Vec3>(kernels, std::array{VortexSheet{own, sheet_of(solved.shape, solved.strengths)}},
                            {points_.span(), velocities_.span()}, scene.images, GroundImage::left_out,
                            scene.settings.tolerance);
        parallel_for(runs_.size(), [&](std::size_t r) {
            Wrench part{.about = sum.about};
            for (std::size_t i = runs_[r].first; i < runs_[r].first + runs_[r].count; ++i)
                part.add(points_[i], vorticity_[i].cross(velocities_[i]));
            runs_[r].sum = part;
        });
        for (const Run& run : runs_) sum += run.sum;
    }

private:
    static constexpr std::size_t run_size = 512;  // in vortices

    struct Run {
        std::size_t first = 0;  // of its probes
        std::size_t count = 0;
        Wrench sum;
    };

    /// Calls `visit(point, vorticity)` for the probes of a run. The long steps of a steady run make trailing vortices
    /// far longer than the body's field is wide. They are sampled in pieces that grow with the distance from the body.
    template <class Visit>
    FINWAKE_FLATTEN static void for_each_probe(const Shape& shape, const WakeVortices& wake, double body_x,
                                               std::size_t run, const Visit& visit) {
        const double shortest = shape.length() / 8;
        const double body_length = shape.surface.data().box.sizes().x();
        for (std::size_t i = run * run_size; i < std::min(wake.segments().size(), (run + 1) * run_size); ++i) {
            const VortexSegment& vortex = wake.segments()[i];
            const Vec3 along = vortex.end - vortex.start;
            if (const std::size_t edge = wake.edge(i); edge != no_index) {
                visit(vortex.start + shape.topology().trailing_edges[edge].midpoint * along,
                      vortex.circulation * along);
                continue;
            }
            const double length = along.norm();
            const double gap = std::max(0.0, std::abs(vortex.start.x() - body_x) - body_length);
            for (double done = 0; done < length;) {
                const double piece = std::min(std::max(shortest, (gap + done) / 2), length - done);
                visit(vortex.start + (done + piece / 2) / length * along, vortex.circulation * piece / length * along);
                done = piece < length - done ? done + piece : length;
            }
        }
    }

    void place_probes(const Shape& shape, const WakeVortices& wake, double body_x) {
        runs_.resize((wake.segments().size() + run_size - 1) / run_size);
        parallel_for(runs_.size(), [&](std::size_t r) {
            std::size_t count = 0;
            for_each_probe(shape, wake, body_x, r, [&](const Vec3&, const Vec3&) { ++count; });
            runs_[r].count = count;
        });
        std::size_t count = 0;
        for (Run& run : runs_) run.first = std::exchange(count, count + run.count);
        for (Buffer<Vec3>* each : {&points_, &vorticity_, &velocities_}) each->resize(count);
        parallel_for(runs_.size(), [&](std::size_t r) {
            std::size_t i = runs_[r].first;
            for_each_probe(shape, wake, body_x, r, [&](const Vec3& point, const Vec3& vorticity) {
                points_[i] = point;
                vorticity_[i] = vorticity;
                velocities_[i++] = Vec3::Zero();
            });
        });
    }

    Buffer<Run> runs_;
    Buffer<Vec3> points_;
    Buffer<Vec3> vorticity_;
    Buffer<Vec3> velocities_;
};

}  // namespace finwake::detail
