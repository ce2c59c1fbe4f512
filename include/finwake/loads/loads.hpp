#pragma once

#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/loads/diagnostics.hpp"
#include "finwake/viscous/strip.hpp"

namespace finwake {

/// What the fluid does to a body. With `Symmetry::mirror`, that is both halves. Moments are about the body's origin.
struct Loads {
    Vec3 inviscid_force = Vec3::Zero();   ///< N, by the method's route.
    Vec3 inviscid_moment = Vec3::Zero();  ///< N m
    Vec3 viscous_force = Vec3::Zero();    ///< N: skin friction, form and cross-flow drag.
    Vec3 viscous_moment = Vec3::Zero();   ///< N m
    Vec3 friction_force = Vec3::Zero();   ///< N: the skin friction alone.
    Vec3 pressure_force = Vec3::Zero();   ///< N: the inviscid force as the sum of the panels' pressures gives it.
    Diagnostics diagnostics{};            ///< Signs that the loads are not to be trusted.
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

/// Adds loads that are taken about the same point.
void accumulate(Loads& sum, const Loads& part, double weight = 1);

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/loads/loads.ipp"
#endif
