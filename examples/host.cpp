// A host with its own integrator drives a heaving fin that pitches on a spring, and matches the built-in coupling.
#include <array>
#include <cmath>
#include <cstdio>
#include <finwake/finwake.hpp>
#include <vector>

namespace fw = finwake;

constexpr double speed = 0.5;      // m/s
constexpr double inertia = 2e-4;   // kg m², about the leading edge, where the mass is centred
constexpr double stiffness = 0.3;  // N m/rad
constexpr double time_step = 0.005;

// The leading edge's height (m) and its rate.
double heave(double t) { return 0.02 * std::pow(std::sin(std::numbers::pi * t), 4); }
double heave_rate(double t) { return (heave(t + 1e-6) - heave(t - 1e-6)) / 2e-6; }

struct Hinge {
    double angle = 0, rate = 0, acceleration = 0;

    // The trapezoidal rule.
    [[nodiscard]] Hinge advanced(double next) const {
        const double next_rate = rate + time_step / 2 * (acceleration + next);
        return {angle + time_step / 2 * (rate + next_rate), next_rate, next};
    }
};

class Nodes {
public:
    explicit Nodes(const fw::Surface& fin) : rest_(fin.mesh().nodes), positions_(rest_), velocities_(rest_) {}

    std::array<fw::SurfaceMotion, 1> at(double t, const Hinge& hinge) {
        for (std::size_t n = 0; n < rest_.size(); ++n) {
            positions_[n] = fw::Pitch{.mean = hinge.angle}(rest_[n], t);
            velocities_[n] = fw::Vec3(-speed, 0, heave_rate(t)) + fw::Vec3(0, hinge.rate, 0).cross(positions_[n]);
        }
        return {fw::SurfaceMotion{positions_, velocities_, {-speed * t, 0, heave(t)}}};
    }

private:
    std::vector<fw::Vec3> rest_, positions_, velocities_;
};

std::vector<double> by_host(const fw::Surface& fin, int steps) {
    Nodes nodes(fin);
    Hinge hinge;
    fw::FlowSolver flow({fin}, {.period = 1}, nodes.at(0, hinge));
    // What resists a change of the acceleration. With the added mass in it, the iteration converges for a light fin.
    const double resistance = inertia + flow.added_mass()(4, 4) + stiffness * time_step * time_step / 4;
    std::vector<double> angles;
    for (int n = 0; n < steps; ++n) {
        const double end = (n + 1) * time_step;
        Hinge trial = hinge.advanced(hinge.acceleration);
        for (int pass = 0; pass < 6; ++pass) {
            flow.solve(time_step, nodes.at(end, trial));
            const fw::Loads& loads = flow.flow().loads;
            const double moment = loads.inviscid_moment.y() + loads.viscous_moment.y() - stiffness * trial.angle;
            trial = hinge.advanced(trial.acceleration + (moment - inertia * trial.acceleration) / resistance);
        }
        flow.commit();
        hinge = trial;
        angles.push_back(hinge.angle);
    }
    return angles;
}

int main() {
    const fw::Surface fin = fw::Wing(fw::naca4("0012"), fw::RectangularPlanform{.chord = 0.1, .semispan = 0.15},
                                     {.chordwise = 10, .spanwise = 4, .symmetry = fw::Symmetry::mirror})
                                .surface();
    const fw::FreeBody body{.mass = 0.1,
                            .free = {fw::Freedom::pitch},
                            .centre_of_mass = fw::Vec3::Zero(),
                            .inertia = inertia * fw::Mat3::Identity(),
                            .springs = {{fw::Freedom::pitch, stiffness}},
                            .driven = [](double t) { return fw::Vec6(-speed, 0, heave_rate(t), 0, 0, 0); }};
    fw::Simulation sim(fin, fw::Rigid{}, body, {.time_step = time_step, .period = 1});

    double largest = 0;
    double difference = 0;
    for (const double angle : by_host(fin, 250)) {
        largest = std::max(largest, std::abs(angle));
        difference = std::max(difference, std::abs(angle - sim.step().rotation().y()));
    }
    std::printf("The fin pitches by %.5f rad. Host and built-in coupling differ by %.1e rad.\n", largest, difference);
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
    return difference < 0.005 * largest ? 0 : 1;
}
