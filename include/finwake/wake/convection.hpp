#pragma once

#include "finwake/scene/contact.hpp"
#include "finwake/wake/ambient_flow.hpp"
#include "finwake/wake/lumping.hpp"
#include "finwake/wake/probes.hpp"

namespace finwake::detail {

/// The release time before which a surface's wake may be lumped. A wake stays whole until it has passed every body
/// that lies in its way.
inline double lumping_cut(const Settings& settings, const FlowState& flow, std::size_t s,
                          std::span<const Eigen::AlignedBox3d> boxes) {
    const Wake& wake = flow.surfaces[s].wake;
    // The hair's breadth keeps rounding from deciding about a row that is released just at the cut.
    const double cut = flow.time - settings.resolved_cycles * *settings.period * (1 + 1e-9);
    for (std::size_t row = 0; row < wake.rows() && wake.release_times[row] < cut + *settings.period; ++row) {
        if (boxes.size() < 2) break;
        const Eigen::AlignedBox3d own = box_of(wake.node_row(row));
        for (std::size_t other = 0; other < boxes.size(); ++other) {
            const Vec3 margin = Vec3::Constant(flow.surfaces[other].mesh().reference_length / 2);
            Eigen::AlignedBox3d way(boxes[other].min() - margin, boxes[other].max() + margin);
            way.min().x() = std::min(way.min().x(), boxes[s].min().x());
            if (other != s && way.intersects(own)) return wake.release_times[row] - *settings.period;
        }
    }
    return cut;
}

/// Lumps the wakes, and finds the velocities that carry them through the next step.
class WakeConvection {
public:
    template <Lumping L>
    void lump(const L& lumping, const Scene& scene, FlowState& flow) {
        if (!scene.settings.period) return;
        boxes_.clear();
        for (const SurfaceState& state : flow.surfaces) boxes_.push_back(box_of(state.shape.nodes));
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            Wake& wake = flow.surfaces[s].wake;
            if (wake.rows() == 0) continue;
            const double cut = lumping_cut(scene.settings, flow, s, boxes_);
            LumpingSurroundings surroundings{boxes_, flow.surfaces[s].mesh().reference_length};
            if (scene.images.symmetric()) surroundings.fluid.min().y() = 0;
            if (scene.images.has_ground()) surroundings.fluid.min().z() = scene.images.ground;
            if constexpr (requires {
                              { lumping(wake, cut, surroundings) } -> std::convertible_to<double>;
                          }) {
                double& mean = flow.surfaces[s].recent.lumping_error;
                const double error = lumping(wake, cut, surroundings);
                mean += std::min(flow.difference.step / *scene.settings.period, 1.0) * (error - mean);
            } else {
                lumping(wake, cut);
            }
            const std::size_t nodes = wake.release_times.size() * wake.columns;
            if (wake.rows() == 0 || wake.nodes.size() != nodes || wake.velocities.size() != nodes ||
                wake.accelerations.size() != nodes || wake.strengths.size() != wake.rows() * wake.spans.size()) {
                fail("the lumping component left a wake without rows, or with arrays that do not match them");
            }
        }
    }

    /// `elapsed` is the time since the velocities were last found. If it is zero, the accelerations stay.
    template <class Kernels>
    void update_velocities(Kernels& kernels, const Scene& scene, double elapsed, FlowState& flow) {
        const bool induced = scene.settings.wake == WakeMotion::free;
        if (induced) sum_induced(kernels, scene, flow);
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            Wake& wake = flow.surfaces[s].wake;
            std::vector<Vec3>& found = velocities_;
            found.assign(wake.rows() * wake.columns, Vec3::Zero());
            if (induced) probes_[s].spread(found);
            for (std::size_t n = 0; n < found.size(); ++n) {
                found[n] += onset_velocity(scene, wake.nodes[n], flow.time);
                if (!found[n].allFinite()) {
                    fail("the run diverged: the wake's velocity at ", scene.outside(wake.nodes[n]), " is ", found[n]);
                }
                const bool newest = n + wake.columns >= found.size();
                if (newest) {
                    wake.accelerations[n].setZero();
                } else if (elapsed > 0) {
                    wake.accelerations[n] = (found[n] - wake.velocities[n]) / elapsed;
                }
                wake.velocities[n] = found[n];
            }
        }
    }

private:
    template <class Kernels>
    void sum_induced(Kernels& kernels, const Scene& scene, const FlowState& flow) {
        vortices_.resize(flow.surfaces.size());
        probes_.resize(flow.surfaces.size());
        sheets_.clear();
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            const SurfaceState& state = flow.surfaces[s];
            vortices_[s].clear();
            vortices_[s].add_body(state.topology(), state.shape.nodes, state.now.doublet, state.now.shed);
            vortices_[s].add_wake(state.wake, state.topology(), {0, state.wake.rows()});
            sheets_.push_back({vortices_[s].segments(), state.sheet(), state.core_radius(scene.settings), s});
            probes_[s].place(state.wake, state.surface.data());
            sums_.request(scene.images, probes_[s].points(), probes_[s].velocities());
        }
        sums_.evaluate(kernels, sheets_, scene.settings.tolerance);
    }

    std::vector<Eigen::AlignedBox3d> boxes_;
    std::vector<WakeProbes> probes_;
    std::vector<Vec3> velocities_;
    std::vector<VortexList> vortices_;
    std::vector<VortexSheet> sheets_;
    ImageSums<Vec3> sums_;
};

}  // namespace finwake::detail
