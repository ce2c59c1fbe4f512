#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "finwake/core/scratch.hpp"
#include "finwake/flow/any_method.hpp"
#include "finwake/flow/flow_archive.hpp"
#include "finwake/flow/gauge_change.hpp"
#include "finwake/flow/pending_potential.hpp"
#include "finwake/loads/flow_signs.hpp"
#include "finwake/loads/surface_loads.hpp"
#include "finwake/scene/contact.hpp"
#include "finwake/scene/placing.hpp"
#include "finwake/system/circulation_check.hpp"
#include "finwake/system/panel_system.hpp"
#include "finwake/system/sources.hpp"
#include "finwake/wake/ageing.hpp"
#include "finwake/wake/ambient_flow.hpp"
#include "finwake/wake/convection.hpp"
#include "finwake/wake/far_wake.hpp"
#include "finwake/wake/junction/draping.hpp"
#include "finwake/wake/newest_rows.hpp"
#include "finwake/wake/particles/spreading.hpp"
#include "finwake/wake/rim/reattachment.hpp"
#include "finwake/wake/rim/shedding.hpp"

namespace finwake::detail {

/// A step that dwarfs all before it starts the flow anew: they tell nothing of its rates.
inline bool dwarfs_past(const Clock& last, double step) { return step > 2 * last.time; }

/// The stages of a step, in the order of the paper's outline: `place`, `solve`, `finish`. It holds what they keep from
/// step to step, and hands each its own part of a `FlowState`.
class Stepper {
public:
    FINWAKE_COLD Stepper(AnyMethod method, Scene scene, std::span<const Surface> surfaces)
        : method_(std::move(method)), scene_(std::move(scene)), system_(surfaces) {}

    [[nodiscard]] const AnyMethod& method() const { return method_; }
    [[nodiscard]] const Scene& scene() const { return scene_; }

    /// While it lives, the stages work to a share of the settings' tolerance.
    class Sharpened {
    public:
        Sharpened(Stepper& stepper, double share) : tolerance_(stepper.scene_.settings.tolerance), given_(tolerance_) {
            tolerance_ *= share;
        }
        Sharpened(const Sharpened&) = delete;
        Sharpened& operator=(const Sharpened&) = delete;
        ~Sharpened() { tolerance_ = given_; }

    private:
        double& tolerance_;
        double given_;
    };

    /// Calls `stages()`, with one crew for all their loops unless a user's kernels need the threads.
    template <class Stages>
    void staffed(const Stages& stages) const {
        method_.kernels->are_built_in() ? with_crew(stages) : stages();
    }

    /// Moves the surfaces.
    FINWAKE_NOINLINE void place(std::span<const SurfaceMotion> motions, std::span<Shape> shapes) {
        if (motions.size() != shapes.size()) fail(shapes.size(), " surfaces were given ", motions.size(), " motions");
        parallel_for(shapes.size(), [&](std::size_t s) { take_motion(scene_, motions[s], shapes[s]); });
        check_contact(scene_, shapes);
    }

    /// Solves the flow round the placed shapes of `next`, `step` after the `past`. The iteration's accuracy is measured
    /// from the `committed` history, of which the past may be a respaced copy.
    FINWAKE_NOINLINE void solve(const Past& past, std::span<const History> committed, double step, FlowState& next) {
        const Clock& last = past.flow.clock;
        next.clock.steps = last.steps + 1;
        next.clock.difference = dwarfs_past(last, step) ? BackwardDifference{step} : last.difference.next(step);

        // 1. Take over from the last step, carry the wakes along, and shed their newest rows.
        parallel_for(next.size(), [&](std::size_t s) {
            next.strokes[s] = past.flow.strokes[s];
            side_by_side(
                [&] {
                    next.wakes[s].inherit(past.flow.wakes[s]);
                    carry_wake(scene_, next.clock.difference, next.wakes[s].lattice);
                },
                [&] { guess_strengths(next.clock.difference, past.history[s], next.strengths[s]); });
        });
        for (std::size_t s = 0; s < next.size(); ++s) {
            shed_rows(*method_.shedding, scene_, next.shapes[s], {next.clock.time, step},
                      loosening_for(last.difference, step), next.wakes[s]);
        }
        carry_and_shed_particles(past.flow.fastest, next);

        // 2. Find the strengths that keep the fluid out of the bodies, and meet the Kutta condition.
        solve_strengths(past.history, committed, Solving::new_step, next);
        const SolvedFlow solved = next.solved(past.history);
        next.fastest = fastest_so_far(solved);
        check_circulation(scene_, solved, next.fastest);

        // 3. Find the suction at the edges, the pressures, boundary layers and loads, and the signs that they are not
        // to be trusted.
        read_rims(solved, next);
        loads_.get().update(*method_.kernels, *method_.boundary_layer, scene_, solved, {past.flow.layers, next.layers},
                            next.results);
        read_signs(scene_, solved, next.fastest, next.strokes, next.results);
    }

    /// 4. Once the step is to be kept: age the wakes, release the newest rows, lump the far ones, and set the wakes
    /// moving. `history` already has this step as its newest, and `committed` does not.
    FINWAKE_NOINLINE void finish(std::span<const History> committed, std::span<History> history, FlowState& flow) {
        age_wakes(committed, history, flow);
        release_wakes(flow);
        lump_wakes(*method_.lumping, scene_, flow.clock, flow.shapes, flow.wakes);
        move_wakes(flow.clock.difference.step, flow);
        system_.commit();
    }

    /// The flow at t = 0, which has no circulation yet.
    FINWAKE_COLD Past start(std::vector<Shape> shapes, std::span<const SurfaceMotion> motions) {
        if (!motions.empty() && !motions.front().positions.empty()) {
            const Vec3 first = motions.front().origin + motions.front().positions.front();
            if (first.allFinite()) scene_.anchor_at(first);
        }
        Past past{FlowState(std::move(shapes)), {}};
        FlowState& flow = past.flow;
        place(motions, flow.shapes);
        for (std::size_t s = 0; s < flow.size(); ++s) flow.wakes[s] = start_wake(flow.shapes[s]);
        solve_start(past);
        return past;
    }

    FINWAKE_COLD void solve_start(Past& past) {
        FlowState& flow = past.flow;
        find_sources(flow);
        solve_without_wakes(flow.shapes, flow.strengths);
        past.history.resize(flow.size());
        for (std::size_t s = 0; s < flow.size(); ++s) {
            past.history[s].fill(flow.level(s));
            flow.results[s] = unloaded_flow(flow.solved(past.history)[s]);
        }
    }

    FINWAKE_NOINLINE void solve_strengths(std::span<const History> history, std::span<const History> committed,
                                          Solving solving, FlowState& flow) {
        parallel_for(flow.size(), [&](std::size_t s) { drape_wake(flow.shapes[s], flow.wakes[s]); });
        find_sources(flow);
        const KuttaCondition kutta{*method_.shedding, flow.solved(history), solving};
        system_.solve({*method_.kernels, scene_, flow.shapes, flow.wakes, &kutta, committed}, flow.strengths);
        for (std::size_t s = 0; s < flow.size(); ++s)
            set_newest_strengths(flow.shapes[s], flow.strengths[s].shed, flow.wakes[s]);
    }

    FINWAKE_NOINLINE void solve_without_wakes(std::span<const Shape> shapes, std::span<Strengths> strengths) {
        system_.solve({*method_.kernels, scene_, shapes}, strengths);
    }

    static void release_wakes(FlowState& flow) {
        for (std::size_t s = 0; s < flow.size(); ++s)
            release_newest_rows(flow.shapes[s], flow.strengths[s].shed, flow.wakes[s]);
    }

    /// `elapsed` is the time since the wakes' velocities were last found.
    FINWAKE_NOINLINE void move_wakes(double elapsed, FlowState& flow) {
        convection_.get().update(*method_.kernels, scene_, {flow.clock.time, elapsed}, flow.shapes, flow.strengths,
                                 flow.wakes);
    }

    /// Writes or reads a committed past. `surfaces` are those that the stepper was made with.
    void archive(Archive& stored, unsigned layout, std::span<const Surface> surfaces, StoredPanels panels, Past& past) {
        stored(scene_.anchor);
        archive_past(stored, layout, scene_.scheme.collocation, panels, past);
        if (!stored.reading()) return;
        scene_.anchor_at(scene_.anchor);
        system_ = PanelSystem(surfaces);
    }

    void archive_caches(Archive& stored, std::span<const Shape> shapes) {
        system_.archive(stored);
        if (stored.reading()) system_.rebuild(*method_.kernels, scene_, shapes);
    }

private:
    FINWAKE_NOINLINE void carry_and_shed_particles(double fastest, FlowState& next) {
        const auto has_work = [&](const ShedWake& wake) {
            return wake.has_particles() || (scene_.rims_shed && wake.rim.has_excess());
        };
        if (std::ranges::none_of(next.wakes, has_work)) return;
        Obstacles& obstacles = obstacles_.get();
        obstacles.place(scene_, next.shapes);
        const TimeSpan step{next.clock.time, next.clock.difference.step};
        for (std::size_t s = 0; s < next.size(); ++s) {
            const Shape& shape = next.shapes[s];
            ShedWake& wake = next.wakes[s];
            carry_particles(scene_, next.clock.difference, obstacles, wake.net);
            spread_cores({scene_.settings.fluid.kinematic_viscosity, fastest, shape.length()}, step, obstacles,
                         wake.net);
            release_pending(fastest * step.length / scene_.core_radius(shape.mesh()), wake.pending_potential);
            if (!wake.rim.readings.empty()) shed_from_rim(scene_, shape, obstacles, step, wake);
        }
    }

    FINWAKE_NOINLINE void age_wakes(std::span<const History> committed, std::span<History> history, FlowState& flow) {
        const double time = flow.clock.time;
        bool due = false;
        for (std::size_t s = 0; s < flow.size() && may_age(scene_); ++s)
            due = due || is_due_to_age(scene_, time, flow.fastest, flow.shapes[s], flow.wakes[s]);
        if (!due) return;
        Obstacles& obstacles = obstacles_.get();
        obstacles.place(scene_, flow.shapes);
        for (std::size_t s = 0; s < flow.size(); ++s) {
            const Shape& shape = flow.shapes[s];
            ShedWake& wake = flow.wakes[s];
            const TimeSpan since{time, time - std::exchange(wake.aged_at, time)};
            ageing_.get()(scene_, shape, obstacles, wake);
            if (!wake.rim.is_shed() || wake.seam.empty()) continue;
            const std::vector<double> returned = reattach(scene_, shape, obstacles, since, wake);
            take_back(shape, flow.clock.difference.step, returned, flow.strengths[s], history[s]);
        }
        // Loads take the solution's rate, in which a change in the wake's form must not be a spike.
        solve_strengths(history, committed, Solving::last_step_again, flow);
        for (std::size_t s = 0; s < flow.size(); ++s) {
            spread_over_time(flow.shapes[s], history[s][0], flow.strengths[s], flow.ambient[s],
                             flow.wakes[s].pending_potential);
            shift_history(flow.level(s), history[s]);
        }
    }

    void read_rims(const SolvedFlow& solved, FlowState& next) const {
        for (std::size_t s = 0; s < next.size(); ++s) {
            if (!next.shapes[s].rim) continue;
            read_edges(*method_.separation, scene_.settings.fluid, solved[s], next.clock.difference.step,
                       next.wakes[s].rim.readings);
        }
    }

    FINWAKE_NOINLINE void find_sources(FlowState& flow) {
        ambient_.get().update(*method_.kernels, scene_, flow.clock, flow.shapes, flow.wakes, flow.ambient);
        parallel_for(flow.size(),
                     [&](std::size_t s) { set_sources(flow.shapes[s], flow.ambient[s], flow.strengths[s]); });
    }

    AnyMethod method_;
    Scene scene_;
    Scratch<Obstacles> obstacles_;
    Scratch<WakeAgeing> ageing_;
    Scratch<AmbientFlow> ambient_;
    PanelSystem system_;
    Scratch<SurfaceLoads> loads_;
    Scratch<WakeConvection> convection_;
};

}  // namespace finwake::detail
