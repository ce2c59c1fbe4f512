#pragma once

#include "support/flows.hpp"
#include "support/validation/report.hpp"

namespace finwake::test {

using detail::join;

/// The lift of a heaving plate, over Theodorsen's.
template <class M>
Complex theodorsen_ratio(double k, int steps, int chordwise = 50) {
    const double amplitude = 1e-3;
    Towed<M> sim(foil(teardrop(0.001), chordwise, 500), Heave{amplitude, k / pi}, {.speed = 1}, harmonic(k, steps));
    return respond(sim, 6).lift / (2.0 * OscillatingPlate{.k = k, .heave = amplitude}.lift());
}

template <class M>
Report theodorsen_case() {
    Report report;
    for (const double multiple : {0.5, 5.0}) {
        const Complex exact = 2.0 * OscillatingPlate{.k = multiple * pi, .heave = 1e-3}.lift();
        for (const int steps : {50, 200}) {
            const Complex found = exact * theodorsen_ratio<M>(multiple * pi, steps);
            const std::string name = join("Theodorsen, k = ", multiple, "π, ", steps, " steps: ");
            report.add({name + "CL amplitude", std::abs(exact), std::abs(found), steps == 50 ? 0.015 : 0.005});
            report.add({name + "phase, °", std::arg(exact) / degree, std::arg(found) / degree, 0.5, Gauge::absolute});
        }
    }
    return report;
}

template <class M>
Report garrick_case() {
    Report report;
    for (const double thickness : {0.002, 0.02}) {
        const Surface wing = foil(naca4(Naca4{.thickness = thickness}), 25);
        for (const OscillatingPlate& plate :
             {OscillatingPlate{.k = 0.5, .heave = 0.01}, OscillatingPlate{.k = 2, .heave = 0.01},
              OscillatingPlate{.k = 3, .pitch = 0.01}}) {
            const Composed motion(Pitch{plate.pitch.real(), plate.k / pi}, Heave{plate.heave.real(), plate.k / pi});
            Towed<M> sim(wing, motion, {.speed = 1}, harmonic(plate.k, 80));
            const CycleAverage mean = respond(sim, 6).mean;
            const std::string name = join("Garrick, ", plate.pitch == 0.0 ? "heave" : "pitch", ", k = ", plate.k, ", ",
                                          100 * thickness, "% thick: ");
            report.add({name + "CT", 2 * plate.mean_thrust(), mean.thrust_coefficient, 0.02});
            report.add({name + "CP", 2 * plate.mean_power(), mean.power_coefficient, 0.02});
        }
    }
    return report;
}

/// Katz and Plotkin's lattice results (Low-Speed Aerodynamics), as digitised by the authors of VAST.
template <class M>
Report katz_heave_case() {
    struct Figures {
        double k, mean, amplitude, phase;
    };
    Report report;
    const Surface wing = rectangle(teardrop(0.02), 4, {16, 8, Symmetry::mirror});
    for (const Figures& katz :
         {Figures{0.1, -0.320, 0.070, -88.1}, Figures{0.3, -0.315, 0.206, -83.4}, Figures{0.5, -0.308, 0.343, -73.0}}) {
        Settings settings = harmonic(katz.k, 50, 2);
        settings.wake = WakeMotion::free;
        Towed<M> sim(wing, Composed(Pitch{.mean = -5 * degree}, Heave{0.1, katz.k / pi}), {.speed = 1}, settings);
        const Response found = respond(sim, 3);
        const std::string name = join("Katz's heaving wing, k = ", katz.k, ": ");
        report.add({name + "mean CL", katz.mean, coefficient(found.mean.inviscid_force.z(), wing), 0.04});
        report.add({name + "amplitude", katz.amplitude, std::abs(found.lift), 0.1});
        report.add({name + "phase, °", katz.phase, std::arg(found.lift) / degree, 3, Gauge::absolute});
    }
    return report;
}

template <class M>
Report sudden_start_case() {
    Report report;
    const auto lift_history = [](const Surface& wing, double incidence) {
        Towed<M> sim(wing, Pitch{.mean = incidence}, {.speed = 1},
                     {.time_step = 1.0 / 16, .fluid = ideal_fluid, .wake = WakeMotion::frozen});
        std::vector<double> lift{0};
        for (int n = 0; n < 80; ++n) lift.push_back(coefficient(sim.step().inviscid_force.z(), wing));
        return lift;
    };
    const std::vector<double> plate = lift_history(foil(naca4(Naca4{.thickness = 0.002}), 30), degree);
    Measurement worst{"Sudden start: Wagner's function, worst after one chord", 1, 1, 0.02};
    for (std::size_t n = 3; n < plate.size(); ++n) {
        const Measurement now{worst.name, wagner(detail::real(n) / 16), plate[n] / (2 * pi * std::sin(degree)), 0.02};
        report.plot("wagner", detail::real(n) / 16, now.reference, now.value);
        if (n >= 16 && std::abs(now.error()) > std::abs(worst.error())) worst = now;
    }
    report.add(worst);

    // Katz and Plotkin's CL at 5°, after one and five chords, interpolated in VAST's digitisation.
    for (const auto& [ratio, early, late] : {std::array{4.0, 0.288, 0.318}, std::array{8.0, 0.336, 0.394},
                                             std::array{12.0, 0.353, 0.423}, std::array{20.0, 0.366, 0.447}}) {
        const std::vector<double> lift =
            lift_history(rectangle(teardrop(0.02), ratio, {16, 8, Symmetry::mirror}), 5 * degree);
        report.add({join("Sudden start, AR ", ratio, ": CL after 1 chord against Katz"), early, lift[16], 0.08});
        report.add({join("Sudden start, AR ", ratio, ": CL after 5 chords against Katz"), late, lift[80], 0.08});
    }
    return report;
}

template <class M>
Report lumping_case() {
    Report report;
    for (const bool plane : {true, false}) {
        const Surface wing = plane ? foil(naca4("0012"), 16) : rectangle(naca4("0012"), 4, {10, 5, Symmetry::mirror});
        for (const double incidence : {0, 5}) {
            const auto mean = [&](double kept) {
                Settings settings = harmonic(1, 24, kept);
                if (!plane) settings.wake = WakeMotion::free;
                Towed<M> sim(wing, Composed(Pitch{.mean = incidence * degree}, Heave{0.15, 1 / pi}), {.speed = 1},
                             settings);
                return respond(sim, plane ? 16 : 8).mean;
            };
            const CycleAverage whole = mean(std::numeric_limits<double>::infinity());
            const CycleAverage lumped = mean(plane ? 4 : 2);
            const std::string name = join("Lumped against whole wake, ", plane ? "2D, " : "3D, ", incidence, "°: ");
            report.add({name + "CT", whole.thrust_coefficient, lumped.thrust_coefficient, 0.01});
            if (incidence > 0)
                report.add({name + "CL", coefficient(whole.inviscid_force.z(), wing),
                            coefficient(lumped.inviscid_force.z(), wing), 0.01});
        }
    }
    return report;
}

template <class M>
Report sears_case() {
    Report report;
    const double gust = 1e-3;
    for (const double k : {0.25, 1.0}) {
        Settings settings = harmonic(k, 60);
        // The gust stands in the fluid, and the wing flies through it.
        settings.onset = [=](const Vec3& point, double) {
            return Vec3(0, 0, -gust * std::sin(2 * k * (point.x() - 0.5)));
        };
        Towed<M> sim(foil(naca4(Naca4{.thickness = 0.002}), 30), Rigid{}, {.speed = 1}, settings);
        const Complex found = respond(sim, 6).lift / (2 * pi * gust);
        report.add({join("Sears's function, k = ", k, ": magnitude"), std::abs(sears(k)), std::abs(found), 0.015});
        report.add({join("Sears's function, k = ", k, ": phase, °"), std::arg(sears(k)) / degree,
                    std::arg(found) / degree, 0.5, Gauge::absolute});
    }
    return report;
}

}  // namespace finwake::test
