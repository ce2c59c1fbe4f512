#pragma once

#include <array>
#include <cmath>

#include "finwake/kernels/loops/charge_sums.hpp"
#include "finwake/kernels/loops/table.hpp"

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// ∫ ds/(r³ + δ³) from `from` to `to` along a line that passes at √`miss_squared`, however long the interval is.
/// The variable t = tan(θ/2), with s = √(miss² + δ²) tan θ, makes the integrand mild; it is split at the nearest point.
inline Batch<double> long_cubic_core_integral(const Batch<double>& from, const Batch<double>& to,
                                              const Batch<double>& miss_squared, double core, const GaussRule& rule) {
    using B = Batch<double>;
    const B unit_squared = miss_squared + B(core * core);
    const B unit = lane_sqrt(unit_squared);
    const auto mapped = [&](const B& s) { return s / (unit + lane_sqrt(mul_add(s, s, unit_squared))); };
    const B first = mapped(from);
    const B last = mapped(to);
    const std::array<B, 3> bounds{first, lane_min(lane_max(B(0.0), first), last), last};
    B sum(0.0);
    for (std::size_t part = 0; part < 2; ++part) {
        const B half = B(0.5) * (bounds[part + 1] - bounds[part]);
        for (std::size_t k = 0; k < rule.count; ++k) {
            const B t = mul_add(half, B(1 + rule.nodes[k]), bounds[part]);
            const B shrink = B(1.0) - t * t;  // s = 2 unit t/shrink
            const B r_squared = mul_add(B(4.0) * unit_squared, t * t, miss_squared * shrink * shrink);
            const B cored = B(core) * shrink;
            sum += half * B(rule.weights[k]) * shrink * (B(2.0) - shrink) /
                   mul_add(r_squared, lane_sqrt(r_squared), cored * cored * cored);
        }
    }
    return B(2.0) * unit * sum;
}

/// Adds the velocity of the segment in lane `j` with the paper's core r³ + δ³, by Gauss quadrature. The rule for a long
/// segment needs double precision.
template <class Real, bool is_long = false>
FINWAKE_NOINLINE void add_cubic_core_segment(const SegmentPack& pack, std::size_t j, double core, const GaussRule& rule,
                                             const PointRun<Real>& run) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    Triple edge{};
    Triple centre{};
    for (std::size_t k = 0; k < 3; ++k) {
        edge[k] = (pack.end[k][j] - pack.start[k][j]) * run.scale;
        centre[k] = (pack.start[k][j] - run.origin[k]) * run.scale + edge[k] / 2;
    }
    const double half = std::sqrt(edge[0] * edge[0] + edge[1] * edge[1] + edge[2] * edge[2]) / 2;
    const B3 tangent = B3::all(Triple{edge[0] / (2 * half), edge[1] / (2 * half), edge[2] / (2 * half)});
    const B3 middle = B3::all(centre);
    const double own_core = core * run.scale;
    const B core_cubed(static_cast<Real>(own_core * own_core * own_core));
    const B strength(static_cast<Real>(pack.circulation[j] * run.scale * per_sphere));
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const B3 offset = batch_at(run, i) - middle;
        const B3 cross = tangent.cross(offset);
        const B miss_squared = cross.dot(cross);
        const B along = tangent.dot(offset);
        B integral(Real{0});
        if constexpr (is_long) {
            integral = long_cubic_core_integral(along - B(half), along + B(half), miss_squared, core, rule);
        } else {
            for (std::size_t k = 0; k < rule.count; ++k) {
                const B s = along - B(static_cast<Real>(half * rule.nodes[k]));
                const B r_squared = mul_add(s, s, miss_squared);
                integral +=
                    B(static_cast<Real>(half * rule.weights[k])) / mul_add(r_squared, lane_sqrt(r_squared), core_cubed);
            }
        }
        add_at(run, i, cross * (strength * integral));
    }
}

inline constexpr CubicLoops own_cubic_loops{add_cubic_core_segment<float>, add_cubic_core_segment<double>,
                                            add_cubic_core_segment<double, true>, add_charges<Law::cubic_vortex, float>,
                                            add_charges<Law::cubic_vortex, double>};

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
