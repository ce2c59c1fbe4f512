#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "finwake/dynamics/extra_forces.hpp"
#include "finwake/dynamics/momentum_balance.hpp"

namespace finwake {

/// The six directions of motion, along and about the fluid's axes x, y and z.
enum class Freedom { surge, sway, heave, roll, pitch, yaw };

/// A linear spring and damper in one direction.
struct Spring {
    Freedom direction = Freedom::heave;  ///< It must be free.
    double stiffness = 0;                ///< N/m or N m/rad
    double damping = 0;                  ///< N s/m or N m s/rad
    std::optional<double> slack{};       ///< m or rad, where the spring has no force. By default, at the start.
};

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
    std::vector<Spring> springs{};           ///< See `Spring`.
    std::vector<ExtraForce> extra_forces{};  ///< See `ExtraForce`.

    /// The velocities (m/s, rad/s) at a time (s), of which those of the directions that are not free are imposed.
    std::function<Vec6(double)> driven{};

    /// Asks the simulation for `CouplingStep::shape`.
    static constexpr bool uses_mass_moments = true;

    /// The state at t = 0.
    [[nodiscard]] BodyState start(const CouplingStep& step) const {
        check(step.symmetry);
        const Vec6 given = detail::stacked(velocity, angular_velocity);
        const Vec6 both = imposed(0, given) + free_mask().cwiseProduct(given - imposed(0, given));
        return balance(Model(*this, step), step)
            .completed({0, position, detail::rotation_by(rotation), both.head<3>(), both.tail<3>()});
    }

    /// A first state for the end of a step.
    [[nodiscard]] BodyState predict(const CouplingStep& step) const {
        return balance(Model(*this, step), step).predict();
    }

    /// A better state, given the loads on a trial.
    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial, const Loads& loads) const {
        return balance(Model(*this, step), step).correct(trial, loads);
    }

private:
    static Eigen::Index index(Freedom direction) { return static_cast<Eigen::Index>(direction); }

    class Model {
    public:
        /// What a given centre and inertia differ by from the uniform body's follows the deformation's mean map.
        Model(const FreeBody& body, const CouplingStep& step) : body_(body), step_(step) {
            const MassMoments& shape = step.shape;
            const Vec3 shift = body.centre_of_mass.value_or(shape.rest_centre) - shape.rest_centre;
            centre_ = shape.centre + shape.mean_map * shift - body.pivot;
            centre_velocity_ = shape.centre_velocity + shape.mean_map_rate * shift;
            Mat3 excess = Mat3::Zero();
            if (body.inertia)
                excess = (body.inertia->trace() / 2 * Mat3::Identity() - *body.inertia) / body.mass - shape.rest_spread;
            const Mat3 carried = shape.mean_map * excess;
            const Mat3 spread = shape.spread + carried * shape.mean_map.transpose();
            inertia_ = spread.trace() * Mat3::Identity() - spread;
            spin_ = shape.spin;
            for (Eigen::Index k = 0; k < 3; ++k) spin_ += carried.col(k).cross(shape.mean_map_rate.col(k));
        }

        [[nodiscard]] Vec6 momentum(const BodyState& state) const {
            const Mat3& axes = state.orientation;
            const Vec3 arm = axes * centre_;
            const Vec3 linear = state.velocity + state.angular_velocity.cross(arm) + axes * centre_velocity_;
            const Vec3 about_centre = inertia_ * Vec3(axes.transpose() * state.angular_velocity) + spin_;
            return body_.mass * detail::stacked(linear, arm.cross(linear) + axes * about_centre);
        }

        [[nodiscard]] Vec6 extra_load(const BodyState& state) const {
            const Vec3 weight = body_.mass * body_.gravity;
            const Vec3 buoyancy = -step_.fluid.density * step_.shape.volume * body_.gravity;
            const Vec3 moment = (state.orientation * centre_).cross(weight) +
                                (state.orientation * (step_.shape.centre - body_.pivot)).cross(buoyancy);
            Vec6 load =
                detail::stacked(weight + buoyancy, moment) + detail::sum_of(body_.extra_forces, state, step_.fluid);
            for (const Spring& spring : body_.springs) {
                const Eigen::Index k = index(spring.direction);
                const double slack = spring.slack.value_or(detail::stacked(body_.position, body_.rotation)[k]);
                load[k] -= spring.stiffness * (detail::stacked(state.position, state.rotation())[k] - slack) +
                           spring.damping * detail::velocities(state)[k];
            }
            return load;
        }

    private:
        const FreeBody& body_;
        const CouplingStep& step_;
        Vec3 centre_;  // These four are in the body's axes, and for each kg.
        Vec3 centre_velocity_;
        Mat3 inertia_;
        Vec3 spin_;
    };

    [[nodiscard]] Vec6 free_mask() const {
        Vec6 mask = Vec6::Zero();
        for (const Freedom direction : free) mask[index(direction)] = 1;
        return mask;
    }

    [[nodiscard]] detail::MomentumBalance<Model> balance(const Model& model, const CouplingStep& step) const {
        return {model, step, free_mask(), imposed(step.time, detail::velocities(step.past[0]))};
    }

    [[nodiscard]] Vec6 imposed(double time, const Vec6& otherwise) const {
        if (!driven) return otherwise;
        Vec6 both = driven(time);
        if (!both.allFinite()) detail::fail("the body's driven velocities are not finite");
        return both;
    }

    void check(Symmetry symmetry) const {
        using detail::require_finite;
        detail::require_positive("mass", mass);
        require_finite("the pivot", pivot);
        require_finite("the centre of mass", centre_of_mass.value_or(Vec3::Zero()));
        require_finite("the starting position", position);
        require_finite("the starting rotation", rotation);
        require_finite("the starting velocity", velocity);
        require_finite("the starting angular velocity", angular_velocity);
        require_finite("gravity", gravity);
        if (inertia && !(inertia->isApprox(inertia->transpose()) && (*inertia)(0, 0) > 0 &&
                         inertia->topLeftCorner<2, 2>().determinant() > 0 && inertia->determinant() > 0)) {
            detail::fail("the inertia has the diagonal ", Vec3(inertia->diagonal()),
                         "; it must be symmetric and positive definite");
        }
        const Vec6 mask = free_mask();
        if (symmetry != Symmetry::none && mask[1] + mask[3] + mask[5] > 0) {
            detail::fail("sway, roll and yaw would break the declared symmetry; free only surge, heave and pitch");
        }
        for (const Spring& spring : springs) {
            detail::require_non_negative("a spring's stiffness", spring.stiffness);
            detail::require_non_negative("a spring's damping", spring.damping);
            require_finite("a spring's slack position", spring.slack.value_or(0));
            if (mask[index(spring.direction)] == 0) detail::fail("a spring acts in a direction that is not free");
        }
    }
};

}  // namespace finwake
