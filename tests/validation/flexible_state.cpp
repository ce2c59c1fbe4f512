// What a flexible run stores, and what stays of it after an error.
#include <finwake/io.hpp>

#include "support/checks.hpp"
#include "support/scratch_folder.hpp"
#include "support/validation/flexible_cases.hpp"

namespace test_flexible_state {

using namespace finwake;
using namespace finwake::test;

const FixedSpeed towed{.speed = 0.15};

TEST_CASE("modes refuse a clamp that the kinematics bend") {
    Bent<Modes> sim({panel(), beam_modes(0.02, 0.8)},
                    Ramp(SpanwiseWave{.amplitude = 0.3, .frequency = 1, .wavelength = 1, .semispan = 0.09}, 0.5), towed,
                    panel_settings(20));
    check_refusal([&] { sim.run_cycle(); }, {"bend the modal model's clamp"});
}

School<> mixed_school(double thickness = 5e-5) {
    const Surface fin = panel({8, 2, Symmetry::mirror});
    School school(panel_settings(20));
    school.add(fin, panel_heave(), FixedSpeed{.speed = 0.15, .position = {0, 0, 0.2}});
    school.add(Flexible{Composite{{fin, fin.placed({-0.2, 0, -0.1})}}, steel_tail(thickness)}, panel_heave(),
               SelfPropelled{.mass = 0.2, .initial_speed = 0.15});
    school.add(Flexible{fin, Beam{.bending_stiffness = 5e-3, .clamped = at_root}}, panel_heave(),
               FixedSpeed{.speed = 0.15, .position = {0, 0, -50}});
    return school;
}

TEST_CASE("flexible bodies swim in a school, and resume from a checkpoint bit for bit") {
    School<> school = mixed_school();
    const std::vector<CycleAverage> means = school.run_cycle();
    Bent<Beam> alone({panel({8, 2, Symmetry::mirror}), {.bending_stiffness = 5e-3, .clamped = at_root}}, panel_heave(),
                     towed, panel_settings(20));
    CHECK(relative_error(means[2].strain_energy, alone.run_cycle().strain_energy) < 0.002);
    CHECK(means[0].actuator_power == doctest::Approx(means[0].power + means[0].viscous_power));
    CHECK(school.bending(0).stress.empty());
    CHECK(std::ranges::max(school.bending(1, 0).stress) > 1e6);
    CHECK(std::ranges::max(school.bending(1, 1).stress) == 0);

    const std::string bytes = detail::checkpoint_bytes(school);
    School<> resumed = mixed_school();
    detail::restore_checkpoint(resumed, bytes);
    CHECK(resumed.bending(1).deflection == school.bending(1).deflection);
    for (int n = 0; n < 3; ++n) {
        school.step();
        resumed.step();
    }
    CHECK(detail::checkpoint_bytes(resumed) == detail::checkpoint_bytes(school));

    School<> stiffer = mixed_school(6e-5);
    check_refusal([&] { detail::restore_checkpoint(stiffer, bytes); }, {"differs in its structure", "body 1"});
    detail::restore_checkpoint(stiffer, bytes, Resume::same_mesh);
    stiffer.step();
    Towed<> rigid(panel({8, 2, Symmetry::mirror}), panel_heave(), towed, panel_settings(20));
    check_refusal([&] { detail::restore_checkpoint(rigid, detail::checkpoint_bytes(alone)); }, {"what bends"});
}

TEST_CASE("the files have a flexible body's deflection, stress and power") {
    const support::ScratchFolder folder;
    Bent<> sim({panel(), steel_tail(5e-5)}, panel_heave(), towed, panel_settings(20));
    StepHistory history(folder / "steps.csv");
    sim.run_cycle(history);
    CHECK(read_columns(folder / "steps.csv")["stored_energy"].back() ==
          doctest::Approx(sim.last().stored_energy).scale(0));
    VtkSeries(folder.path(), {.halves = Halves::both}).write(sim);
    const std::string frame = support::file_contents(std::filesystem::directory_iterator(folder / "body")->path());
    for (const char* name : {"<PointData>", "Name=\"deflection\"", "Name=\"stress\""})
        CHECK(frame.find(name) != std::string::npos);
    const std::size_t tail = tail_node(panel());
    const Vec3 carried = sim.last().position + panel_heave()(panel().mesh().nodes[tail], sim.time());
    CHECK((carried + sim.bending().deflection[tail] - sim.solver().nodes()[tail]).norm() < 1e-12);
}

/// Steps until an error, and checks that the last good step stays and can be stepped from.
template <class Sim>
void check_failure(Sim& sim, std::initializer_list<std::string> words) {
    std::string before;
    check_refusal(
        [&] {
            for (int n = 0; n < 200; ++n) {
                before = detail::checkpoint_bytes(sim);
                sim.step();
            }
        },
        words);
    Sim restored = sim;
    detail::restore_checkpoint(restored, before);
    CHECK(sim.time() == restored.time());
    CHECK(sim.solver().nodes() == restored.solver().nodes());
    CHECK(sim.bending().deflection == restored.bending().deflection);
}

TEST_CASE("a fin that curls through itself is an error, and the last good step stays") {
    const Beam curling{.bending_stiffness = 1,
                       .clamped = [](const Vec3& rest) { return rest.y() <= 0.06; },
                       .muscle = [](double, double t) { return 80 * t; },
                       .damping_time = 0.01};
    const Wing wing(naca4("0002"), RectangularPlanform{0.03, 0.15}, {4, 16, Symmetry::wall});
    Bent<Beam> sim({wing.surface(), curling}, Rigid{}, {.speed = 3},
                   {.time_step = 0.01, .period = 0.1, .fluid = {1, 0}, .wake = WakeMotion::frozen});
    check_failure(sim, {"folds through itself"});
    CHECK(sim.time() > 0.7);
}

TEST_CASE("a fin that bends into the ground is told so") {
    const Beam bowing{.along = BeamAxis::backbone,
                      .bending_stiffness = 1,
                      .clamped = ahead_of(0.03),
                      .plane = BendPlane::up_and_down,
                      .muscle = [](double, double t) { return -10 * t; }};
    Bent<Beam> sim({Foil(naca4("0002"), {0.09, 12}).surface(), bowing}, Rigid{}, {.speed = 0.3},
                   {.time_step = 0.02, .fluid = {1, 0}, .wake = WakeMotion::frozen, .ground = -0.01});
    check_failure(sim, {"touch the ground"});
}

TEST_CASE("a coupling that does not settle is an error, and a shorter step goes on") {
    Bent<> sim({panel(), steel_tail(5e-6)}, Pitch{.mean = 0.1}, {.speed = 1},
               {.time_step = 10, .wake = WakeMotion::frozen});
    check_failure(sim, {"do not agree", "shorter time step"});
    CHECK(sim.step(1e-3).strain_energy > 0);
}

TEST_CASE("a coupling that is lighter than what bends is refused") {
    check_refusal(
        [] {
            Bent<Plate, SelfPropelled>({panel(), steel_tail(1e-3)}, Rigid{}, {.mass = 0.01}, panel_settings(20));
        },
        {"mass is 0.01 kg", "whole body"});
}

}  // namespace test_flexible_state
