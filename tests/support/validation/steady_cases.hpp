#pragma once

#include "finwake/geometry/surface_data.hpp"
#include "support/flows.hpp"
#include "support/validation/report.hpp"

namespace finwake::test {

using detail::join;

inline double root_mean(double sum_of_squares, std::size_t count) {
    return std::sqrt(sum_of_squares / detail::real(count));
}

template <class M>
Report van_de_vooren_case(int chordwise = 30) {
    Report report;
    const VanDeVooren shape;
    const Surface wing = foil(van_de_vooren(shape), chordwise);
    for (const double angle : {0, 5, 10}) {
        const VanDeVoorenFlow exact{shape.epsilon, shape.trailing_edge_angle, angle * degree};
        const Towed<M> flow = steady<M>(wing, angle * degree);
        const auto& stations = wing.mesh().strips.front().stations;
        double squares = 0;
        for (const Strip::Station& station : stations) {
            const Vec3& point = flow.solver().surface().data().frames[station.panel].centre;
            const double reference = exact.pressure_coefficient({point.x(), point.z()});
            const double found = 2 * flow.solver().flow().pressure[station.panel];
            squares += detail::square(found - reference);
            if (angle == 10) report.plot("van_de_vooren", point.x(), reference, found);
        }
        const std::string name = join("van de Vooren 15%, ", angle, "°: ");
        report.add({name + "RMS error of Cp", 0, root_mean(squares, stations.size()), 0.02, Gauge::absolute});
        if (angle > 0)
            report.add(
                {name + "CL", exact.lift_coefficient(), coefficient(flow.last().inviscid_force.z(), wing), 0.01});
    }
    return report;
}

template <class M>
Report xfoil_lift_case() {
    const Surface wing = foil(naca4("0012"), 30);
    Report report;
    report.add({"NACA 0012, 4°: CL against XFOIL 6.99", 0.4829,
                coefficient(steady<M>(wing, 4 * degree).last().inviscid_force.z(), wing), 0.01});
    return report;
}

template <class M>
Report elliptical_wing_case() {
    Report report;
    const double incidence = 4 * degree;
    for (const double ratio : {5, 10, 15, 20}) {
        const EllipticalPlanform planform{.root_chord = 1, .semispan = pi * ratio / 8, .straight_line = 0.25};
        const Surface wing = Wing(teardrop(0.02), planform, {24, 20, Symmetry::mirror}).surface();
        const Vec3 force = steady<M>(wing, incidence).last().inviscid_force;
        const double lift = coefficient(force.z(), wing);
        const std::string name = join("Elliptical wing, AR ", ratio, ": ");
        report.add({name + "span efficiency", 0.995, lift * lift / (pi * ratio * coefficient(force.x(), wing)), 0.015,
                    Gauge::absolute});
        report.add({name + "lift slope against Helmbold", 2 * pi * ratio / (2 + std::hypot(ratio, 2)), lift / incidence,
                    0.03});
    }
    return report;
}

/// Lifting-surface theory: Kinner's circular wing, and the Warren 12 planform.
template <class M>
Report planform_case() {
    Report report;
    const auto add = [&](const char* name, double slope, const auto& planform) {
        const Surface wing = Wing(naca4(Naca4{.thickness = 0.002}), planform, {20, 10, Symmetry::mirror}).surface();
        report.add({name, slope, coefficient(steady<M>(wing, 0.02).last().inviscid_force.z(), wing) / 0.02, 0.01});
    };
    add("Circular wing: lift slope", 1.790, EllipticalPlanform{1, 0.5});
    add("Warren 12 wing, swept 53.5°: lift slope", 2.743, TaperedPlanform{1.5, 0.5, std::sqrt(2.0), 53.54 * degree});
    return report;
}

template <class M>
Report sphere_case(int rows = 32) {
    const Surface sphere = Ellipsoid(Vec3::Ones(), {rows, rows / 2}).surface();
    // The poles lie across the stream, where a mesh of meridians is at its worst.
    const Towed<M> flow = steady<M>(sphere, 60 * degree);
    const Vec3 stream(std::cos(60 * degree), 0, std::sin(60 * degree));
    Report report;
    double squares = 0;
    const auto& frames = flow.solver().surface().data().frames;
    for (std::size_t p = 0; p < frames.size(); ++p) {
        const double cosine = frames[p].centre.normalized().dot(stream);
        const double reference = 1 - 2.25 * (1 - cosine * cosine);
        squares += detail::square(2 * flow.solver().flow().pressure[p] - reference);
        if (p % 23 == 0)
            report.plot("sphere", std::acos(-cosine) / degree, reference, 2 * flow.solver().flow().pressure[p]);
    }
    report.add({"Sphere: RMS error of Cp", 0, root_mean(squares, frames.size()), 0.01, Gauge::absolute});
    return report;
}

template <class M = DefaultMethod>
Mat6 added_mass_of(const Surface& body) {
    const std::vector<Vec3> still(body.mesh().nodes.size(), Vec3::Zero());
    return FlowSolver<M>({body}, {.fluid = ideal_fluid}, std::array{SurfaceMotion{body.mesh().nodes, still}})
        .added_mass();
}

template <class M>
Report added_mass_case(int rows = 32) {
    Report report;
    const Mat6 sphere = added_mass_of<M>(Ellipsoid(Vec3::Ones(), {rows, rows / 2}).surface());
    report.add({"Sphere: added mass", 2 * pi / 3, sphere(2, 2), 0.01});
    const Vec3 axes(1, 0.6, 0.3);
    const Mat6 found = added_mass_of<M>(Ellipsoid(axes, {rows, rows / 2}).surface());
    Eigen::Index k = 0;
    for (const char* mode : {"surge", "sway", "heave", "roll", "pitch", "yaw"}) {
        report.add({join("Ellipsoid 10:6:3: added mass in ", mode), lamb_added_mass(axes)[k], found(k, k), 0.01});
        ++k;
    }
    return report;
}

template <class M>
Report no_lift_case() {
    const Surface fin = paper_fin(20, 10);
    Report report;
    report.add({"The fin at rest in a stream, 20 by 10: inviscid CD", 0,
                coefficient(steady<M>(fin, 0).last().inviscid_force.x(), fin), 1e-4, Gauge::absolute});
    return report;
}

}  // namespace finwake::test
