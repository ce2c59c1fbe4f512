#pragma once

#include <array>

#include "finwake/kernels/direct/gauss_rule.hpp"
#include "finwake/kernels/direct/point_packs.hpp"
#include "finwake/kernels/elements.hpp"

namespace finwake::detail {

/// ∫ ds/(r³ + δ³) from `from` to `to` along a line that passes at √`miss_squared`, however long the interval is.
/// The variable t = tan(θ/2), with s = √(miss² + δ²) tan θ, makes the integrand mild; it is split at the nearest point.
inline Batch<double> long_cubic_core_integral(const Batch<double>& from, const Batch<double>& to,
                                              const Batch<double>& miss_squared, double core) {
    using B = Batch<double>;
    const B unit_squared = miss_squared + B(core * core);
    const B unit = lane_sqrt(unit_squared);
    const auto mapped = [&](const B& s) { return s / (unit + lane_sqrt(mul_add(s, s, unit_squared))); };
    const B first = mapped(from);
    const B last = mapped(to);
    const std::array<B, 3> bounds{first, lane_min(lane_max(B(0.0), first), last), last};
    const GaussRule& rule = gauss_rule(most_gauss_points);
    B sum(0.0);
    for (std::size_t part = 0; part < 2; ++part) {
        const B half = B(0.5) * (bounds[part + 1] - bounds[part]);
        for (std::size_t k = 0; k < most_gauss_points; ++k) {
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

/// Adds the velocity of one segment with the paper's core r³ + δ³, by Gauss quadrature with `nodes` points.
/// More than `most_gauss_points` selects the rule for long segments, which needs double precision.
template <class Real>
void add_cubic_core_segment(const VortexSegment& segment, double core, std::size_t nodes, const PointRun<Real>& run) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    const Vec3 edge = (segment.end - segment.start) * run.scale;
    const double half = edge.norm() / 2;
    const B3 tangent = B3::all(Vec3(edge / (2 * half)));
    const B3 middle = B3::all(Vec3(run.local(segment.start) + edge / 2));
    const B core_cubed(static_cast<Real>(core * run.scale * square(core * run.scale)));
    const B strength(static_cast<Real>(segment.circulation * run.scale / (4 * pi)));
    const bool is_long = nodes > most_gauss_points;
    const GaussRule& rule = gauss_rule(is_long ? 0 : nodes);
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const B3 offset = run.batch(i) - middle;
        const B3 cross = tangent.cross(offset);
        const B miss_squared = cross.dot(cross);
        const B along = tangent.dot(offset);
        B integral(Real{0});
        if (!is_long) {
            for (std::size_t k = 0; k < nodes; ++k) {
                const B s = along - B(static_cast<Real>(half * rule.nodes[k]));
                const B r_squared = mul_add(s, s, miss_squared);
                integral +=
                    B(static_cast<Real>(half * rule.weights[k])) / mul_add(r_squared, lane_sqrt(r_squared), core_cubed);
            }
        } else if constexpr (!is_single<Real>) {
            integral = long_cubic_core_integral(along - B(half), along + B(half), miss_squared, core);
        }
        const B factor = strength * integral;
        run.add(i, B3{factor * cross.x, factor * cross.y, factor * cross.z});
    }
}

}  // namespace finwake::detail
