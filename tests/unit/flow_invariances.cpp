#include <atomic>
#include <random>
#include <thread>

#include "finwake/core/parallel.hpp"
#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_flow_invariances {

using namespace finwake;
using namespace finwake::test;

/// A wing and a motion drawn from a seed, which can be set up in ways that must not change its coefficients.
struct RandomCase {
    struct Variant {
        double scale = 1;
        Vec3 start = Vec3::Zero();
        Symmetry symmetry = Symmetry::mirror;
        double sign = 1;
        double tolerance = 0;
    };

    explicit RandomCase(unsigned seed) {
        std::mt19937 random(seed);
        for (double& each : draws) each = static_cast<double>(random()) / static_cast<double>(std::mt19937::max());
    }

    [[nodiscard]] Towed<> make(const Variant& variant) const {
        const double c = variant.scale;
        const Wing wing(naca4(Naca4{.thickness = 0.05 + 0.15 * draws[0]}),
                        TaperedPlanform{c, c * draws[1], c * (1 + draws[2]), 0.6 * draws[3]}, {5, 3, variant.symmetry});
        const Composed motion(ChordwiseWave{variant.sign * c * 0.1 * draws[4], 1 / c, 3 * c, c},
                              Pitch{.mean = variant.sign * 0.1 * draws[5]});
        return {wing.surface(),
                motion,
                {.speed = 2, .position = variant.start},
                {.time_step = c / 8,
                 .period = c,
                 .fluid = {1, 1e-5 * c},
                 .resolved_cycles = 0.5,
                 .tolerance = variant.tolerance}};
    }

    /// Inviscid and viscous force and power, over the scale squared, as the upright motion would have them.
    [[nodiscard]] Vec6 loads(const Variant& variant) const {
        Towed<> sim = make(variant);
        sim.run_cycle();
        const Step& step = sim.last();
        Vec6 result;
        result << step.thrust, variant.sign * step.inviscid_force.z(), step.drag, step.power,
            variant.sign * step.inviscid_moment.y() / variant.scale, step.inviscid_force.y();
        return result / (variant.scale * variant.scale);
    }

    std::array<double, 6> draws{};
};

TEST_CASE("scale, place, symmetry and sign do not change the loads") {
    for (const unsigned seed : {1U, 2U, 3U}) {
        const RandomCase one(seed);
        const Vec6 reference = one.loads({});
        const auto error = [&](const RandomCase::Variant& variant) {
            return (one.loads(variant) - reference).norm() / reference.norm();
        };
        INFO("seed ", seed);
        CHECK(error({.scale = 1e-3}) < 1e-7);
        CHECK(error({.scale = 1e3}) < 1e-7);
        CHECK(error({.start = {1e6, 0, -1e6}}) < 1e-7);
        CHECK(error({.symmetry = Symmetry::none}) < 1e-7);
        CHECK(error({.sign = -1}) < 1e-7);
        CHECK(error({.scale = 1e-3, .start = {1e3, 0, 0}, .tolerance = 1e-4}) < 1e-4);
        CHECK(error({.scale = 1e3, .start = {0, 1e9, 0}, .symmetry = Symmetry::none, .tolerance = 1e-4}) < 1e-4);
        CHECK((2 * one.loads({.symmetry = Symmetry::wall}) - reference).head<5>().norm() < 1e-7 * reference.norm());
    }
}

#ifdef _OPENMP
TEST_CASE("the number of threads changes no digit") {
    const int threads = omp_get_max_threads();
    const RandomCase one(4);
    omp_set_num_threads(1);
    const Vec6 alone = one.loads({.tolerance = 1e-4});
    omp_set_num_threads(2);
    const Vec6 shared = one.loads({.tolerance = 1e-4});
    omp_set_num_threads(threads);
    CHECK(alone == shared);
}

TEST_CASE("nor does it in a school over a ground, whose bodies are worked on at once") {
    const auto loads = [](int threads) {
        const detail::ThreadLimit limit(threads);
        Settings settings = paper_settings(12);
        settings.ground = -0.3;
        School school(settings);
        for (int i = 0; i < 7; ++i) {
            school.add(paper_fin(i == 0 ? 20 : 6, i == 0 ? 10 : 3), Motion(paper_wave),
                       SelfPropelled{.mass = 2, .initial_speed = 0.8, .position = {0.5 * i, 0, 0.1 * (i % 3)}});
        }
        for (int n = 0; n < 15; ++n) school.step();
        std::vector<Vec3> forces;
        for (std::size_t body = 0; body < school.size(); ++body) forces.push_back(school.last(body).inviscid_force);
        return forces;
    };
    CHECK(loads(1) == loads(5));
}

/// Counts the calls that come from within a parallel region, where OpenMP loops of its own would get one thread.
struct WatchfulKernels : FastKernels {
    std::atomic<int>* confined = nullptr;

    void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets, double tolerance) {
        *confined += omp_in_parallel();
        FastKernels::add_potential(sheets, targets, tolerance);
    }

    void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance) {
        *confined += omp_in_parallel();
        FastKernels::add_velocity(sheets, targets, tolerance);
    }

    void assemble(const Assembly& assembly, InfluenceMatrix& doublets, Eigen::MatrixXd& sources, double tolerance) {
        *confined += omp_in_parallel();
        FastKernels::assemble(assembly, doublets, sources, tolerance);
    }
};

TEST_CASE("a user's kernels keep their own threads, and the onset flow is called from the caller's") {
    const detail::ThreadLimit limit(3);
    std::atomic<int> strays = 0;
    struct Watchful : DefaultMethod {
        WatchfulKernels kernels;
    } watchful;
    watchful.kernels.confined = &strays;
    Settings settings = paper_settings(12);
    settings.onset = [&strays, caller = std::this_thread::get_id()](const Vec3&, double) {
        strays += std::this_thread::get_id() == caller ? 0 : 1;
        return Vec3(0.1, 0, 0);
    };
    const auto swim = [&](auto school) {
        for (int i = 0; i < 4; ++i)
            school.add(paper_fin(6, 3), Motion(paper_wave),
                       FixedSpeed{.speed = 0.7, .position = {0.5 * i, 0, 0.1 * i}});
        for (int n = 0; n < 8; ++n) school.step();
        return school.last(3).inviscid_force;
    };
    const Vec3 own = swim(School(settings));
    CHECK((swim(School(settings, watchful)) - own).norm() < 1e-3 * own.norm());
    CHECK(strays == 0);
}
#endif

TEST_CASE("a copy of a simulation goes on as the original does, and apart from it") {
    Towed<> original = RandomCase(5).make({.tolerance = 1e-4});
    original.run_cycle();
    Towed<> copy = original;
    const CycleAverage first = original.run_cycle();
    CHECK(copy.time() < original.time());
    CHECK(copy.run_cycle().inviscid_force == first.inviscid_force);
}

TEST_CASE("Kelvin's theorem holds through shedding and lumping") {
    for (const unsigned seed : {6U, 7U}) {
        const RandomCase one(seed);
        const auto check = [&](auto method) {
            Towed<decltype(method)> sim(
                foil(naca4("0012"), 6), Composed(Pitch{.mean = 0.1 * one.draws[0]}, Heave{0.1 * one.draws[1], 1}),
                {.speed = 2},
                {.time_step = 0.125, .period = 1, .fluid = ideal_fluid, .resolved_cycles = 0.5, .tolerance = 0},
                method);
            for (int cycle = 0; cycle < 5; ++cycle) sim.run_cycle();
            CHECK(sim.solver().wake().rows() < 32);
            // Round a circle in the plane of symmetry that holds body and wake.
            const auto circulation = [&](double x, double radius) {
                std::vector<Vec3> points;
                points.reserve(400);
                for (int i = 0; i < 400; ++i)
                    points.emplace_back(x + radius * std::cos(pi * i / 200), 0, radius * std::sin(pi * i / 200));
                const std::vector<Vec3> velocities = sim.solver().field().velocity(points);
                double sum = 0;
                for (std::size_t i = 0; i < points.size(); ++i)
                    sum += (points[i] - Vec3(x, 0, 0)).cross(velocities[i]).y() * pi / 200;
                return sum;
            };
            const double bound = sim.solver().flow().circulation.front();
            CHECK(std::abs(circulation(-5, 20)) < 1e-4 * std::abs(bound));
            CHECK(std::abs(circulation(-12, 3.4)) > 1e-3 * std::abs(bound));  // This one cuts the wake.
        };
        check(DefaultMethod{.lumping = {.most_rows = 24}});
        check(PaperMethod{});
    }
}

}  // namespace test_flow_invariances
