#pragma once

#include <string_view>

#include "finwake/core/error.hpp"
#include "finwake/core/vector.hpp"
#include "finwake/geometry/sections/section.hpp"

namespace finwake {

/// A section of the NACA 4-digit family, free of the digits' rounding. All in chords.
struct Naca4 {
    double thickness = 0.12;       ///< Greatest thickness, above 0 and below 1.
    double camber = 0;             ///< Greatest height of the mean line.
    double camber_position = 0.4;  ///< Where the mean line is highest, above 0 and below 1.
};

/// A van de Vooren section, whose flow is known by conformal mapping. The defaults make it 15% thick.
struct VanDeVooren {
    double trailing_edge_angle = 12.4 * detail::pi / 180;  ///< rad, from 0 (a cusp) to pi/2.
    double epsilon = 0.075;                                ///< The map's thickness parameter, above 0 and below 1.
};

/// A NACA 4-digit section of any thickness and camber, with a closed trailing edge.
Section naca4(const Naca4& shape);

/// A NACA 4-digit section by name, such as "0012" or "NACA 2412", with a closed trailing edge.
Section naca4(std::string_view name);

/// A NACA 5-digit section by name, such as "23012" or the reflexed "23112", with a closed trailing edge.
Section naca5(std::string_view name);

/// A NACA 4- or 5-digit section by name. Case and spaces do not matter: "NACA 0012" is "naca0012".
Section naca(std::string_view name);

/// The image of the circle f = a exp(i theta) under 1 + (f - a)^k / (f - epsilon a)^(k - 1), where
/// k = 2 - trailing_edge_angle / pi and a = (1 + epsilon)^(k - 1) / 2^k (Katz & Plotkin, section 6.6).
Section van_de_vooren(const VanDeVooren& shape = {});

/// A semicircular nose and straight flanks that touch it. `thickness` is the circle's diameter, in chords.
Section teardrop(double thickness);

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/sections/shapes.ipp"
#endif
