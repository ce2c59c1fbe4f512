// The tree against the exact sums, which kernels_exact.cpp holds to the reference.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/kernels/any_kernels.hpp"
#include "finwake/kernels/direct/key_splitting.hpp"
#include "finwake/kernels/paper_kernels.hpp"
#include "finwake/kernels/reference_kernels.hpp"
#include "support/kernel_scenes.hpp"

namespace test_kernels_tree {

using namespace finwake;
using namespace kernel_scenes;

/// The worst point's error may be this many tolerances, relative to the field's root mean square.
constexpr double worst_point = 3;

/// Every `stride`th value. The tree sees all points; the costly exact sum only these.
template <class Value>
std::vector<Value> sample(const std::vector<Value>& all, std::size_t stride = 7) {
    std::vector<Value> some;
    for (std::size_t i = 0; i < all.size(); i += stride) some.push_back(all[i]);
    return some;
}

double potential_error(const std::vector<PanelSheet>& sheets, const std::vector<Vec3>& points, double tolerance) {
    return worst_error(sample(potentials(FastKernels{}, sheets, points, tolerance)),
                       potentials(FastKernels{}, sheets, sample(points)));
}

template <class Kernels = FastKernels>
double velocity_error(const std::vector<VortexSheet>& sheets, const std::vector<Vec3>& points, double tolerance) {
    return worst_error(sample(velocities(Kernels{}, sheets, points, tolerance)),
                       velocities(Kernels{}, sheets, sample(points)));
}

void check_fin(const Fin& fin, double tolerance) {
    CAPTURE(tolerance);
    const Lattice body = fin.body();
    const Lattice wake = fin.wake();
    const std::vector cored{wake.vortices(0.0127 * fin.scale), body.vortices(0.0127 * fin.scale)};
    CHECK(potential_error({wake.sheet()}, body.centres, tolerance) < worst_point * tolerance);
    CHECK(potential_error({body.sheet()}, wake.centres, tolerance) < worst_point * tolerance);
    CHECK(velocity_error(cored, wake.nodes, tolerance) < worst_point * tolerance);
    CHECK(velocity_error<PaperKernels>(cored, wake.nodes, tolerance) < worst_point * tolerance);
    CHECK(velocity_error({body.vortices(0)}, wake.edge_middles(), tolerance) < worst_point * tolerance);
}

TEST_CASE("the tree keeps to the tolerance on a fin and its wake") {
    for (const double tolerance : {1e-3, 1e-4, 1e-6, 1e-8})
        check_fin({.around = 30, .strips = 8, .rows = 80}, tolerance);
}

TEST_CASE("single precision survives any scale and a far origin") {
    for (const double scale : {1e-3, 1e3}) {
        check_fin({.around = 30, .strips = 8, .rows = 60, .scale = scale, .shift = scale * Vec3(-2e5, 0, 1e5)}, 1e-4);
    }
}

TEST_CASE("the tree sums an exactly flat wake, also one of slivers") {
    for (const double span : {1.0, 1e4}) {
        const Lattice wake = lattice(
            160, 4, [&](double u, double v) { return Vec3(4 * u, span * v, 0); },
            [](double u, double v) { return std::sin(9 * u) * std::sin(pi * v); });
        std::vector<Vec3> ahead = wake.centres;
        for (Vec3& point : ahead) point = Vec3(-point.x() / 4, point.y(), 0.01 * point.x());
        CHECK(potential_error({wake.sheet()}, ahead, 1e-4) < worst_point * 1e-4);
        CHECK(velocity_error({wake.vortices(0)}, wake.edge_middles(), 1e-4) < worst_point * 1e-4);
        CHECK(velocity_error({wake.vortices(0.05)}, wake.nodes, 1e-4) < worst_point * 1e-4);
        CHECK(velocity_error<PaperKernels>({wake.vortices(0.05)}, wake.nodes, 1e-4) < worst_point * 1e-4);
    }
}

TEST_CASE("the tree takes no, one and coincident elements and points") {
    const Lattice body = Fin{.around = 6, .strips = 2}.body();
    const Lattice point_like = lattice(
        12, 12, [](double, double) { return Vec3(1, 2, 3); }, [](double u, double) { return u; });
    for (const std::size_t count : {0U, 1U, 200U}) {
        Lattice copies{.nodes = body.nodes,
                       .panels = std::vector(count, body.panels[1]),
                       .centres = std::vector(count, body.centres[1]),
                       .doublet = std::vector(count, 1.0),
                       .source = std::vector(count, 3.0),
                       .segments = std::vector(count, body.segments[2])};
        const std::vector sheets{copies.sheet(), point_like.sheet()};
        const std::vector vortices{copies.vortices(0), copies.vortices(0.01), point_like.vortices(0)};
        for (const Vec3& point : {Vec3(0.1, 0.1, 0.05), Vec3(1, 2, 3)}) {
            const std::vector<Vec3> points(150, point);
            const std::vector potential(points.size(), potentials(ReferenceKernels{}, sheets, {point})[0]);
            const std::vector velocity(points.size(), velocities(ReferenceKernels{}, vortices, {point})[0]);
            CHECK(worst_error(potentials(FastKernels{}, sheets, points, 1e-4), potential) < worst_point * 1e-4);
            CHECK(worst_error(velocities(FastKernels{}, vortices, points, 1e-4), velocity) < worst_point * 1e-4);
        }
        CHECK(velocities(FastKernels{}, vortices, {}, 1e-4).empty());
    }
}

TEST_CASE_TEMPLATE("targets skip their own group, and sums are added to", Kernels, ReferenceKernels, FastKernels) {
    const Lattice first = Fin{.around = 10, .strips = 4}.body();
    const Lattice second = Fin{.around = 10, .strips = 4, .shift = {0.5, 0, 0.1}}.body();
    std::vector<double> skipping(first.centres.size(), 1.0);
    std::vector<double> whole(first.centres.size(), 0.0);
    const std::vector sheets{first.sheet(3), second.sheet(no_index)};
    const std::vector<Targets<double>> targets{{first.centres, skipping, 3}, {first.centres, whole}};
    Kernels{}.add_potential(sheets, targets, 1e-6);
    for (double& sum : skipping) sum -= 1;
    CHECK(worst_error(skipping, potentials(ReferenceKernels{}, {second.sheet()}, first.centres)) < worst_point * 1e-6);
    CHECK(worst_error(whole, potentials(ReferenceKernels{}, sheets, first.centres)) < worst_point * 1e-6);
}

/// Small fins in rows, close enough for their wakes to pass each other.
struct Shoal {
    std::vector<Lattice> bodies;
    std::vector<Lattice> wakes;

    Shoal() {
        for (std::size_t i = 0; i < 45; ++i) {
            const std::size_t row = i / 9;
            const Fin fin{.around = 10,
                          .strips = 4,
                          .rows = 12,
                          .phase = real(i),
                          .shift = {0.3 * real(i % 9), 0.4 * real(row), 0.06 * real(i % 4)}};
            bodies.push_back(fin.body());
            wakes.push_back(fin.wake());
        }
    }
};

/// What all sheets and their mirrors induce at each body, which skips its own group.
template <class Value, class Kernels>
std::vector<Value> sums_on_shoal(const Shoal& shoal, std::span<const typename detail::MirroredSum<Value>::Sheet> sheets,
                                 const Value& zero, double tolerance) {
    const std::size_t each = shoal.bodies.front().centres.size();
    std::vector<Value> sums(shoal.bodies.size() * each, zero);
    std::vector<Targets<Value>> targets;
    for (std::size_t i = 0; i < shoal.bodies.size(); ++i)
        targets.push_back({shoal.bodies[i].centres, std::span(sums).subspan(i * each, each), i % 5 == 0 ? 0 : i});
    const std::array mirrors{detail::Mirror{}, detail::Mirror{{1, -1, 1}},
                             detail::Mirror{{1, 1, -1}, {0, 0, -0.2}, false}};
    detail::TypedKernels<Kernels>().add(detail::MirroredSum<Value>{sheets, targets, mirrors, tolerance});
    return sums;
}

TEST_CASE("one tree over many sheets leaves out each point's own group, also in mirrors") {
    struct ThroughImages : FastKernels {};  // as a user's kernels, which get each mirror as further targets
    const Shoal shoal;
    std::vector<PanelSheet> panels;
    std::vector<VortexSheet> vortices;
    for (std::size_t i = 0; i < shoal.bodies.size(); ++i) {
        const std::size_t group = i % 5 == 0 ? 0 : i;
        panels.push_back(shoal.bodies[i].sheet(group));
        vortices.push_back(shoal.bodies[i].vortices(0, group));
        vortices.push_back(shoal.wakes[i].vortices(i % 2 == 0 ? 0.01 : 0.02, group));
    }
    const Vec3 zero = Vec3::Zero();
    const auto potential = sums_on_shoal<double, ReferenceKernels>(shoal, panels, 0, 0);
    const auto velocity = sums_on_shoal<Vec3, ThroughImages>(shoal, vortices, zero, 0);
    for (const double tolerance : {0.0, 1e-4}) {
        const double allowed = worst_point * tolerance + 1e-10;
        CHECK(worst_error(sums_on_shoal<double, FastKernels>(shoal, panels, 0, tolerance), potential) < allowed);
        CHECK(worst_error(sums_on_shoal<Vec3, FastKernels>(shoal, vortices, zero, tolerance), velocity) < allowed);
    }
}

TEST_CASE("the tree keeps the difference between the sides of a thin wing") {
    for (const double thickness : {0.02, 0.001}) {
        const Fin fin{.around = 60, .strips = 10, .rows = 100, .thickness = thickness};
        const Lattice body = fin.body();
        const Lattice wake = fin.wake();
        const auto slopes = [&](double tolerance) {
            const auto values = potentials(FastKernels{}, {wake.sheet()}, body.centres, tolerance);
            std::vector<double> across;
            for (std::size_t p = 0; p < values.size(); ++p) {
                const std::size_t twin = p / fin.around * fin.around + fin.around - 1 - p % fin.around;
                across.push_back((values[p] - values[twin]) / (body.centres[p] - body.centres[twin]).norm());
            }
            return across;
        };
        CHECK(worst_error(slopes(1e-4), slopes(0)) < 1e-3);
    }
}

TEST_CASE("results depend neither on earlier calls nor on threads") {
    const Fin fin{.around = 20, .strips = 8, .rows = 60};
    const Lattice body = fin.body();
    const Lattice wake = fin.wake();
    const auto fresh = velocities(FastKernels{}, {wake.vortices(0.01)}, wake.nodes, 1e-4);
    FastKernels used;
    potentials(used, {body.sheet(), wake.sheet()}, body.centres, 1e-3);
#ifdef _OPENMP
    const int threads = omp_get_max_threads();
    omp_set_num_threads(threads == 1 ? 2 : 1);
#endif
    const auto again = velocities(used, {wake.vortices(0.01)}, wake.nodes, 1e-4);
#ifdef _OPENMP
    omp_set_num_threads(threads);
#endif
    CHECK(worst_error(again, fresh) == 0);
}

TEST_CASE("an element that is not finite shows in the sums") {
    Lattice wake = Fin{.strips = 6, .rows = 40}.wake();
    wake.segments[100].end.x() = std::numeric_limits<double>::quiet_NaN();
    for (const Vec3& velocity : velocities(FastKernels{}, {wake.vortices(0.01)}, {{0, 0, 9}, {0.3, 0.1, 0}}, 1e-4)) {
        CHECK(!velocity.allFinite());
    }
}

TEST_CASE("selection puts the lowest keys first, also among many equal ones") {
    for (const int distinct : {1, 3, 1000}) {
        for (const std::size_t count : {1U, 48U, 99U}) {
            std::vector<detail::SortKey> keys;
            std::vector<detail::SortKey> spare(100);
            keys.reserve(spare.size());
            for (std::size_t i = 0; i < spare.size(); ++i)
                keys.push_back(detail::SortKey::of({0, std::floor(distinct * std::abs(std::sin(real(i)))), 0}, i));
            detail::select_keys(keys, spare.data(), 1, count);
            const auto place = [](const detail::SortKey& key) { return key.at[1]; };
            CHECK(place(std::ranges::max(std::span(keys).first(count), {}, place)) <=
                  place(std::ranges::min(std::span(keys).subspan(count), {}, place)));
            std::ranges::sort(keys, {}, &detail::SortKey::item);
            CHECK(std::ranges::adjacent_find(keys, {}, &detail::SortKey::item) == keys.end());
        }
    }
}

}  // namespace test_kernels_tree
