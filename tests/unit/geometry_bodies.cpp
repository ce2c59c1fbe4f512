#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_geometry_bodies {

using namespace finwake;
using namespace finwake::test;

double section_area(const Section& section) {
    double area = 0;
    for (int i = -2000; i < 2000; ++i) {
        const Vec2 a = section.point(i / 2000.0);
        const Vec2 b = section.point((i + 1) / 2000.0);
        area += (b.x() - a.x()) * (a.y() + b.y()) / 2;
    }
    return area;
}

TEST_CASE("wings have their planform's area and volume, in each symmetry") {
    const Section section = naca4("2412");
    for (const Symmetry symmetry : {Symmetry::none, Symmetry::mirror, Symmetry::wall}) {
        const double halves = symmetry == Symmetry::wall ? 1 : 2;
        const auto check = [&](const auto& planform, double area, double squared_chords) {
            const Surface wing = Wing(section, planform, {30, 16, symmetry}).surface();
            CHECK(relative_error(wing.mesh().reference_area, halves * area) < 1e-5);
            CHECK(relative_error(wing.volume(), halves * squared_chords * section_area(section)) < 0.006);
            CHECK(wing.mesh().shedding_edges.size() == (symmetry == Symmetry::none ? 32 : 16));
        };
        check(RectangularPlanform{2, 3}, 6, 12);
        check(TaperedPlanform{2, 1, 3, 0.5}, 4.5, 7);
        check(TaperedPlanform{2, 0, 3}, 3, 4);
        check(EllipticalPlanform{2, 3}, 1.5 * pi, 8);
        check(FunctionPlanform{1, [](double y) { return 1 - y * y; }}, 2.0 / 3, 8.0 / 15);
    }
}

TEST_CASE("a loft through two stations is the tapered wing, and its twist is incidence") {
    const Section section = naca4("0012");
    const Resolution panels{6, 3, Symmetry::mirror};
    const Mesh wing = Wing(section, TaperedPlanform{2, 1, 3, pi / 4}, panels).surface().mesh();
    const Mesh loft = Loft({{section, 2}, {section, 1, 0, {3, 3, 0}}}, panels).surface().mesh();
    REQUIRE(loft.nodes.size() == wing.nodes.size());
    for (std::size_t n = 0; n < wing.nodes.size(); ++n) CHECK((loft.nodes[n] - wing.nodes[n]).norm() < 1e-12);

    const Mesh twisted = Loft({{section, 1, 0.2}, {section, 1, 0.2, {0, 1, 0}}}, panels).surface().mesh();
    const Mesh flat = rectangle(section, 2, panels).mesh();
    for (std::size_t n = 0; n < flat.nodes.size(); ++n) {
        CHECK((twisted.nodes[n] - Pitch{.mean = 0.2, .pivot = 0.25}(flat.nodes[n], 0)).norm() < 1e-12);
    }
    check_refusal([&] { Loft({{section, 1}, {section, 1}}); }, {"y must rise"});
}

TEST_CASE("an ellipsoid's volume converges at second order") {
    const auto error = [](int rows) {
        return Ellipsoid(Vec3(3, 2, 1), {rows, rows / 2, Symmetry::mirror}).surface().volume() - 8 * pi;
    };
    CHECK(order_of(error(10), error(20)) == doctest::Approx(2).epsilon(0.02));
}

TEST_CASE("a mesh that is open, turned inward or out of range is refused") {
    const Mesh good = Ellipsoid(Vec3::Ones(), {4, 2}).surface().mesh();
    const auto refuse = [&](const std::function<void(Mesh&)>& spoil, const char* cause) {
        Mesh mesh{.nodes = good.nodes, .panels = good.panels};
        spoil(mesh);
        check_refusal([&] { Surface{mesh}; }, {cause});
    };
    refuse([](Mesh& mesh) { mesh.panels.pop_back(); }, "hole");
    refuse([](Mesh& mesh) { mesh.panels.push_back(mesh.panels[1]); }, "more than two");
    refuse([](Mesh& mesh) { mesh.panels[1].nodes[0] = 1000; }, "node 1000");
    refuse([](Mesh& mesh) { mesh.shedding_edges = {{0, 2}}; }, "share no edge");
    refuse(
        [](Mesh& mesh) {
            for (Vec3& node : mesh.nodes) node.z() *= -1;
        },
        "outward");
}

}  // namespace test_geometry_bodies
