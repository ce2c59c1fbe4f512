#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_kinematics_batches {

using namespace finwake;
using namespace finwake::test;

double rise(const Vec3& rest, double t) { return 0.05 * rest.x() * std::sin(2 * pi * t); }

Vec3 bend_one(const Vec3& rest, double t) { return rest + Vec3(0, 0, rise(rest, t)); }

const auto bend = [](std::span<const Vec3> rest, double t, std::span<Vec3> moved) {
    for (std::size_t n = 0; n < rest.size(); ++n) moved[n].z() += rise(rest[n], t);
};

template <class K>
Step after_four_steps(const K& motion) {
    const Surface wing = rectangle(naca4("0012"), 2, {6, 2, Symmetry::mirror});
    Simulation sim(wing, motion, FreeBody{.mass = 300, .free = {Freedom::heave}, .velocity = {-1, 0, 0}},
                   {.time_step = 0.05, .tolerance = 0});
    for (int n = 0; n < 4; ++n) sim.step();
    return sim.last();
}

void check_same(const Step& step, const Step& reference) {
    CHECK(std::abs(reference.power) > 1e-3);
    CHECK(relative_error(step.power, reference.power) < 1e-7);
    CHECK(relative_error(step.velocity.z(), reference.velocity.z()) < 1e-7);
}

TEST_CASE("a motion of many points gives the run of one that moves each alone") {
    check_same(after_four_steps(bend), after_four_steps(&bend_one));
    const Pitch pitch{0.1, 1};
    check_same(after_four_steps(Ramp(Composed(Ramp(bend, 0.3), pitch), 0.4)),
               after_four_steps(Ramp(Composed(Ramp(&bend_one, 0.3), pitch), 0.4)));
    CHECK(Composed(bend, pitch)({1, 2, 3}, 0.2).isApprox(pitch(bend_one({1, 2, 3}, 0.2), 0.2)));
}

TEST_CASE("the calls of a step do not grow with the points, also within a ramp and a composition") {
    const auto calls_a_step = [](int chordwise) {
        int calls = 0;
        const auto counted = [&calls](std::span<const Vec3> rest, double t, std::span<Vec3> moved) {
            ++calls;
            bend(rest, t, moved);
        };
        Simulation sim(foil(naca4("0012"), chordwise), Ramp(Composed(counted, Heave{0.1, 1}), 1),
                       FixedSpeed{.speed = 1}, {.time_step = 0.05});
        calls = 0;
        sim.step();
        return calls;
    };
    CHECK(calls_a_step(6) < 10);
    CHECK(calls_a_step(24) == calls_a_step(6));
}

TEST_CASE("a motion of many points is told the part, and may give its own velocities") {
    struct Told {
        void operator()(std::span<const Vec3> /*rest*/, double /*t*/, std::span<Vec3> moved, std::size_t part) const {
            for (Vec3& point : moved) point.z() += detail::real(part);
        }
        static void velocity(std::span<const Vec3> /*rest*/, double t, std::span<Vec3> velocities) {
            for (Vec3& velocity : velocities) velocity.x() = t;
        }
    };
    const detail::TypedActor actor(Told{}, FixedSpeed{});
    const std::array rest{Vec3(1, 2, 3)};
    Vec3 position = Vec3::Zero();
    Vec3 velocity = Vec3::Ones();
    actor.move(rest, {5, 1e-3}, 2, {&position, 1}, {&velocity, 1});
    CHECK(position == Vec3(1, 2, 5));
    CHECK(velocity == Vec3(5, 0, 0));
}

TEST_CASE("a generic lambda for single points is not taken for one of many") {
    const auto generic = [](const auto& rest, double t, auto part) {
        return Vec3(rest.x() + t, rest.y(), detail::real(part));
    };
    static_assert(Kinematics<decltype(generic)> && !detail::MovesBatches<decltype(generic)>);
    CHECK(Composed(generic)({1, 2, 3}, 1) == Vec3(2, 2, 0));
}

}  // namespace test_kinematics_batches
