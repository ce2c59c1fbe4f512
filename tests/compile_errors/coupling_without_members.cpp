// expect: predict(
#include <finwake/finwake.hpp>

namespace fw = finwake;

struct Towed {
    double speed = 1;
};

void swim(const fw::Wing& fin) {
    const auto still = [](const fw::Vec3& rest, double /*t*/) { return rest; };
    fw::Simulation(fin, still, Towed{}, fw::Settings{}).step();
}
