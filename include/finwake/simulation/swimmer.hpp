#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "finwake/core/cloned.hpp"
#include "finwake/scene/self_contact.hpp"
#include "finwake/simulation/body_bending.hpp"
#include "finwake/simulation/mismatch.hpp"
#include "finwake/simulation/step_archive.hpp"

namespace finwake::detail {

/// The states of one body: those it has had, the trial that the flow is solved for, and what the coupling makes of it.
class Swimmer {
public:
    FINWAKE_COLD Swimmer(std::vector<Surface> surfaces, Cloned<Actor> actor, std::optional<Cloned<BodyBending>> bending,
                         std::size_t first_surface)
        : actor_(std::move(actor)), bending_(std::move(bending)), parts_(std::move(surfaces), *actor_, first_surface) {}

    // It is large, and a vector would inline these many times over.
    FINWAKE_COLD FINWAKE_NOINLINE Swimmer(const Swimmer&) = default;
    FINWAKE_COLD FINWAKE_NOINLINE ~Swimmer() = default;

    [[nodiscard]] const MovingParts& parts() const { return parts_; }
    [[nodiscard]] const Step& last() const { return held_ ? *held_ : last_; }
    [[nodiscard]] const BodyState& trial() const { return trial_; }
    [[nodiscard]] const CouplingStep& coupling_step() const { return step_; }
    [[nodiscard]] const Step& result() const { return result_; }
    [[nodiscard]] double length() const { return parts_.length(); }
    Actor& actor() { return *actor_; }
    [[nodiscard]] const Actor& actor() const { return *actor_; }

    /// Null for a body that does not bend.
    [[nodiscard]] const BodyBending* bending() const { return bending_ ? &**bending_ : nullptr; }

    FINWAKE_COLD void start(const Settings& settings, const Scheme& scheme) {
        step_ = {.fluid = settings.fluid, .symmetry = parts_.symmetry(), .update = scheme.body_update};
        parts_.deform(*actor_, {0, differencing_share * settings.time_step}, step_.shape);
        trial_ = checked(actor_->start(step_));
        past_.fill(trial_);
        past_mass_ = actor_->mass();
        step_.past = past_;
        last_ = {trial_, {}};
        last_.speed = speed(settings, trial_);
        if (!bending_) return;
        (*bending_)->start(*actor_, settings, scheme.collocation, trial_, parts_);
        last_.momentum += bending()->last_momentum();
    }

    /// Kept in the body's axes. It only steers the coupling's iteration, so later changes of shape do not matter.
    FINWAKE_COLD void set_added_mass(const Mat6& mass) { added_mass_ = turned(mass, transposed(trial_.orientation)); }

    /// What the coupling changed of the last step's velocities after the flow's last solve, if the next step is too
    /// short to make that up. The flow must then take it before the step.
    [[nodiscard]] Vec6 amendment(const BackwardDifference& difference) const {
        return shortens_sharply(difference) ? last_correction_ : Vec6::Zero();
    }

    FINWAKE_COLD void predict(Instant when, const BackwardDifference& difference) {
        follow_mass();
        step_.past = past_;
        if (shortens_sharply(difference))
            step_.past[0].momentum -= std::exchange(step_.past[0].owed_momentum, Vec6::Zero());
        step_.time = when.time;
        step_.time_step = difference.step;
        step_.rate_weights = difference.rate_weights();
        step_.last_loads = bending_ ? with_load(last_, bending()->last_load()) : static_cast<const Loads&>(last_);
        step_.added_mass = turned(added_mass_, last_.orientation);
        // Extrapolating the acceleration is one order better than extrapolating the velocity.
        const auto weights = difference.extrapolation_weights();
        const Vec6 acceleration =
            weights[0] * accelerations_[0] + weights[1] * accelerations_[1] + weights[2] * accelerations_[2];
        const Vec6 held = velocities(step_.past[0]);
        step_.expected_velocities =
            held + (acceleration - step_.rate_weights[2] * (velocities(step_.past[1]) - held)) / step_.rate_weights[0];
        parts_.deform(*actor_, when, step_.shape);
        if (bending_) (*bending_)->predict(*actor_, when, difference, parts_);
        trial_ = checked(actor_->predict(step_));
    }

    /// A state that the coupling does not correct is kept whole, while the bending goes on.
    void retry(const Vec6& velocities) {
        if (velocities != detail::velocities(trial_)) trial_ = checked(step_.advanced(velocities));
    }

    /// See `BodyBending::retry`.
    std::size_t retry_bending(std::span<const double> rates) {
        return bending_ ? (*bending_)->retry(rates, parts_) : 0;
    }

    void retreat() {
        if (bending_) (*bending_)->retreat(parts_);
    }

    /// Appends the motion of each part in the trial state.
    void place(std::vector<SurfaceMotion>& motions) { parts_.place(trial_, actor_->pivot(), motions); }

    /// Takes the loads of a trial solve, and asks the coupling for a better state.
    FINWAKE_COLD void take_loads(const FlowSolverBase& flow) {
        result_ = {};
        parts_.add_loads(flow, trial_.orientation, result_);
        result_.diagnostics.feedback_jolt = feedback_.jolt();
        result_.actuator_power = result_.power + result_.viscous_power;
        static_cast<BodyState&>(result_) =
            bending_ ? correct_bent(flow) : checked(actor_->correct(step_, trial_, result_));
        result_.number = last().number + 1;
        result_.speed = speed(flow.settings(), result_);
        result_.thrust = -result_.inviscid_force.x();
        result_.drag = result_.viscous_force.x();
    }

    /// Velocities as speeds of the surface, so that turning and moving can be compared.
    [[nodiscard]] Vec6 as_speeds(const Vec6& both) const {
        return stacked(linear_part(both), length() * angular_part(both));
    }

    /// How far the trial's velocities may be from the result's.
    [[nodiscard]] FINWAKE_COLD double allowed_mismatch(double tolerance) const {
        double change = as_speeds(velocities(result_) - velocities(last_)).norm();
        for (const Vec6& acceleration : accelerations_)
            change = std::max(change, step_.time_step * as_speeds(acceleration).norm());
        const double fastest =
            std::max(std::abs(result_.speed) + as_speeds(velocities(result_)).norm(), parts_.fastest_deformation());
        return detail::allowed_mismatch(tolerance, change, fastest);
    }

    /// Whether the mismatch of the velocities, acting on the added mass, is more than a small share of the loads. Those
    /// of a light body are a small difference of large parts.
    [[nodiscard]] FINWAKE_COLD bool has_noisy_loads(double tolerance) const {
        const double share = mismatch_share(tolerance);
        const Mat6& mass = bending_ ? fluid_mass_ : step_.added_mass;
        const Vec6 noise = step_.rate_weights[0] * (mass * (velocities(result_) - velocities(trial_)));
        const double force = std::max(result_.inviscid_force.norm(), last_.inviscid_force.norm());
        const double moment = std::max(result_.inviscid_moment.norm(), force * length());
        return linear_part(noise).norm() > share * force || angular_part(noise).norm() > share * moment;
    }

    /// Throws if a flexible body has passed through itself.
    void check_contact() const {
        if (!bending_) return;
        const std::vector<std::span<const Vec3>> nodes = parts_.nodes();
        for (std::size_t part = 0; part < nodes.size(); ++part)
            check_self_contact(parts_.surfaces()[part], nodes[part]);
    }

    /// Once the flow and the body agree: checks the result, and completes it.
    FINWAKE_COLD void conclude() {
        check_stable();
        check_contact();
        if (bending_) (*bending_)->conclude(result_);
    }

    FINWAKE_COLD void commit() {
        accelerations_ = {acceleration(), accelerations_[0], accelerations_[1]};
        past_ = {result_, step_.past[0], step_.past[1]};
        last_correction_ = velocities(result_) - velocities(trial_);
        last_ = result_;
        held_.reset();
        if (!bending_) return;
        (*bending_)->commit();
        last_.momentum += bending()->last_momentum();
    }

    /// Ends a step that the flow did not solve: the body is where it was predicted, with the loads that it had.
    FINWAKE_COLD void hold(const Settings& settings) {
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
    FINWAKE_COLD void observe() {
        if (!actor_->observes()) return;
        if (held_) return actor_->observe(*held_);
        const SampledMotion before = parts_.sample_motion(*actor_, {step_.time, step_.time_step});
        actor_->observe(last_);
        feedback_.record(before, parts_.sample_motion(*actor_, {step_.time, step_.time_step}), step_.time_step,
                         std::abs(last_.speed) + last_.velocity.norm());
    }

    /// The undisturbed fluid's velocity at the pivot.
    [[nodiscard]] Vec3 onset(const Settings& settings, const BodyState& state) const {
        return settings.onset ? settings.onset(state.position + actor_->pivot(), state.time) : Vec3::Zero();
    }

    FINWAKE_COLD void archive(Archive& stored, unsigned layout) {
        follow_mass();
        stored(last_, past_, accelerations_, added_mass_);
        actor_->archive(stored);
        if (bending_ && layout < 3) fail("the stored body does not bend, and this one does");
        if (bending_) (*bending_)->archive(stored);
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

    /// After `archive` has read the state of a run with another mass.
    void set_past_mass(double mass) { past_mass_ = mass; }

private:
    /// A body whose mass is changed keeps its velocities. With its old momentum, they would jump.
    void follow_mass() {
        const double mass = actor_->mass();
        if (mass == past_mass_ || !actor_->stores_momentum() || !(mass > 0 && std::isfinite(mass))) return;
        const double ratio = past_mass_ > 0 ? mass / past_mass_ : 1;
        for (BodyState& state : past_) {
            state.momentum *= ratio;
            state.owed_momentum *= ratio;
        }
        last_.owed_momentum *= ratio;
        past_mass_ = mass;
    }

    static Loads with_load(Loads loads, const Vec6& load) {
        loads.inviscid_force += linear_part(load);
        loads.inviscid_moment += angular_part(load);
        return loads;
    }

    /// To a coupling, the bending is one more load, and another added mass.
    BodyState correct_bent(const FlowSolverBase& flow) {
        const BendingAnswer answer = (*bending_)->respond(flow, parts_, trial_);
        step_.added_mass = answer.added_mass;
        fluid_mass_ = answer.fluid_mass;
        BodyState state = checked(actor_->correct(step_, trial_, with_load(result_, answer.load)));
        (*bending_)->follow(velocities(state) - velocities(trial_));
        return state;
    }

    /// An unstable coupling shows as an acceleration that changes sign every step and grows, or as a runaway.
    FINWAKE_COLD void check_stable() const {
        constexpr double runaway = 100;  // body lengths, that one step's change of velocity would cover in a step
        if (!actor_->corrects()) return;
        const Vec6 now = as_speeds(acceleration());
        const auto flips = [](const Vec6& newer, const Vec6& older) { return newer.dot(older) < -older.squaredNorm(); };
        const double jolt = now.norm() * step_.time_step;
        const bool sawtooth = flips(now, as_speeds(accelerations_[0])) &&
                              flips(as_speeds(accelerations_[0]), as_speeds(accelerations_[1])) &&
                              flips(as_speeds(accelerations_[1]), as_speeds(accelerations_[2])) &&
                              jolt > 0.5 * as_speeds(velocities(last_) + velocities(step_.past[1])).norm() / 2 &&
                              last_.number > 4;
        if (!sawtooth && jolt * step_.time_step <= runaway * length()) return;
        fail("the run diverged: the velocity of the body at ", result_.position, " jumped from ", last_.velocity,
             " to ", result_.velocity, " m/s",
             step_.update == BodyUpdate::lagged ? "; the lagged update needs a body heavier than its added mass" : "");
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

    Cloned<Actor> actor_;
    std::optional<Cloned<BodyBending>> bending_;
    MovingParts parts_;

    std::array<BodyState, 3> past_{};
    double past_mass_ = 0;  // kg, with which their momenta were formed
    Vec6 last_correction_ = Vec6::Zero();
    FeedbackWatch feedback_;
    CouplingStep step_;
    Mat6 added_mass_ = Mat6::Zero();
    Mat6 fluid_mass_ = Mat6::Zero();  // see `BendingAnswer`
    std::array<Vec6, 3> accelerations_{Vec6::Zero(), Vec6::Zero(), Vec6::Zero()};
    BodyState trial_;
    Step result_;
    Step last_;  // that was solved
    std::optional<Step> held_;
};

}  // namespace finwake::detail
