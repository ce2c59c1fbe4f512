// A small program that needs the library's headers, Eigen and C++20.
#include <cmath>
#include <finwake/geometry/section_shapes.hpp>
#include <finwake/geometry/wing.hpp>

int main() {
    const finwake::Wing wing(finwake::naca4("0012"), finwake::RectangularPlanform{2, 3}, {8, 4});
    return std::abs(wing.surface().mesh().reference_area - 12) < 1e-9 ? 0 : 1;
}
