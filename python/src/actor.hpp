#pragma once

#include <finwake/simulation/actor.hpp>

#include "motion.hpp"
#include "own_coupling.hpp"

namespace finwake::python {

/// A body's kinematics and coupling, as the package's `Member` last had them.
class PythonActor final : public detail::Actor {
public:
    /// Needs the GIL.
    explicit PythonActor(nb::handle member)
        : member_(member),
          motion_(compiled(member)),
          coupling_(read_coupling(member.attr("coupling"))),
          observes_(read<bool>(member.attr("observes"), "observes")),
          has_state_(read<bool>(member.attr("has_state"), "has_state")),
          has_velocity_(read<bool>(member.attr("has_velocity"), "has_velocity")) {}

    /// Null unless the body is towed.
    FixedSpeed* towing() { return std::get_if<FixedSpeed>(&coupling_); }

    [[nodiscard]] std::vector<Vec3> positions(std::span<const Vec3> rest, double time,
                                              std::size_t part) const override {
        std::vector<Vec3> moved(rest.size());
        motion_.move(rest, {time, 1, part}, moved);
        return moved;
    }

    void move(std::span<const Vec3> rest, detail::Instant when, std::size_t part, std::span<Vec3> positions,
              std::span<Vec3> velocities) const override {
        const auto move_at = [&](double time, std::span<Vec3> moved) { motion_.move(rest, {time, 1, part}, moved); };
        move_at(when.time, positions);
        if (has_velocity_) {
            with_gil([&] {
                read_into(velocities, member_.get().attr("velocity")(write(rest), when.time, part),
                          "the result of the motion's velocity");
            });
        } else {
            detail::difference_batch(move_at, {when.time, when.interval}, positions, velocities);
        }
        detail::require_finite_motion(rest, positions, velocities);
    }

    [[nodiscard]] bool observes() const override { return observes_; }

    void observe(const Step& step) override {
        with_gil([&] {
            const nb::object member = member_.get();
            member.attr("observe")(write(step));
            motion_ = compiled(member);
        });
    }

    /// Python gets the archive itself for the call, so that a reference which it keeps is to an empty one.
    void archive(Archive& stored) override {
        if (!has_state_) return;
        with_gil([&] {
            const nb::object member = member_.get();
            const Held<Archive> lent = hold<Archive>(std::exchange(stored, {}));
            member.attr("archive")(write(lent));
            stored = std::exchange(lent->object, {});
            motion_ = compiled(member);
        });
    }

    [[nodiscard]] Vec3 pivot() const override {
        return ask([](const auto& own) -> Vec3 {
            if constexpr (requires { own.pivot; }) return own.pivot;
            return Vec3::Zero();
        });
    }

    [[nodiscard]] double mass() const override {
        return ask([](const auto& own) -> double {
            if constexpr (requires { own.mass; }) return own.mass;
            return 0;
        });
    }

    [[nodiscard]] bool stores_momentum() const override {
        return std::holds_alternative<SelfPropelled>(coupling_) || std::holds_alternative<FreeBody>(coupling_);
    }

    [[nodiscard]] Vec3 gravity() const override {
        return ask([](const auto& own) -> Vec3 {
            if constexpr (requires { own.gravity; }) return own.gravity;
            return Vec3::Zero();
        });
    }

    [[nodiscard]] bool uses_mass_moments() const override {
        return ask([](const auto& own) -> bool {
            if constexpr (requires { own.uses_mass_moments; }) return own.uses_mass_moments;
            return false;
        });
    }

    [[nodiscard]] bool corrects() const override {
        const auto* own = std::get_if<OwnCoupling>(&coupling_);
        return own ? own->corrects : !std::holds_alternative<FixedSpeed>(coupling_);
    }

    [[nodiscard]] BodyState start(const CouplingStep& step) const override {
        return ask([&](const auto& own) { return own.start(step); });
    }

    [[nodiscard]] BodyState predict(const CouplingStep& step) const override {
        return ask([&](const auto& own) { return own.predict(step); });
    }

    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial,
                                    const Loads& loads) const override {
        return ask([&](const auto& own) -> BodyState {
            if constexpr (requires { own.correct(step, trial, loads); }) return own.correct(step, trial, loads);
            return trial;
        });
    }

private:
    static Motion compiled(nb::handle member) { return read<Motion>(member.attr("compiled")(), "the motion"); }

    template <class Question>
    std::invoke_result_t<Question, FixedSpeed> ask(const Question& question) const {
        return std::visit(question, coupling_);
    }

    Referent member_;
    Motion motion_;
    AnyCoupling coupling_;
    bool observes_;
    bool has_state_;
    bool has_velocity_;
};

template <>
struct Convert<PythonActor> {
    static PythonActor read(nb::handle member, const std::string& /*name*/) { return PythonActor(member); }
};

template <>
inline constexpr const char* native_name<Holder<Archive>> = "archive";

}  // namespace finwake::python
