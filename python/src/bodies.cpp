#include "members/bodies.hpp"
#include "define.hpp"

namespace finwake::python {
namespace {

using AnyPlanform = std::variant<RectangularPlanform, TaperedPlanform, EllipticalPlanform, FunctionPlanform>;

Surface wing(const Section& section, const AnyPlanform& planform, const Resolution& resolution) {
    return std::visit([&](const auto& own) { return Wing(section, own, resolution).surface(); }, planform);
}

Section section_of_function(const std::string& name, const std::function<Vec2(double)>& shape) { return {name, shape}; }

Section section_of_points(const std::string& name, const std::vector<Vec2>& points, SectionAxis axis) {
    return {name, points, axis};
}

std::vector<Vec2> section_points(const Section& section, std::vector<double> places) {
    std::vector<Vec2> points(places.size());
    std::ranges::transform(places, points.begin(), [&](double s) { return section.point(s); });
    return points;
}

std::vector<double> profile_values(const Profile& profile, std::vector<double> places) {
    for (double& place : places) place = profile(place);
    return places;
}

std::vector<PanelNodes> panel_nodes(const Surface& surface) {
    std::vector<PanelNodes> corners(surface.mesh().panels.size());
    std::ranges::transform(surface.mesh().panels, corners.begin(), &Panel::nodes);
    return corners;
}

void define_sections(Definer& define) {
    define.opaque<Section>("Section");
    define("section_of_function", {"name", "the section's shape"}, &section_of_function);
    define("section_of_points", {"name", "the section's points", "axis"}, &section_of_points);
    define(
        "section_name", {"section"}, +[](const Section& section) { return section.name(); }, Gil::kept);
    define("section_points", {"section", "s"}, &section_points, Gil::kept);
    define(
        "naca", {"the section's name"}, +[](const std::string& name) { return naca(name); });
    define(
        "naca4", {"the section's name"}, +[](const std::string& name) { return naca4(name); });
    define(
        "naca5", {"the section's name"}, +[](const std::string& name) { return naca5(name); });
    define(
        "naca4_of_shape", {"shape"}, +[](const Naca4& shape) { return naca4(shape); });
    define("van_de_vooren", {"shape"}, &van_de_vooren);
    define("teardrop", {"thickness"}, &teardrop);
    define("read_section", {"path", "options"}, &read_section);
}

void define_surfaces(Definer& define) {
    define.opaque<Surface>("Surface");
    define(
        "surface", {"mesh"}, +[](const Mesh& mesh) { return Surface(mesh); });
    define(
        "mesh", {"surface"}, +[](const Surface& surface) { return surface.mesh(); });
    define(
        "mesh_nodes", {"surface"}, +[](const Surface& surface) { return surface.mesh().nodes; }, Gil::kept);
    define("panel_nodes", {"surface"}, &panel_nodes, Gil::kept);
    define(
        "symmetry", {"surface"}, +[](const Surface& surface) { return surface.mesh().symmetry; }, Gil::kept);
    define(
        "volume", {"surface"}, +[](const Surface& surface) { return surface.volume(); }, Gil::kept);
    define(
        "placed", {"surface", "offset", "rotation"},
        +[](const Surface& surface, const Vec3& offset, const Mat3& rotation) {
            return surface.placed(offset, rotation);
        });
    define("make_surface", {"polygons", "options"}, &make_surface);
    define("read_surface", {"path", "options"}, &read_surface);
    define(
        "write_surface", {"path", "body"}, +[](const std::filesystem::path& path, const std::vector<Surface>& parts) {
            write_surface(path, Composite{parts});
        });
}

void define_animals(Definer& define) {
    define.opaque<Profile>("Profile");
    define(
        "profile", {"places", "values"},
        +[](const std::vector<double>& places, const std::vector<double>& values) { return Profile(places, values); },
        Gil::kept);
    define("profile_values", {"profile", "place"}, &profile_values, Gil::kept);
    define(
        "fish", {"shape", "resolution"},
        +[](const FishShape& shape, const Resolution& resolution) { return Fish(shape, resolution).surface(); });
    define("eel_shape", {"length"}, &eel_shape);
    define("tuna_shape", {"length"}, &tuna_shape);
    define("dolphin_shape", {"length"}, &dolphin_shape);
    define("ray_shape", {"length"}, &ray_shape);
    define("measure_fish", {"mesh", "options"}, &measure_fish);
    define("read_fish", {"path", "options"}, &read_fish);
    define(
        "scan_summary", {"shape"}, +[](const ScannedFish& fish) { return fish.summary(); });
}

}  // namespace

void define_bodies(Definer& define) {
    define_sections(define);
    define_surfaces(define);
    define_animals(define);
    define("wing", {"section", "planform", "resolution"}, &wing);
    define(
        "loft", {"stations", "resolution"}, +[](const std::vector<Station>& stations, const Resolution& resolution) {
            return Loft(stations, resolution).surface();
        });
    define(
        "ellipsoid", {"semi_axes", "resolution"}, +[](const Vec3& semi_axes, const Resolution& resolution) {
            return Ellipsoid(semi_axes, resolution).surface();
        });
    define(
        "foil", {"section", "options"},
        +[](const Section& section, const FoilOptions& options) { return Foil(section, options).surface(); });
    define.defaults<Naca4, VanDeVooren, SectionFileOptions, RectangularPlanform, TaperedPlanform, EllipticalPlanform,
                    FunctionPlanform, Resolution, FoilOptions, Panel, SheddingEdge, Trunk, Mesh, LoftCounts,
                    ImportOptions, TailOutline, FishTail, FinOutline, FishFin, FishShape, ScanOptions>();
}

}  // namespace finwake::python
