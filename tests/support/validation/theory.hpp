#pragma once

// Exact solutions, for unit chord, speed and density.

#include <cmath>
#include <complex>
#include <numbers>

#include "finwake/core/vector.hpp"

namespace finwake::test {

using Complex = std::complex<double>;
using std::numbers::pi;
inline constexpr double degree = pi / 180;
inline constexpr Complex imaginary(0, 1);

/// The midpoint rule, which is all that the smooth, decaying integrands here need.
template <class Integrand>
double integral(double from, double to, const Integrand& integrand, int pieces = 20000) {
    double sum = 0;
    for (int i = 0; i < pieces; ++i) sum += integrand(from + (to - from) * (i + 0.5) / pieces);
    return sum * (to - from) / pieces;
}

/// Theodorsen's function of k = ωc/2U.
inline Complex theodorsen(double k) {
    const auto hankel = [k](double order) { return Complex(std::cyl_bessel_j(order, k), -std::cyl_neumann(order, k)); };
    return hankel(1) / (hankel(1) + imaginary * hankel(0));
}

/// A flat plate in small harmonic motion (Theodorsen, NACA Report 496; Garrick, NACA Report 567).
struct OscillatingPlate {
    double k = 0;
    Complex heave = 0;  // up
    Complex pitch = 0;  // nose up
    double pivot = 0;   // chords from the leading edge

    [[nodiscard]] Complex rate() const { return 2.0 * k * imaginary; }
    [[nodiscard]] Complex wash() const { return theodorsen(k) * (pitch + rate() * ((0.75 - pivot) * pitch - heave)); }
    [[nodiscard]] Complex plunge() const { return rate() * rate() * ((0.5 - pivot) * pitch - heave); }

    [[nodiscard]] Complex lift() const { return pi / 4 * (plunge() + rate() * pitch) + pi * wash(); }

    [[nodiscard]] Complex moment() const {
        const Complex apparent = (pivot - 0.5) * plunge() - (0.75 - pivot + rate() / 32.0) * rate() * pitch;
        return pi / 4 * apparent + pi * (pivot - 0.25) * wash();
    }

    [[nodiscard]] double mean_thrust() const {
        return pi / 2 * std::norm(wash() - rate() * pitch / 4.0) - std::real(lift() * std::conj(pitch)) / 2;
    }

    [[nodiscard]] double mean_power() const {
        return -std::real(lift() * std::conj(rate() * heave) + moment() * std::conj(rate() * pitch)) / 2;
    }
};

/// Wagner's function after `chords` of travel, as the Laplace inverse of Theodorsen's along its branch cut.
inline double wagner(double chords) {
    return 1 - integral(
                   0, 5,
                   [&](double root) {
                       const double x = root * root;
                       const double k = std::cyl_bessel_k(0, x) - std::cyl_bessel_k(1, x);
                       const double i = std::cyl_bessel_i(0, x) + std::cyl_bessel_i(1, x);
                       return 2 * root * std::exp(-2 * chords * x) / (x * x * (k * k + pi * pi * i * i));
                   },
                   500);
}

/// Sears's function, with the gust's phase taken at the middle of the chord.
inline Complex sears(double k) {
    const double j1 = std::cyl_bessel_j(1, k);
    return (std::cyl_bessel_j(0, k) - imaginary * j1) * theodorsen(k) + imaginary * j1;
}

/// Lamb's coefficients α, β and γ of an ellipsoid (Hydrodynamics, article 114).
inline Vec3 lamb_coefficients(const Vec3& axes) {
    Vec3 result;
    for (Eigen::Index k = 0; k < 3; ++k) {
        result[k] = axes.prod() * integral(0, 1, [&](double u) {
                        const Vec3 shifted = axes.cwiseAbs2().array() + (1 / (u * u) - 1);
                        return 2 / (u * u * u * shifted[k] * std::sqrt(shifted.prod()));
                    });
    }
    return result;
}

/// An ellipsoid's added masses and moments of inertia over density (Lamb, articles 114 and 115).
inline Vec6 lamb_added_mass(const Vec3& axes) {
    const Vec3 alpha = lamb_coefficients(axes);
    const Vec3 squares = axes.cwiseAbs2();
    const double volume = 4 * pi / 3 * axes.prod();
    Vec6 mass;
    for (Eigen::Index k = 0; k < 3; ++k) {
        const double b = squares[(k + 1) % 3];
        const double c = squares[(k + 2) % 3];
        const double gap = alpha[(k + 2) % 3] - alpha[(k + 1) % 3];
        mass[k] = volume * alpha[k] / (2 - alpha[k]);
        mass[3 + k] = b == c ? 0 : volume / 5 * (b - c) * (b - c) * gap / (2 * (b - c) - (b + c) * gap);
    }
    return mass;
}

/// The flow round van de Vooren's section, by its conformal map (Katz and Plotkin, section 6.6).
struct VanDeVoorenFlow {
    double epsilon = 0;
    double edge_angle = 0;
    double incidence = 0;

    [[nodiscard]] double exponent() const { return 2 - edge_angle / pi; }
    [[nodiscard]] double radius() const { return std::pow(1 + epsilon, exponent() - 1) / std::pow(2, exponent()); }
    [[nodiscard]] double lift_coefficient() const { return 8 * pi * radius() * std::sin(incidence); }

    [[nodiscard]] Complex point(double angle) const {
        const Complex f = std::polar(1.0, angle);
        return 1.0 + radius() * (f - 1.0) * std::pow((f - 1.0) / (f - epsilon), exponent() - 1);
    }

    /// At the point of the section that is nearest to `place`.
    [[nodiscard]] double pressure_coefficient(Complex place) const {
        double angle = 0;
        for (double reach = pi; reach > 1e-9; reach /= 50) {
            const double middle = angle;
            for (int i = -200; i <= 200; ++i) {
                const double next = middle + reach * i / 200;
                if (std::abs(point(next) - place) < std::abs(point(angle) - place)) angle = next;
            }
        }
        const double stretch = std::abs(point(angle + 1e-6) - point(angle - 1e-6)) / (2e-6 * radius());
        return 1 - std::pow(2 * (std::sin(angle - incidence) + std::sin(incidence)) / stretch, 2);
    }
};

}  // namespace finwake::test
