#pragma once

#include "finwake/loads/pressure.hpp"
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

/// The weights of a condition that is linear in the members of an `EdgeFlow`.
struct KuttaWeights {
    double offset, per_strength, per_potential, per_pressure;
};

template <Shedding S>
KuttaWeights weights_of(const S& shedding, double outflow, double time_step, double to_tip) {
    const auto residual = [&](double strength, double potential_jump, double pressure_jump) -> double {
        return shedding.residual(EdgeFlow{strength, potential_jump, pressure_jump, outflow, time_step, to_tip});
    };
    const double offset = residual(0, 0, 0);
    return {offset, residual(1, 0, 0) - offset, residual(0, 1, 0) - offset, residual(0, 0, 1) - offset};
}

inline void add_potential_jump(const SurfaceState& state, const TrailingEdge& edge, double gain, KuttaRow& row) {
    row.add(state, edge.upper, gain, gain * step_into_line(state.surface, edge, edge.upper));
    row.add(state, edge.lower, -gain, -gain * step_into_line(state.surface, edge, edge.lower));
}

/// m²/s: by how much the circulation shed at edge `e` exceeds that of the explicit condition.
inline double excess_circulation(const SurfaceState& state, std::size_t e, const Level& level) {
    KuttaRow jump;
    add_potential_jump(state, state.topology().trailing_edges[e], 1, jump);
    return level.shed[e] - jump.apply(level.doublet);
}

/// A condition on pressure is unstable once the newest vortex is much nearer to the edge than the last collocation
/// points are. There the jump in pressure only drives the rate of the excess circulation. This is the jump's share.
inline double pressure_share(const SurfaceState& state, const TrailingEdge& edge) {
    constexpr double least_share = 1.0 / 3;
    const Vec3& node = state.shape.nodes[state.topology().trailing_nodes[edge.first]];
    const Vec3 points = (state.shape.centres[edge.upper] + state.shape.centres[edge.lower]) / 2;
    const double reach = (state.near.elements[edge.first] + state.near.elements[edge.second]).norm() / 2 /
                         std::abs((node - points).dot(outward_normal(state, edge)));
    return std::clamp(reach, least_share, 1.0);
}

/// Whether a solve is of a new step, or of the newest in the history with a respaced wake. The second has no rates, so
/// a condition on pressure keeps the excess circulation that it had found.
enum class Solving { new_step, last_step_again };

inline KuttaWeights steadied(const KuttaWeights& weights, const SurfacePressure& pressure, std::size_t e,
                             double time_step, Solving solving) {
    if (weights.per_pressure == 0) return weights;
    const SurfaceState& state = pressure.state;
    const double excess = excess_circulation(state, e, pressure.history[0]);
    if (solving == Solving::last_step_again) return {-excess, 1, -1, 0};
    const double share = pressure_share(state, state.topology().trailing_edges[e]);
    const double per_excess = -(1 - share) * weights.per_pressure / time_step;
    // Before the first step, the flow goes round the edge and obeys no condition.
    const double earlier_excess = state.near.first_row > 0 ? excess : 0;
    return {weights.offset - per_excess * earlier_excess, weights.per_strength + per_excess,
            weights.per_potential - per_excess, share * weights.per_pressure};
}

/// Returns whether the condition depends on the flow, and so needs further passes. The first pass is for no outflow,
/// and its solution tells the outflow for the others.
template <Shedding S>
bool linearise_kutta(const S& shedding, const SurfacePressure& pressure, double time_step, Solving solving, int pass,
                     std::vector<KuttaRow>& rows) {
    const SurfaceState& state = pressure.state;
    rows.resize(state.edge_count());
    bool depends = false;
    for (std::size_t e = 0; e < rows.size(); ++e) {
        const TrailingEdge& edge = state.topology().trailing_edges[e];
        KuttaRow& row = rows[e];
        if (pass < 2) row.outflow = pass == 0 ? 0 : outflow_cosine(pressure, edge);
        const double to_tip = tip_distance(state, edge);
        const KuttaWeights weights =
            steadied(weights_of(shedding, row.outflow, time_step, to_tip), pressure, e, time_step, solving);

        row.terms.clear();
        row.shed_weight = weights.per_strength;
        add_potential_jump(state, edge, weights.per_potential, row);
        row.residual = weights.offset + row.shed_weight * state.now.shed[e] + row.apply(state.now.doublet);
        if (weights.per_pressure != 0) add_pressure_jump(pressure, edge, weights.per_pressure, pass, row);
        depends = depends || weights.per_pressure != 0 ||
                  shedding.residual(EdgeFlow{1, 2, 3, 1, time_step, to_tip}) !=
                      shedding.residual(EdgeFlow{1, 2, 3, 0, time_step, to_tip});
    }
    return depends;
}

}  // namespace finwake::detail
