#pragma once

#include <chrono>
#include <functional>

#include "actor.hpp"
#include "history.hpp"
#include "members/structures.hpp"

namespace finwake::python {

/// What a long call shows itself to. Python's signal handlers run within these, so they also let Ctrl-C through.
struct Watchers {
    std::function<void()> on_step{};
    std::function<void(const std::vector<CycleAverage>&)> on_cycle{};
    bool every_step = false;  // Otherwise `on_step` is called now and then, which saves waiting for the GIL.
};

FINWAKE_KEYWORDS(Watchers, on_step, on_cycle, every_step);

/// The school behind Python's `School` and `Simulation`. It keeps its histories.
class Run : public SchoolBase {
public:
    Run(const Settings& settings, const detail::AnyMethod& method) : SchoolBase(settings, method, make_flow) {}

    History<Step> steps;
    History<CycleAverage> cycles;

    void add_body(const AnyBody& body, const PythonActor& own) {
        const detail::FittedBody fitted = body.fitted();
        add_swimmer(fitted.surfaces, detail::Cloned<detail::Actor>::make<PythonActor>(own), fitted.bending());
    }

    PythonActor& actor_of(std::size_t body) { return static_cast<PythonActor&>(actor(body)); }

    void replace_actor(std::size_t body, const PythonActor& changed) {
        PythonActor& own = actor_of(body);
        if (changed.corrects() != own.corrects() || changed.uses_mass_moments() != own.uses_mass_moments())
            fail("a coupling cannot gain or lose `correct` or `uses_mass_moments` during a run");
        own = changed;
    }

    void advance(double time_step) {
        recording([&] { step(time_step); });
    }

    /// Runs `work(on_step, on_cycle)`, with observers that record and show each step and cycle.
    template <class Work>
    auto watched(const Watchers& watchers, Turn& turn, const Work& work) {
        using Clock = std::chrono::steady_clock;
        constexpr std::chrono::milliseconds interval(100);
        const auto show = [&](const auto& watcher, const auto&... seen) {
            with_gil([&] {
                const Turn::Showing showing(turn);
                watcher(seen...);
            });
        };
        auto shown_at = Clock::now();
        const auto on_step = [&] {
            record_step();
            if (!watchers.every_step && Clock::now() < shown_at + interval) return;
            show(watchers.on_step);
            shown_at = Clock::now();
        };
        const auto on_cycle = [&](const Means& means) {
            for (std::size_t body = 0; body < means.size(); ++body) cycles.add(means[body], body);
            show(watchers.on_cycle, means);
        };
        return recording([&] { return work(on_step, on_cycle); });
    }

    using SchoolBase::cycle;
    using SchoolBase::cycles_until_steady;

private:
    static detail::Cloned<FlowSolverBase> make_flow(const detail::AnyMethod& method,
                                                    const std::vector<Surface>& surfaces, const Settings& settings,
                                                    std::span<const SurfaceMotion> motions) {
        return detail::Cloned<FlowSolverBase>::make<FlowSolver<>>(method, surfaces, settings, motions);
    }

    /// A step whose `observe` throws has been taken, and so has a row.
    template <class Work>
    std::invoke_result_t<Work> recording(const Work& work) {
        start();
        recorded_ = last(0).number;
        struct Last {
            Run& run;
            ~Last() { run.record_step(); }
        } const at_end{*this};
        return work();
    }

    void record_step() {
        if (std::exchange(recorded_, last(0).number) == last(0).number) return;
        for (std::size_t body = 0; body < size(); ++body) steps.add(last(body), body);
    }

    std::size_t recorded_ = 0;
};

template <>
inline constexpr const char* native_name<Holder<Run>> = "simulation";

}  // namespace finwake::python
