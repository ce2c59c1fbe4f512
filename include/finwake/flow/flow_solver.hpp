#pragma once

#include "finwake/flow/field.hpp"
#include "finwake/flow/flow_archive.hpp"
#include "finwake/flow/flow_steps.hpp"
#include "finwake/flow/method.hpp"
#include "finwake/flow/panel_system.hpp"
#include "finwake/flow/surface_loads.hpp"
#include "finwake/flow/surface_motion.hpp"
#include "finwake/flow/wake_advance.hpp"
#include "finwake/flow/wake_convection.hpp"

namespace finwake {

/// The flow round a list of surfaces, for a host that owns the clock and moves the nodes. It knows nothing of
/// kinematics or dynamics.
///
///     FlowSolver flow({wing.surface()}, settings, motions);  // the state at the start
///     flow.solve(time_step, motions);                        // a trial, as often as needed
///     const Loads& loads = flow.flow().loads;
///     flow.commit();                                         // or drop()
///
/// While a trial is open, every query is about it; otherwise about the last committed step. A call that throws drops
/// the trial and changes nothing else.
template <Method M = DefaultMethod>
class FlowSolver {
public:
    /// Starts the flow suddenly at t = 0: the surfaces move as `motions` say, and have no circulation yet.
    [[gnu::noinline]] FlowSolver(const std::vector<Surface>& surfaces, const Settings& settings,
                                 std::span<const SurfaceMotion> motions, M method = {})
        : method_(std::move(method)), scene_(checked_scene(surfaces, settings, method_)), system_(surfaces) {
        for (const Surface& surface : surfaces) {
            committed_.surfaces.emplace_back(detail::with_collocation(surface, scene_.scheme.collocation));
        }
        detail::at_time(0, [&] { start(motions); });
    }

    /// Opens a trial: solves the flow `time_step` (s) after the last committed step, with one motion for each surface.
    [[gnu::noinline]] void solve(double time_step, std::span<const SurfaceMotion> motions) {
        open_ = false;
        detail::require_positive("the time step", time_step);
        trial_.time = committed_.time + time_step;
        trial_.steps = committed_.steps + 1;
        trial_.difference = committed_.difference.next(time_step);
        detail::at_time(trial_.time, [&] { solve_trial(motions); });
        open_ = true;
    }

    /// Makes the open trial the last step: its wake is shed, lumped and set moving.
    [[gnu::noinline]] void commit() {
        if (!std::exchange(open_, false)) detail::fail("there is no trial to commit; call solve first");
        detail::at_time(trial_.time, [&] {
            for (detail::SurfaceState& state : trial_.surfaces) detail::release_near_rows(state);
            convection_.lump(method_.lumping, scene_, trial_);
            convection_.update_velocities(method_.kernels, scene_, trial_);
        });
        std::swap(committed_, trial_);
        for (std::size_t s = 0; s < history_.size(); ++s) {
            std::rotate(history_[s].begin(), history_[s].begin() + 2, history_[s].end());
            history_[s][0] = committed_.surfaces[s].now;
        }
        system_.commit();
    }

    /// Forgets the open trial, if there is one.
    void drop() { open_ = false; }

    /// s
    [[nodiscard]] double time() const { return shown().time; }
    /// The settings it was made with.
    [[nodiscard]] const Settings& settings() const { return scene_.settings; }
    /// The number of surfaces.
    [[nodiscard]] std::size_t surface_count() const { return committed_.surfaces.size(); }
    /// A surface at rest, with the method's collocation points.
    [[nodiscard]] const Surface& surface(std::size_t index = 0) const { return state(index).surface; }
    /// Loads, pressures and boundary layer of a surface. Before the first step, loads and pressures are zero.
    [[nodiscard]] const SurfaceFlow& flow(std::size_t index = 0) const { return state(index).flow; }

    /// Where a surface's nodes are, in m.
    [[nodiscard]] std::vector<Vec3> nodes(std::size_t index = 0) const {
        std::vector<Vec3> placed = state(index).shape.nodes;
        for (Vec3& node : placed) node += scene_.anchor;
        return placed;
    }

    /// A copy of a surface's wake.
    [[nodiscard]] Wake wake(std::size_t index = 0) const {
        Wake placed = state(index).wake;
        for (Vec3& node : placed.nodes) node += scene_.anchor;
        return placed;
    }

    /// A copy of the whole flow, to ask for its velocity anywhere.
    [[nodiscard]] FlowField field() const { return {scene_, shown()}; }

    /// The added mass (kg, kg m, kg m²) of the listed surfaces moving rigidly together while the others stand, about
    /// the origin of the first. With a symmetry, sway, roll and yaw are not possible, and their rows and columns are
    /// zero.
    [[nodiscard, gnu::noinline]] Mat6 added_mass(const std::vector<std::size_t>& moving = {0}) {
        if (moving.empty()) detail::fail("the added mass needs at least one moving surface");
        for (const std::size_t index : moving) static_cast<void>(state(index));
        const Vec3 about = state(moving.front()).origin;
        const Eigen::Index stride = scene_.images.symmetric() ? 2 : 1;
        const double halves = surface().mesh().symmetry == Symmetry::mirror ? 2 : 1;
        std::vector<detail::SurfaceState> states = shown().surfaces;
        Mat6 mass = Mat6::Zero();
        for (Eigen::Index mode = 0; mode < 6; mode += stride) {
            for (std::size_t s = 0; s < states.size(); ++s) {
                const bool moves = std::find(moving.begin(), moving.end(), s) != moving.end();
                for (std::size_t p = 0; p < states[s].panel_count(); ++p) {
                    const detail::PanelFrame& frame = states[s].shape.frames[p];
                    states[s].now.source[p] = moves ? detail::rigid_modes(frame.centre, frame.normal, about)[mode] : 0;
                    states[s].now.doublet[p] = 0;
                }
            }
            solve_without_wake(states);
            for (const std::size_t s : moving) {
                const Vec6 moments = detail::potential_moments(states[s], about);
                for (Eigen::Index row = 0; row < 6; row += stride) mass(row, mode) -= halves * moments[row];
            }
        }
        using detail::operator*, detail::operator+;
        return scene_.settings.fluid.density / 2 * (mass + detail::transposed(mass));
    }

    /// Writes or reads the last committed step, for checkpoints. If reading throws, this solver must not be used again.
    [[gnu::noinline]] void archive(Archive& stored) {
        stored(scene_.anchor, committed_.time, committed_.steps, committed_.difference);
        for (std::size_t s = 0; s < history_.size(); ++s)
            detail::archive_surface(stored, scene_, committed_.surfaces[s], history_[s]);
        if (!stored.reading()) return;
        open_ = false;
        scene_.images.ground = scene_.settings.ground.value_or(0) - scene_.anchor.z();
        std::vector<Surface> surfaces;
        for (const detail::SurfaceState& each : committed_.surfaces) surfaces.push_back(each.surface);
        system_ = System(surfaces);
    }

    /// After `archive`, the same for what steers the iterations. Without it, later steps agree only to the tolerance.
    [[gnu::noinline]] void archive_caches(Archive& stored) {
        system_.archive(stored);
        if (stored.reading()) system_.rebuild(method_.kernels, scene_, committed_.surfaces);
    }

private:
    friend struct detail::CheckpointAccess;
    using System = detail::PanelSystem<decltype(M::kernels)>;

    static detail::Scene checked_scene(const std::vector<Surface>& surfaces, const Settings& settings,
                                       const M& method) {
        detail::validate_if_able(method.shedding);
        detail::validate_if_able(method.lumping);
        detail::validate_if_able(method.boundary_layer);
        detail::Scene scene = detail::make_scene(surfaces, settings, method.scheme);
        detail::check_memory(surfaces, settings);
        return scene;
    }

    [[nodiscard]] const detail::FlowState& shown() const { return open_ ? trial_ : committed_; }

    [[nodiscard]] const detail::SurfaceState& state(std::size_t index) const {
        if (index >= surface_count()) detail::fail("there is no surface ", index, "; the flow has ", surface_count());
        return shown().surfaces[index];
    }

    void take_motions(std::span<const SurfaceMotion> motions, detail::FlowState& flow) {
        if (motions.size() != surface_count())
            detail::fail(surface_count(), " surfaces were given ", motions.size(), " motions");
        for (std::size_t s = 0; s < motions.size(); ++s) detail::take_motion(scene_, motions[s], flow.surfaces[s]);
        check_contact_(scene_, flow.surfaces);
    }

    void solve_without_wake(std::span<detail::SurfaceState> states) {
        system_.solve({method_.kernels, scene_, states, System::Lifting::no}, {},
                      [](std::size_t, int, auto&) { return false; });
    }

    void start(std::span<const SurfaceMotion> motions) {
        if (!motions.empty() && !motions.front().positions.empty()) {
            const Vec3 first = motions.front().origin + motions.front().positions.front();
            if (first.allFinite()) scene_.anchor = {first.x(), scene_.images.symmetric() ? 0 : first.y(), first.z()};
            scene_.images.ground -= scene_.anchor.z();
        }
        take_motions(motions, committed_);
        ambient_.update(method_.kernels, scene_, committed_);
        for (detail::SurfaceState& each : committed_.surfaces) {
            detail::start_wake(each, 0);
            detail::set_sources(each);
            each.now.doublet.assign(each.panel_count(), 0);
            each.now.shed.assign(each.edge_count(), 0);
        }
        solve_without_wake(committed_.surfaces);
        for (detail::SurfaceState& each : committed_.surfaces) {
            each.now.impulse = detail::potential_moments(each, detail::mean_of(each.shape.centres));
            each.flow = detail::unloaded_flow(each);
            history_.push_back({each.now, each.now, each.now});
        }
        trial_ = committed_;
    }

    void solve_trial(std::span<const SurfaceMotion> motions) {
        take_motions(motions, trial_);
        for (std::size_t s = 0; s < history_.size(); ++s) {
            const detail::SurfaceState& last = committed_.surfaces[s];
            detail::advance_wake(method_.shedding, scene_, trial_, last, history_[s], trial_.surfaces[s]);
            detail::guess_strengths(trial_.difference, history_[s], trial_.surfaces[s].now);
            trial_.surfaces[s].largest_change = last.largest_change;
            trial_.surfaces[s].largest_curvature = last.largest_curvature;
        }
        ambient_.update(method_.kernels, scene_, trial_);
        for (detail::SurfaceState& each : trial_.surfaces) detail::set_sources(each);
        system_.follow_wakes(method_.kernels, scene_, trial_.surfaces);
        system_.solve({method_.kernels, scene_, trial_.surfaces, System::Lifting::yes}, history_,
                      [&](std::size_t s, int pass, std::vector<detail::KuttaRow>& rows) {
                          const detail::SurfacePressure pressure{trial_.surfaces[s], history_[s],
                                                                 trial_.difference.rate_weights()};
                          return detail::linearise_kutta(method_.shedding, pressure, trial_.difference.step, pass,
                                                         rows);
                      });
        for (detail::SurfaceState& each : trial_.surfaces) {
            detail::set_near_strengths(each);
            each.now.impulse = detail::potential_moments(each, detail::mean_of(each.shape.centres));
        }
        detail::check_circulation(scene_, history_, trial_);
        loads_.update(method_, scene_, trial_, history_);
    }

    M method_;
    detail::Scene scene_;
    detail::FlowState committed_;
    detail::FlowState trial_;
    std::vector<detail::History> history_;
    bool open_ = false;

    System system_;
    detail::ContactCheck check_contact_;
    detail::AmbientFlow ambient_;
    detail::SurfaceLoads loads_;
    detail::WakeConvection convection_;
};

}  // namespace finwake
