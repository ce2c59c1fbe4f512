// Says which vectors finwake::compiled has chosen, once its sums at that width have agreed with the reference.
#include <array>
#include <cmath>
#include <cstdio>
#include <finwake/kernels/chosen_loops.hpp>
#include <finwake/kernels/paper_kernels.hpp>
#include <finwake/kernels/reference_kernels.hpp>
#include <vector>

namespace fw = finwake;

namespace {

template <class Kernels>
fw::Vec3 velocity_of_helix(double core) {
    const auto place = [](int i) { return fw::Vec3(0.01 * i, std::cos(0.1 * i), std::sin(0.1 * i)); };
    std::vector<fw::VortexSegment> segments;
    segments.reserve(3000);
    for (int i = 0; i < 3000; ++i) segments.push_back({place(i), place(i + 1), 1});
    const fw::Vec3 point(5, 0.2, 0);
    fw::Vec3 sum = fw::Vec3::Zero();
    Kernels().add_velocity(std::array{fw::VortexSheet{.segments = segments, .core_radius = core}},
                           std::array{fw::Targets<fw::Vec3>{{&point, 1}, {&sum, 1}}}, 1e-4);
    return sum;
}

}  // namespace

int main() {
    const fw::Vec3 exact = velocity_of_helix<fw::ReferenceKernels>(0);
    for (const fw::Vec3& fast : {velocity_of_helix<fw::FastKernels>(0), velocity_of_helix<fw::PaperKernels>(1e-3)}) {
        if (!((fast - exact).norm() < 3e-4 * exact.norm())) return 1;
    }
    const fw::detail::WiderLoops* wider = fw::detail::wider_loops();
    std::puts(wider == nullptr ? "own" : wider->name);
}
