#include "members/fields.hpp"
#include "define.hpp"

namespace finwake::python {
namespace {

template <class Value, Value (*Measure)(const Mat3&)>
std::vector<Value> of_each(const std::vector<Mat3>& gradients) {
    std::vector<Value> values(gradients.size());
    std::ranges::transform(gradients, values.begin(), Measure);
    return values;
}

std::vector<Vec3> grid_points(const Grid& grid) {
    grid.validate();
    std::vector<Vec3> points(grid.size());
    for (std::size_t n = 0; n < points.size(); ++n) points[n] = grid.point(n);
    return points;
}

Vec3 grid_spacing(const Grid& grid) {
    grid.validate();
    return grid.spacing();
}

}  // namespace

void define_fields(Definer& define) {
    using It = const FlowField&;
    using Places = const std::vector<Vec3>&;
    define.opaque<FlowField>("FlowField");
    define(
        "field_time", {"field"}, +[](It field) { return field.time(); }, Gil::kept);
    define(
        "with_core_radius", {"field", "core_radius"},
        +[](It field, double radius) { return field.with_core_radius(radius); });
    define(
        "potential", {"field", "points"}, +[](It field, Places points) { return field.potential(points); });
    define(
        "velocity", {"field", "points"}, +[](It field, Places points) { return field.velocity(points); });
    define(
        "gradient", {"field", "points"}, +[](It field, Places points) { return field.gradient(points); });
    define(
        "solid", {"field", "points"}, +[](It field, Places points) { return field.solid(points); });
    define("vorticity", {"gradient"}, &of_each<Vec3, vorticity>);
    define("q_criterion", {"gradient"}, &of_each<double, q_criterion>);
    define("lambda2", {"gradient"}, &of_each<double, lambda2>);
    define("grid_points", {"grid"}, &grid_points);
    define("grid_spacing", {"grid"}, &grid_spacing, Gil::kept);
    define("sample", {"field", "grid", "origin"}, &sample);
    define("write_vtk", {"path", "field"}, &write_vtk);
    define.defaults<Grid>();
}

}  // namespace finwake::python
