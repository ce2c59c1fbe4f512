#pragma once

// A few published drag figures for symmetric sections.

#include <array>

namespace finwake::test {

/// One point of a drag polar. Compare at equal lift: potential flow has more lift than real flow at equal incidence.
struct PolarPoint {
    double reynolds = 0;
    double lift_coefficient = 0;
    double drag_coefficient = 0;
};

/// Smooth NACA 0012 to about 8 degrees: Abbott and von Doenhoff, Theory of Wing Sections (1959). Model-read from the
/// book's chart.
inline constexpr std::array<PolarPoint, 14> abbott_naca0012{{
    {3e6, -0.885, 0.01003},
    {3e6, -0.440, 0.00682},
    {3e6, 0.224, 0.00627},
    {3e6, 0.650, 0.00849},
    {3e6, 0.881, 0.01008},
    {6e6, -0.848, 0.00860},
    {6e6, -0.644, 0.00753},
    {6e6, 0.013, 0.00571},
    {6e6, 0.555, 0.00742},
    {6e6, 0.874, 0.00917},
    {9e6, -0.872, 0.00805},
    {9e6, -0.443, 0.00642},
    {9e6, 0.260, 0.00583},
    {9e6, 0.870, 0.00849},
}};

/// The chord fraction at which Ladson's section is taken to be tripped, on both sides.
inline constexpr double ladson_trip = 0.05;

/// NACA 0012 tripped with 180 grit, 0 to 12 degrees: Ladson, NASA TM 4074 (1988), as tabulated by NASA's Turbulence
/// Modeling Resource.
inline constexpr std::array<PolarPoint, 6> ladson_naca0012{{
    {6e6, -0.0013, 0.00811},
    {6e6, 0.4365, 0.00814},
    {6e6, 0.6558, 0.00851},
    {6e6, 0.8689, 0.00985},
    {6e6, 1.0809, 0.01165},
    {6e6, 1.2644, 0.01299},
}};

/// NACA 0020 with free transition, computed by XFOIL 6.99 (Drela).
inline constexpr std::array<PolarPoint, 2> xfoil_naca0020{{{2e5, 0, 0.01292}, {5e5, 0, 0.00906}}};

}  // namespace finwake::test
