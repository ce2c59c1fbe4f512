#pragma once

#include "finwake/flow/pressure.hpp"
#include "finwake/wake/shedding.hpp"

namespace finwake::detail {

/// One edge's Kutta condition, linearised about the present solution.
struct KuttaRow {
    struct Term {
        std::size_t panel;
        double weight;
    };

    double residual = 0;
    double shed_weight = 0;
    std::vector<Term> terms;

    /// The doublets' part of the row. `doublet` is indexed by panel.
    template <class Values>
    [[nodiscard]] double apply(const Values& doublet) const {
        double sum = 0;
        for (const Term& term : terms) sum += term.weight * doublet[term.panel];
        return sum;
    }

    /// Adds value × φ + way · ∇φ on a panel.
    void add(const SurfaceState& state, std::size_t panel, double value, const Vec2& way) {
        terms.push_back({panel, value});
        if (way.isZero(0)) return;
        for (const StencilTerm& term : state.surface.data().stencils[panel]) {
            terms.push_back({term.panel, term.du * way.x() + term.dv * way.y()});
        }
    }
};

inline Vec2 in_panel_coordinates(const PanelFrame& frame, const Vec3& way) {
    return {frame.gradient_u.dot(way), frame.gradient_v.dot(way)};
}

/// The step along a trailing edge that puts a panel's collocation point straight upstream of the edge's middle. Without
/// it, triangles on the two sides would compare potentials at different places on the span.
inline Vec2 step_into_line(const Surface& surface, const TrailingEdge& edge, std::size_t panel) {
    const SurfaceData& rest = surface.data();
    if (rest.mesh.panels[panel].gradient == GradientRule::index_space) return Vec2::Zero();
    const Vec3& first = rest.mesh.nodes[rest.topology.trailing_nodes[edge.first]];
    const Vec3 along = rest.mesh.nodes[rest.topology.trailing_nodes[edge.second]] - first;
    const PanelFrame& frame = rest.frames[panel];
    const Vec3 spanwise = frame.normal.cross(Vec3::UnitX());
    if (std::abs(along.dot(spanwise)) < 0.3 * along.norm()) return Vec2::Zero();
    const double share = (first + edge.midpoint * along - frame.centre).dot(spanwise) / along.dot(spanwise);
    return in_panel_coordinates(frame, share * along);
}

inline double outflow_cosine(const SurfaceState& state, const TrailingEdge& edge) {
    const auto& columns = state.topology().trailing_nodes;
    const Vec3 along = (state.shape.nodes[columns[edge.second]] - state.shape.nodes[columns[edge.first]]).normalized();
    const Vec3 bisector = state.near.bisectors[edge.first] + state.near.bisectors[edge.second];
    const Vec3 outward = (bisector - bisector.dot(along) * along).normalized();
    return outward.dot((state.oncoming(edge.upper) + state.oncoming(edge.lower)).normalized());
}

template <Shedding S>
void linearise_kutta(const S& shedding, const SurfacePressure& pressure, double time_step,
                     std::vector<KuttaRow>& rows) {
    const SurfaceState& state = pressure.state;
    rows.resize(state.edge_count());
    for (std::size_t e = 0; e < rows.size(); ++e) {
        const TrailingEdge& edge = state.topology().trailing_edges[e];
        const double outflow = outflow_cosine(state, edge);
        const auto residual = [&](double strength, double potential_jump, double pressure_jump) -> double {
            return shedding.residual(EdgeFlow{strength, potential_jump, pressure_jump, outflow, time_step});
        };
        const double offset = residual(0, 0, 0);
        const double per_potential = residual(0, 1, 0) - offset;
        const double per_pressure = residual(0, 0, 1) - offset;

        KuttaRow& row = rows[e];
        row.terms.clear();
        row.shed_weight = residual(1, 0, 0) - offset;
        row.add(state, edge.upper, per_potential, per_potential * step_into_line(state.surface, edge, edge.upper));
        row.add(state, edge.lower, -per_potential, -per_potential * step_into_line(state.surface, edge, edge.lower));
        row.residual = offset + row.shed_weight * state.now.shed[e] + row.apply(state.now.doublet);
        if (per_pressure == 0) continue;
        for (const auto& [panel, gain] : {std::pair(edge.upper, per_pressure), std::pair(edge.lower, -per_pressure)}) {
            const PanelFlow flow = pressure.at(panel);
            row.residual += gain * flow.pressure_over_density;
            row.add(state, panel, -gain * pressure.rate[0],
                    -gain * in_panel_coordinates(state.shape.frames[panel], flow.velocity));
        }
    }
}

}  // namespace finwake::detail
