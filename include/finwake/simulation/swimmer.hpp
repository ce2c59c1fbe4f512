#pragma once

#include "finwake/scene/surface_motion.hpp"
#include "finwake/simulation/actor.hpp"
#include "finwake/simulation/feedback_watch.hpp"

namespace finwake::detail {

/// One body of a simulation: turns its kinematics and coupling into node motions, and the flow's answer into a `Step`.
class Swimmer {
public:
    Swimmer(std::vector<Surface> surfaces, ActorValue actor, std::size_t first_surface)
        : surfaces_(std::move(surfaces)),
          actor_(std::move(actor)),
          first_surface_(first_surface),
          parts_(surfaces_.size()) {
        if (actor_->uses_mass_moments()) samples_ = volume_samples(surfaces_);
    }

    [[nodiscard]] const std::vector<Surface>& surfaces() const { return surfaces_; }
    [[nodiscard]] std::size_t first_surface() const { return first_surface_; }
    [[nodiscard]] const Step& last() const { return held_ ? *held_ : last_; }
    [[nodiscard]] const BodyState& trial() const { return trial_; }
    [[nodiscard]] const CouplingStep& coupling_step() const { return step_; }
    [[nodiscard]] const Step& result() const { return result_; }
    [[nodiscard]] double length() const { return surfaces_.front().mesh().reference_length; }
    ActorValue& actor() { return actor_; }
    [[nodiscard]] const ActorValue& actor() const { return actor_; }

    [[nodiscard]] double area() const {
        double sum = 0;
        for (const Surface& surface : surfaces_) sum += surface.mesh().reference_area;
        return sum;
    }

    void start(const Settings& settings, BodyUpdate update) {
        step_ = {.fluid = settings.fluid, .symmetry = surfaces_.front().mesh().symmetry, .update = update};
        deform({0, 1e-3 * settings.time_step});
        trial_ = checked(actor_->start(step_));
        past_.fill(trial_);
        step_.past = past_;
        last_ = {trial_, {}};
        last_.speed = speed(settings, trial_);
    }

    /// Kept in the body's axes. It only steers the coupling's iteration, so later changes of shape do not matter.
    void set_added_mass(const Mat6& mass) { added_mass_ = turned(mass, transposed(trial_.orientation)); }

    /// What the coupling changed of the last step's velocities after the flow's last solve, if the next step is too
    /// short to make that up. The flow must then take it before the step.
    [[nodiscard]] Vec6 amendment(const BackwardDifference& difference) const {
        return is_too_short_to_settle(difference) ? last_correction_ : Vec6::Zero();
    }

    void predict(Instant when, const BackwardDifference& difference) {
        step_.past = past_;
        if (is_too_short_to_settle(difference))
            step_.past[0].momentum -= std::exchange(step_.past[0].owed_momentum, Vec6::Zero());
        step_.time = when.time;
        step_.time_step = difference.step;
        step_.rate_weights = difference.rate_weights();
        step_.last_loads = last_;
        step_.added_mass = turned(added_mass_, last_.orientation);
        // Extrapolating the acceleration is one order better than extrapolating the velocity.
        const auto weights = difference.extrapolation_weights();
        const Vec6 acceleration =
            weights[0] * accelerations_[0] + weights[1] * accelerations_[1] + weights[2] * accelerations_[2];
        const Vec6 held = velocities(step_.past[0]);
        step_.expected_velocities =
            held + (acceleration - step_.rate_weights[2] * (velocities(step_.past[1]) - held)) / step_.rate_weights[0];
        deform(when);
        trial_ = checked(actor_->predict(step_));
    }

    void retry(const Vec6& velocities) { trial_ = checked(step_.advanced(velocities)); }

    /// Appends the motion of each part in the trial state.
    void place(std::vector<SurfaceMotion>& motions) {
        const Vec3 pivot = actor_->pivot();
        Vec3 origin = trial_.position + pivot;
        // A mirrored body's moments are about a point of its plane of symmetry.
        const Vec3 lateral(0, step_.symmetry == Symmetry::none ? 0 : trial_.position.y(), 0);
        origin -= lateral;
        for (Part& part : parts_) {
            part.positions.resize(part.shape.size());
            part.velocities.resize(part.shape.size());
            for (std::size_t n = 0; n < part.shape.size(); ++n) {
                const Vec3 arm = trial_.orientation * (part.shape[n] - pivot);
                part.positions[n] = arm + lateral;
                part.velocities[n] = trial_.velocity + trial_.angular_velocity.cross(arm) +
                                     trial_.orientation * part.shape_velocities[n];
            }
            motions.push_back({part.positions, part.velocities, origin});
        }
    }

    /// Takes the loads of a trial solve, and asks the coupling for a better state.
    template <class Flow>
    void take_loads(const Flow& flow) {
        result_ = {};
        const double halves = step_.symmetry == Symmetry::mirror ? 2 : 1;
        for (std::size_t part = 0; part < parts_.size(); ++part) {
            const SurfaceFlow& solved = flow.flow(first_surface_ + part);
            accumulate(result_, solved.loads);
            const std::vector<Panel>& panels = flow.surface(first_surface_ + part).mesh().panels;
            for (std::size_t p = 0; p < panels.size(); ++p) {
                const Vec3 prescribed = trial_.orientation * at_collocation(panels[p], parts_[part].shape_velocities);
                result_.power -= halves * solved.inviscid_forces[p].dot(prescribed);
                result_.viscous_power -= halves * solved.viscous_forces[p].dot(prescribed);
            }
        }
        result_.diagnostics.feedback_jolt = feedback_.jolt();
        static_cast<BodyState&>(result_) = checked(actor_->correct(step_, trial_, result_));
        result_.number = last().number + 1;
        result_.speed = speed(flow.settings(), result_);
        result_.thrust = -result_.inviscid_force.x();
        result_.drag = result_.viscous_force.x();
    }

    /// Velocities as speeds of the surface, so that turning and moving can be compared.
    [[nodiscard]] Vec6 as_speeds(const Vec6& both) const {
        return stacked(linear_part(both), length() * angular_part(both));
    }

    static double mismatch_share(double tolerance) { return std::min(50 * tolerance, 0.01); }

    /// How far the trial's velocities may be from the result's: a small share of their change in a step.
    [[nodiscard]] double allowed_mismatch(double tolerance) const {
        double change = as_speeds(velocities(result_) - velocities(last_)).norm();
        for (const Vec6& acceleration : accelerations_)
            change = std::max(change, step_.time_step * as_speeds(acceleration).norm());
        double fastest = std::abs(result_.speed) + as_speeds(velocities(result_)).norm();
        for (const Part& part : parts_) {
            for (const Vec3& velocity : part.shape_velocities)
                fastest = std::max(fastest, velocity.cwiseAbs().maxCoeff());
        }
        return std::max(mismatch_share(tolerance) * change, 1e-3 * tolerance * fastest);
    }

    /// Whether the mismatch of the velocities, acting on the added mass, is more than a small share of the loads. Those
    /// of a light body are a small difference of large parts.
    [[nodiscard]] bool has_noisy_loads(double tolerance) const {
        const double share = mismatch_share(tolerance);
        const Vec6 noise = step_.rate_weights[0] * (step_.added_mass * (velocities(result_) - velocities(trial_)));
        const double force = std::max(result_.inviscid_force.norm(), last_.inviscid_force.norm());
        const double moment = std::max(result_.inviscid_moment.norm(), force * length());
        return linear_part(noise).norm() > share * force || angular_part(noise).norm() > share * moment;
    }

    /// An unstable coupling shows as an acceleration that changes sign every step and grows, or as a runaway.
    void check_stable() const {
        if (!actor_->corrects()) return;
        const Vec6 now = as_speeds(acceleration());
        const auto flips = [](const Vec6& newer, const Vec6& older) { return newer.dot(older) < -older.squaredNorm(); };
        const double jolt = now.norm() * step_.time_step;
        const bool sawtooth = flips(now, as_speeds(accelerations_[0])) &&
                              flips(as_speeds(accelerations_[0]), as_speeds(accelerations_[1])) &&
                              flips(as_speeds(accelerations_[1]), as_speeds(accelerations_[2])) &&
                              jolt > 0.5 * as_speeds(velocities(last_) + velocities(step_.past[1])).norm() / 2 &&
                              last_.number > 4;
        if (!sawtooth && jolt * step_.time_step <= 100 * length()) return;
        fail("the run diverged: the velocity of the body at ", result_.position, " jumped from ", last_.velocity,
             " to ", result_.velocity, " m/s",
             step_.update == BodyUpdate::lagged ? "; the lagged update needs a body heavier than its added mass" : "");
    }

    void commit() {
        accelerations_ = {acceleration(), accelerations_[0], accelerations_[1]};
        past_ = {result_, step_.past[0], step_.past[1]};
        last_correction_ = velocities(result_) - velocities(trial_);
        last_ = result_;
        held_.reset();
    }

    /// Ends a step that the flow did not solve: the body is where it was predicted, with the loads that it had.
    void hold(const Settings& settings) {
        Step held = last();
        static_cast<BodyState&>(held) = trial_;
        held.momentum = last_.momentum;
        held.extra_load = last_.extra_load;
        held.speed = speed(settings, trial_);
        ++held.number;
        held_ = held;
    }

    [[nodiscard]] const FeedbackWatch& feedback() const { return feedback_; }
    void forget_feedback() { feedback_ = {}; }

    /// Shows the last step to the kinematics, and notes what that does to the motion.
    void observe() {
        if (!actor_->observes()) return;
        if (held_) return actor_->observe(*held_);
        const SampledMotion before = sample_motion();
        actor_->observe(last_);
        const SampledMotion after = sample_motion();
        std::vector<double> jump;
        double fastest = std::abs(last_.speed) + last_.velocity.norm();
        for (std::size_t n = 0; n < after.positions.size(); ++n) {
            const Vec3 change = after.velocities[n] - before.velocities[n] +
                                (after.positions[n] - before.positions[n]) / step_.time_step;
            jump.insert(jump.end(), {change.x(), change.y(), change.z()});
            fastest = std::max(fastest, before.velocities[n].norm());
        }
        feedback_.record(std::move(jump), fastest);
    }

    /// The undisturbed fluid's velocity at the pivot.
    [[nodiscard]] Vec3 onset(const Settings& settings, const BodyState& state) const {
        return settings.onset ? settings.onset(state.position + actor_->pivot(), state.time) : Vec3::Zero();
    }

    /// Where the trailing edges' nodes were in the last trial, or all nodes of a body that sheds nothing.
    void tail(std::vector<Vec3>& points) const {
        points.clear();
        for (std::size_t part = 0; part < parts_.size(); ++part) {
            for (const std::size_t n : surfaces_[part].data().topology.trailing_nodes)
                points.emplace_back(parts_[part].positions[n] + last().position);
        }
        if (!points.empty()) return;
        for (const Vec3& node : parts_.front().positions) points.emplace_back(node + last().position);
    }

    void archive(Archive& stored, unsigned layout) {
        stored(last_, past_, accelerations_, added_mass_);
        actor_->archive(stored);
        archive_rest_of_step(stored, layout, last_);
        archive_since(2, stored, layout, last_correction_, Vec6(Vec6::Zero()));
        archive_since(2, stored, layout, feedback_);
        bool is_held = held_.has_value();
        archive_since(2, stored, layout, is_held);
        if (stored.reading()) {
            past_[0].owed_momentum = last_.owed_momentum;
            held_ = is_held ? std::optional(Step{}) : std::nullopt;
        }
        if (!held_) return;
        stored(*held_);
        archive_rest_of_step(stored, layout, *held_);
    }

private:
    struct Part {
        std::vector<Vec3> shape, shape_velocities;  // in the body's frame
        std::vector<Vec3> positions, velocities;    // in the fluid's axes
    };

    struct SampledMotion {
        std::vector<Vec3> positions, velocities;
    };

    /// A few nodes at the time of the last step. A motion that is not finite is left for the next step to refuse.
    [[nodiscard]] SampledMotion sample_motion() const {
        constexpr std::size_t samples = 13;
        SampledMotion motion;
        for (std::size_t part = 0; part < surfaces_.size(); ++part) {
            const std::vector<Vec3>& rest = surfaces_[part].mesh().nodes;
            for (std::size_t k = 0; k < samples; ++k) {
                const Vec3& node = rest[k * rest.size() / samples];
                const double interval = 1e-3 * step_.time_step;
                motion.positions.push_back(actor_->position(node, step_.time, part));
                motion.velocities.push_back(
                    (actor_->position(node, step_.time + interval, part) - motion.positions.back()) / interval);
            }
        }
        return motion;
    }

    static bool is_too_short_to_settle(const BackwardDifference& difference) {
        return difference.step < difference.earlier_step / 2;
    }

    static Mat6 turned(const Mat6& mass, const Mat3& rotation) {
        const auto block = [&](Eigen::Index row, Eigen::Index column) {
            return rotation * block_of(mass, row, column) * transposed(rotation);
        };
        return from_blocks({block(0, 0), block(0, 1), block(1, 0), block(1, 1)});
    }

    static const BodyState& checked(const BodyState& state) {
        if (!(state.position.allFinite() && is_finite(state.orientation) && is_finite(velocities(state)))) {
            fail("the run diverged: the coupling gave the position ", state.position, " and the velocity ",
                 state.velocity);
        }
        return state;
    }

    [[nodiscard]] double speed(const Settings& settings, const BodyState& state) const {
        return onset(settings, state).x() - state.velocity.x();
    }

    [[nodiscard]] Vec6 acceleration() const {
        const Vec6 held = velocities(step_.past[0]);
        return step_.rate_weights[0] * (velocities(result_) - held) +
               step_.rate_weights[2] * (velocities(step_.past[1]) - held);
    }

    void deform(Instant when) {
        for (std::size_t index = 0; index < parts_.size(); ++index) {
            const std::vector<Vec3>& rest = surfaces_[index].mesh().nodes;
            Part& part = parts_[index];
            part.shape.resize(rest.size());
            part.shape_velocities.resize(rest.size());
            actor_->move(rest, when, index, part.shape, part.shape_velocities);
            if (step_.symmetry == Symmetry::mirror) check_mirrored(when.time, index);
        }
        for (VolumeSample& sample : samples_)
            actor_->move({&sample.rest, 1}, when, sample.part, {&sample.position, 1}, {&sample.velocity, 1});
        if (!samples_.empty()) step_.shape = mass_moments(samples_, step_.symmetry);
    }

    /// The half that is not panelled must move as the mirror image of the half that is. A sample of nodes shows it.
    void check_mirrored(double time, std::size_t index) const {
        const std::vector<Vec3>& rest = surfaces_[index].mesh().nodes;
        const double slack = 1e-9 * surfaces_[index].data().box.diagonal().norm();
        for (std::size_t n = 0; n < rest.size(); n += 7) {
            const Vec3& own = parts_[index].shape[n];
            const Vec3 other = actor_->position(mirrored(rest[n]), time, index);
            if ((other - mirrored(own)).norm() <= slack) continue;
            fail("the kinematics break the declared symmetry: the point at rest at ", rest[n], " moves to ", own,
                 ", but its mirror image to ", other);
        }
    }

    std::vector<Surface> surfaces_;
    ActorValue actor_;
    std::size_t first_surface_;
    std::vector<Part> parts_;
    std::vector<VolumeSample> samples_;

    std::array<BodyState, 3> past_{};
    Vec6 last_correction_ = Vec6::Zero();
    FeedbackWatch feedback_;
    CouplingStep step_;
    Mat6 added_mass_ = Mat6::Zero();
    std::array<Vec6, 3> accelerations_{Vec6::Zero(), Vec6::Zero(), Vec6::Zero()};
    BodyState trial_;
    Step result_;
    Step last_;  // that was solved
    std::optional<Step> held_;
};

}  // namespace finwake::detail
