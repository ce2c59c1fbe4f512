// What a flexible step costs, over a step of the same body whose shape is prescribed.
#include <benchmark/benchmark.h>

#include <array>

#include "seconds.hpp"
#include "support/flexible_fins.hpp"

namespace {

using namespace finwake;
using namespace finwake::test;

/// Counts the elements that are shed: one for each column of the wake in each solve of the flow.
struct CountedMethod : DefaultMethod {
    struct Shedding : ExplicitKutta {
        int* elements = nullptr;

        [[nodiscard]] Vec3 element(const EdgeMotion& motion) const {
            ++*elements;
            return ExplicitKutta::element(motion);
        }
    } shedding;

    explicit CountedMethod(int& elements) { shedding.elements = &elements; }
};

template <class Sim>
double seconds_of_cycle(Sim& sim) {
    return bench::seconds_of([&] { sim.run_cycle(); });
}

/// Each round is a cycle of each, one after the other, so that the machine's load falls on all alike. The first two
/// cycles only grow the wakes. The `prescribed` body changes its shape too. The unbent one has the flexible one's
/// kinematics, and keeps its matrix if they are rigid.
template <class Elastic, class Driven, class Prescribed, class Dynamics>
void compare(benchmark::State& state, const Flexible<Surface, Elastic>& body, const Driven& driven,
             const Prescribed& prescribed, const Dynamics& coupling, const Settings& settings) {
    std::array<int, 2> elements{};
    Simulation flexible(body, driven, coupling, settings, CountedMethod(elements[0]));
    Simulation shaped(body.shape, prescribed, coupling, settings, CountedMethod(elements[1]));
    Simulation unbent(body.shape, driven, coupling, settings);
    const auto round = [&] {
        return Vec3{seconds_of_cycle(flexible), seconds_of_cycle(shaped), seconds_of_cycle(unbent)};
    };
    for (int cycle = 0; cycle < 2; ++cycle) round();
    elements = {};
    Vec3 seconds = Vec3::Zero();
    for ([[maybe_unused]] auto each : state) seconds += round();
    const double steps = static_cast<double>(state.iterations()) * *settings.period / settings.time_step;
    const double columns = detail::real(flexible.solver().wake().columns);
    state.counters["panels"] = detail::real(body.shape.mesh().panels.size());
    state.counters["solves"] = elements[0] / columns / steps;
    state.counters["prescribed_solves"] = elements[1] / columns / steps;
    state.counters["step_ms"] = 1e3 * seconds[0] / steps;
    state.counters["over_prescribed"] = seconds[0] / seconds[1];
    state.counters["over_unbent"] = seconds[0] / seconds[2];
}

/// Heathcote and Gursul's foil. The arguments are its panels, in 2D if it has none along the span, and its cm/s.
void steel_panel(benchmark::State& state) {
    const auto chordwise = static_cast<int>(state.range(0));
    const auto spanwise = static_cast<int>(state.range(1));
    const Surface shape =
        spanwise == 0
            ? Foil(naca4("0002"), {0.09, chordwise}).surface()
            : Wing(naca4("0002"), RectangularPlanform{0.09, 0.15}, {chordwise, spanwise, Symmetry::mirror}).surface();
    compare(state, Flexible{shape, steel_tail(1e-4)}, panel_heave(), Ramp(ChordwiseWave{0.0175, 1, 0.5}, 0.5),
            FixedSpeed{.speed = 0.01 * static_cast<double>(state.range(2))}, panel_settings(50));
}

/// The paper's fin in rubber, flapped at its root.
Flexible<Surface, Plate> fin_of_rubber() {
    return {paper_fin(40, 20), {.youngs_modulus = 1e7, .poisson_ratio = 0.49, .density = 1100, .clamped = at_root}};
}

void rubber_fin(benchmark::State& state) {
    compare(state, fin_of_rubber(), Ramp(Heave{0.02, 2}, 0.5), Ramp(paper_wave, 0.5), SelfPropelled{2, 0.8},
            paper_settings(80));
}

/// Its cycles from the start, for a profile.
void rubber_fin_alone(benchmark::State& state) {
    Simulation sim(fin_of_rubber(), Ramp(Heave{0.02, 2}, 0.5), SelfPropelled{2, 0.8}, paper_settings(80));
    for ([[maybe_unused]] auto each : state) sim.run_cycle();
}

FreeBody swimming(const Surface& fish) {
    return {
        .mass = 1000 * fish.volume(), .free = {Freedom::surge, Freedom::sway, Freedom::yaw}, .velocity = {-0.2, 0, 0}};
}

void tuna_tail(benchmark::State& state) {
    const FishShape shape = tuna_shape(0.15);
    const Surface fish = Fish(shape).surface();
    const Plate tail{.youngs_modulus = 3e7, .density = 1000, .clamped = clamp_all_but(shape, {.tail = true})};
    const auto gait = Ramp(thunniform(0.15, 4), 0.25);
    compare(state, Flexible{fish, tail}, gait, gait, swimming(fish), {.time_step = 0.25 / 40, .period = 0.25});
}

void eel_muscle(benchmark::State& state) {
    const Surface fish = Fish(eel_shape(0.15)).surface();
    compare(state, Flexible{fish, eel_backbone()}, Rigid{},
            Ramp(
                BodyWave{
                    .length = 0.15, .amplitude = [](double x) { return 0.05 * x; }, .wavelength = 0.12, .frequency = 4},
                0.25),
            swimming(fish), {.time_step = 0.25 / 40, .period = 0.25});
}

void cycles(benchmark::internal::Benchmark* run) { run->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(3); }

BENCHMARK(steel_panel)->Apply(cycles)->Args({40, 0, 10})->Args({24, 6, 10})->Args({24, 6, 50})->Args({40, 20, 10});
BENCHMARK(rubber_fin)->Apply(cycles);
BENCHMARK(rubber_fin_alone)->Apply(cycles);
BENCHMARK(tuna_tail)->Apply(cycles);
BENCHMARK(eel_muscle)->Apply(cycles);

}  // namespace

BENCHMARK_MAIN();
