#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "finwake/flow/flow_solver.hpp"
#include "finwake/simulation/actor.hpp"
#include "finwake/simulation/steady.hpp"
#include "finwake/structure/surface_bending.hpp"

namespace finwake {

namespace detail {
class BodyBending;
class Checkpointer;
struct SchoolState;
}  // namespace detail

/// The members of a `School` that do not depend on its method. Take one by reference to accept them all.
class SchoolBase {
public:
    /// Adds a body before the start, and returns its index.
    template <class B, class K, class C>
    std::size_t add(const B& body, K kinematics, C coupling) {
        if constexpr (detail::check_components<B, K, C>()) {
            using Actor = detail::TypedActor<K, C>;
            auto actor = detail::Cloned<detail::Actor>::make<Actor>(std::move(kinematics), std::move(coupling));
            if constexpr (requires { body.fitted_structure().bending(); }) {
                const auto fitted = body.fitted_structure();
                add_swimmer(fitted.surfaces, std::move(actor), fitted.bending());
            } else {
                add_swimmer(detail::surfaces_of(body), std::move(actor), std::nullopt);
            }
        }
        return size() - 1;
    }

    /// Solves the flow at t = 0, unless that is done. The first step does it otherwise.
    void start();
    /// Advances by the settings' time step.
    void step();
    /// Advances by `time_step`, in s: move the bodies, solve the flow, let both agree, shed the wake.
    void step(double time_step);

    /// The number of bodies.
    [[nodiscard]] std::size_t size() const;
    /// s, at the end of the last good step.
    [[nodiscard]] double time() const;
    /// The settings it was made with.
    [[nodiscard]] const Settings& settings() const;
    /// A body's last good step.
    [[nodiscard]] const Step& last(std::size_t body) const;
    /// The index in `solver()` of a body's first surface. Its other parts follow.
    [[nodiscard]] std::size_t first_surface(std::size_t body) const;
    /// How a part of a body was bent in its last good step. The arrays are empty for a body that does not bend.
    [[nodiscard]] SurfaceBending bending(std::size_t body, std::size_t part = 0) const;
    /// Why the latest results are not to be trusted, in sentences: those of a cycle that has just ended, or else of the
    /// last step. Of several bodies, each sentence names its own.
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// The flow: pressures, boundary layers, nodes, wakes and fields.
    [[nodiscard]] const FlowSolverBase& solver() const;

    /// Writes or reads the state, for checkpoints. If reading throws, this school must not be used again.
    void archive(Archive& stored);

protected:
    using MakeFlow = detail::Cloned<FlowSolverBase> (*)(const detail::AnyMethod&, const std::vector<Surface>&,
                                                        const Settings&, std::span<const SurfaceMotion>);
    using Means = std::vector<CycleAverage>;

    SchoolBase(const Settings& settings, detail::AnyMethod method, MakeFlow make_flow);

    Means cycle(const std::function<void()>& on_step);
    Means cycles_until_steady(const Steadiness& steadiness, const std::function<void(const Means&)>& on_cycle,
                              const std::function<void()>& on_step);
    void add_swimmer(std::vector<Surface> surfaces, detail::Cloned<detail::Actor> actor,
                     std::optional<detail::Cloned<detail::BodyBending>> bending);
    detail::Actor& actor(std::size_t body);

private:
    template <class, class, class, class>
    friend class Simulation;
    friend class detail::Checkpointer;

    [[nodiscard]] std::size_t checked(std::size_t body) const;

    MakeFlow make_flow_;
    detail::Cloned<detail::SchoolState> state_;
};

/// Any number of bodies in one flow, each with its own type of body, kinematics and coupling.
///
///     School school(settings);
///     school.add(fin, wave, FixedSpeed{.speed = 1});
///     school.add(fin, wave, FixedSpeed{.speed = 1, .position = {0.5, 0, 0}});
///     const std::vector<CycleAverage> means = school.run_cycle();
///
/// A school is a value. A step that throws leaves it at its last good step.
template <Method M = DefaultMethod>
class School : public SchoolBase {
public:
    /// An empty school. Throws `Error` on bad settings.
    explicit School(const Settings& settings, const M& method = {})
        : SchoolBase(settings, detail::any_method(method), make_flow) {}

    /// Runs one period, and returns each body's means. `on_step(school)` is called after every step. If the period is
    /// no whole number of steps, the run is up to a step longer, and the means are those of its last period.
    template <class StepObserver = Unobserved>
    std::vector<CycleAverage> run_cycle(StepObserver&& on_step = {}) {
        return cycle([&] { on_step(std::as_const(*this)); });
    }

    /// Runs cycles until every body is steady, and returns the last means. `on_cycle(means)` is called after every
    /// cycle.
    template <class CycleObserver = Unobserved, class StepObserver = Unobserved>
    std::vector<CycleAverage> run_until_steady(const Steadiness& steadiness = {}, CycleObserver&& on_cycle = {},
                                               StepObserver&& on_step = {}) {
        return cycles_until_steady(
            steadiness, [&](const Means& means) { on_cycle(means); }, [&] { on_step(std::as_const(*this)); });
    }

    /// The flow: pressures, boundary layers, nodes, wakes and fields.
    [[nodiscard]] const FlowSolver<M>& solver() const {
        return static_cast<const FlowSolver<M>&>(SchoolBase::solver());
    }

private:
    static detail::Cloned<FlowSolverBase> make_flow(const detail::AnyMethod& method,
                                                    const std::vector<Surface>& surfaces, const Settings& settings,
                                                    std::span<const SurfaceMotion> motions) {
        return detail::Cloned<FlowSolverBase>::make<FlowSolver<M>>(method, surfaces, settings, motions);
    }
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/simulation/school.ipp"
#endif
