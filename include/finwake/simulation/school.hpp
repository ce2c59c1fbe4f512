#pragma once

#include <numeric>
#include <optional>

#include "finwake/algebra/anderson.hpp"
#include "finwake/flow/flow_solver.hpp"
#include "finwake/simulation/steady.hpp"
#include "finwake/simulation/swimmer.hpp"

namespace finwake {

/// Any number of bodies in one flow, each with its own type of body, kinematics and coupling.
///
///     School school(settings);
///     school.add(fin, wave, FixedSpeed{.speed = 1});
///     school.add(fin, wave, FixedSpeed{.speed = 1, .position = {0.5, 0, 0}});
///     const std::vector<CycleAverage> means = school.run_cycle();
///
/// A school is a value. A step that throws leaves it at its last good step.
template <Method M = DefaultMethod>
class School {
public:
    /// An empty school. Throws `Error` on bad settings.
    explicit School(Settings settings, M method = {}) : settings_(std::move(settings)), method_(std::move(method)) {
        detail::require_positive("time_step", settings_.time_step);
        detail::validate(settings_);
    }

    /// Adds a body before the start, and returns its index.
    template <class B, class K, class C>
    std::size_t add(const B& body, K kinematics, C coupling) {
        if constexpr (detail::check_components<B, K, C>()) {
            if (flow_) detail::fail("the school has started; add all bodies before its first step");
            const std::size_t first =
                swimmers_.empty() ? 0 : swimmers_.back().first_surface() + swimmers_.back().surfaces().size();
            auto actor = std::make_unique<detail::TypedActor<K, C>>(std::move(kinematics), std::move(coupling));
            swimmers_.emplace_back(detail::surfaces_of(body), detail::ActorValue(std::move(actor)), first);
        }
        return swimmers_.size() - 1;
    }

    /// Solves the flow at t = 0, unless that is done. The first step does it otherwise.
    FINWAKE_NOINLINE void start() {
        if (flow_) return;
        std::vector<Surface> surfaces;
        for (const detail::Swimmer& each : swimmers_)
            surfaces.insert(surfaces.end(), each.surfaces().begin(), each.surfaces().end());
        for (detail::Swimmer& each : swimmers_)
            detail::at_time(0, [&] { each.start(settings_, method_.scheme.body_update); });
        FlowSolver<M> flow(surfaces, settings_, place(), method_);
        for (detail::Swimmer& each : swimmers_) {
            if (each.actor()->corrects() && method_.scheme.body_update == BodyUpdate::implicit)
                estimate_added_mass(flow, each);
        }
        flow_.emplace(std::move(flow));
    }

    /// Advances by the settings' time step.
    void step() { step(settings_.time_step); }

    /// Advances by `time_step`, in s: move the bodies, solve the flow, let both agree, shed the wake.
    FINWAKE_NOINLINE void step(double time_step) {
        detail::require_positive("the time step", time_step);
        start();
        const detail::BackwardDifference difference = difference_.next(flow_->held().duration + time_step);
        const double end = time() + time_step;
        try {
            detail::at_time(end, [&] {
                blaming_feedback([&] {
                    predict(end, difference);
                    couple(time_step);
                    flow_->commit();
                });
            });
        } catch (...) {
            flow_->drop();
            throw;
        }
        if (flow_->is_held()) {
            for (detail::Swimmer& each : swimmers_) each.hold(settings_);
        } else {
            difference_ = difference;
            for (detail::Swimmer& each : swimmers_) each.commit();
        }
        for (detail::Swimmer& each : swimmers_) each.observe();
        cycle_signs_.clear();
    }

    /// Runs one period, and returns each body's means. `on_step(school)` is called after every step. If the period is
    /// no whole number of steps, the run is up to a step longer, and the means are those of its last period.
    template <class StepObserver = Unobserved>
    std::vector<CycleAverage> run_cycle(StepObserver&& on_step = {}) {
        if (!settings_.period) detail::fail("a cycle needs the settings' period, which is not set");
        const double steps = *settings_.period / settings_.time_step;
        if (steps < 2) detail::fail("the period is ", steps, " time steps long; a cycle needs at least 2");
        const auto count = static_cast<std::size_t>(std::ceil(steps * (1 - 1e-9)));
        start();
        std::vector<detail::CycleSum> sums;
        for (const detail::Swimmer& each : swimmers_)
            sums.emplace_back(each.last(), each.onset(settings_, each.last()));
        std::vector<Vec3> tail;
        for (std::size_t n = 0; n < count; ++n) {
            step();
            for (std::size_t b = 0; b < size(); ++b) {
                swimmers_[b].tail(tail);
                sums[b].add(last(b), (n == 0 ? steps - detail::real(count - 1) : 1) / steps,
                            swimmers_[b].onset(settings_, last(b)), tail);
            }
            on_step(std::as_const(*this));
        }
        std::vector<CycleAverage> means;
        for (std::size_t b = 0; b < size(); ++b)
            means.push_back(sums[b].result(settings_, swimmers_[b].area(), swimmers_[b].length()));
        for (const CycleAverage& mean : means) cycle_signs_.push_back(mean.diagnostics);
        return means;
    }

    /// Runs cycles until every body is steady, and returns the last means. `on_cycle(means)` is called after every
    /// cycle.
    template <class CycleObserver = Unobserved, class StepObserver = Unobserved>
    std::vector<CycleAverage> run_until_steady(const Steadiness& steadiness = {}, CycleObserver&& on_cycle = {},
                                               StepObserver&& on_step = {}) {
        detail::validate(steadiness);
        std::vector<CycleAverage> before;
        std::size_t unsteady = 0;
        for (int cycle = 0; cycle < steadiness.most_cycles; ++cycle) {
            std::vector<CycleAverage> means = run_cycle(on_step);
            on_cycle(std::as_const(means));
            unsteady = 0;
            while (unsteady < before.size() &&
                   detail::is_steady(before[unsteady], means[unsteady], steadiness.tolerance))
                ++unsteady;
            if (unsteady == size()) return means;
            before = std::move(means);
        }
        const CycleAverage worst = before[unsteady].along_course();
        detail::fail("the swim is not steady after ", steadiness.most_cycles, " cycles: body ", unsteady,
                     " has a speed of ", worst.speed, " m/s and a net thrust of ", worst.net_thrust, " N");
    }

    /// The number of bodies.
    [[nodiscard]] std::size_t size() const { return swimmers_.size(); }
    /// s
    [[nodiscard]] double time() const { return flow_ ? flow_->time() : 0; }
    /// The settings it was made with.
    [[nodiscard]] const Settings& settings() const { return settings_; }
    /// A body's last good step.
    [[nodiscard]] const Step& last(std::size_t body) const { return swimmer(body).last(); }
    /// The index in `solver()` of a body's first surface. Its other parts follow.
    [[nodiscard]] std::size_t first_surface(std::size_t body) const { return swimmer(body).first_surface(); }

    /// Why the latest results are not to be trusted, in sentences: those of a cycle that has just ended, or else of the
    /// last step. Of several bodies, each sentence names its own.
    [[nodiscard]] std::vector<std::string> warnings() const {
        std::vector<std::string> all;
        for (std::size_t b = 0; b < size(); ++b) {
            Diagnostics signs = cycle_signs_.empty() ? last(b).diagnostics : cycle_signs_[b];
            signs.mesh_warnings = 0;
            const auto add = [&](const std::vector<std::string>& texts) {
                for (const std::string& text : texts)
                    all.push_back(size() > 1 ? detail::join("Body ", b, ": ", text) : text);
            };
            for (const Surface& surface : swimmers_[b].surfaces()) add(surface.mesh().warnings);
            add(signs.warnings());
        }
        return all;
    }

    /// The flow: pressures, boundary layers, nodes, wakes and fields.
    [[nodiscard]] const FlowSolver<M>& solver() const {
        if (!flow_) detail::fail("the school has no flow yet; call start or step first");
        return *flow_;
    }

    /// Writes or reads the state, for checkpoints. If reading throws, this school must not be used again.
    FINWAKE_NOINLINE void archive(Archive& stored) {
        start();
        const unsigned layout = stored.layout(detail::state_layout);
        stored(difference_);
        for (detail::Swimmer& each : swimmers_) each.archive(stored, layout);
        flow_->archive(stored);
        if (stored.reading()) cycle_signs_.clear();
    }

private:
    template <class, class, class, class>
    friend class Simulation;
    friend struct detail::CheckpointAccess;

    [[nodiscard]] const detail::Swimmer& swimmer(std::size_t body) const {
        if (body >= size()) detail::fail("there is no body ", body, "; the school has ", size());
        return swimmers_[body];
    }

    std::span<const SurfaceMotion> place() {
        motions_.clear();
        for (detail::Swimmer& each : swimmers_) each.place(motions_);
        return motions_;
    }

    /// In a school, each body's is found as if it were alone, which keeps the cost linear in their number.
    void estimate_added_mass(FlowSolver<M>& flow, detail::Swimmer& each) const {
        std::vector<std::size_t> parts(each.surfaces().size());
        std::iota(parts.begin(), parts.end(), std::size_t{0});
        std::optional<FlowSolver<M>> alone;
        if (size() > 1)
            alone.emplace(each.surfaces(), settings_, std::span(motions_).subspan(each.first_surface(), parts.size()),
                          method_);
        each.set_added_mass((alone ? *alone : flow).added_mass(parts));
    }

    /// A feedback that has run away is the cause of whatever then fails.
    template <class Work>
    void blaming_feedback(const Work& work) {
        const auto refuse = [&](std::size_t body, std::string_view symptom) {
            swimmers_[body].forget_feedback();  // The user may mend the kinematics, and go on.
            detail::fail("the run diverged: the feedback through observe in the kinematics of body ", body,
                         " is unstable, and zigzags from step to step. ", detail::feedback_advice, symptom);
        };
        for (std::size_t b = 0; b < size(); ++b) {
            if (swimmers_[b].feedback().has_diverged()) refuse(b, "");
        }
        try {
            work();
        } catch (const Error& error) {
            for (std::size_t b = 0; b < size(); ++b) {
                if (Diagnostics{.feedback_jolt = swimmers_[b].feedback().jolt()}.unstable_feedback())
                    refuse(b, detail::join(" It showed as: ", error.what()));
            }
            throw;
        }
    }

    void predict(double end, const detail::BackwardDifference& difference) {
        // Velocities are differences over a thousandth of a step. After a longer step that would be too little for the
        // digits of the time.
        double interval = 1e-3 * difference.step;
        if (difference.step < difference.earlier_step / 2 || difference.earlier_step == 0) {
            const double step = std::max(difference.step, detail::ShortStepRule(settings_, flow_->past_).shortest());
            interval = std::clamp(1e-3 * difference.earlier_step, 1e-3 * step, 1e-2 * step);
        }
        amendments_.clear();
        for (detail::Swimmer& each : swimmers_) {
            each.predict({end, interval}, difference);
            amendments_.insert(amendments_.end(), each.surfaces().size(), each.amendment(difference));
        }
    }

    /// Repeats trial solves until the couplings no longer change the velocities.
    void couple(double time_step) {
        using Pass = typename FlowSolver<M>::Pass;
        constexpr int exacting_passes = 4;
        constexpr int patient_passes = 8;
        constexpr int most_passes = 40;
        results_.resize(6 * size());
        changes_.resize(results_.size());
        anderson_.restart();
        for (int pass = 1;; ++pass) {
            flow_->open_trial(time_step, place(), amendments_, pass == 1 ? Pass::first : Pass::further);
            if (flow_->is_held()) return;
            std::size_t unsettled = no_index;
            for (std::size_t b = 0; b < size(); ++b) {
                detail::Swimmer& each = swimmers_[b];
                each.take_loads(*flow_);
                const Vec6 change =
                    each.as_speeds(detail::velocities(each.result()) - detail::velocities(each.trial()));
                std::copy_n(detail::velocities(each.result()).data(), 6, &results_[6 * b]);
                std::copy_n(change.data(), 6, &changes_[6 * b]);
                // A very light body can feel the flow solver's own tolerance, which no further pass removes.
                const double tolerance = detail::iteration_tolerance(settings_);
                const bool exacting = pass <= exacting_passes && each.has_noisy_loads(tolerance);
                const double leniency = pass > patient_passes ? 10 : exacting ? 0.02 : 1;
                if (!change.isZero(0) && change.norm() > leniency * each.allowed_mismatch(tolerance)) unsettled = b;
            }
            if (unsettled == no_index) break;
            if (pass == most_passes) {
                detail::fail("the run diverged: the body at ", last(unsettled).position,
                             " and the flow do not agree after ", most_passes, " passes; try a shorter time step");
            }
            anderson_.next(results_, changes_);
            for (std::size_t b = 0; b < size(); ++b) {
                if (swimmers_[b].actor()->corrects()) swimmers_[b].retry(Vec6(&results_[6 * b]));
            }
        }
        for (const detail::Swimmer& each : swimmers_) each.check_stable();
    }

    Settings settings_;
    M method_;
    std::vector<detail::Swimmer> swimmers_;
    std::optional<FlowSolver<M>> flow_;
    detail::BackwardDifference difference_;
    std::vector<Diagnostics> cycle_signs_;  // of a cycle that the last step has ended

    std::vector<SurfaceMotion> motions_;
    std::vector<Vec6> amendments_;
    detail::Anderson anderson_;
    std::vector<double> results_;
    std::vector<double> changes_;
};

}  // namespace finwake
