// The influence kernels on the paper's fin, against the scalar reference.
#include <benchmark/benchmark.h>

#include <array>
#include <vector>

#include "../tests/support/kernel_scenes.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/paper_kernels.hpp"
#include "finwake/kernels/reference_kernels.hpp"

namespace {

using namespace finwake;
using namespace kernel_scenes;

constexpr double default_tolerance = 1e-4;
constexpr double core = 0.0127;

void use_threads([[maybe_unused]] std::int64_t count) {
#ifdef _OPENMP
    omp_set_num_threads(static_cast<int>(count));
#endif
}

/// Fins in files of three, each with its wake.
struct School {
    std::vector<Lattice> bodies;
    std::vector<Lattice> wakes;

    explicit School(std::int64_t fins) {
        for (std::size_t i = 0; i < static_cast<std::size_t>(fins); ++i) {
            const std::size_t file = i / 3;
            const Fin fin{.phase = 1 + real(i), .shift = {1.3 * real(i % 3), 0, 0.3 * real(file)}};
            bodies.push_back(fin.body());
            wakes.push_back(fin.wake());
        }
    }
};

/// Sets of points and their mirror images, with room for the sums.
template <class Value>
class Probes {
public:
    void add(const std::vector<Vec3>& points, const Value& zero) {
        for (const auto& set : {points, mirrored(points)}) {
            targets_.push_back({points_.emplace_back(set), sums_.emplace_back(set.size(), zero)});
        }
    }

    [[nodiscard]] std::span<const Targets<Value>> targets() const { return targets_; }

private:
    std::vector<std::vector<Vec3>> points_;
    std::vector<std::vector<Value>> sums_;
    std::vector<Targets<Value>> targets_;
};

template <class Kernels>
void assemble(benchmark::State& state, Kernels kernels, double tolerance) {
    use_threads(state.range(0));
    const Lattice body = Fin{}.body();
    const auto images = mirrored(body.centres);
    const std::array<std::span<const Vec3>, 2> sets{body.centres, images};
    const Eigen::MatrixXd columns = Eigen::MatrixXd::Ones(detail::eigen_index(body.panels.size()), 4);
    InfluenceMatrix doublets;
    Eigen::MatrixXd sources;
    for ([[maybe_unused]] auto round : state)
        kernels.assemble({body.sheet(), sets, &columns}, doublets, sources, tolerance);
}

void wake_potential(benchmark::State& state) {
    use_threads(state.range(0));
    const School school(state.range(1));
    std::vector<PanelSheet> sheets;
    Probes<double> probes;
    for (const Lattice& wake : school.wakes) sheets.push_back(wake.sheet());
    for (const Lattice& body : school.bodies) probes.add(body.centres, 0);
    FastKernels kernels;
    for ([[maybe_unused]] auto round : state) kernels.add_potential(sheets, probes.targets(), default_tolerance);
}

template <class Kernels>
void wake_velocity(benchmark::State& state, Kernels kernels, double tolerance) {
    use_threads(state.range(0));
    const School school(state.range(1));
    std::vector<VortexSheet> sheets;
    Probes<Vec3> probes;
    for (std::size_t i = 0; i < school.wakes.size(); ++i) {
        sheets.push_back(school.bodies[i].vortices(core));
        sheets.push_back(school.wakes[i].vortices(core));
        probes.add(school.wakes[i].nodes, Vec3::Zero());
    }
    for ([[maybe_unused]] auto round : state) kernels.add_velocity(sheets, probes.targets(), tolerance);
}

void body_velocity(benchmark::State& state) {
    use_threads(state.range(0));
    const School school(1);
    const std::array sheets{school.bodies[0].vortices(0)};
    Probes<Vec3> probes;
    probes.add(school.wakes[0].edge_middles(), Vec3::Zero());
    FastKernels kernels;
    for ([[maybe_unused]] auto round : state) kernels.add_velocity(sheets, probes.targets(), default_tolerance);
}

void timed(benchmark::internal::Benchmark* run) { run->Unit(benchmark::kMillisecond)->UseRealTime(); }
void by_threads(benchmark::internal::Benchmark* run) { run->Apply(timed)->ArgName("threads")->Arg(1)->Arg(2); }
void one_fin(benchmark::internal::Benchmark* run) { run->Apply(timed)->ArgNames({"threads", "fins"})->Args({1, 1}); }
void by_fins(benchmark::internal::Benchmark* run) { run->Apply(one_fin)->Args({2, 1})->Args({2, 10})->Args({2, 30}); }

BENCHMARK_CAPTURE(assemble, reference, ReferenceKernels{}, 0)->Apply(timed)->ArgName("threads")->Arg(1);
BENCHMARK_CAPTURE(assemble, exact, FastKernels{}, 0)->Apply(by_threads);
BENCHMARK_CAPTURE(assemble, fast, FastKernels{}, default_tolerance)->Apply(by_threads);
BENCHMARK(wake_potential)->Apply(by_fins);
BENCHMARK_CAPTURE(wake_velocity, exact, FastKernels{}, 0)->Apply(one_fin);
BENCHMARK_CAPTURE(wake_velocity, fast, FastKernels{}, default_tolerance)->Apply(by_fins);
BENCHMARK_CAPTURE(wake_velocity, paper, PaperKernels{}, default_tolerance)->Apply(one_fin);
BENCHMARK(body_velocity)->Apply(by_threads);

}  // namespace

BENCHMARK_MAIN();
