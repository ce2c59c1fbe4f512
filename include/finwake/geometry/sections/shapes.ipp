#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <string>
#include <utility>

#include "finwake/geometry/sections/shapes.hpp"
#include "finwake/geometry/sections/spacing.hpp"

namespace finwake {
namespace detail {

inline void require_fraction(std::string_view quantity, double value) {
    if (!(value > 0 && value < 1)) fail(quantity, " is ", value, "; it must be above 0 and below 1");
}

struct MeanLinePoint {
    double height = 0;
    double slope = 0;
};

/// The NACA thickness, laid off normal to a mean line (Abbott & von Doenhoff, chapter 6).
template <class MeanLine>
FINWAKE_COLD Section naca_section(std::string name, double thickness, MeanLine mean_line) {
    require_fraction("the section's thickness", thickness);
    return Section(std::move(name), [=](double s) -> Vec2 {
        const double x = cosine_spaced(s);
        // The last coefficient is 0.1036 and not 0.1015, which closes the trailing edge.
        const double half =
            5 * thickness * (0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
        const MeanLinePoint mean = mean_line(x);
        return Vec2(x, mean.height) + (s < 0 ? -half : half) * Vec2(-mean.slope, 1).normalized();
    });
}

FINWAKE_COLD inline Section naca4_section(std::string name, const Naca4& shape) {
    require_finite("the section's camber", shape.camber);
    if (shape.camber != 0) require_fraction("the section's camber position", shape.camber_position);
    return naca_section(std::move(name), shape.thickness, [shape](double x) -> MeanLinePoint {
        if (shape.camber == 0) return {};
        const double from_crest = x - shape.camber_position;
        const double bend = shape.camber / square(from_crest < 0 ? shape.camber_position : 1 - shape.camber_position);
        return {shape.camber - bend * square(from_crest), -2 * bend * from_crest};
    });
}

/// The digits of "NACA 0012", "naca-0012" or "0012"; `fewest` to `most` of them.
FINWAKE_COLD inline std::string naca_digits(std::string_view name, std::size_t fewest, std::size_t most) {
    std::string text;
    for (const char c : name) {
        if (c == ' ' || c == '\t' || c == '_' || (c == '-' && text == "naca")) continue;
        text += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    if (text.starts_with("naca")) text.erase(0, 4);
    if (text.size() < fewest || text.size() > most || text.find_first_not_of("0123456789") != std::string::npos) {
        fail("the NACA name is \"", name, "\"; it must have ", fewest, most > fewest ? join(" or ", most) : "",
             " digits, as in \"NACA ", fewest == 4 ? "2412" : "23012", "\". Read other families with read_section");
    }
    return text;
}

FINWAKE_COLD inline double naca_thickness(const std::string& digits) {
    return std::stoi(digits.substr(digits.size() - 2)) / 100.0;
}

/// Two cubics that meet at `joint`; the rear one is straight unless the line is reflexed.
struct Naca5MeanLine {
    double joint = 0;
    double scale = 0;
    double reflex = 0;

    MeanLinePoint operator()(double x) const {
        const double weight = x < joint ? 1 : reflex;
        const double nose = std::pow(joint, 3);
        const double fall = reflex * std::pow(1 - joint, 3) + nose;
        return {scale / 6 * (weight * std::pow(x - joint, 3) - fall * x + nose),
                scale / 6 * (3 * weight * square(x - joint) - fall)};
    }
};

}  // namespace detail

FINWAKE_COLD FINWAKE_INLINE Section naca4(const Naca4& shape) {
    return detail::naca4_section(detail::join("NACA 4-digit, thickness ", shape.thickness, ", camber ", shape.camber),
                                 shape);
}

FINWAKE_COLD FINWAKE_INLINE Section naca4(std::string_view name) {
    const std::string digits = detail::naca_digits(name, 4, 4);
    return detail::naca4_section("NACA " + digits, {.thickness = detail::naca_thickness(digits),
                                                    .camber = (digits[0] - '0') / 100.0,
                                                    .camber_position = (digits[1] - '0') / 10.0});
}

FINWAKE_COLD FINWAKE_INLINE Section naca5(std::string_view name) {
    // Jacobs & Pinkerton's mean lines (NACA Report 537), for a design lift coefficient of 0.3.
    static constexpr std::array<std::pair<std::string_view, detail::Naca5MeanLine>, 9> mean_lines{{
        {"10", {0.0580, 361.4, 0}},
        {"20", {0.1260, 51.64, 0}},
        {"30", {0.2025, 15.957, 0}},
        {"40", {0.2900, 6.643, 0}},
        {"50", {0.3910, 3.230, 0}},
        {"21", {0.1300, 51.99, 0.000764}},
        {"31", {0.2170, 15.793, 0.00677}},
        {"41", {0.3180, 6.520, 0.0303}},
        {"51", {0.4410, 3.191, 0.1355}},
    }};
    const std::string digits = detail::naca_digits(name, 5, 5);
    for (auto [code, mean_line] : mean_lines) {
        if (code != digits.substr(1, 2)) continue;
        mean_line.scale *= (digits[0] - '0') / 2.0;
        return detail::naca_section("NACA " + digits, detail::naca_thickness(digits), mean_line);
    }
    detail::fail("the second and third digits of NACA ", digits, " are ", digits.substr(1, 2),
                 "; they must be 10, 20, 30, 40 or 50, or 21, 31, 41 or 51 for a reflexed mean line");
}

FINWAKE_COLD FINWAKE_INLINE Section naca(std::string_view name) {
    return detail::naca_digits(name, 4, 5).size() == 4 ? naca4(name) : naca5(name);
}

FINWAKE_COLD FINWAKE_INLINE Section van_de_vooren(const VanDeVooren& shape) {
    detail::require_fraction("the van de Vooren section's epsilon", shape.epsilon);
    if (!(shape.trailing_edge_angle >= 0 && shape.trailing_edge_angle <= detail::pi / 2)) {
        detail::fail("the trailing-edge angle is ", shape.trailing_edge_angle, " rad; it must be from 0 to pi/2");
    }
    const double exponent = 2 - shape.trailing_edge_angle / detail::pi;
    const double radius = std::pow(1 + shape.epsilon, exponent - 1) / std::pow(2, exponent);
    const auto map = [=](double theta) {
        const std::complex<double> f = std::polar(1.0, theta);
        return 1.0 + radius * (f - 1.0) * std::pow((f - 1.0) / (f - shape.epsilon), exponent - 1);
    };
    return {"van de Vooren", [map](double s) -> Vec2 {
                if (s == 0) return Vec2::Zero();
                const double x = detail::cosine_spaced(s);
                const double theta = detail::bisect(0, detail::pi, [&](double at) { return map(at).real() > x; });
                return {x, std::copysign(map(theta).imag(), s)};
            }};
}

FINWAKE_COLD FINWAKE_INLINE Section teardrop(double thickness) {
    detail::require_fraction("the teardrop's thickness", thickness);
    const double radius = thickness / 2;
    const double half_angle = std::asin(radius / (1 - radius));
    return {"teardrop", [=](double s) -> Vec2 {
                const double x = detail::cosine_spaced(s);
                const bool on_nose = x < radius * (1 + std::sin(half_angle));
                return {x, std::copysign(on_nose ? std::sqrt(x * (thickness - x)) : (1 - x) * std::tan(half_angle), s)};
            }};
}

}  // namespace finwake
