// What a user can see of a run, as named lists of numbers that do not pass through the library's files.
#pragma once

#include <finwake/finwake.hpp>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "files.hpp"
#include "harness.hpp"

namespace released_1_0 {

using Readings = std::map<std::string, std::vector<double>>;

template <class Value>
void note(std::vector<double>& numbers, const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
        numbers.push_back(static_cast<double>(value));
    } else if constexpr (requires { value.cols(); }) {
        numbers.insert(numbers.end(), value.data(), value.data() + value.size());
    } else {
        // A sample keeps the files small.
        for (std::size_t i = 0; i < value.size(); i += 5) note(numbers, value[i]);
    }
}

template <class Method>
Readings readings_of(const finwake::FlowSolver<Method>& solver) {
    Readings readings{{"time", {solver.time()}}};
    for (std::size_t s = 0; s < solver.surface_count(); ++s) {
        const finwake::SurfaceFlow& flow = solver.flow(s);
        const finwake::Wake wake = solver.wake(s);
        note(readings["nodes"], solver.nodes(s));
        note(readings["potential"], flow.potential);
        note(readings["pressure"], flow.pressure);
        note(readings["surface_velocity"], flow.velocity);
        note(readings["nodal_forces"], flow.nodal_forces);
        note(readings["circulation"], flow.circulation);
        note(readings["shear_stress"], flow.layer.back().shear_stress);
        note(readings["surface_force"], flow.loads.inviscid_force);
        note(readings["friction_force"], flow.loads.friction_force);
        note(readings["phase_step"], flow.loads.diagnostics.phase_step);
        note(readings["wake_rows"], wake.rows());
        note(readings["wake_nodes"], wake.nodes);
        note(readings["wake_strengths"], wake.strengths);
        note(readings["wake_release_times"], wake.release_times);
    }
    return readings;
}

template <class Method>
Readings readings_of(const finwake::School<Method>& school) {
    Readings readings = readings_of(school.solver());
    for (std::size_t b = 0; b < school.size(); ++b) {
        const finwake::Step& step = school.last(b);
        note(readings["number"], step.number);
        note(readings["position"], step.position);
        note(readings["orientation"], step.orientation);
        note(readings["velocity"], step.velocity);
        note(readings["angular_velocity"], step.angular_velocity);
        note(readings["momentum"], step.momentum);
        note(readings["extra_load"], step.extra_load);
        note(readings["inviscid_moment"], step.inviscid_moment);
        note(readings["thrust"], step.thrust);
        note(readings["drag"], step.drag);
        note(readings["power"], step.power);
    }
    return readings;
}

template <class... Components>
Readings readings_of(const finwake::Simulation<Components...>& sim) {
    return readings_of(sim.school());
}

/// Each step counts, since a lost history would show as a jolt in the first of them.
template <class Run>
Readings continuation_of(Run& run, int steps) {
    Readings readings;
    for (int n = 0; n < steps; ++n) {
        run.step();
        const Readings state = readings_of(run);
        for (const char* name : {"time", "surface_force", "circulation", "velocity", "power"}) {
            if (!state.contains(name)) continue;
            for (const double value : state.at(name)) readings[name].push_back(value);
        }
    }
    return readings;
}

inline void write_readings(const std::filesystem::path& path, const Readings& readings) {
    std::ofstream file(path, std::ios::binary);
    file.precision(12);
    for (const auto& [name, values] : readings) {
        file << name;
        for (const double value : values) file << ' ' << value;
        file << '\n';
    }
}

inline Readings read_readings(const std::filesystem::path& path) {
    Readings readings;
    for (const std::string& line : lines_of(path)) {
        const std::vector<std::string> words = split(line, ' ');
        std::vector<double>& values = readings[words[0]];
        for (std::size_t i = 1; i < words.size(); ++i) values.push_back(std::stod(words[i]));
    }
    return readings;
}

/// `tolerance` is a share of each quantity's peak. Prints the largest share that is found.
inline void expect_agreement(const std::string& what, const Readings& found, const Readings& expected, double tolerance,
                             Place place = Place::of_caller()) {
    expect(!expected.empty(), what + ": there is nothing to compare", place);
    double largest = 0;
    for (const auto& [name, values] : expected) {
        const std::vector<double>& others = found.at(name);
        double peak = 0;
        for (const double value : values) peak = std::max(peak, std::abs(value));
        bool agrees = others.size() == values.size();
        for (std::size_t i = 0; i < std::min(values.size(), others.size()); ++i) {
            const double difference = std::abs(others[i] - values[i]);
            agrees = agrees && difference <= tolerance * peak;
            if (peak > 0) largest = std::max(largest, difference / peak);
        }
        expect(agrees, std::string(what).append(": ").append(name).append(" differs"), place);
    }
    std::printf("%s: differs by %.2g of a peak\n", what.c_str(), largest);
}

}  // namespace released_1_0
