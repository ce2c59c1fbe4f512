// Sections, wings, lofts and meshes, against their exact thicknesses and volumes.
#include <finwake/core/error.hpp>
#include <finwake/geometry/body.hpp>
#include <finwake/geometry/ellipsoid.hpp>
#include <finwake/geometry/import/make_surface.hpp>
#include <finwake/geometry/import/polygon_mesh.hpp>
#include <finwake/geometry/loft.hpp>
#include <finwake/geometry/mesh.hpp>
#include <finwake/geometry/planform.hpp>
#include <finwake/geometry/resolution.hpp>
#include <finwake/geometry/section.hpp>
#include <finwake/geometry/section_shapes.hpp>
#include <finwake/geometry/section_spline.hpp>
#include <finwake/geometry/surface.hpp>
#include <finwake/geometry/wing.hpp>
#include <finwake/io/mesh_file.hpp>
#include <finwake/io/section_file.hpp>
#include <finwake/version.hpp>

#include <algorithm>
#include <fstream>
#include <numbers>
#include <stdexcept>

#include "../support/harness.hpp"

namespace released_1_0_bodies {

namespace fw = finwake;
using namespace released_1_0;
using std::numbers::pi;

#if FINWAKE_VERSION_MAJOR * 10000 + FINWAKE_VERSION_MINOR * 100 + FINWAKE_VERSION_PATCH < 10000
#error This program needs finwake 1.0.
#endif

constexpr double section_area = 0.68 * 0.12;  // Of a NACA 0012.

struct Lens {
    fw::Vec2 operator()(double s) const { return {(1 - std::cos(pi * s)) / 2, 0.05 * std::sin(pi * s)}; }
};

struct Delta {
    double semispan = 1;
    [[nodiscard]] fw::PlanformCut at(double y) const { return {.leading_edge = y, .chord = semispan - y}; }
};

static_assert(fw::SectionShape<Lens> && fw::Planform<Delta> && !fw::Planform<Lens>);
static_assert(fw::Body<fw::Wing> && fw::Body<fw::Loft> && fw::Body<fw::Ellipsoid> && fw::Body<fw::Surface> &&
              fw::Body<fw::Composite> && !fw::Body<Delta>);

double sampled_thickness(const fw::Section& section) {
    double greatest = 0;
    for (int i = 0; i < 100; ++i)
        greatest = std::max(greatest, (section.point(i / 100.0) - section.point(-i / 100.0)).norm());
    return greatest;
}

void sections() {
    expect_close(sampled_thickness(fw::naca4("0012")), 0.12, 0.01);
    expect_close(sampled_thickness(fw::naca4({.thickness = 0.2, .camber = 0.02})), 0.2, 0.01);
    expect_close(sampled_thickness(fw::naca5(std::string("23015"))), 0.15, 0.01);
    expect_close(sampled_thickness(fw::naca("NACA 2409")), 0.09, 0.01);
    expect_close(sampled_thickness(fw::van_de_vooren()), 0.15, 0.02);
    expect(sampled_thickness(fw::van_de_vooren({.epsilon = 0.1})) > 0.16);
    expect_close(sampled_thickness(fw::teardrop(0.1)), 0.1, 0.02);
    expect_close(sampled_thickness(fw::Section("lens", Lens{})), 0.1, 0.01);

    std::vector<fw::Vec2> points;
    for (int i = -20; i <= 20; ++i) points.push_back(fw::naca4("0012").point(i / 20.0));
    expect_close(sampled_thickness(fw::Section("points", points)), 0.12, 0.01);
    expect(fw::Section("points", points, fw::SectionAxis::chord_line).name() == "points");

    std::ofstream file("foil.dat");
    file << "my foil\n";
    for (const fw::Vec2& point : points) file << point.x() << ' ' << point.y() << '\n';
    file.close();
    expect(fw::read_section("foil.dat").name() == "my foil");
    expect_close(sampled_thickness(fw::read_section("foil.dat", {.index = 0, .axis = fw::SectionAxis::as_given})), 0.12,
                 0.01);

    expect_throw<fw::Error>([] { return fw::naca4("twelve"); });
    expect_throw<std::runtime_error>([] { return fw::read_section("missing.dat"); });
    expect_throw<std::runtime_error>([] { throw fw::Error("a user's own"); });
    expect_throw<fw::Error>([] { throw fw::Error(std::string("a user's own")); });
}

template <fw::Planform P>
double panelled_area_of(const P& planform) {
    return fw::Wing(fw::naca4("0012"), planform).surface().mesh().reference_area;
}

void wings() {
    expect_close(panelled_area_of(fw::RectangularPlanform{.chord = 1, .semispan = 2}), 4, 0.01);
    expect_close(panelled_area_of(fw::TaperedPlanform{.root_chord = 2, .tip_chord = 1, .semispan = 2, .sweep = 0.3}), 6,
                 0.01);
    expect_close(panelled_area_of(fw::EllipticalPlanform{.root_chord = 1, .semispan = 2, .straight_line = 1}), pi,
                 0.01);
    expect_close(panelled_area_of(fw::FunctionPlanform{.semispan = 1, .chord = [](double y) { return 2 - y; }}), 3,
                 0.01);
    expect_close(panelled_area_of(Delta{}), 1, 0.01);

    const std::vector<fw::Station> stations{{.section = fw::naca4("0012"), .chord = 1},
                                            {.section = fw::naca4("0012"), .chord = 1, .offset = {0.2, 2, 0}}};
    expect_close(fw::Loft(stations).surface().volume(), 4 * section_area, 0.05);
    const fw::Surface half = fw::Loft(stations, {.chordwise = 12, .symmetry = fw::Symmetry::wall}).surface();
    expect_close(half.volume(), 2 * section_area, 0.05);
    expect(!half.mesh().shedding_edges.empty() && !half.mesh().strips.empty());

    const fw::Ellipsoid egg({3, 2, 1});
    expect_close(egg.surface().volume(), 8 * pi, 0.02);
    expect(fw::Ellipsoid(fw::Vec3::Ones(), {6, 2}).surface().mesh().panels.size() == 48);
    const fw::Vec3 node = egg.surface().mesh().nodes[0];
    const fw::Mat3 turn = Eigen::AngleAxisd(1, fw::Vec3::UnitZ()).toRotationMatrix();
    expect(egg.surface().placed({0, 0, 1}).mesh().nodes[0].isApprox(node + fw::Vec3::UnitZ()));
    expect(egg.surface().placed(fw::Vec3::Zero(), turn).surface().mesh().nodes[0].isApprox(turn * node));
}

void meshes() {
    const std::vector<fw::Vec3> corners{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const fw::Mesh mesh{.nodes = corners, .panels = {{{0, 2, 1, 1}}, {{0, 1, 3, 3}}, {{0, 3, 2, 2}}, {{1, 2, 3, 3}}}};
    expect_close(fw::Surface(mesh).volume(), 1.0 / 6);
    const fw::PolygonMesh polygons{.nodes = corners, .faces = {{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}}};
    expect_close(fw::make_surface(polygons, {.scale = 2, .trailing_edge_angle = 0}).volume(), 8.0 / 6);

    const fw::Surface wing = fw::Wing(fw::naca4("0012"), fw::RectangularPlanform{1, 1}, {8, 2}).surface();
    fw::write_surface("wing.obj", wing);
    const fw::Surface read = fw::read_surface("wing.obj");
    expect_close(read.volume(), 2 * section_area, 0.05);
    expect(!read.mesh().shedding_edges.empty());
    fw::write_surface("wing.stl", wing);
    const fw::Surface model = fw::read_surface("wing.stl", {.scale = 0.1, .panelling = fw::Panelling::as_given});
    expect_close(model.volume(), 1e-3 * wing.volume(), 0.01);
}

const Registered registered("bodies", [](const Arguments& /*arguments*/) {
    sections();
    wings();
    meshes();
});

}  // namespace released_1_0_bodies
