// The main inner loops on one core, against its peak of fused multiply-adds or its rate of reading memory. Operations
// are those that the source spells out, with a root, a division or a comparison as one.
#include <benchmark/benchmark.h>

#include <array>
#include <random>
#include <vector>

#include "../tests/support/kernel_scenes.hpp"
#include "finwake/core/simd.hpp"
#include "finwake/kernels/direct/dense_inverse.hpp"
#include "finwake/kernels/tree/image_run.hpp"
#include "finwake/kernels/tree/source_tree.hpp"
#include "seconds.hpp"

namespace {

using namespace finwake;
using namespace finwake::detail;
using namespace kernel_scenes;

constexpr double core = 0.0127;
constexpr std::size_t point_count = 64;

/// The shortest of some attempts, in s.
template <class Work>
double best_time(const Work& work) {
    double best = 1e9;
    for (int attempt = 0; attempt < 30; ++attempt) best = std::min(best, bench::seconds_of(work));
    return best;
}

/// Single-precision operations a second, from independent chains of fused multiply-adds.
double peak_rate() {
    using B = Batch<float>;
    constexpr int rounds = 200000;
    constexpr std::size_t chain_count = 12;
    return 2.0 * rounds * chain_count * B::size / best_time([] {
               std::array<B, chain_count> chains;
               float seed = 0.5F;
               benchmark::DoNotOptimize(&seed);
               const B factor(seed);
               for (B& chain : chains) chain = B(seed += 1);
               for (int round = 0; round < rounds; ++round) {
                   FINWAKE_UNROLL(12)
                   for (B& chain : chains) chain = mul_add(chain, factor, factor);
               }
               for (const B& chain : chains) seed += sum_of_lanes(chain);
               benchmark::DoNotOptimize(&seed);
           });
}

/// Bytes a second, in a plain sum over an array of that size.
double reading_rate(std::size_t bytes) {
    const std::vector<Lanes<float>> values(bytes / sizeof(Lanes<float>), Lanes<float>{});
    return real(bytes) / best_time([&] {
               std::array<Batch<float>, 4> sums;
               sums.fill(Batch<float>(0.0F));
               for (std::size_t i = 0; i + 4 <= values.size(); i += 4) {
                   FINWAKE_UNROLL(4)
                   for (std::size_t k = 0; k < 4; ++k)
                       sums[k] += load(values[i + k].data());  // One load fetches its line.
               }
               float total = sum_of_lanes(sums[0] + sums[1] + sums[2] + sums[3]);
               benchmark::DoNotOptimize(&total);
           });
}

benchmark::Counter each_second(double count) { return {count, benchmark::Counter::kIsIterationInvariantRate}; }

template <class Work>
void against_peak(benchmark::State& state, double pairs, double operations_of_pair, const Work& work) {
    const ThreadLimit one(1);
    for ([[maybe_unused]] auto round : state) work();
    state.counters["pairs"] = each_second(pairs);
    state.counters["operations"] = operations_of_pair;
    state.counters["share_of_peak"] = each_second(pairs * operations_of_pair / peak_rate());
}

/// Some nodes of the fin's wake, moved by `shift`.
struct Points {
    ImageRun::Packs<double> packs{};

    explicit Points(const Vec3& shift) {
        const Lattice wake = Fin{}.wake();
        pack_points(
            point_count, [&](std::size_t i) -> Vec3 { return wake.nodes[i % 8 + 181 * (i / 8)] + shift; },
            packs.data());
    }

    [[nodiscard]] ImageRun run() const { return {packs.data(), point_count, {}, Box(Vec3::Zero()), 1}; }
};

/// A leaf of segments. Each takes 18 operations and each of their ends 10, where Biot and Savart's formula takes 41.
void add_segments(benchmark::State& state, std::span<const VortexSegment> segments) {
    LeafOfSegments given;
    pack_segments(
        segments_in_leaf, [&](std::size_t i) -> const VortexSegment& { return segments[i]; }, given);
    std::array<LocalSegment, segments_in_leaf> local{};
    std::array<LocalPoint, 2 * segments_in_leaf> ends{};
    SegmentLeaf leaf{local.data(), segments_in_leaf, ends.data()};
    loops().localise_segments(given.data(), 1, leaf);
    ImageRun run = Points(Vec3::Zero()).run();
    const double pairs = real(segments_in_leaf * point_count);
    against_peak(state, pairs, 18 + 10 * real(leaf.end_count) / segments_in_leaf,
                 [&] { loops().add_local_segments(leaf, core, run.runs(true).single); });
    state.counters["share_at_41"] = each_second(pairs * 41 / peak_rate());
}

void lattice_segments(benchmark::State& state) { add_segments(state, Fin{.strips = 5, .rows = 9}.wake().segments); }

/// Particles join knots at random, four to a knot.
void particles(benchmark::State& state) {
    const std::vector<Vec3> knots = Fin{.strips = 5, .rows = 7}.wake().nodes;
    std::mt19937 random(1);
    std::vector<VortexSegment> segments(segments_in_leaf);
    for (VortexSegment& each : segments) each = {knots[random() % knots.size()], knots[random() % knots.size()], 1};
    add_segments(state, segments);
}

/// A grid of a hundred charges, as stands for a far cluster.
void charges(benchmark::State& state, Law law, double operations) {
    const ProxyGrid grid{{1, 0, 0}, {0.1, 0.1, 0.1}, {&gauss_rule(5), &gauss_rule(5), &gauss_rule(4)}, 100};
    const std::vector<Charge<float>> strengths(grid.size, {1, 2, 3, 4});
    ImageRun run = Points(Vec3::Zero()).run();
    against_peak(state, real(grid.size * point_count), operations,
                 [&] { Action{law}.charge_sum<float>()(grid, strengths.data(), 0, run.runs(true).single); });
}

/// A leaf of the matrix's columns with four of sources, at rows `distance` m away.
void assembly(benchmark::State& state, double distance, double operations) {
    const Lattice body = Fin{}.body();
    ClusterTree tree;
    tree.sort(
        panels_in_leaf, [&](std::size_t i) { return body.centres[i]; }, panels_in_leaf, Cut::at_mean);
    tree.enclose([&](Box& box, const auto&, std::size_t place) { enclose_panel(body.sheet(), tree.item(place), box); });
    LeafOfPanels given;
    gather(body.sheet(), tree, tree[0], given);
    PanelStore store;
    store.resize(given.size(), true);
    PanelLeaf leaf = store.leaf(0, tree[0], 1);
    leaf.has_doublets = leaf.has_sources = true;
    loops().prepare_panels(given.data(), Fin::span / 2, 1e-4, leaf);
    const Points points({0, 0, distance});
    std::array<std::uint32_t, panels_in_leaf> columns{};
    std::iota(columns.begin(), columns.end(), 0U);
    std::array<Lanes<float>, panels_in_leaf> doublets{};
    const std::vector<float> sources(4 * panels_in_leaf, 1);
    std::array<Lanes<double>, 4> sums{};
    against_peak(state, real(panels_in_leaf * pack_size), operations, [&] {
        loops_in<float>().fill_band(
            leaf, {points.packs.data(), 1, columns.data(), doublets.data(), sources.data(), 4, sums.data()});
    });
}

double entry(std::size_t i, std::size_t j) { return (i == j ? 2 : 0) + 1 / real(2 + i + j); }

void factorisation(benchmark::State& state) {
    const auto size = static_cast<std::size_t>(state.range(0));
    DenseInverse inverse;
    against_peak(state, real(size * size), 2 * real(size) / 3, [&] { inverse.invert(size, entry); });
}

template <class Work>
void against_memory(benchmark::State& state, std::size_t bytes, const Work& work) {
    const ThreadLimit one(1);
    for ([[maybe_unused]] auto round : state) work();
    state.counters["bytes"] = each_second(real(bytes));
    state.counters["share_of_reading"] = each_second(real(bytes) / reading_rate(bytes));
}

void matrix_product(benchmark::State& state) {
    const auto size = static_cast<std::size_t>(state.range(0));
    InfluenceMatrix matrix;
    matrix.resize(size, size, 1e-4);
    const std::vector<double> x(size, 1);
    std::vector<double> y(size);
    against_memory(state, InfluenceMatrix::bytes(size, size, 1e-4), [&] { matrix.multiply_add(x, y); });
}

void inverse_product(benchmark::State& state) {
    const auto size = static_cast<std::size_t>(state.range(0));
    DenseInverse inverse;
    inverse.invert(size, entry);
    std::vector<float> x(size);
    against_memory(state, 2 * size * size, [&] {
        std::fill(x.begin(), x.end(), 1.0F);
        inverse.apply(x);
    });
}

BENCHMARK(lattice_segments);
BENCHMARK(particles);
BENCHMARK_CAPTURE(charges, velocity, Law::vortex, 20);
BENCHMARK_CAPTURE(charges, potential, Law::potential, 16.5);
BENCHMARK_CAPTURE(assembly, far, 1.0, 66);
BENCHMARK(factorisation)->Arg(1600)->Arg(3200);
BENCHMARK(matrix_product)->Arg(1600)->Arg(3200);
BENCHMARK(inverse_product)->Arg(1600)->Arg(3200);

}  // namespace

BENCHMARK_MAIN();
