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
    Vec3 stream = Vec3::Zero();  // the mean flow past the edge, which the row holds fixed
    double outflow = 0;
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

/// The jump in pressure is the mean of the two sides' velocities times their difference, and its unsteady part. Near a
/// tip that quadratic may have no root, where Newton's method wanders. So each pass holds the mean fixed, keeps it
/// flowing off the edge, and after some passes stops changing it.
inline void add_pressure_jump(const SurfacePressure& pressure, const TrailingEdge& edge, double gain, int pass,
                              KuttaRow& row) {
    constexpr int following_passes = 8;
    const SurfaceState& state = pressure.state;
    const PanelFlow upper = pressure.at(edge.upper);
    const PanelFlow lower = pressure.at(edge.lower);
    const Vec3 mean = (upper.velocity + lower.velocity) / 2;
    if (pass <= following_passes) {
        const Vec3 outward = outward_normal(state, edge);
        const double least = 0.5 * row.stream.dot(outward);
        row.stream = pass <= 1 ? mean : mean + std::max(0.0, least - mean.dot(outward)) * outward;
    }
    row.residual += gain * (upper.pressure_over_density - lower.pressure_over_density +
                            (mean - row.stream).dot(upper.velocity - lower.velocity));
    for (const auto& [panel, weight] : {std::pair(edge.upper, -gain), std::pair(edge.lower, gain)}) {
        row.add(state, panel, weight * pressure.rate[0],
                weight * in_panel_coordinates(state.shape.frames[panel], row.stream));
    }
}

/// The lesser of the cosines that the undisturbed and the actual mean flow make with the edge's outward normal.
inline double outflow_cosine(const SurfacePressure& pressure, const TrailingEdge& edge) {
    const SurfaceState& state = pressure.state;
    const Vec3 outward = outward_normal(state, edge);
    return std::min(outward.dot((state.oncoming(edge.upper) + state.oncoming(edge.lower)).normalized()),
                    outward.dot((pressure.at(edge.upper).velocity + pressure.at(edge.lower).velocity).normalized()));
}

inline double tip_distance(const SurfaceState& state, const TrailingEdge& edge) {
    double distance = std::numeric_limits<double>::max();
    for (const std::size_t tip : state.topology().tips) {
        distance = std::min(distance, (state.shape.nodes[tip] - state.shape.centres[edge.upper]).norm() /
                                          state.mesh().reference_length);
    }
    return distance;
}

inline double reach_of_element(const SurfaceState& state, const TrailingEdge& edge) {
    const Vec3 outward = outward_normal(state, edge);
    const Vec3& node = state.shape.nodes[state.topology().trailing_nodes[edge.first]];
    const Vec3 points = (state.shape.centres[edge.upper] + state.shape.centres[edge.lower]) / 2;
    return (state.near.elements[edge.first] + state.near.elements[edge.second]).norm() / 2 /
           std::abs((node - points).dot(outward));
}

/// Returns whether the condition depends on the flow, and so needs further passes. The first pass is for no outflow,
/// and its solution tells the outflow for the others.
template <Shedding S>
bool linearise_kutta(const S& shedding, const SurfacePressure& pressure, double time_step, int pass,
                     std::vector<KuttaRow>& rows) {
    const SurfaceState& state = pressure.state;
    rows.resize(state.edge_count());
    bool depends = false;
    for (std::size_t e = 0; e < rows.size(); ++e) {
        const TrailingEdge& edge = state.topology().trailing_edges[e];
        KuttaRow& row = rows[e];
        if (pass < 2) row.outflow = pass == 0 ? 0 : outflow_cosine(pressure, edge);
        const double to_tip = tip_distance(state, edge);
        const double reach = reach_of_element(state, edge);
        const auto residual = [&](double strength, double potential_jump, double pressure_jump) -> double {
            return shedding.residual(
                EdgeFlow{strength, potential_jump, pressure_jump, row.outflow, time_step, to_tip, reach});
        };
        const double offset = residual(0, 0, 0);
        const double per_potential = residual(0, 1, 0) - offset;
        const double per_pressure = residual(0, 0, 1) - offset;

        row.terms.clear();
        row.shed_weight = residual(1, 0, 0) - offset;
        row.add(state, edge.upper, per_potential, per_potential * step_into_line(state.surface, edge, edge.upper));
        row.add(state, edge.lower, -per_potential, -per_potential * step_into_line(state.surface, edge, edge.lower));
        row.residual = offset + row.shed_weight * state.now.shed[e] + row.apply(state.now.doublet);
        if (per_pressure != 0) add_pressure_jump(pressure, edge, per_pressure, pass, row);
        depends = depends || per_pressure != 0 ||
                  shedding.residual(EdgeFlow{1, 2, 3, 1, time_step, to_tip, reach}) !=
                      shedding.residual(EdgeFlow{1, 2, 3, 0, time_step, to_tip, reach});
    }
    return depends;
}

}  // namespace finwake::detail
