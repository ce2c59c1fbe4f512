#pragma once

#include "finwake/flow/circulation_spread.hpp"
#include "finwake/flow/field.hpp"
#include "finwake/flow/flow_archive.hpp"
#include "finwake/flow/flow_steps.hpp"
#include "finwake/flow/method.hpp"
#include "finwake/flow/step_change.hpp"
#include "finwake/loads/surface_loads.hpp"
#include "finwake/system/panel_system.hpp"
#include "finwake/wake/convection.hpp"
#include "finwake/wake/respacing.hpp"

namespace finwake {

template <Method M>
class School;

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
    FINWAKE_NOINLINE FlowSolver(const std::vector<Surface>& surfaces, const Settings& settings,
                                std::span<const SurfaceMotion> motions, M method = {})
        : method_(std::move(method)), scene_(checked_scene(surfaces, settings, method_)), system_(surfaces) {
        for (const Surface& surface : surfaces) {
            surfaces_.push_back(detail::with_collocation(surface, scene_.scheme.collocation));
            past_.flow.surfaces.emplace_back(detail::stretched(surfaces_.back(), scene_.stretch));
        }
        detail::at_time(0, [&] { start(motions); });
    }

    /// Opens a trial: solves the flow `time_step` (s) after the last committed step, with one motion for each surface.
    void solve(double time_step, std::span<const SurfaceMotion> motions) {
        open_trial(time_step, motions, {}, Pass::first);
    }

    /// Makes the open trial the last step: its wake is shed, lumped and set moving.
    FINWAKE_NOINLINE void commit() {
        if (!std::exchange(open_, false)) detail::fail("there is no trial to commit; call solve first");
        if (trial_held_.duration == 0) commit_solved_step();
        std::swap(held_, trial_held_);
    }

    /// Forgets the open trial, if there is one.
    void drop() { open_ = false; }

    /// s
    [[nodiscard]] double time() const { return held().duration > 0 ? held().end : shown().time; }
    /// The settings it was made with.
    [[nodiscard]] const Settings& settings() const { return scene_.settings; }
    /// The number of surfaces.
    [[nodiscard]] std::size_t surface_count() const { return past_.flow.surfaces.size(); }
    /// A surface at rest, with the method's collocation points.
    [[nodiscard]] const Surface& surface(std::size_t index = 0) const {
        static_cast<void>(state(index));
        return surfaces_[index];
    }
    /// Loads, pressures and boundary layer of a surface. Before the first step, loads and pressures are zero.
    [[nodiscard]] const SurfaceFlow& flow(std::size_t index = 0) const { return state(index).flow; }

    /// Where a surface's nodes are, in m.
    [[nodiscard]] std::vector<Vec3> nodes(std::size_t index = 0) const {
        std::vector<Vec3> placed = state(index).shape.nodes;
        if (held().duration > 0) placed = held().nodes[index];
        for (Vec3& node : placed) node = scene_.outside(node);
        return placed;
    }

    /// A copy of a surface's wake.
    [[nodiscard]] Wake wake(std::size_t index = 0) const {
        Wake placed = state(index).wake;
        for (Vec3& node : placed.nodes) node = scene_.outside(node);
        return placed;
    }

    /// A copy of the whole flow, to ask for its velocity anywhere.
    [[nodiscard]] FlowField field() const {
        detail::FlowState flow = shown();
        flow.time = time();
        return {scene_, std::move(flow)};
    }

    /// The added mass (kg, kg m, kg m²) of the listed surfaces moving rigidly together while the others stand, about
    /// the origin of the first. With a symmetry, sway, roll and yaw are not possible, and their rows and columns are
    /// zero.
    [[nodiscard]] FINWAKE_NOINLINE Mat6 added_mass(const std::vector<std::size_t>& moving = {0}) {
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
        return scene_.settings.fluid.density / (2 * scene_.stretch) * (mass + detail::transposed(mass));
    }

    /// Writes or reads the last committed step, for checkpoints. If reading throws, this solver must not be used again.
    FINWAKE_NOINLINE void archive(Archive& stored) {
        const unsigned layout = stored.layout(detail::state_layout);
        stored(scene_.anchor, past_.flow.time, past_.flow.steps, past_.flow.difference);
        for (std::size_t s = 0; s < past_.history.size(); ++s)
            detail::archive_surface(stored, layout, scene_, past_.flow.surfaces[s], past_.history[s]);
        detail::archive_held_steps(stored, layout, past_.flow, held_);
        if (!stored.reading()) return;
        open_ = false;
        respaced_step_ = 0;
        scene_.images.ground = scene_.settings.ground.value_or(0) - scene_.anchor.z();
        system_ = System(surfaces_);
    }

    /// After `archive`, the same for what steers the iterations. Without it, later steps agree only to the tolerance.
    FINWAKE_NOINLINE void archive_caches(Archive& stored) {
        system_.archive(stored);
        if (stored.reading()) system_.rebuild(method_.kernels, scene_, past_.flow.surfaces);
    }

private:
    friend struct detail::CheckpointAccess;
    friend class School<M>;
    using System = detail::PanelSystem<decltype(M::kernels)>;

    /// In a further pass of a coupling, wake rows that have come loose stay so. Otherwise the loads could jump to and
    /// fro between passes, and never agree with the motion.
    enum class Pass { first, further };

    static detail::Scene checked_scene(const std::vector<Surface>& surfaces, const Settings& settings,
                                       const M& method) {
        detail::validate_if_able(method.shedding);
        detail::validate_if_able(method.lumping);
        detail::validate_if_able(method.boundary_layer);
        detail::Scene scene = detail::make_scene(surfaces, settings, method.scheme);
        detail::check_memory(surfaces, settings);
        return scene;
    }

    [[nodiscard]] const detail::FlowState& shown() const { return open_ && !is_held() ? trial_ : past_.flow; }
    [[nodiscard]] const detail::HeldSteps& held() const { return open_ ? trial_held_ : held_; }
    [[nodiscard]] bool is_held() const { return held().duration > 0; }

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
        take_motions(motions, past_.flow);
        ambient_.update(method_.kernels, scene_, past_.flow);
        for (detail::SurfaceState& each : past_.flow.surfaces) {
            detail::start_wake(each, 0);
            detail::set_sources(each);
            each.now.doublet.assign(each.panel_count(), 0);
            each.now.shed.assign(each.edge_count(), 0);
        }
        solve_without_wake(past_.flow.surfaces);
        for (detail::SurfaceState& each : past_.flow.surfaces) {
            each.now.impulse = detail::potential_moments(each, detail::mean_of(each.shape.centres));
            each.flow = detail::unloaded_flow(each);
            past_.history.push_back({each.now, each.now, each.now});
        }
        trial_ = past_.flow;
    }

    /// `amendments` is empty, or has for each surface the rigid velocities that its last step should have had besides.
    FINWAKE_NOINLINE void open_trial(double time_step, std::span<const SurfaceMotion> motions,
                                     std::span<const Vec6> amendments, Pass pass) {
        open_ = false;
        detail::require_positive("the time step", time_step);
        const double step = held_.duration + time_step;
        trial_.time = time() + time_step;
        detail::at_time(trial_.time, [&] {
            take_motions(motions, trial_);
            trial_held_ = {};
            for (detail::SurfaceState& each : trial_.surfaces)
                each.loose_rows = pass == Pass::first ? 0 : each.loose_rows;
            if (step < past_.flow.difference.step / 2 || past_.flow.steps == 0) hold_if_too_short(step);
            if (trial_held_.duration == 0) solve_trial(step, past_for(step, amendments));
        });
        open_ = true;
    }

    void hold_if_too_short(double step) {
        if (!detail::ShortStepRule(scene_.settings, past_).holds(step, trial_)) return;
        trial_held_ = {step, trial_.time};
        for (const detail::SurfaceState& each : trial_.surfaces) trial_held_.nodes.push_back(each.shape.nodes);
    }

    [[nodiscard]] bool needs_respacing(double step) const {
        return !detail::continues_evenly(past_.flow.difference, step) && !detail::dwarfs_past(past_.flow, step);
    }

    /// The last step, solved again if `step` is unlike it.
    const detail::Past& past_for(double step, std::span<const Vec6> amendments) {
        if (!needs_respacing(step)) return past_;
        if (respaced_step_ == step) return respaced_;
        respaced_step_ = 0;
        respaced_ = past_;
        detail::FlowState& flow = respaced_.flow;
        for (std::size_t s = 0; s < surface_count(); ++s) {
            detail::amend_motion(scene_, amendments.empty() ? Vec6::Zero() : amendments[s],
                                 1 / flow.difference.rate_weights()[0], flow.surfaces[s]);
        }
        detail::CirculationSpread spread(past_.flow);
        const auto solve_again = [&] {
            for (std::size_t s = 0; s < surface_count(); ++s) {
                detail::respace_wake(method_.shedding, scene_, past_.flow.surfaces[s], step, spread.amounts(s),
                                     detail::loosening_for(flow.difference, step), flow.surfaces[s]);
            }
            solve_strengths(flow, past_.history, detail::Solving::last_step_again);
        };
        solve_again();
        if (3 * step < flow.difference.step) {
            spread.guess(flow);
            solve_again();
            spread.correct(flow);
            solve_again();
        }
        for (std::size_t s = 0; s < surface_count(); ++s) {
            detail::release_near_rows(flow.surfaces[s]);
            detail::shift_history(flow.surfaces[s].now, respaced_.history[s]);
        }
        convection_.update_velocities(method_.kernels, scene_, 0, flow);
        respaced_step_ = step;
        return respaced_;
    }

    void solve_trial(double step, const detail::Past& past) {
        trial_.steps = past.flow.steps + 1;
        trial_.difference =
            detail::dwarfs_past(past.flow, step) ? detail::BackwardDifference{step} : past.flow.difference.next(step);
        for (std::size_t s = 0; s < surface_count(); ++s) {
            const detail::SurfaceState& last = past.flow.surfaces[s];
            detail::SurfaceState& state = trial_.surfaces[s];
            state.wake = last.wake;
            detail::carry_wake(scene_, trial_.difference, state.wake);
            detail::shed_rows(method_.shedding, scene_, trial_.time, step, past.history[s][0],
                              detail::loosening_for(past.flow.difference, step), state);
            detail::guess_strengths(trial_.difference, past.history[s], state.now);
            state.recent = last.recent;
        }
        solve_strengths(trial_, past.history, detail::Solving::new_step);
        detail::check_circulation(scene_, past.history, trial_);
        loads_.update(method_, scene_, trial_, past.history);
    }

    void solve_strengths(detail::FlowState& flow, std::span<const detail::History> history, detail::Solving solving) {
        ambient_.update(method_.kernels, scene_, flow);
        for (detail::SurfaceState& each : flow.surfaces) detail::set_sources(each);
        system_.follow_wakes(method_.kernels, scene_, flow.surfaces);
        system_.solve(
            {method_.kernels, scene_, flow.surfaces, System::Lifting::yes}, past_.history,
            [&](std::size_t s, int pass, std::vector<detail::KuttaRow>& rows) {
                const detail::SurfacePressure pressure{flow.surfaces[s], history[s], flow.difference.rate_weights()};
                return detail::linearise_kutta(method_.shedding, pressure, flow.difference.step, solving, pass, rows);
            });
        for (detail::SurfaceState& each : flow.surfaces) {
            detail::set_near_strengths(each);
            each.now.impulse = detail::potential_moments(each, detail::mean_of(each.shape.centres));
        }
    }

    void commit_solved_step() {
        const double step = trial_.difference.step;
        detail::at_time(trial_.time, [&] {
            for (detail::SurfaceState& state : trial_.surfaces) detail::release_near_rows(state);
            convection_.lump(method_.lumping, scene_, trial_);
            convection_.update_velocities(method_.kernels, scene_, step, trial_);
        });
        if (needs_respacing(step)) std::swap(past_.history, respaced_.history);
        respaced_step_ = 0;
        std::swap(past_.flow, trial_);
        for (std::size_t s = 0; s < surface_count(); ++s) {
            detail::History& history = past_.history[s];
            std::rotate(history.begin(), history.begin() + 2, history.end());
            history[0] = past_.flow.surfaces[s].now;
        }
        system_.commit();
    }

    M method_;
    detail::Scene scene_;
    std::vector<Surface> surfaces_;
    detail::Past past_;
    detail::HeldSteps held_;

    bool open_ = false;
    detail::FlowState trial_;
    detail::HeldSteps trial_held_;
    detail::Past respaced_;     // what the trials start from if their step is unlike the last
    double respaced_step_ = 0;  // the step that it was made for, or zero

    System system_;
    detail::ContactCheck check_contact_;
    detail::AmbientFlow ambient_;
    detail::SurfaceLoads loads_;
    detail::WakeConvection convection_;
};

}  // namespace finwake
