#pragma once

#include "support/drag_data.hpp"
#include "support/flows.hpp"
#include "support/validation/report.hpp"

namespace finwake::test {

using detail::join;

/// The drag coefficient at the point's lift.
template <class M>
double drag_at(const Surface& wing, const PolarPoint& point, const Transition& transition = {}) {
    const double slope = coefficient(steady<M>(wing, 0.1).last().inviscid_force.z(), wing) / std::sin(0.1);
    M method;
    method.boundary_layer.transition = transition;
    return coefficient(
        steady<M>(wing, std::asin(point.lift_coefficient / slope), 1 / point.reynolds, method).last().drag, wing);
}

template <class M>
Report section_drag_case() {
    Report report;
    const Surface wing = foil(naca4("0012"), 40);
    const auto add_worst = [&](const char* name, const char* plot, std::span<const PolarPoint> polar,
                               const Transition& transition) {
        Measurement worst{name, 1, 1, 0.1};
        for (const PolarPoint& point : polar) {
            const Measurement now{name, point.drag_coefficient, drag_at<M>(wing, point, transition), 0.1};
            if (point.reynolds == 6e6) report.plot(plot, point.lift_coefficient, now.reference, now.value);
            if (std::abs(now.error()) > std::abs(worst.error())) worst = now;
        }
        report.add(worst);
    };
    add_worst("NACA 0012, Re 3 to 9e6, ±8°: worst CD against Abbott", "abbott", abbott_naca0012, {});
    add_worst("NACA 0012, tripped, to 12°: worst CD against Ladson", "ladson", ladson_naca0012,
              {ladson_trip, ladson_trip});
    for (const PolarPoint& point : xfoil_naca0020) {
        report.add({join("NACA 0020, Re ", point.reynolds, ": CD against XFOIL 6.99"), point.drag_coefficient,
                    drag_at<M>(foil(naca4("0020"), 40), point), 0.15});
    }
    return report;
}

template <class M>
Report flat_plate_case(const std::vector<double>& turbulent) {
    Report report;
    const Surface plate = foil(naca4(Naca4{.thickness = 0.001}), 60);
    report.add({"Flat plate, Re 1e5: CD against Blasius", 2 * 1.328 / std::sqrt(1e5),
                drag_at<M>(plate, {.reynolds = 1e5}), 0.03});
    for (const double reynolds : turbulent) {
        report.add({join("Flat plate, tripped, Re ", reynolds, ": CD against the power law"),
                    2 * 0.074 * std::pow(reynolds, -0.2), drag_at<M>(plate, {.reynolds = reynolds}, {0, 0}), 0.03});
    }
    return report;
}

}  // namespace finwake::test
