#pragma once

#include "finwake/flow/ambient_flow.hpp"
#include "finwake/flow/contact.hpp"
#include "finwake/wake/lumping.hpp"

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
            lumping(wake, lumping_cut(scene.settings, flow, s, boxes_));
            const std::size_t nodes = wake.release_times.size() * wake.columns;
            if (wake.rows() == 0 || wake.nodes.size() != nodes || wake.velocities.size() != nodes ||
                wake.accelerations.size() != nodes || wake.strengths.size() != wake.rows() * wake.spans.size()) {
                fail("the lumping component left a wake without rows, or with arrays that do not match them");
            }
        }
    }

    template <class Kernels>
    void update_velocities(Kernels& kernels, const Scene& scene, FlowState& flow) {
        velocities_.resize(flow.surfaces.size());
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            velocities_[s].clear();
            for (const Vec3& node : free_nodes(flow.surfaces[s].wake))
                velocities_[s].push_back(onset_velocity(scene, node, flow.time));
        }
        if (scene.settings.wake == WakeMotion::free) add_induced(kernels, scene, flow);
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            Wake& wake = flow.surfaces[s].wake;
            const std::vector<Vec3>& found = velocities_[s];
            for (std::size_t n = 0; n < found.size(); ++n) {
                if (!found[n].allFinite()) {
                    fail("the run diverged: the wake's velocity at ", Vec3(wake.nodes[n] + scene.anchor), " is ",
                         found[n]);
                }
                const bool newest = n + wake.columns >= found.size();
                wake.accelerations[n] =
                    newest ? Vec3::Zero() : Vec3((found[n] - wake.velocities[n]) / flow.difference.step);
                wake.velocities[n] = found[n];
            }
        }
    }

private:
    static std::span<const Vec3> free_nodes(const Wake& wake) {
        return std::span(wake.nodes).first(wake.rows() * wake.columns);
    }

    template <class Kernels>
    void add_induced(Kernels& kernels, const Scene& scene, const FlowState& flow) {
        vortices_.resize(flow.surfaces.size());
        sheets_.clear();
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            const SurfaceState& state = flow.surfaces[s];
            vortices_[s].clear();
            vortices_[s].add_body(state.topology(), state.shape.nodes, state.now.doublet, state.now.shed);
            vortices_[s].add_wake(state.wake, state.topology(), {0, state.wake.rows()});
            sheets_.push_back({vortices_[s].segments(), state.sheet(), state.core_radius(scene.settings), s});
            const std::size_t passive = std::min(state.wake.passive_rows, state.wake.rows()) * state.wake.columns;
            sums_.request(scene.images, free_nodes(state.wake).subspan(passive),
                          std::span(velocities_[s]).subspan(passive));
        }
        sums_.evaluate(kernels, sheets_, scene.settings.tolerance);
    }

    std::vector<Eigen::AlignedBox3d> boxes_;
    std::vector<std::vector<Vec3>> velocities_;
    std::vector<VortexList> vortices_;
    std::vector<VortexSheet> sheets_;
    ImageSums<Vec3> sums_;
};

}  // namespace finwake::detail
