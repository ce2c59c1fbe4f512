#include <doctest/doctest.h>

#include <cstdlib>

#include "finwake/geometry/section_shapes.hpp"
#include "finwake/geometry/wing.hpp"
#include "support/mesh_fuzzing.hpp"
#include "support/mesh_shapes.hpp"
#include "support/scratch_folder.hpp"

namespace test_io_mesh_file {

using namespace finwake;
using detail::parse_gmsh;
using detail::parse_obj;
using detail::parse_stl;
using detail::parse_vtk;
using doctest::Approx;
using Parser = PolygonMesh (*)(std::string_view, std::string_view);

const std::filesystem::path fuzz_folder = std::filesystem::path(__FILE__).parent_path().parent_path() / "fuzz";
const std::array<std::pair<std::string, Parser>, 4> parsers{
    {{"stl", parse_stl}, {"obj", parse_obj}, {"gmsh", parse_gmsh}, {"vtk", parse_vtk}}};

/// Every seed of the fuzzers is the same pyramid, on a base of 2 by 3 and 4 high.
std::string seed(const std::string& name) { return support::file_contents(fuzz_folder / "seeds" / name); }

void check_pyramid(Parser parse, const std::string& bytes) {
    const Surface surface = make_surface(parse(bytes, "f"), {.trailing_edge_angle = 0});
    CHECK(surface.volume() == Approx(8));
}

void check_refused(Parser parse, const std::string& bytes, const std::string& cause) {
    const std::string message = support::refusal_of([&] { parse(bytes, "f"); });
    CHECK_MESSAGE(message.find(cause) != std::string::npos, message);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    REQUIRE(text.find(from) != std::string::npos);
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

TEST_CASE("mesh files: every layout gives the same body, and no part of a file gives another") {
    for (const auto& [format, parse] : parsers) {
        for (const auto& file : std::filesystem::directory_iterator(fuzz_folder / "seeds" / format)) {
            INFO(file.path().string());
            const std::string bytes = support::file_contents(file.path());
            check_pyramid(parse, bytes);
            for (std::size_t size = 0; size < bytes.size(); size += 3) {
                try {
                    check_pyramid(parse, bytes.substr(0, size));
                } catch (const Error&) {
                    continue;
                }
            }
        }
    }
}

TEST_CASE("mesh files: text as Windows and old Macs save it") {
    const std::array<std::string, 4> names{"stl/text.stl", "obj/full.obj", "gmsh/text41.msh", "vtk/polydata.vtk"};
    for (std::size_t i = 0; i < names.size(); ++i) {
        const std::string text = seed(names[i]);
        std::string wide = "\xFF\xFE";
        for (const char c : text) wide += {c, '\0'};
        for (const std::string& saved :
             {wide, "\xEF\xBB\xBF" + replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r")}) {
            check_pyramid(parsers[i].second, saved);
        }
    }
    check_pyramid(parse_stl, replaced(seed("stl/text.stl"), ".", ","));
}

TEST_CASE("mesh files: a fault is named with its line") {
    check_refused(parse_stl, "solid\nfacet normal 0 0 0\nouter loop\nvertex 0 nan 0", "f, line 4: found \"nan\"");
    check_refused(parse_stl, "solid\nfacet normal 0 0 0\nouter loop\nvertex 0 0\n\n", "line 4: it is cut short");
    check_refused(parse_stl, seed("stl/binary.stl").substr(0, 200), "counts 6 triangles, but the file holds 2");
    check_refused(parse_obj, "v 0 0 0\nv 1 0\nv 0 1 0", "line 2: it is cut short");
    check_refused(parse_obj, "v 0 0 0\n\nf 1 2 7\n", "line 3: a face names vertex 7 of only 1");
    check_refused(parse_obj, "v 0 0 0\nf 1 -2 1", "line 2: a face names vertex -2");
    check_refused(parse_obj, "f 0 1 2", "counts from 1");
    check_refused(parse_obj, "cstype bspline\nsurf 0 1 0 1 1 2", "line 2: free-form");
    check_refused(parse_obj, "<!DOCTYPE html>", "line 1: found");
    check_refused(parse_gmsh, "$MeshFormat\n4 0 8\n", "line 2: the format's version is 4;");
    check_refused(parse_gmsh, "(0 \"Fluent\")", "starts a Gmsh file");
    check_refused(parse_gmsh, replaced(seed("gmsh/text22.msh"), "50 1 1 4", "51 1 1 4"), "names node 50");
    check_refused(parse_gmsh, replaced(seed("gmsh/text22.msh"), "50 1 1 4", "40 1 1 4"), "defined twice");
    check_refused(parse_vtk, "<VTKFile>", "legacy VTK");
    check_refused(parse_vtk, replaced(seed("vtk/polydata.vtk"), "POLYDATA", "RECTILINEAR_GRID"), "line 4");
    check_refused(parse_vtk, replaced(seed("vtk/polydata.vtk"), "4 0 3 2 1", "4 0 3 2 5"), "point 5 of only 5");
    check_refused(parse_vtk, replaced(seed("vtk/offsets.vtk"), "0 4 7", "0 7 4"), "must rise");
}

TEST_CASE("mesh files: counts and sizes are not trusted") {
    const std::string huge = "9000000000000000000";
    check_refused(parse_gmsh, "$MeshFormat 2.2 0 8 $EndMeshFormat $Nodes " + huge, "cut short");
    check_refused(parse_gmsh, "$MeshFormat 4.1 0 8 $EndMeshFormat $Nodes 1 1 1 1 2 1 0 " + huge, "cut short");
    for (const char* section : {"POINTS # float", "POLYGONS # #", "FIELD f 1 a # # int"}) {
        check_refused(parse_vtk, "# vtk DataFile\n\nBINARY\nDATASET POLYDATA\n" + replaced(section, "#", huge),
                      "short");
    }
    check_refused(parse_stl, std::string(80, '\0') + "\xFF\xFF\xFF\xFF", "counts 4294967295 triangles");
    check_refused(parse_obj, "f" + replaced(std::string(1001, '#'), "#", " 1"), "limit of 1000");

    const support::ScratchFolder folder;
    support::write_file(folder / "huge.stl", "solid");
    std::filesystem::resize_file(folder / "huge.stl", detail::mesh_file_limit + 1);
    CHECK(support::refusal_of([&] { read_surface(folder / "huge.stl"); }).find("too large") != std::string::npos);
}

TEST_CASE("mesh files: inputs that once broke the import") {
    for (const auto& [format, parse] : parsers) {
        std::error_code none_kept;
        for (const auto& file : std::filesystem::directory_iterator(fuzz_folder / "regressions" / format, none_kept)) {
            const std::string text = support::file_contents(file.path());
            const std::vector<std::uint8_t> bytes(text.begin(), text.end());
            const Parser parser = parse;
            CHECK_NOTHROW(support::import_or_refuse(parser, bytes.data(), bytes.size()));
        }
    }
}

TEST_CASE("mesh files: a written surface reads back") {
    const support::ScratchFolder folder;
    const Surface wing = Wing(naca4("0012"), EllipticalPlanform{.root_chord = 1, .semispan = 2}, {8, 3}).surface();
    for (const char* name : {"wing.STL", "wing.obj"}) {
        write_surface(folder / name, wing);
        const Surface back = read_surface(folder / name);
        CHECK(back.mesh().panels.size() == wing.mesh().panels.size());
        CHECK(back.mesh().shedding_edges.size() == 6);
        CHECK(back.volume() == Approx(wing.volume()).epsilon(1e-12));
    }
    const std::filesystem::path path = folder / "wing.obj";
    const Surface fin = read_surface(path, {.scale = 0.001, .loft = LoftCounts{.chordwise = 20, .spanwise = 10}});
    CHECK(fin.mesh().strips.size() == 20);
    CHECK(fin.mesh().reference_length == Approx(0.001).epsilon(0.01).scale(0));
    CHECK_THROWS_AS(write_surface(folder / "wing.step", wing), Error);
    support::write_file(folder / "wing.step", "ISO-10303-21;");
    CHECK(support::refusal_of([&] { read_surface(folder / "wing.step"); }).find("must end in") != std::string::npos);
    support::write_file(folder / "open.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    CHECK(support::refusal_of([&] { read_surface(folder / "open.obj"); }).find("open.obj: the surface has a hole") !=
          std::string::npos);
}

TEST_CASE("mesh files: other people's" * doctest::skip(std::getenv("FINWAKE_EXTERNAL_DATA") == nullptr)) {
    const auto folder = std::filesystem::path(std::getenv("FINWAKE_EXTERNAL_DATA")) / "meshes";
    const auto check = [&](const std::string& name, double volume, std::size_t edges, const ImportOptions& options) {
        INFO(name);
        const Surface surface = read_surface(folder / name, options);
        CHECK(surface.volume() / volume == Approx(1).epsilon(1e-4));
        CHECK(surface.mesh().shedding_edges.size() == edges);
    };
    check("sphere_gmsh22.msh", 4.1157, 0, {});
    check("cylinder_gmsh22.msh", 3.0615, 0, {});
    check("cylinder_gmsh41.msh", 3.0615, 0, {});
    check("sphere_ascii.stl", 2.5394e-4, 0, {.scale = 0.001});
    check("sphere.obj", 4.1527, 0, {});
    check("sweptwing_gmsh41.msh", 0.039839, 98, {});
    check("wing_binary.stl", 0.13687, 40, {.downstream = -Vec3::UnitX()});
    check("sweptwing_vtk30.vtk", 0.81533, 40, {.downstream = -Vec3::UnitX()});
    CHECK(read_surface(folder / "sphere_vtk51.vtk").mesh().nodes.size() == 362);
    // Its faces are far from flat, so its volume depends on how they are split: 1.34 in fans from their first corners.
    CHECK(std::abs(read_surface(folder / "fish_blub_polygons.obj").volume() / 1.34 - 1) < 0.03);
    const std::string message = support::refusal_of([&] { read_surface(folder / "fish_open_binary.stl"); });
    CHECK(message.find("64 open edges lie between") != std::string::npos);
}

}  // namespace test_io_mesh_file
