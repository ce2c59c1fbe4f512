#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "finwake/dynamics/coupling.hpp"
#include "finwake/dynamics/extra_forces.hpp"

namespace finwake {

/// The six directions of motion, along and about the fluid's axes x, y and z.
enum class Freedom {
    surge,  ///< Along x.
    sway,   ///< Along y.
    heave,  ///< Along z.
    roll,   ///< About x.
    pitch,  ///< About y.
    yaw     ///< About z.
};

/// A linear spring and damper in one direction.
struct Spring {
    Freedom direction = Freedom::heave;  ///< It must be free.
    double stiffness = 0;                ///< N/m or N m/rad
    double damping = 0;                  ///< N s/m or N m s/rad
    std::optional<double> slack{};       ///< m or rad, where the spring has no force. By default, at the start.
};

namespace detail {
class DeformingMass;
class MomentumBalance;
}  // namespace detail

/// A body that is free in any of six directions. The others keep their starting velocity or are `driven`, so a sprung
/// foil can be towed. The momentum of its own deformation is counted: in a vacuum, its centre of mass would stay on
/// course.
struct FreeBody {
    double mass = 0;  ///< kg, of all whose loads are reported.
    /// The directions that are free. With a symmetry, only surge, heave and pitch can be.
    std::vector<Freedom> free{Freedom::surge, Freedom::sway,  Freedom::heave,
                              Freedom::roll,  Freedom::pitch, Freedom::yaw};
    Vec3 pivot = Vec3::Zero();               ///< m: the point of the frame that the directions and moments refer to.
    std::optional<Vec3> centre_of_mass{};    ///< m, at rest. By default, that of a uniform density.
    std::optional<Mat3> inertia{};           ///< kg m², at rest, about the centre of mass. By default, likewise.
    Vec3 position = Vec3::Zero();            ///< m, at the start.
    Vec3 rotation = Vec3::Zero();            ///< rad, axis times angle, at the start.
    Vec3 velocity = Vec3::Zero();            ///< m/s, at the start. Forward is -x.
    Vec3 angular_velocity = Vec3::Zero();    ///< rad/s, at the start.
    Vec3 gravity = Vec3::Zero();             ///< m/s². It gives both weight and buoyancy.
    std::vector<Spring> springs{};           ///< Springs and dampers on the free directions.
    std::vector<ExtraForce> extra_forces{};  ///< Loads that the panels do not see, such as a `DragLaw`.

    /// The velocities (m/s, rad/s) at a time (s), of which those of the directions that are not free are imposed.
    std::function<Vec6(double)> driven{};

    /// Asks the simulation for `CouplingStep::shape`.
    static constexpr bool uses_mass_moments = true;

    /// The state at t = 0.
    [[nodiscard]] BodyState start(const CouplingStep& step) const;

    /// A first state for the end of a step.
    [[nodiscard]] BodyState predict(const CouplingStep& step) const;

    /// A better state, given the loads on a trial.
    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial, const Loads& loads) const;

private:
    using Model = detail::DeformingMass;

    [[nodiscard]] Vec6 free_mask() const;

    [[nodiscard]] detail::MomentumBalance balance(const Model& model, const CouplingStep& step) const;

    [[nodiscard]] Vec6 imposed(double time, const Vec6& otherwise) const;

    void check(Symmetry symmetry) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/free_body.ipp"
#endif
