#pragma once

#include <span>
#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/flow/any_method.hpp"
#include "finwake/flow/field.hpp"
#include "finwake/geometry/surface.hpp"
#include "finwake/loads/loads.hpp"
#include "finwake/scene/settings.hpp"
#include "finwake/scene/surface_motion.hpp"
#include "finwake/wake/vortex_particle.hpp"

namespace finwake {

namespace detail {
class FlowTrials;
}

/// The members of a `FlowSolver`, which do not depend on its method. Take one by reference to accept them all.
///
/// While a trial is open, every query is about it; otherwise about the last committed step. A call that throws drops
/// the trial and changes nothing else. The step itself is `detail::Stepper`, in flow/stepper.hpp.
class FlowSolverBase {
public:
    /// Opens a trial: solves the flow `time_step` (s) after the last committed step, with one motion for each surface.
    void solve(double time_step, std::span<const SurfaceMotion> motions);
    /// Makes the open trial the last step: its wake is shed, lumped and set moving.
    void commit();
    /// Forgets the open trial, if there is one.
    void drop();

    /// s, at the end of the open trial or of the last step.
    [[nodiscard]] double time() const;
    /// The settings it was made with.
    [[nodiscard]] const Settings& settings() const;
    /// The number of surfaces.
    [[nodiscard]] std::size_t surface_count() const;
    /// A surface at rest, with the method's collocation points.
    [[nodiscard]] const Surface& surface(std::size_t index = 0) const;
    /// Loads, pressures and boundary layer of a surface. Before the first step, loads and pressures are zero.
    [[nodiscard]] const SurfaceFlow& flow(std::size_t index = 0) const;
    /// Where a surface's nodes are, in m.
    [[nodiscard]] std::vector<Vec3> nodes(std::size_t index = 0) const;
    /// A copy of a surface's wake.
    [[nodiscard]] Wake wake(std::size_t index = 0) const;
    /// The vortex particles that a surface has shed: its separated flow, and the part of its wake that has aged.
    [[nodiscard]] std::vector<VortexParticle> particles(std::size_t index = 0) const;
    /// A copy of the whole flow, to ask for its velocity anywhere.
    [[nodiscard]] FlowField field() const;

    /// The added mass (kg, kg m, kg m²) of the listed surfaces moving rigidly together while the others stand, about
    /// the origin of the first. With a symmetry, sway, roll and yaw are not possible, and their rows and columns are
    /// zero.
    [[nodiscard]] Mat6 added_mass(const std::vector<std::size_t>& moving = {0});

    /// m²/s: the potential on each panel, of one surface after another, if they moved with these normal velocities
    /// (m/s) through still fluid, without circulation. It gives the added mass of any deformation.
    [[nodiscard]] std::vector<double> potentials(std::span<const double> normal_velocities);

    /// Writes or reads the last committed step, for checkpoints. If reading throws, this solver must not be used again.
    void archive(Archive& stored);
    /// After `archive`, the same for what steers the iterations. Without it, later steps agree only to the tolerance.
    void archive_caches(Archive& stored);

    /// For the library's own use.
    detail::FlowTrials& trials() { return *trials_; }

protected:
    FlowSolverBase(const detail::AnyMethod& method, const std::vector<Surface>& surfaces, const Settings& settings,
                   std::span<const SurfaceMotion> motions);

private:
    [[nodiscard]] std::size_t checked(std::size_t index) const;

    detail::Cloned<detail::FlowTrials> trials_;
};

/// The flow round a list of surfaces, for a host that owns the clock and moves the nodes. It knows nothing of
/// kinematics or dynamics.
///
///     FlowSolver flow({wing.surface()}, settings, motions);  // the state at the start
///     flow.solve(time_step, motions);                        // a trial, as often as needed
///     const Loads& loads = flow.flow().loads;
///     flow.commit();                                         // or drop()
template <Method M = DefaultMethod>
class FlowSolver : public FlowSolverBase {
public:
    /// Starts the flow suddenly at t = 0: the surfaces move as `motions` say, and have no circulation yet.
    FlowSolver(const std::vector<Surface>& surfaces, const Settings& settings, std::span<const SurfaceMotion> motions,
               const M& method = {})
        : FlowSolverBase(detail::any_method(method), surfaces, settings, motions) {}

    /// For the library's own use. `method` was made from an `M`.
    FlowSolver(const detail::AnyMethod& method, const std::vector<Surface>& surfaces, const Settings& settings,
               std::span<const SurfaceMotion> motions)
        : FlowSolverBase(method, surfaces, settings, motions) {}
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/flow/flow_solver.ipp"
#endif
