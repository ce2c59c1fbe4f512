// The library's components, called directly as a user's own component calls them.
#include <finwake/kernels/concept.hpp>
#include <finwake/kernels/elements.hpp>
#include <finwake/kernels/fast_kernels.hpp>
#include <finwake/kernels/influence_matrix.hpp>
#include <finwake/kernels/paper_kernels.hpp>
#include <finwake/kernels/reference_kernels.hpp>
#include <finwake/viscous/integral_boundary_layer.hpp>
#include <finwake/viscous/paper_boundary_layer.hpp>
#include <finwake/viscous/strip.hpp>
#include <finwake/viscous/transition.hpp>
#include <finwake/wake/lumping.hpp>
#include <finwake/wake/shedding.hpp>
#include <finwake/wake/wake.hpp>

#include <array>
#include <numbers>

#include "../support/harness.hpp"

namespace released_1_0_library_components {

namespace fw = finwake;
using namespace released_1_0;
using std::numbers::pi;

template <fw::InfluenceKernels Kernels>
void kernels_give_closed_forms() {
    Kernels kernels;
    // From the middle of a cube, a face takes a sixth of the solid angle.
    const std::vector<fw::Vec3> nodes{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}};
    const std::vector<fw::PanelNodes> panels{{0, 1, 2, 3}};
    const std::vector<fw::Vec3> centres{{0, 0, 0}};
    const std::vector<fw::Vec3> points{{0, 0, 1}, {0, 0, 100}};
    const std::vector<double> unit{1};
    const std::array sheets{fw::PanelSheet{.nodes = nodes, .panels = panels, .centres = centres, .doublet = unit}};
    std::vector<double> potentials(2);
    const std::array potential_targets{fw::Targets<double>{.points = points, .sums = potentials}};
    kernels.add_potential(sheets, potential_targets, 0);
    expect_close(potentials[0], 1.0 / 6);

    const std::array point_sets{std::span<const fw::Vec3>(points)};
    const Eigen::MatrixXd sources = Eigen::MatrixXd::Ones(1, 1);
    fw::InfluenceMatrix matrix;
    Eigen::MatrixXd source_potentials;
    kernels.assemble({.sheet = sheets[0], .point_sets = point_sets, .source_columns = &sources}, matrix,
                     source_potentials, 1e-4);
    expect(matrix.rows() == 2 && matrix.cols() == 1);
    expect_close(matrix(0, 0), 1.0 / 6, 1e-3);
    expect_close(source_potentials(1, 0), -1 / (100 * pi), 1e-3);

    const std::array line{fw::VortexSegment{.start = {-1, 0, 0}, .end = {1, 0, 0}, .circulation = 1}};
    const std::array vortices{fw::VortexSheet{.segments = line}};
    std::vector<fw::Vec3> velocities(2, fw::Vec3::Zero());
    const std::array velocity_targets{fw::Targets<fw::Vec3>{.points = points, .sums = velocities}};
    kernels.add_velocity(vortices, velocity_targets, 0);
    expect_close(velocities[0].y(), -std::sqrt(2.0) / (4 * pi));
}

void influence_matrix() {
    fw::InfluenceMatrix matrix;
    matrix.resize(3, 3, 1e-4);
    matrix.resize(1, 2);
    matrix.set(0, 1, 3);
    std::array sum{1.0};
    matrix.multiply_add(std::array{5.0, 2.0}, sum);
    expect(sum[0] == 7);
    expect(fw::InfluenceMatrix::bytes(100, 100, 0) >= 80000);
}

// Both sides of a plate of unit chord at 1 m/s and a Reynolds number of 10⁵.
template <fw::BoundaryLayerModel Model>
double plate_friction(const Model& model, fw::LayerState at_tail) {
    constexpr std::size_t count = 200;
    const std::vector<double> length(count, 0.01), ones(count, 1), zeros(count);
    std::vector<double> arc, speed, fraction;
    for (std::size_t i = 0; i < count; ++i) {
        arc.push_back(0.01 * (static_cast<double>(i) + 0.5));
        speed.push_back(arc[i] < 1 ? -1 : 1);
        fraction.push_back(std::abs(arc[i] - 1));
    }
    std::vector<fw::LayerStation> stations(count);
    model.validate();
    const fw::StripDrag drag = model({arc, length, ones, speed, zeros, fraction, ones, 1, {1, 1e-5}}, stations);
    expect(drag.separated_fraction == 0 && stations.back().state == at_tail);
    double friction = 0;
    for (const fw::LayerStation& station : stations) friction += 0.01 * station.shear_stress;
    return friction;
}

template <class Model>
void layer_follows_blasius() {
    const double blasius = 1.328 / std::sqrt(1e5);
    expect_close(plate_friction(Model{}, fw::LayerState::laminar), blasius, 0.1);
    const Model tripped{.transition = {.lower_trip = 0.05, .upper_trip = 0.05}};
    expect(plate_friction(tripped, fw::LayerState::turbulent) > 1.3 * blasius);
    expect_throw<fw::Error>([] { fw::Transition{.lower_trip = -1}.validate(); });
}

template <fw::Shedding Kutta>
void shedding_is_downstream() {
    const Kutta kutta{};
    const fw::Vec3 element = kutta.element({.travel = fw::Vec3::UnitX(), .bisector = fw::Vec3::UnitX()});
    expect(element.x() > 0.1 && element.x() < 1);
    // These are static, so that a user's own condition can call them without an object.
    expect(Kutta::residual({.strength = 1, .potential_jump = 1, .outflow = 1, .time_step = 1}) == 0);
    expect(Kutta::residual({.strength = 2, .potential_jump = 1, .pressure_jump = 1, .time_step = 1}) != 0);
}

template <fw::Lumping Lumper>
std::size_t rows_left_by(const Lumper& lumping) {
    fw::Wake wake{.columns = 2, .spans = {{0, 1}}};
    for (int row = 0; row <= 100; ++row) {
        wake.release_times.push_back(row);
        wake.nodes.emplace_back(100 - row, 0, 0);
        wake.nodes.emplace_back(100 - row, 1, 0);
    }
    wake.strengths.assign(100, 1);
    wake.velocities = wake.accelerations = std::vector<fw::Vec3>(wake.nodes.size(), fw::Vec3::Zero());
    lumping(wake, 90.5);
    const std::size_t newest = wake.rows() - 1;
    expect(wake.strength_row(newest)[0] == 1 && wake.node_row(newest)[1] == fw::Vec3(1, 1, 0));
    expect(wake.nodes[wake.panel(newest, 0)[0]].x() <= 1);
    return wake.rows();
}

const Registered registered("library_components", [](const Arguments& /*arguments*/) {
    kernels_give_closed_forms<fw::ReferenceKernels>();
    kernels_give_closed_forms<fw::FastKernels>();
    kernels_give_closed_forms<fw::PaperKernels>();
    influence_matrix();

    layer_follows_blasius<fw::IntegralBoundaryLayer>();
    layer_follows_blasius<fw::PaperBoundaryLayer>();

    shedding_is_downstream<fw::ExplicitKutta>();
    shedding_is_downstream<fw::PressureKutta>();
    shedding_is_downstream<fw::PaperKutta>();
    expect(fw::ExplicitKutta::element({}).isZero() && fw::PressureKutta::element({}).isZero());
    expect_throw<fw::Error>([] { fw::PaperKutta{.element_length = -1}.validate(); });

    expect(rows_left_by(fw::NoLumping{}) == 100);
    expect(rows_left_by(fw::GradedLumping{.rows = 4}) < 50);
    expect(rows_left_by(fw::PaperLumping{}) < 15);
    expect_throw<fw::Error>([] { fw::GradedLumping{.rows = 0}.validate(); });
});

}  // namespace released_1_0_library_components
