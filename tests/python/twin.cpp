// The C++ side of python/tests/test_twins.py: runs a case of each kind, and writes its files to the given folder.
#include <finwake/io.hpp>
#include <finwake/structure.hpp>
#include <finwake/study.hpp>

namespace fw = finwake;

namespace {

std::filesystem::path folder;

/// Double precision, so that the last digit of a sine cannot grow.
const fw::Settings exact{.time_step = 0.05, .period = 0.5, .tolerance = 0};

fw::Wing wing(fw::Symmetry symmetry = fw::Symmetry::mirror) {
    return {fw::naca("2412"), fw::TaperedPlanform{0.1, 0.06, 0.15, 0.2}, {8, 3, symmetry}};
}

template <class Run>
Run record(const std::string& name, Run run) {
    fw::CycleHistory(folder / name / "cycles.csv")(run.run_cycle(fw::StepHistory(folder / name / "steps.csv")));
    fw::save_checkpoint(run, folder / name / "checkpoint.finwake");
    return run;
}

void write_numbers(const std::string& name, const std::vector<double>& numbers) {
    fw::CsvWriter table(folder / (name + ".csv"), {"value"});
    for (const double number : numbers) table.write({number});
}

/// It has a state, and answers the speed.
struct Governor {
    double amplitude = 0.01;
    double growth = 0;
    double since = 0;

    fw::Vec3 operator()(const fw::Vec3& rest, double t) const {
        return rest + fw::Vec3(0, 0, (amplitude + growth * (t - since)) * std::sin(4 * std::numbers::pi * t));
    }

    void observe(const fw::Step& step) {
        amplitude += growth * (step.time - since);
        since = step.time;
        growth = 0.02 * (0.6 - step.speed);
    }

    void archive(fw::Archive& stored) { stored(amplitude, growth, since); }
};

void wings() {
    const fw::Ramp stroke(fw::Composed(fw::Pitch{0.2, 2, 1, 0.05, 0.03}, fw::Heave{0.03, 2}), 0.3);
    const fw::FixedSpeed towed{.speed = 0.4};
    record("default", fw::Simulation(wing(), stroke, towed, exact));
    record("paper", fw::Simulation(wing(), stroke, towed, exact, fw::PaperMethod{}));
    fw::Settings fine = exact;
    fine.time_step = 0.0125;
    record("real_flow", fw::Simulation(fw::Foil(fw::naca("0006"), {0.1, 12}), fw::Heave{0.02, 2}, fw::FixedSpeed{0.3},
                                       fine, fw::RealFlowMethod{}));
    record("feedback",
           fw::Simulation(wing(fw::Symmetry::wall), Governor{},
                          fw::SelfPropelled{.mass = 0.2, .initial_speed = 0.4, .extra_forces = {fw::DragLaw{1, 1e-4}}},
                          exact));

    fw::Settings gusty = exact;
    gusty.ground = -0.1;
    gusty.onset = [](const fw::Vec3& point, double t) { return fw::Vec3(0.2 + point.z() + 0.1 * t, 0, 0); };
    fw::School school(gusty);
    school.add(wing(), fw::ChordwiseWave{0.01, 2, 0.5, 0.15}, towed);
    school.add(fw::Ellipsoid({0.05, 0.02, 0.02}, {6, 2, fw::Symmetry::mirror}), fw::Rigid{},
               fw::FreeBody{.mass = 0.1,
                            .free = {fw::Freedom::heave},
                            .position = {0.3, 0, 0.1},
                            .gravity = {0, 0, -1},
                            .springs = {{fw::Freedom::heave, 5, 0.1}}});
    const fw::GridField field =
        fw::sample(record("school", school).solver().field(), {{0, 0, 0.05}, {0.2, 0.1, 0.07}, {4, 3, 2}});
    std::vector<double> numbers;
    for (std::size_t n = 0; n < field.grid.size(); ++n)
        numbers.insert(numbers.end(), {field.velocity[n].z(), field.q_criterion[n]});
    write_numbers("field", numbers);
}

void animals() {
    const fw::FishShape shape = fw::tuna_shape(0.2);
    const fw::Fish fish(shape, {20, 3});
    const fw::FinBeat beat(shape,
                           {{.fin = 2, .frequency = 2, .flap = 0.2, .held_pitch = [](double t) { return 0.1 * t; }}});
    const fw::FreeBody body{.mass = 1000 * fish.surface().volume(),
                            .free = {fw::Freedom::surge, fw::Freedom::sway, fw::Freedom::yaw},
                            .velocity = {-0.2, 0, 0}};
    record("fish", fw::Simulation(fish, fw::Ramp(fw::Composed(beat, fw::thunniform(0.2, 2)), 0.5), body, exact));
}

void structures() {
    const auto at_nose = [](const fw::Vec3& rest) { return rest.x() <= 0.03; };
    const fw::Flexible sheet{fw::Foil(fw::naca("0004"), {0.1, 10}),
                             fw::Plate{.youngs_modulus = 2e9, .density = 1200, .thickness = 5e-4, .clamped = at_nose}};
    record("plate", fw::Simulation(sheet, fw::Ramp(fw::Heave{0.005, 2}, 0.5), fw::FixedSpeed{0.3}, exact));
    const auto at_root = [](const fw::Vec3& rest) { return rest.y() == 0; };
    const fw::Flexible spar{wing(), fw::Beam{.bending_stiffness = 0.05,
                                             .clamped = at_root,
                                             .muscle = fw::MuscleWave{0.01, 1, 2, 0, 0.5},
                                             .elements = 6}};
    record("beam", fw::Simulation(spar, fw::Rigid{}, fw::FixedSpeed{0.3}, exact));
    write_numbers("structure", {fw::natural_modes(sheet, {.count = 1, .fluid = fw::Fluid{}})[0].frequency,
                                fw::static_deflection(sheet, {{{0.1, 0, 0}, {0, 0, 1}}}).at_loads[0].z()});
}

void studies() {
    fw::Simulation towed(fw::Foil(fw::naca("0012"), {0.1, 10}), fw::Heave{0.01, 2}, fw::FixedSpeed{0.3}, exact);
    const fw::Cruise cruise = fw::find_cruise(towed);
    write_numbers("cruise", {cruise.speed, cruise.power, cruise.cycles});

    const auto solve = [](const fw::Case& one) -> fw::CaseResults {
        if (one.text("name") == "0012" && one.number("x") == 2) throw fw::Error("no such case, \"sorry\"");
        return {{"half", one.number("x") / 2}, {"third", one.number("x") / 3}};
    };
    fw::sweep(fw::case_grid({{"x", {1, 2, 0.1}}, {"name", {"0012", "a, b"}}}), solve, {.file = folder / "sweep.csv"});
}

}  // namespace

int main(int argc, char** argv) {
    folder = argc > 1 ? argv[1] : ".";
    wings();
    animals();
    structures();
    studies();
}
