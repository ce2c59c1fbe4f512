#pragma once

#include <algorithm>
#include <vector>

#include "finwake/core/vector.hpp"
#include "finwake/viscous/strip.hpp"

namespace finwake {

/// Signs that the model does not hold, or is not resolved.
struct Diagnostics {
    double separated_fraction = 0;  ///< The share of the surface on which the boundary layer has separated.
    double reversed_fraction = 0;   ///< The share of the trailing edge at which the flow comes from behind.
    double phase_step = 0;          ///< rad: how far the motion's phase moves in a step.
    double force_mismatch = 0;      ///< The two routes to the inviscid force differ by this share of the panel forces.
    double lumping_error = 0;

    /// Whether more than a twentieth of the surface has separated, so that attached flow is in doubt.
    [[nodiscard]] bool separated() const { return separated_fraction > 0.05; }
    /// Whether the Kutta condition is in doubt on more than a twentieth of the trailing edge.
    [[nodiscard]] bool reversed_flow() const { return reversed_fraction > 0.05; }
    /// Whether the motion has fewer than 20 steps a cycle.
    [[nodiscard]] bool coarse_step() const { return phase_step > 2 * std::numbers::pi / 19.5; }
};

/// What the fluid does to a body. With `Symmetry::mirror`, that is both halves. Moments are about the body's origin.
struct Loads {
    Vec3 inviscid_force = Vec3::Zero();   ///< N, by the method's route.
    Vec3 inviscid_moment = Vec3::Zero();  ///< N m
    Vec3 viscous_force = Vec3::Zero();    ///< N: skin friction and form drag.
    Vec3 viscous_moment = Vec3::Zero();   ///< N m
    Vec3 friction_force = Vec3::Zero();   ///< N: the skin friction alone.
    Vec3 pressure_force = Vec3::Zero();   ///< N: the inviscid force as the sum of the panels' pressures gives it.
    Diagnostics diagnostics{};            ///< See `Diagnostics`.
};

/// The flow on one surface. The arrays cover the panelled part alone.
struct SurfaceFlow {
    Loads loads{};                        ///< The totals.
    std::vector<double> potential{};      ///< m²/s, on each panel: the disturbance's potential.
    std::vector<double> pressure{};       ///< Pa, on each panel, above the still fluid's.
    std::vector<Vec3> velocity{};         ///< m/s, on each panel: the outer flow relative to the surface.
    std::vector<LayerStation> layer{};    ///< On each panel: the boundary layer.
    std::vector<Vec3> inviscid_forces{};  ///< N, on each panel, at its collocation point. They sum to the totals.
    std::vector<Vec3> viscous_forces{};   ///< N, likewise.
    std::vector<Vec3> nodal_forces{};     ///< N, on each node: both kinds, with the same force, moment and power.
    std::vector<double> circulation{};    ///< m²/s, at each shedding edge.
    std::vector<double> pressure_jump{};  ///< Pa, at each shedding edge: upper panel less lower.
};

namespace detail {

inline Diagnostics worst_of(const Diagnostics& a, const Diagnostics& b) {
    return {std::max(a.separated_fraction, b.separated_fraction), std::max(a.reversed_fraction, b.reversed_fraction),
            std::max(a.phase_step, b.phase_step), std::max(a.force_mismatch, b.force_mismatch)};
}

/// Adds loads that are taken about the same point.
inline void accumulate(Loads& sum, const Loads& part, double weight = 1) {
    sum.inviscid_force += weight * part.inviscid_force;
    sum.inviscid_moment += weight * part.inviscid_moment;
    sum.viscous_force += weight * part.viscous_force;
    sum.viscous_moment += weight * part.viscous_moment;
    sum.friction_force += weight * part.friction_force;
    sum.pressure_force += weight * part.pressure_force;
    sum.diagnostics = worst_of(sum.diagnostics, part.diagnostics);
}

template <class Archive>
void archive_loads(Archive& stored, Loads& loads) {
    Diagnostics& signs = loads.diagnostics;
    stored(loads.inviscid_force, loads.inviscid_moment, loads.viscous_force, loads.viscous_moment, loads.friction_force,
           loads.pressure_force, signs.separated_fraction, signs.reversed_fraction, signs.phase_step,
           signs.force_mismatch);
}

}  // namespace detail
}  // namespace finwake
