#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "finwake/core/vector.hpp"
#include "finwake/kernels/loops/data.hpp"

namespace finwake::detail {

FINWAKE_COLD inline GaussRule make_gauss_rule(std::size_t count) {
    GaussRule rule{.count = count};
    for (std::size_t i = 0; i < count; ++i) {
        double x = -std::cos(pi * (real(i) + 0.75) / (real(count) + 0.5));
        double slope = 1;
        for (int newton = 0; newton < 6; ++newton) {
            double lower = 1;
            double legendre = x;
            for (std::size_t n = 2; n <= count; ++n) {
                lower = (real(2 * n - 1) * x * legendre - real(n - 1) * lower) / real(n);
                std::swap(lower, legendre);
            }
            slope = real(count) * (lower - x * legendre) / (1 - x * x);
            x -= legendre / slope;
        }
        rule.nodes[i] = x;
        rule.weights[i] = 2 / ((1 - x * x) * slope * slope);
    }
    for (std::size_t i = 0; i < count; ++i) {
        rule.lagrange[i] = 1;
        for (std::size_t j = 0; j < count; ++j) rule.lagrange[i] /= j == i ? 1 : rule.nodes[i] - rule.nodes[j];
    }
    return rule;
}

FINWAKE_COLD FINWAKE_NOINLINE inline std::array<GaussRule, most_gauss_points + 1> make_gauss_rules() {
    std::array<GaussRule, most_gauss_points + 1> all;
    for (std::size_t n = 1; n < all.size(); ++n) all[n] = make_gauss_rule(n);
    return all;
}

inline const GaussRule& gauss_rule(std::size_t count) {
    static const auto rules = make_gauss_rules();
    return rules[count];
}

/// How many nodes an interval needs. For a function with a singularity at z half-widths from it, interpolation through
/// n nodes errs by about ρ^-n and quadrature by ρ^-2n, where ρ = z + √(z² + 1) (Bernstein's ellipse).
class NodeCounts {
public:
    NodeCounts() = default;

    FINWAKE_NOINLINE explicit NodeCounts(double error) {
        for (std::size_t n = 1; n < widest_.size(); ++n) widest_[n] = 1 / std::sinh(-std::log(error) / real(n));
    }

    /// The result may exceed `most_gauss_points`.
    [[nodiscard]] std::size_t to_interpolate(double half_width, double distance) const {
        std::size_t n = 1;
        while (n < widest_.size() && half_width > widest_[n] * distance) ++n;
        return n;
    }

    /// The result may exceed `most_gauss_points`.
    [[nodiscard]] std::size_t to_integrate(double half_width, double distance) const {
        return (to_interpolate(half_width, distance) + 1) / 2;
    }

private:
    std::array<double, 2 * most_gauss_points + 1> widest_{};
};

}  // namespace finwake::detail
