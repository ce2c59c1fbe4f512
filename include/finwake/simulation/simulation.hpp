#pragma once

#include "finwake/simulation/school.hpp"

namespace finwake {
namespace detail {

template <class M>
constexpr bool check_method() {
    static_assert(InfluenceKernels<decltype(M::kernels)>,
                  "finwake: a method's `kernels` need the members `add_potential`, `add_velocity` and `assemble`");
    static_assert(Shedding<decltype(M::shedding)>,
                  "finwake: a method's `shedding` needs `Vec3 element(const EdgeMotion&) const`, "
                  "`double residual(const EdgeFlow&) const` and `NewestVortex newest_vortex`");
    static_assert(Lumping<decltype(M::lumping)>,
                  "finwake: a method's `lumping` needs `void operator()(Wake&, double cut) const`");
    static_assert(BoundaryLayerModel<decltype(M::boundary_layer)>,
                  "finwake: a method's `boundary_layer` needs `StripDrag operator()(const StripFlow&, "
                  "std::span<LayerStation>) const`");
    static_assert(
        !requires(const M& method) { method.separation.critical(Nose{}); } ||
            requires { requires Separation<decltype(M::separation)>; },
        "finwake: a method's `separation` needs `double critical(const Nose&) const` and "
        "`ExcessSuction excess_suction`");
    return true;
}

}  // namespace detail

/// One body in a flow: a `Body` supplies the panels, `Kinematics` deform them, a `Coupling` moves their frame, and a
/// `Method` bundles the other components. The concepts are asserted, so that a wrong type's error says what it lacks.
///
///     Simulation sim(fin, wave, SelfPropelled{.mass = 2}, settings);
///     const CycleAverage cruise = sim.run_until_steady();
///
/// A simulation is a value: copies are independent, also across threads. A step that throws leaves it at its last good
/// step.
template <class B, class K, class C, class M = DefaultMethod>
class Simulation {
    static_assert(detail::check_components<B, K, C>() && detail::check_method<M>());

public:
    /// Copies its arguments, and solves the flow at t = 0. Throws `Error` on bad input.
    Simulation(const B& body, K motion, C dynamics, const Settings& settings, const M& method = {})
        : school_(settings, method) {
        school_.add(body, std::move(motion), std::move(dynamics));
        school_.start();
    }

    /// Advances by the settings' time step. The reference holds until the next step.
    const Step& step() { return step(settings().time_step); }

    /// Advances by `time_step`, in s.
    const Step& step(double time_step) {
        school_.step(time_step);
        return last();
    }

    /// Runs one period, and returns its means. `on_step(simulation)` is called after every step.
    template <class StepObserver = Unobserved>
    CycleAverage run_cycle(StepObserver&& on_step = {}) {
        return school_.cycle([&] { on_step(std::as_const(*this)); }).front();
    }

    /// Runs cycles until the swim is steady, and returns the last means. `on_cycle(mean)` is called after every cycle.
    template <class CycleObserver = Unobserved, class StepObserver = Unobserved>
    CycleAverage run_until_steady(const Steadiness& steadiness = {}, CycleObserver&& on_cycle = {},
                                  StepObserver&& on_step = {}) {
        const auto each_cycle = [&](const std::vector<CycleAverage>& means) { on_cycle(means.front()); };
        return school_.cycles_until_steady(steadiness, each_cycle, [&] { on_step(std::as_const(*this)); }).front();
    }

    /// s, at the end of the last good step.
    [[nodiscard]] double time() const { return school_.time(); }
    /// The settings it was made with.
    [[nodiscard]] const Settings& settings() const { return school_.settings(); }
    /// The last good step.
    [[nodiscard]] const Step& last() const { return school_.last(0); }
    /// How a part of a `Flexible` body was bent in that step.
    [[nodiscard]] SurfaceBending bending(std::size_t part = 0) const { return school_.bending(0, part); }
    /// Why the latest results are not to be trusted, in sentences: those of a cycle that has just ended, or else of the
    /// last step.
    [[nodiscard]] std::vector<std::string> warnings() const { return school_.warnings(); }
    /// The flow: pressures, boundary layers, nodes, wakes and fields.
    [[nodiscard]] const FlowSolver<M>& solver() const { return school_.solver(); }
    /// The same simulation as a school of one, for code that takes either.
    [[nodiscard]] const School<M>& school() const { return school_; }

    /// The simulation's own copy of the kinematics. A change holds from the next step on.
    K& kinematics() { return actor().kinematics; }
    /// The simulation's own copy of the coupling. A change holds from the next step on, but for its starting values.
    /// With another mass, the body keeps its velocities.
    C& coupling() { return actor().coupling; }

    /// Writes or reads the state, for checkpoints.
    void archive(Archive& stored) { school_.archive(stored); }

private:
    auto& actor() { return static_cast<detail::TypedActor<K, C>&>(school_.actor(0)); }

    School<M> school_;
};

}  // namespace finwake
