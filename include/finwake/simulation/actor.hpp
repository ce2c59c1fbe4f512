#pragma once

#include <span>
#include <utility>
#include <vector>

#include "finwake/dynamics/coupling.hpp"
#include "finwake/geometry/body.hpp"
#include "finwake/kinematics/batch.hpp"
#include "finwake/simulation/step.hpp"

namespace finwake {
struct FreeBody;
struct SelfPropelled;
}  // namespace finwake

namespace finwake::detail {

/// When and how finely kinematics are sampled.
struct Instant {
    double time;
    double interval;  // for differences
};

/// A body's kinematics and coupling, whatever their types. Each call covers many points, so the indirection costs
/// nothing.
class Actor {
public:
    virtual ~Actor() = default;

    [[nodiscard]] virtual std::vector<Vec3> positions(std::span<const Vec3> rest, double time,
                                                      std::size_t part) const = 0;
    virtual void move(std::span<const Vec3> rest, Instant when, std::size_t part, std::span<Vec3> positions,
                      std::span<Vec3> velocities) const = 0;
    [[nodiscard]] virtual bool observes() const = 0;
    virtual void observe(const Step& step) = 0;
    virtual void archive(Archive& stored) = 0;

    [[nodiscard]] virtual Vec3 pivot() const = 0;
    [[nodiscard]] virtual double mass() const = 0;  // zero if the coupling names none
    /// Whether the momenta that the coupling stores are in proportion to its mass. A user's may mean anything.
    [[nodiscard]] virtual bool stores_momentum() const = 0;
    [[nodiscard]] virtual Vec3 gravity() const = 0;
    [[nodiscard]] virtual bool uses_mass_moments() const = 0;
    [[nodiscard]] virtual bool corrects() const = 0;
    [[nodiscard]] virtual BodyState start(const CouplingStep& step) const = 0;
    [[nodiscard]] virtual BodyState predict(const CouplingStep& step) const = 0;
    [[nodiscard]] virtual BodyState correct(const CouplingStep& step, const BodyState& trial,
                                            const Loads& loads) const = 0;
};

inline void require_finite_motion(std::span<const Vec3> rest, std::span<const Vec3> positions,
                                  std::span<const Vec3> velocities) {
    for (std::size_t n = 0; n < rest.size(); ++n) {
        if (positions[n].allFinite() && velocities[n].allFinite()) continue;
        fail("the kinematics are not finite (NaN or infinity): the point at rest at ", rest[n], " has the position ",
             positions[n], " and the velocity ", velocities[n]);
    }
}

template <Kinematics K, Coupling C>
class TypedActor final : public Actor {
public:
    TypedActor(K motion, C dynamics) : kinematics(std::move(motion)), coupling(std::move(dynamics)) {
        validate_if_able(kinematics);
    }

    K kinematics;
    C coupling;

    [[nodiscard]] std::vector<Vec3> positions(std::span<const Vec3> rest, double time,
                                              std::size_t part) const override {
        std::vector<Vec3> points(rest.size());
        if constexpr (MovesBatches<K>) {
            move_batch(kinematics, rest, {time, 1, part}, points);
        } else {
            const auto instant = instant_of(kinematics, time);
            for (std::size_t n = 0; n < rest.size(); ++n) points[n] = position_in(instant, rest[n], part);
        }
        return points;
    }

    void move(std::span<const Vec3> rest, Instant when, std::size_t part, std::span<Vec3> positions,
              std::span<Vec3> velocities) const override {
        if constexpr (MovesBatches<K>) {
            move_batch(kinematics, rest, {when.time, 1, part}, positions);
            batch_velocities(kinematics, rest, {when.time, when.interval}, part, positions, velocities);
        } else {
            const MotionState<K> state(kinematics, when.time, when.interval);
            for (std::size_t n = 0; n < rest.size(); ++n) {
                positions[n] = state.position(rest[n], part);
                velocities[n] = state.velocity(rest[n], part);
            }
        }
        require_finite_motion(rest, positions, velocities);
        if constexpr (HasInstants<K>) check_instant(rest[rest.size() / 2], when.time, part, positions[rest.size() / 2]);
    }

    [[nodiscard]] bool observes() const override { return has_observe; }

    void observe(const Step& step) override {
        if constexpr (has_observe) kinematics.observe(step);
    }

    void archive(Archive& stored) override {
        if constexpr (requires { kinematics.archive(stored); }) kinematics.archive(stored);
    }

    [[nodiscard]] Vec3 pivot() const override {
        if constexpr (requires { Vec3(coupling.pivot); }) {
            return coupling.pivot;
        } else {
            return Vec3::Zero();
        }
    }

    [[nodiscard]] double mass() const override {
        if constexpr (requires { static_cast<double>(coupling.mass); }) {
            return static_cast<double>(coupling.mass);
        } else {
            return 0;
        }
    }

    [[nodiscard]] bool stores_momentum() const override {
        return std::same_as<C, SelfPropelled> || std::same_as<C, FreeBody>;
    }

    [[nodiscard]] Vec3 gravity() const override {
        if constexpr (requires { requires std::same_as<decltype(C::gravity), Vec3>; }) {
            return coupling.gravity;
        } else {
            return Vec3::Zero();
        }
    }

    [[nodiscard]] bool uses_mass_moments() const override {
        return requires { requires C::uses_mass_moments; };
    }
    [[nodiscard]] bool corrects() const override { return has_correct; }
    [[nodiscard]] BodyState start(const CouplingStep& step) const override { return coupling.start(step); }
    [[nodiscard]] BodyState predict(const CouplingStep& step) const override { return coupling.predict(step); }

    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial,
                                    const Loads& loads) const override {
        if constexpr (has_correct) {
            return coupling.correct(step, trial, loads);
        } else {
            return trial;
        }
    }

private:
    /// A functor that derives from another may replace its `operator()`, and inherit an `at_instant` that ignores it.
    void check_instant(const Vec3& rest, double time, std::size_t part, const Vec3& found) const {
        const Vec3 plain = position_of(kinematics, rest, time, part);
        if ((plain - found).norm() <= 1e-9 * (rest.norm() + found.norm())) return;
        fail("the kinematics disagree with themselves: operator() moves the point at rest at ", rest, " to ", plain,
             ", and at_instant to ", found);
    }

    static constexpr bool has_observe = requires(K & motion, const Step& step) { motion.observe(step); };
    static constexpr bool has_correct =
        requires(const C& dynamics, const CouplingStep& step, const BodyState& trial, const Loads& loads) {
        dynamics.correct(step, trial, loads);
    };
};

template <class B, class K, class C>
constexpr bool check_components() {
    static_assert(Body<B>, "finwake: a body needs a member `const Surface& surface() const`, and must be copyable");
    static_assert(
        Kinematics<K>,
        "finwake: kinematics need a member `Vec3 operator()(const Vec3& rest, double t) const`, and must be copyable");
    static_assert(Coupling<C>,
                  "finwake: a coupling needs the members `BodyState start(const CouplingStep&) const` and "
                  "`BodyState predict(const CouplingStep&) const`, and must be copyable");
    return Body<B> && Kinematics<K> && Coupling<C>;
}

}  // namespace finwake::detail
