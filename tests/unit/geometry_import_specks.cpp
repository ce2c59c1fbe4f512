#include <doctest/doctest.h>

#include "support/import_checks.hpp"

namespace test_geometry_import_specks {

using namespace finwake;
using support::box;
using support::check_refused;
using support::contains;
using support::joined;

const PolygonMesh triangle{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}};

TEST_CASE("import: specks are dropped, with a warning") {
    const PolygonMesh two_sided{triangle.nodes, {{0, 1, 2}, {2, 1, 0}}};
    const Mesh clean = make_surface(box(), {.scale = 2}).mesh();
    CHECK(clean.warnings.empty());
    // Far off, inside, and touching a corner.
    for (const Vec3& place : {Vec3(70, 0, 0), Vec3(0.5, 1, 1), Vec3(1, 2, 3)}) {
        for (const PolygonMesh& speck : {triangle, two_sided}) {
            const Surface surface = make_surface(joined(box(), speck, 0.1, place), {.scale = 2});
            CHECK(surface.mesh().nodes == clean.nodes);
            CHECK(surface.mesh().reference_length == clean.reference_length);
            REQUIRE(surface.mesh().warnings.size() == 1);
            CHECK(contains(surface.mesh().warnings[0], detail::join(" at ", place, " encloses nothing")));
            CHECK(surface.placed(place, detail::rotation_by({2, 0, 0})).mesh().warnings == surface.mesh().warnings);
        }
    }
    const PolygonMesh dusty = joined(joined(box(), triangle, 0.1, {0, -9, 0}), two_sided, 0.1, {5, 5, 5});
    const Mesh half = make_surface(dusty, {.symmetry = Symmetry::mirror}).mesh();
    CHECK(half.panels.size() == 5);
    REQUIRE(half.warnings.size() == 1);
    CHECK(contains(half.warnings[0], "2 loose specks of 3 faces"));
}

TEST_CASE("import: what may be part of the body is no speck") {
    const Mesh with_grain = make_surface(joined(box(), box(), 0.01, {5, 0, 0})).mesh();
    CHECK(with_grain.panels.size() == 12);
    CHECK(with_grain.warnings.empty());
    check_refused(joined(box(), triangle, 0.6, {5, 0, 0}), "hole");

    PolygonMesh shattered = box();
    for (int i = 0; i < 60; ++i) shattered = joined(shattered, triangle, 0.1, {5, 0, 0.1 * i});
    check_refused(shattered, "180 open edges");
}

}  // namespace test_geometry_import_specks
