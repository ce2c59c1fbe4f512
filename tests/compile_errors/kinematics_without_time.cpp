// expect: operator()(const Vec3& rest, double t) const
#include <finwake/finwake.hpp>

namespace fw = finwake;

void swim(const fw::Wing& fin) {
    const auto still = [](const fw::Vec3& rest) { return rest; };
    fw::Simulation(fin, still, fw::FixedSpeed{.speed = 1.0}, fw::Settings{}).step();
}
