// Every aggregate, filled by position with 1, 2, 3 and so on, and read back by name.
#include <finwake/core/fluid.hpp>
#include <finwake/core/vector.hpp>
#include <finwake/dynamics/body_state.hpp>
#include <finwake/dynamics/mass_moments.hpp>
#include <finwake/flow/loads.hpp>
#include <finwake/flow/scheme.hpp>
#include <finwake/flow/settings.hpp>
#include <finwake/io.hpp>
#include <finwake/simulation/cycle_average.hpp>
#include <finwake/simulation/steady.hpp>
#include <finwake/simulation/step.hpp>
#include <finwake/study.hpp>

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "../support/harness.hpp"

namespace released_1_0_member_order {

namespace fw = finwake;
using namespace released_1_0;

fw::Vec3 vec(double n) { return fw::Vec3::Constant(n); }
fw::Vec6 vec6(double n) { return fw::Vec6::Constant(n); }
fw::Mat3 mat(double n) { return fw::Mat3::Constant(n); }

// A list's number is its length.
template <class Element = double>
std::vector<Element> list(std::size_t n) {
    return std::vector<Element>(n);
}

template <class Element = double>
std::span<Element> view(std::size_t n) {
    static std::array<Element, 9> elements;
    return {elements.data(), n};
}

template <class Value>
double number_in(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
        return static_cast<double>(value);
    } else if constexpr (requires { value.has_value(); }) {
        return value ? number_in(*value) : 0;
    } else if constexpr (requires { value.cols(); }) {
        return value(0, 0);
    } else {
        return static_cast<double>(value.size());
    }
}

template <class... Members>
bool count_up(const Members&... members) {
    double next = 0;
    return ((number_in(members) == ++next) && ...);
}

void settings_and_methods() {
    const fw::Fluid fluid{1, 2};
    expect(count_up(fluid.density, fluid.kinematic_viscosity));

    const auto onset = [](const fw::Vec3& /*point*/, double t) { return vec(t); };
    const fw::Settings set{1, 2, {3, 0}, fw::WakeMotion::frozen, 4, 5, 6, 7, onset, 9};
    expect(count_up(set.time_step, set.period, set.fluid.density, set.core_radius, set.resolved_cycles, set.tolerance,
                    set.ground, set.onset(vec(0), 8), set.memory_limit));
    expect(set.wake == fw::WakeMotion::frozen && fw::Settings{}.wake == fw::WakeMotion::free);

    const fw::Scheme scheme{fw::Collocation::panel_centre, fw::ForceRoute::pressure, fw::Convection::euler,
                            fw::BodyUpdate::lagged, fw::ReturningWake::singular};
    expect(scheme.collocation != fw::Collocation::mid_angle && scheme.forces != fw::ForceRoute::momentum &&
           scheme.convection != fw::Convection::adams_bashforth && scheme.body_update != fw::BodyUpdate::implicit &&
           scheme.returning_wake != fw::ReturningWake::cored);

    const fw::DefaultMethod usual{fw::FastKernels{}, fw::ExplicitKutta{fw::NewestVortex::single}, fw::GradedLumping{1},
                                  fw::IntegralBoundaryLayer{fw::Transition{2, 3}, 4}, scheme};
    const fw::IntegralBoundaryLayer& layer = usual.boundary_layer;
    expect(count_up(usual.lumping.rows, layer.transition.lower_trip, layer.transition.upper_trip,
                    layer.critical_amplification));
    expect(usual.shedding.newest_vortex == fw::NewestVortex::single && usual.scheme.forces == scheme.forces);

    const fw::PaperMethod paper{fw::PaperKernels{}, fw::PaperKutta{1, fw::NewestVortex::split}, fw::PaperLumping{},
                                fw::PaperBoundaryLayer{{2, 3}}, fw::Scheme{}};
    expect(count_up(paper.shedding.element_length, paper.boundary_layer.transition.lower_trip));
    expect(paper.shedding.newest_vortex == fw::NewestVortex::split && paper.scheme.forces == fw::ForceRoute::momentum);
    expect(fw::PressureKutta{fw::NewestVortex::split}.newest_vortex == fw::NewestVortex::split);

    const fw::Steadiness steadiness{1, 2};
    expect(count_up(steadiness.tolerance, steadiness.most_cycles));
}

void shapes() {
    const fw::Resolution resolution{1, 2, fw::Symmetry::wall};
    expect(count_up(resolution.chordwise, resolution.spanwise) && resolution.symmetry == fw::Symmetry::wall);
    const fw::Naca4 naca{1, 2, 3};
    expect(count_up(naca.thickness, naca.camber, naca.camber_position));
    const fw::VanDeVooren vooren{1, 2};
    expect(count_up(vooren.trailing_edge_angle, vooren.epsilon));
    const fw::Station station{fw::naca4("0012"), 1, 2, vec(3)};
    expect(count_up(station.chord, station.twist, station.offset) && !station.section.name().empty());

    const fw::PlanformCut cut{1, 2};
    expect(count_up(cut.leading_edge, cut.chord));
    const fw::RectangularPlanform rectangle{1, 2};
    expect(count_up(rectangle.chord, rectangle.semispan));
    const fw::TaperedPlanform taper{1, 2, 3, 4};
    expect(count_up(taper.root_chord, taper.tip_chord, taper.semispan, taper.sweep));
    const fw::EllipticalPlanform ellipse{1, 2, 3};
    expect(count_up(ellipse.root_chord, ellipse.semispan, ellipse.straight_line));
    const fw::FunctionPlanform outline{1, [](double y) { return 2 * y; }, [](double y) { return 3 * y; }};
    expect(count_up(outline.semispan, outline.chord(1), outline.leading_edge(1)));
}

void meshes() {
    const fw::Panel panel{fw::PanelNodes{1, 0, 0, 0}, fw::Vec2(2, 0), fw::GradientRule::index_space, 3, 4};
    expect(count_up(panel.nodes[0], panel.collocation, panel.patch, panel.opposite));
    expect(panel.gradient != fw::GradientRule::least_squares && fw::Panel{}.opposite == fw::no_index);
    const fw::SheddingEdge edge{1, 2};
    expect(count_up(edge.upper, edge.lower));
    const fw::Strip strip{{fw::Strip::Station{1, 2}}};
    expect(count_up(strip.stations[0].panel, strip.stations[0].share));
    const fw::Mesh mesh{
        list<fw::Vec3>(1), list<fw::Panel>(2), list<fw::SheddingEdge>(3), list<fw::Strip>(4), fw::Symmetry::wall, 5, 6};
    expect(count_up(mesh.nodes, mesh.panels, mesh.shedding_edges, mesh.strips, mesh.reference_area,
                    mesh.reference_length));
    expect(mesh.symmetry == fw::Symmetry::wall);

    const fw::PolygonMesh polygons{list<fw::Vec3>(1), list<std::vector<std::size_t>>(2)};
    expect(count_up(polygons.nodes, polygons.faces));
    const fw::ImportOptions in{1,
                               vec(2),
                               vec(3),
                               fw::Symmetry::wall,
                               4,
                               list<std::vector<fw::Vec3>>(5),
                               fw::Panelling::as_given,
                               fw::LoftCounts{6, 7},
                               8,
                               9,
                               10};
    expect(count_up(in.scale, in.downstream, in.up, in.trailing_edge_angle, in.trailing_lines, in.loft->chordwise,
                    in.loft->spanwise, in.weld_tolerance, in.reference_area, in.reference_length));
    expect(in.symmetry == fw::Symmetry::wall && in.panelling != fw::Panelling::automatic);
}

void motions() {
    const fw::Heave heave{1, 2, 3};
    expect(count_up(heave.amplitude, heave.frequency, heave.phase));
    const fw::Pitch pitch{1, 2, 3, 4, 5};
    expect(count_up(pitch.amplitude, pitch.frequency, pitch.phase, pitch.mean, pitch.pivot));
    const fw::Flap flap{1, 2, 3, 4, 5};
    expect(count_up(flap.amplitude, flap.frequency, flap.phase, flap.mean, flap.hinge));
    const fw::ChordwiseWave wave{1, 2, 3, 4, 5};
    expect(count_up(wave.amplitude, wave.frequency, wave.wavelength, wave.semispan, wave.phase));
    const fw::SpanwiseWave ray{1, 2, 3, 4, 5, 6, 7};
    expect(count_up(ray.amplitude, ray.frequency, ray.wavelength, ray.semispan, ray.chordwise_wavelength, ray.exponent,
                    ray.phase));
    const fw::MotionTable table{list(1), list(2), list(3), list(4), list(5), list(6), list(7)};
    expect(count_up(table.time, table.surge, table.sway, table.heave, table.roll, table.pitch, table.yaw));
    const fw::MotionOptions options{vec(1), 2};
    expect(count_up(options.pivot, options.period));
    const fw::SurfaceMotion motion{view<fw::Vec3>(1), view<fw::Vec3>(2), vec(3)};
    expect(count_up(motion.positions, motion.velocities, motion.origin));
}

void couplings() {
    const fw::CarriageFriction carriage{1, 2, 3};
    expect(count_up(carriage.coefficient, carriage.weight, carriage.creep_speed));
    const fw::PlateFriction plate{1, 2, 3};
    expect(count_up(plate.wetted_area, plate.length, plate.transition_reynolds));
    const fw::DragLaw drag{1, 2};
    expect(count_up(drag.coefficient, drag.area));
    const auto forces = [&](std::size_t n) { return std::vector<fw::ExtraForce>(n, drag); };

    const fw::FixedSpeed tow{1, vec(2), forces(3)};
    expect(count_up(tow.speed, tow.position, tow.extra_forces));
    const fw::SelfPropelled swim{1, 2, vec(3), forces(4)};
    expect(count_up(swim.mass, swim.initial_speed, swim.position, swim.extra_forces));
    const fw::Spring spring{fw::Freedom::yaw, 1, 2, 3};
    expect(count_up(spring.stiffness, spring.damping, spring.slack) && spring.direction == fw::Freedom::yaw);
    const fw::FreeBody body{1,
                            {fw::Freedom::sway, fw::Freedom::roll},
                            vec(3),
                            vec(4),
                            mat(5),
                            vec(6),
                            vec(7),
                            vec(8),
                            vec(9),
                            vec(10),
                            list<fw::Spring>(11),
                            forces(12),
                            vec6};
    expect(count_up(body.mass, body.free, body.pivot, body.centre_of_mass, body.inertia, body.position, body.rotation,
                    body.velocity, body.angular_velocity, body.gravity, body.springs, body.extra_forces,
                    body.driven(13)));

    const fw::MassMoments mass{1, vec(2), mat(3), vec(4), vec(5), mat(6), vec(7), mat(8), mat(9)};
    expect(count_up(mass.volume, mass.rest_centre, mass.rest_spread, mass.centre, mass.centre_velocity, mass.spread,
                    mass.spin, mass.mean_map, mass.mean_map_rate));
    const fw::CouplingStep step{1,
                                2,
                                {fw::BodyState{3}},
                                {4, 0, 0},
                                vec6(5),
                                fw::Loads{vec(6)},
                                fw::Mat6::Constant(7),
                                fw::MassMoments{8},
                                fw::Fluid{9},
                                fw::Symmetry::wall,
                                fw::BodyUpdate::lagged};
    expect(count_up(step.time, step.time_step, step.past[0].time, step.rate_weights[0], step.expected_velocities,
                    step.last_loads.inviscid_force, step.added_mass, step.shape.volume, step.fluid.density));
    expect(step.symmetry == fw::Symmetry::wall && step.update == fw::BodyUpdate::lagged);
}

void results() {
    const fw::BodyState state{1, vec(2), mat(3), vec(4), vec(5), vec6(6), vec6(7)};
    expect(count_up(state.time, state.position, state.orientation, state.velocity, state.angular_velocity,
                    state.momentum, state.extra_load));
    const fw::Diagnostics signs{1, 2, 3, 4};
    expect(count_up(signs.separated_fraction, signs.reversed_fraction, signs.phase_step, signs.force_mismatch));
    expect(signs.separated() && signs.reversed_flow() && signs.coarse_step() && !fw::Diagnostics{}.separated());
    const fw::Loads loads{vec(1), vec(2), vec(3), vec(4), vec(5), vec(6), fw::Diagnostics{7}};
    expect(count_up(loads.inviscid_force, loads.inviscid_moment, loads.viscous_force, loads.viscous_moment,
                    loads.friction_force, loads.pressure_force, loads.diagnostics.separated_fraction));
    const fw::SurfaceFlow flow{loads,
                               list(2),
                               list(3),
                               list<fw::Vec3>(4),
                               list<fw::LayerStation>(5),
                               list<fw::Vec3>(6),
                               list<fw::Vec3>(7),
                               list<fw::Vec3>(8),
                               list(9),
                               list(10)};
    expect(count_up(flow.loads.inviscid_force, flow.potential, flow.pressure, flow.velocity, flow.layer,
                    flow.inviscid_forces, flow.viscous_forces, flow.nodal_forces, flow.circulation,
                    flow.pressure_jump));
    const fw::Step step{state, loads, 3, 4, 5, 6, 7};
    expect(count_up(step.time, step.inviscid_moment, step.number, step.speed, step.thrust, step.drag, step.power));

    const fw::CycleAverage mean{loads, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, true, 12, 13, false, 14, 15, 16, 17, 18, 19};
    expect(count_up(mean.inviscid_force, mean.time, mean.speed, mean.thrust, mean.drag, mean.friction_drag,
                    mean.extra_drag, mean.net_thrust, mean.pressure_thrust, mean.power, mean.amplitude, mean.efficiency,
                    mean.economy, mean.thrust_coefficient, mean.net_thrust_coefficient, mean.power_coefficient,
                    mean.strouhal, mean.reduced_frequency, mean.stride));
    expect(mean.has_power && !mean.has_speed);
    const fw::Cruise cruise{mean, 3, 4};
    expect(count_up(cruise.inviscid_force, cruise.time, cruise.cycles, cruise.averaged));

    const fw::GridField field{fw::Grid{vec(1), vec(2), {3, 0, 0}},
                              vec(4),
                              list(5),
                              list<fw::Vec3>(6),
                              list<fw::Mat3>(7),
                              list<fw::Vec3>(8),
                              list(9),
                              list(10)};
    expect(count_up(field.grid.low, field.grid.high, field.grid.counts[0], field.frame_velocity, field.fluid_share,
                    field.velocity, field.covariance, field.vorticity, field.q_criterion, field.lambda2));
}

void arguments_of_components() {
    const fw::PanelSheet sheet{view<fw::Vec3>(1), view<fw::PanelNodes>(2), view<fw::Vec3>(3), view(4), view(5), 6};
    expect(count_up(sheet.nodes, sheet.panels, sheet.centres, sheet.doublet, sheet.source, sheet.group));
    const fw::VortexSegment segment{vec(1), vec(2), 3};
    expect(count_up(segment.start, segment.end, segment.circulation));
    const fw::VortexSheet vortices{view<fw::VortexSegment>(1), sheet, 3, 4};
    expect(count_up(vortices.segments, vortices.sources.panels, vortices.core_radius, vortices.group));
    const fw::Targets<double> targets{view<fw::Vec3>(1), view(2), 3};
    expect(count_up(targets.points, targets.sums, targets.skipped_group));
    const Eigen::MatrixXd columns(3, 1);
    const fw::Assembly assembly{sheet, view<std::span<const fw::Vec3>>(2), &columns};
    expect(count_up(assembly.sheet.nodes, assembly.point_sets, assembly.source_columns->rows()));

    const fw::StripFlow strip{view(1), view(2), view(3), view(4), view(5), view(6), view(7), 8, fw::Fluid{9}};
    expect(count_up(strip.arc_length, strip.length, strip.width, strip.streamwise_velocity, strip.cross_velocity,
                    strip.chord_fraction, strip.onset_cosine, strip.onset_speed, strip.fluid.density));
    const fw::LayerStation station{1, 2, 3, fw::LayerState::separated};
    expect(count_up(station.shear_stress, station.momentum_thickness, station.displacement_thickness));
    expect(station.state == fw::LayerState::separated);
    const fw::StripDrag drag{1, 2};
    expect(count_up(drag.form_drag, drag.separated_fraction));

    const fw::EdgeMotion motion{vec(1), vec(2), vec(3)};
    expect(count_up(motion.travel, motion.drift, motion.bisector));
    const fw::EdgeFlow edge{1, 2, 3, 4, 5, 6};
    expect(count_up(edge.strength, edge.potential_jump, edge.pressure_jump, edge.outflow, edge.time_step,
                    edge.tip_distance));
    const fw::Wake wake{1,
                        list<std::array<std::size_t, 2>>(2),
                        list<fw::Vec3>(3),
                        list(4),
                        list(5),
                        list<fw::Vec3>(6),
                        list<fw::Vec3>(7),
                        list(8),
                        9};
    expect(count_up(wake.columns, wake.spans, wake.nodes, wake.release_times, wake.strengths, wake.velocities,
                    wake.accelerations, wake.absorbed, wake.passive_rows));
}

void files_and_studies() {
    const fw::HistoryOptions history{list<std::string>(1), 2};
    expect(count_up(history.names, history.resume_at));
    const fw::VtkOptions vtk{1, fw::Halves::both, 2, fw::Grid{vec(3)}, list<std::string>(4), 5};
    expect(count_up(vtk.every, vtk.follow, vtk.grid->low, vtk.names, vtk.resume_at));
    expect(vtk.halves != fw::Halves::panelled);
    const fw::MotionFileOptions motion{vec(1), 2, list<std::string>(3)};
    expect(count_up(motion.pivot, motion.period, motion.columns));
    const fw::SectionFileOptions section{1, fw::SectionAxis::chord_line};
    expect(count_up(section.index) && section.axis != fw::SectionAxis::as_given);

    const fw::Fineness fineness{{1, 2}, 3};
    expect(count_up(fineness.resolution.chordwise, fineness.resolution.spanwise, fineness.steps));
    const fw::ErrorEstimate estimate{1, 2, 3, 4, true};
    expect(count_up(estimate.value, estimate.extrapolated, estimate.error, estimate.order) && estimate.converging);
    const fw::Refinement<double> refinement{{fineness, fineness, fineness}, {2, 0, 0}, 3};
    expect(count_up(refinement.levels[0].resolution.chordwise, refinement.results[0], refinement.ratio));

    const fw::SweepRow row{fw::Case{{"a", 1}}, fw::CaseResults{{"b", 2}}, "ccc"};
    expect(count_up(row.parameters.number("a"), row.results.at("b"), row.error));
    const fw::SweepProgress progress{row, 1, 2, 3, 4, 5};
    expect(count_up(progress.finished, progress.failed, progress.total, progress.elapsed, progress.time_left));
    expect(&progress.latest == &row);
    const fw::SweepOptions sweep{"a", fw::EarlierRows::discard, 2, 3, [](const fw::SweepProgress& /*progress*/) {}};
    expect(count_up(sweep.file.string(), sweep.workers, sweep.threads_per_case));
    expect(sweep.earlier_rows == fw::EarlierRows::discard && sweep.on_progress);
}

// Defaults that say what case is meant, rather than how well it is solved.
void meaningful_defaults() {
    const fw::Settings settings;
    expect(settings.fluid.density == 1000 && settings.fluid.kinematic_viscosity == 1e-6);
    expect(!settings.period && !settings.ground && !settings.onset);
    expect(fw::Resolution{}.symmetry == fw::Symmetry::none && fw::ImportOptions{}.scale == 1);
    expect(fw::Naca4{}.thickness == 0.12 && fw::Naca4{}.camber_position == 0.4);
    expect(fw::EllipticalPlanform{}.straight_line == 0.5 && fw::SpanwiseWave{}.exponent == 1);
    expect(fw::FreeBody{}.free.size() == 6 && fw::FreeBody{}.gravity.isZero());
    expect(fw::Spring{}.direction == fw::Freedom::heave && fw::Transition{}.upper_trip == 1);
    expect(fw::CarriageFriction{}.coefficient == 0.0065 && fw::CarriageFriction{}.weight == 15);
    expect(fw::VtkOptions{}.every == 1 && fw::VtkOptions{}.follow == 0U);
    expect(fw::SweepOptions{}.earlier_rows == fw::EarlierRows::keep);
}

const Registered registered("member_order", [](const Arguments& /*arguments*/) {
    settings_and_methods();
    shapes();
    meshes();
    motions();
    couplings();
    results();
    arguments_of_components();
    files_and_studies();
    meaningful_defaults();
});

}  // namespace released_1_0_member_order
