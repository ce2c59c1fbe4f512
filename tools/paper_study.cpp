// The swimming study of Moored's paper as one sweep. tools/paper_study.py runs it, and lays out and draws its table.
// ci: none
// ci fails: --output => paper_study: .*--output
#include <CLI/CLI.hpp>
#include <cstdio>
#include <finwake/io.hpp>
#include <finwake/study.hpp>
#include <limits>
#include <map>

#include "../examples/flags.hpp"

namespace fw = finwake;

namespace {

constexpr double chord = 0.254;       // m
constexpr double semispan = 0.319;    // m, assumed: it gives one fin the paper's aspect ratio
constexpr double plate_length = 0.5;  // m, assumed
constexpr std::array<const char*, 2> methods{"default", "PaperMethod"};

/// For each method, the wetted area of the plate in m². The paper does not give it.
using PlateAreas = std::map<std::string, double>;

struct Run {
    const char* part = "main";
    int number = 2;  // the paper's case
    double frequency = 2;
    fw::Fineness fineness{};
    double trip = 1;
};

std::vector<fw::Case> by_both_methods(const std::vector<Run>& runs, const PlateAreas& plates) {
    std::vector<fw::Case> all;
    for (const Run& run : runs) {
        const fw::Resolution& panels = run.fineness.resolution;
        for (const char* method : methods) {
            all.push_back({{"part", run.part},
                           {"method", method},
                           {"case", run.number},
                           {"frequency", run.frequency},
                           {"chordwise", panels.chordwise},
                           {"spanwise", panels.spanwise},
                           {"steps", run.fineness.steps},
                           {"plate", run.number == 1 ? plates.at(method) : 0},
                           {"trip", run.trip}});
        }
    }
    return all;
}

std::vector<Run> cruises(const fw::Fineness& usual, bool whole) {
    std::vector<Run> runs;
    for (const int number : {1, 2, 3, 4}) {
        for (const double frequency : whole ? std::vector{1.2, 1.4, 1.6, 1.8, 2.0} : std::vector{1.7, 2.0})
            runs.push_back({"main", number, frequency, usual});
    }
    if (!whole) return runs;
    const auto scaled = [&](double panels, double steps) {
        const auto times = [](int count, double factor) { return static_cast<int>(std::lround(count * factor)); };
        return fw::Fineness{{times(usual.resolution.chordwise, panels), times(usual.resolution.spanwise, panels)},
                            times(usual.steps, steps)};
    };
    for (const int number : {2, 3, 4}) runs.push_back({"trip", number, 2, usual, 0.25});
    // Each level has twice the panels, or twice the steps, of the next.
    for (const double factor : {1.4142, 1.0, 0.7071, 0.5, 0.3536})
        runs.push_back({.part = "panels", .fineness = scaled(factor, 0.625)});
    for (const double factor : {4.0, 2.0, 1.0, 0.5, 0.25})
        runs.push_back({.part = "steps", .fineness = scaled(0.5, factor)});
    return runs;
}

template <class Method>
auto tow(const fw::Case& one, double speed, Method method = {}, fw::Settings settings = {}) {
    const int number = one.integer("case");
    const double frequency = one.number("frequency");
    const fw::Wing fin(fw::naca4("0020"), fw::EllipticalPlanform{chord, semispan},
                       {one.integer("chordwise"), one.integer("spanwise"), fw::Symmetry::wall});
    const fw::ChordwiseWave wave{number == 4 ? 0.05 : 0.025, frequency, (number == 3 ? 12 : 6) * chord, semispan};
    fw::FixedSpeed carriage{.speed = speed};
    if (number == 1)
        carriage.extra_forces = {fw::CarriageFriction{}, fw::PlateFriction{one.number("plate"), plate_length}};
    method.boundary_layer.transition = {one.number("trip"), one.number("trip")};
    settings.time_step = 1 / (frequency * one.number("steps"));
    settings.period = 1 / frequency;
    return fw::Simulation(fin, wave, carriage, settings, method);
}

/// The forces at the experiment's speed, and the area of plate that would balance them.
template <class Method>
fw::CaseResults balance(const fw::Case& one) {
    const double speed = one.number("frequency") == 2 ? 0.503 : 0.134;
    auto towed = tow<Method>(one, speed);
    while (speed * towed.time() < 3 * chord) towed.run_cycle();  // The boundary layer has to settle.
    const fw::CycleAverage mean = towed.run_cycle();
    const double carriage = fw::CarriageFriction{}(towed.last(), fw::Fluid{}).x();
    return {{"speed", speed},
            {"thrust", mean.thrust},
            {"friction_drag", mean.friction_drag},
            {"form_drag", mean.drag - mean.friction_drag},
            {"carriage", carriage},
            {"efficiency", mean.efficiency},
            {"balancing_plate", one.number("plate") * (1 + mean.net_thrust / (mean.extra_drag - carriage))}};
}

/// The plane at 76% of the span. Its sizes are in chords.
fw::Grid jet_plane(double reach, double half_height, int columns) {
    return {.low = {0.5 * chord, 0.76 * semispan, -half_height * chord},
            .high = {reach * chord, 0.76 * semispan, half_height * chord},
            .counts = {columns, 1, 41}};
}

void write_jet(const fw::Grid& plane, const fw::GridField& jet, double speed, const std::filesystem::path& file) {
    fw::CsvWriter table(file, {"x", "z", "u", "w"});
    for (std::size_t n = 0; n < plane.size(); ++n) {
        const fw::Vec3 share = jet.velocity[n] / speed;
        if (jet.fluid_share[n] > 0.999)
            table.write({plane.point(n).x() / chord, plane.point(n).z() / chord, share.x(), share.z()});
    }
}

/// Writes the mean flow at 76% of the span, and returns where on the span it is fastest half a chord behind the root.
template <class Towed>
double survey_jet(Towed& towed, const std::filesystem::path& file) {
    const fw::Grid plane = jet_plane(3.5, 0.6, 61);
    const fw::Grid cut{.low = {1.5 * chord, 0.3 * semispan, -0.3 * chord},
                       .high = {1.5 * chord, 1.1 * semispan, 0.3 * chord},
                       .counts = {1, 41, 21}};
    fw::MeanField along(plane);
    fw::MeanField across(cut);
    towed.run_cycle([&](const Towed& now) {
        along(now);
        across(now);
    });
    write_jet(plane, along.result(), towed.last().speed, file);
    const std::vector<fw::Vec3> velocity = across.result().velocity;
    const auto fastest = std::max_element(velocity.begin(), velocity.end(),
                                          [](const fw::Vec3& a, const fw::Vec3& b) { return a.x() < b.x(); });
    return cut.point(static_cast<std::size_t>(fastest - velocity.begin())).y() / semispan;
}

/// The default's cruises at 2 Hz again, on a quarter of the panels, with each form of a wake that is never lumped.
std::vector<fw::Case> far_jets(const std::vector<fw::SweepRow>& study) {
    std::vector<fw::Case> all;
    for (const fw::SweepRow& row : study) {
        const fw::Case& cruise = row.parameters;
        const bool is_wanted =
            cruise.text("part") == "main" && cruise.text("method") == methods[0] && cruise.number("frequency") == 2;
        if (!is_wanted || !row.error.empty()) continue;
        for (const char* wake : {"lattice", "particles"}) {
            all.push_back({{"case", cruise.integer("case")},
                           {"wake", wake},
                           {"frequency", 2},
                           {"speed", row.results.at("speed")},
                           {"chordwise", cruise.integer("chordwise") / 2},
                           {"spanwise", cruise.integer("spanwise") / 2},
                           {"steps", cruise.integer("steps") / 2},
                           {"plate", cruise.number("plate")},
                           {"trip", 1}});
        }
    }
    return all;
}

fw::CaseResults survey_far_jet(const fw::Case& one, const std::filesystem::path& folder) {
    constexpr double reach = 12;  // chords
    constexpr int averaged_cycles = 4;
    fw::DefaultMethod method;
    method.scheme.ageing = one.text("wake") == "lattice" ? fw::Ageing::never : fw::Ageing::always;
    const double speed = one.number("speed");
    auto towed = tow(one, speed, method, {.resolved_cycles = std::numeric_limits<double>::infinity()});
    while (speed * towed.time() < 1.3 * reach * chord) towed.run_cycle();  // The starting vortex has to pass.
    const fw::Grid plane = jet_plane(reach, 1, 70);
    fw::MeanField jet(plane);
    double thrust = 0;
    for (int cycle = 0; cycle < averaged_cycles; ++cycle)
        thrust += towed.run_cycle([&](const auto& now) { jet(now); }).thrust / averaged_cycles;
    write_jet(plane, jet.result(), speed, folder / ("far_jet_" + one.text("wake") + "_" + one.text("case") + ".csv"));
    return {{"thrust", thrust}};
}

template <class Method>
fw::CaseResults swim(const fw::Case& one, const std::filesystem::path& folder) {
    const double frequency = one.number("frequency");
    const std::array<double, 4> first_speeds{0.35 * (frequency - 0.9), 0.47 * frequency, 0.5 * frequency,
                                             0.9 * frequency};
    auto towed = tow<Method>(one, first_speeds.at(static_cast<std::size_t>(one.integer("case") - 1)));
    const fw::Cruise cruise = fw::find_cruise(towed, {.most_cycles = 40});
    fw::CaseResults results{{"speed", cruise.speed},
                            {"strouhal", cruise.strouhal},
                            {"economy", cruise.economy},
                            {"efficiency", cruise.efficiency},
                            {"stride", cruise.stride},
                            {"thrust", cruise.thrust},
                            {"friction_drag", cruise.friction_drag},
                            {"thrust_coefficient", cruise.thrust_coefficient},
                            {"power_coefficient", cruise.power_coefficient},
                            {"net_thrust_coefficient", cruise.net_thrust_coefficient},
                            {"cycles", cruise.cycles},
                            {"averaged", cruise.averaged},
                            {"separated", cruise.diagnostics.separated_fraction}};
    if (one.text("part") == "main" && frequency == 2) {
        results["jet_peak"] =
            survey_jet(towed, folder / ("jet_" + one.text("method") + "_" + one.text("case") + ".csv"));
    }
    return results;
}

template <class Method>
fw::CaseResults solve(const fw::Case& one, const std::filesystem::path& folder) {
    return one.text("part") == "balance" ? balance<Method>(one) : swim<Method>(one, folder);
}

}  // namespace

int main(int argc, char** argv) {
    bool coarse = false;
    std::string output = "out/paper_study";
    CLI::App app("The paper's four cases from 1.2 to 2 Hz, by both methods. Run it again to resume.");
    flags::refuse_in_one_line(app, "paper_study");
    app.add_flag("--coarse", coarse, "Two frequencies on few panels, and no far jets");
    app.add_option("--output", output, "Folder for the tables");
    CLI11_PARSE(app, argc, argv);

    const std::filesystem::path folder = output;
    const auto run = [&](const fw::Case& one) {
        return one.text("method") == methods[0] ? solve<fw::DefaultMethod>(one, folder)
                                                : solve<fw::PaperMethod>(one, folder);
    };
    const auto show = [](const fw::SweepProgress& progress) {
        std::fprintf(stderr, "%zu of %zu cases, %.0f s left  %s\n", progress.finished, progress.total,
                     progress.time_left, progress.latest.error.c_str());
    };
    try {
        const fw::Fineness fineness = coarse ? fw::Fineness{{20, 10}, 24} : fw::Fineness{{40, 20}, 80};
        // The plate is calibrated on the experiment's fastest swim.
        PlateAreas plates{{methods[0], 1}, {methods[1], 1}};
        const auto tows = by_both_methods({{"balance", 1, 1.2, fineness}, {"balance", 1, 2, fineness}}, plates);
        for (const fw::SweepRow& row : fw::sweep(tows, run, {.file = folder / "balance.csv", .on_progress = show})) {
            if (!row.error.empty()) throw fw::Error(row.error);
            if (row.parameters.number("frequency") == 2)
                plates[row.parameters.text("method")] = row.results.at("balancing_plate");
        }
        const auto study = fw::sweep(by_both_methods(cruises(fineness, !coarse), plates), run,
                                     {.file = folder / "study.csv", .on_progress = show});
        if (coarse) return 0;
        fw::sweep(far_jets(study), [&](const fw::Case& one) { return survey_far_jet(one, folder); },
                  {.file = folder / "far_jets.csv", .on_progress = show});
    } catch (const fw::Error& error) {
        std::fprintf(stderr, "paper_study: %s\n", error.what());
        return 1;
    }
}
