// A neutrally buoyant fish undulates from rest, free in surge, sway and yaw.
#include <cmath>
#include <cstdio>
#include <finwake/finwake.hpp>

namespace fw = finwake;
using std::numbers::pi;

int main() {
    // A short, thick wing, stood on its tip: 0.3 m long and 0.1 m deep.
    const fw::Wing shape(fw::naca4("0012"),
                         fw::TaperedPlanform{.root_chord = 0.3, .tip_chord = 0.15, .semispan = 0.05, .sweep = 1.25},
                         {.chordwise = 16, .spanwise = 4});
    const fw::Surface fish =
        shape.surface().placed(fw::Vec3::Zero(), Eigen::AngleAxisd(pi / 2, fw::Vec3::UnitX()).matrix());

    const auto undulation = [](const fw::Vec3& rest, double t) -> fw::Vec3 {
        const double s = rest.x() / 0.3;
        return rest + fw::Vec3(0, 0.03 * s * s * std::sin(2 * pi * (2 * t - s)), 0);
    };
    const fw::FreeBody body{.mass = 1000 * fish.volume(),
                            .free = {fw::Freedom::surge, fw::Freedom::sway, fw::Freedom::yaw}};
    fw::Simulation sim(fish, fw::Ramp(undulation, 1.0), body, {.time_step = 0.5 / 32, .period = 0.5});

    fw::CycleAverage mean;
    for (int cycle = 0; cycle < 12; ++cycle) {
        mean = sim.run_cycle().along_course();
        const fw::Step& end = sim.last();
        std::printf("t %.1f s: speed %.3f m/s, at (%.3f, %+.3f) m, yaw %+.1f°\n", end.time, mean.speed,
                    end.position.x(), end.position.y(), end.rotation().z() * 180 / pi);
    }
    std::printf("Strouhal number %.2f from peak to peak, efficiency %.2f\n", mean.full_strouhal, mean.efficiency);
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
    return mean.speed > 0.1 ? 0 : 1;
}
