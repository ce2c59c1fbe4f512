#pragma once

#include <concepts>
#include <functional>
#include <type_traits>
#include <utility>

#include "finwake/structure/elastic_part.hpp"

namespace finwake {

/// A property of a plate: a number, or a function of the place on its middle surface at rest (m).
class PlateProperty {
public:
    /// Not given.
    PlateProperty() = default;

    /// The same everywhere.
    PlateProperty(double value)  // NOLINT(google-explicit-constructor): plates are written with plain numbers
        : function_([value](const Vec3&) { return value; }) {}

    /// Copies the function.
    template <class Function>
    requires(!std::same_as<Function, PlateProperty> && std::is_invocable_r_v<double, const Function&, const Vec3&>)
        PlateProperty(Function function)  // NOLINT(google-explicit-constructor): and with plain lambdas
        : function_(std::move(function)) {}

    /// The value at a place: zero if it is not given.
    double operator()(const Vec3& rest) const { return function_ ? function_(rest) : 0; }

    /// Whether it is given.
    explicit operator bool() const { return static_cast<bool>(function_); }

private:
    std::function<double(const Vec3&)> function_;
};

/// Fibres that stiffen a plate in one direction, as rays do a fin.
struct FinRays {
    PlateProperty modulus{};  ///< Pa, that they add to the plate's along them.
    /// Their direction at a place at rest (m), of any length. By default x.
    std::function<Vec3(const Vec3& rest)> direction{};
};

/// How many elements a plate has. Zero takes 6 away from the clamp and 4 along it, or 12 in two dimensions.
/// A sheet that is curved more deeply than it is thick takes twice as many along x, or four times as many across.
struct PlateElements {
    int chordwise = 0;  ///< Along x, on the part that is free.
    int spanwise = 0;   ///< Across that. A part that lies on both sides of the x axis has as many on each.
};

/// A thin elastic sheet on a body's middle surface, for deflections of any size: a Kirchhoff–Love shell of cubic
/// splines. Each connected part of the body that is not clamped is a plate of its own, with the body's outline and
/// camber. The body's skin rides on it.
struct Plate {
    PlateProperty youngs_modulus{};  ///< Pa
    double poisson_ratio = 0.3;      ///< Above -1, and at most 0.5.
    PlateProperty density{};         ///< kg/m³
    PlateProperty thickness{};       ///< m. By default the body's own, but at least a twentieth of its greatest.
    Clamped clamped{};               ///< It must hold on a line or an area that has nodes of the surface.
    FinRays rays{};                  ///< Stiffer fibres, if it has any.
    double damping_time = 0;         ///< s: the loss factor at a frequency f is 2π f times this (Kelvin and Voigt).
    PlateElements elements{};        ///< How finely it is resolved.

    /// Throws `Error` on a bad property, or a part that nothing holds.
    [[nodiscard]] ElasticParts fit(const Surface& surface) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/structure/plate.ipp"
#endif
