// The largest cases: a thousand swimmers, and one body of 100,000 panels. Run each alone for its peak of memory.
#include <sys/resource.h>

#include <finwake/geometry/import/make_surface.hpp>

#include "cases.hpp"

namespace {

using namespace bench;

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

/// With two cycles of wake.
void shoal_step(benchmark::State& state) {
    const double before = memory();
    School school = shoal(static_cast<int>(state.range(0)));
    time_steps(state, school, 40, before);
    state.counters["peak_MB"] = peak_megabytes();
}

/// A surface as a file of triangles would hold it.
PolygonMesh triangles_of(const Surface& surface) {
    PolygonMesh polygons{.nodes = surface.mesh().nodes};
    for (const Panel& panel : surface.mesh().panels) {
        const auto [a, b, c, d] = panel.nodes;
        if (a != b && b != c) polygons.faces.push_back({a, b, c});
        if (c != d && d != a) polygons.faces.push_back({a, c, d});
    }
    return polygons;
}

/// From the polygons to the steady loads at 5°.
void imported_body(benchmark::State& state, Surface (*make)()) {
    const PolygonMesh polygons = triangles_of(make());
    for ([[maybe_unused]] auto round : state) {
        const Surface body = make_surface(polygons, {.panelling = Panelling::as_given});
        const Towed<> flow = steady(body, 5 * degree);
        state.counters["panels"] = detail::real(body.mesh().panels.size());
        state.counters["CL"] = coefficient(flow.last().inviscid_force.z(), body);
    }
    state.counters["peak_MB"] = peak_megabytes();
}

Surface fine_wing() { return rectangle(naca4("0012"), 4, {159, 159}); }
Surface fine_spheroid() { return Ellipsoid({0.5, 0.1, 0.1}, {350, 72}).surface(); }

BENCHMARK(shoal_step)->Apply(timed)->ArgName("swimmers")->Arg(100)->Arg(1000)->Iterations(5);
BENCHMARK_CAPTURE(imported_body, wing, fine_wing)->Apply(timed)->Iterations(1);
BENCHMARK_CAPTURE(imported_body, spheroid, fine_spheroid)->Apply(timed)->Iterations(1);

}  // namespace

BENCHMARK_MAIN();
