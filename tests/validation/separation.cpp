#include <finwake/io.hpp>
#include <finwake/io/checkpoint.hpp>

#include "support/checks.hpp"
#include "support/mesh_shapes.hpp"
#include "support/scratch_folder.hpp"
#include "support/separated_flows.hpp"

namespace test_separation {

using namespace finwake;
using namespace finwake::test;

constexpr Fluid water_like{1, 1e-4};

Surface plate(int chordwise = 20) { return Foil(naca4("0002"), {.chordwise = chordwise}).surface(); }

/// From zero to `angle` about the nose, between the times 0.5 and 1.5.
Motion pitch_up(double angle) {
    return [=](const Vec3& rest, double t) { return Pitch{.mean = angle * (1 + std::tanh(4 * t - 4)) / 2}(rest, t); };
}

template <class M = RealFlowMethod>
Towed<M> stalling(const Surface& surface, double angle, double time_step = 0.05, const M& method = {}) {
    return {surface, pitch_up(angle), {.speed = 1}, {.time_step = time_step, .fluid = water_like}, method};
}

template <class Sim>
const Step& run_to(Sim& sim, double time) {
    while (sim.time() < time - 1e-9) sim.step();
    return sim.last();
}

TEST_CASE("below the critical suction, and in an ideal fluid, the loads are the default's") {
    const Surface wing = rectangle(naca4("0012"), 3, {10, 4, Symmetry::mirror});
    for (const auto& [angle, fluid] : {std::pair(4 * degree, water_like), std::pair(25 * degree, ideal_fluid)}) {
        const Settings settings{.time_step = 0.1, .fluid = fluid};
        Towed<> attached(wing, pitch_up(angle), {.speed = 1}, settings);
        Towed<RealFlowMethod> real(wing, pitch_up(angle), {.speed = 1}, settings);
        CHECK(whole_force(run_to(real, 3)) == whole_force(run_to(attached, 3)));
        CHECK(real.solver().particles().empty());
        CHECK(!real.last().diagnostics.stalled());
    }
}

TEST_CASE("the analogy keeps the critical suction of thin-airfoil theory, and turns the rest") {
    AnalogyMethod method;
    method.separation.critical_suction = 0.15;
    for (const double angle : {8 * degree, 12 * degree, -20 * degree}) {
        const Vec3 force = steady(plate(30), angle, 0, method).last().inviscid_force;
        const double suction = 2 * pi * std::pow(std::sin(angle), 2);
        const double kept = std::min(suction, 2 * pi * 0.15 * 0.15);
        const double normal = pi * std::abs(std::sin(2 * angle)) + suction - kept;
        CHECK(std::abs(2 * force.dot(Vec3(-std::cos(angle), 0, std::sin(angle))) - kept) < 0.04 * suction);
        CHECK(relative_error(2 * std::abs(force.dot(Vec3(std::sin(angle), 0, std::cos(angle)))), normal) < 0.03);
    }
}

TEST_CASE("a slender delta wing has Polhamus's vortex lift, also in steps too long for vortices") {
    constexpr double angle = 15 * degree;
    const double sweep = std::atan(4.0);
    const Surface delta = Wing(naca4("0002"), TaperedPlanform{1, 0, 0.25, sweep}, {16, 12, Symmetry::mirror}).surface();
    const Vec3 attached = steady(delta, angle).last().inviscid_force;
    const double thrust = attached.z() * std::sin(angle) - attached.x() * std::cos(angle);
    const double lift = attached.z() - thrust * std::sin(angle) + thrust / std::cos(sweep) * std::cos(angle);
    RealFlowMethod sharp;
    sharp.separation.critical_suction = 0;
    CHECK(relative_error(steady(delta, angle, 0, sharp).last().inviscid_force.z(), lift) < 0.08);
    CHECK(lift > 1.4 * attached.z());
}

TEST_CASE("a shedding nose loses most of its suction, and pressure and momentum agree") {
    constexpr double angle = 30 * degree;
    for (const Surface& surface : {plate(), rectangle(naca4("0002"), 2, {16, 5, Symmetry::mirror})}) {
        auto sim = stalling(surface, angle);
        const Step& step = run_to(sim, 2);
        const Vec3 forward(-std::cos(angle), 0, std::sin(angle));
        auto attached = stalling<DefaultMethod>(surface, angle);
        CHECK(std::abs(step.inviscid_force.dot(forward)) < run_to(attached, 2).inviscid_force.dot(forward) / 2);
        CHECK(coefficient(step.inviscid_force.z(), surface) > 1);
        CHECK(step.diagnostics.force_mismatch < 0.1);
        CHECK(step.diagnostics.stalled());

        const double halves = 2;
        Vec3 nodal = Vec3::Zero();
        for (const Vec3& force : sim.solver().flow().nodal_forces) nodal += halves * force;
        nodal.y() = 0;
        CHECK(relative_error(nodal, whole_force(step)) < 1e-10);

        std::vector<Vec3> ends;
        for (const VortexParticle& particle : sim.solver().particles()) {
            if (particle.release_time < sim.time() - 0.1) ends.push_back(particle.end);
        }
        CHECK(ends.size() > 30);
        CHECK(std::ranges::count(sim.solver().field().solid(ends), true) == 0);
    }
}

TEST_CASE("the loads do not jump as shedding starts and stops") {
    const auto largest_change = [](int steps) {
        Towed<RealFlowMethod> sim(Foil(naca4("0008"), {.chordwise = 16}).surface(), Pitch{0.27, 0.25}, {.speed = 1},
                                  {.time_step = 4.0 / steps, .period = 4, .fluid = water_like});
        Vec3 last = whole_force(run_to(sim, 0.2));
        double largest = 0;
        int stalled = 0;
        while (sim.time() < 4) {
            largest = std::max(largest, Vec3(whole_force(sim.step()) - last).norm());
            last = whole_force(sim.last());
            stalled += sim.last().diagnostics.stalled() ? 1 : 0;
        }
        CHECK(stalled > steps / 10);
        CHECK(stalled < 9 * steps / 10);
        return largest;
    };
    CHECK(largest_change(400) < 0.5 * largest_change(100));
}

TEST_CASE("a coarse wing reattaches without a spike in its lift") {
    const Motion up_and_down = [](const Vec3& rest, double t) {
        return Pitch{.mean = 25 * degree * (std::tanh(2 * t - 3) - std::tanh(2 * t - 8)) / 2}(rest, t);
    };
    const Surface wing = rectangle(naca4("0002"), 3, {16, 5, Symmetry::mirror});
    Towed<RealFlowMethod> sim(wing, up_and_down, {.speed = 1}, {.time_step = 0.04, .fluid = water_like});
    double last = run_to(sim, 0.2).inviscid_force.z();
    double largest = 0;
    while (sim.time() < 7) {
        const double lift = sim.step().inviscid_force.z();
        largest = std::max(largest, std::abs(lift - std::exchange(last, lift)));
    }
    // The motion itself changes the lift coefficient by up to 0.1 in a step.
    CHECK(coefficient(largest, wing) < 0.2);
}

TEST_CASE("the means of a flapping wing in stall change little when the step is halved") {
    const auto mean = [](int steps) {
        const Composed stroke(Pitch{.amplitude = 15 * degree, .frequency = 0.2, .phase = pi / 2, .pivot = 0.3},
                              Heave{0.75, 0.2});
        Towed<RealFlowMethod> sim(rectangle(naca4("0012"), 3, {12, 4, Symmetry::mirror}), stroke, {.speed = 1},
                                  {.time_step = 5.0 / steps, .period = 5, .fluid = water_like});
        sim.run_cycle();
        return sim.run_cycle();
    };
    const CycleAverage coarse = mean(80);
    const CycleAverage fine = mean(160);
    CHECK(fine.diagnostics.stalled());
    CHECK(relative_error(coarse.net_thrust, fine.net_thrust) < 0.05);
    CHECK(relative_error(coarse.power + coarse.viscous_power, fine.power + fine.viscous_power) < 0.05);
}

TEST_CASE("the little thrust that is left of a heave in deep stall holds through two halvings of the step") {
    const auto net_thrust = [](int steps) {
        const double period = 1 / 0.3;
        Towed<RealFlowMethod> sim(rectangle(naca4("0008"), 3, {16, 4, Symmetry::mirror}), Heave{0.5, 0.3}, {.speed = 1},
                                  {.time_step = period / steps, .period = period, .fluid = water_like});
        sim.run_cycle();
        return sim.run_cycle().net_thrust;
    };
    CHECK(relative_error(net_thrust(60), net_thrust(240)) < 1.05 * 1.05 - 1);
}

TEST_CASE("Kelvin's theorem holds round a stalled foil and all that it has shed") {
    auto sim = stalling(plate(), 40 * degree);
    run_to(sim, 4);
    const auto circulation = [&](double radius) {
        constexpr int count = 400;
        std::vector<Vec3> points;
        points.reserve(count);
        for (int i = 0; i < count; ++i)
            points.emplace_back(-3.5 + radius * std::cos(2 * pi * i / count), 0, radius * std::sin(2 * pi * i / count));
        const std::vector<Vec3> velocities = sim.solver().field().velocity(points);
        double sum = 0;
        for (std::size_t i = 0; i < points.size(); ++i)
            sum += velocities[i].dot(Vec3(points[i].z(), 0, -3.5 - points[i].x())) * 2 * pi / count;
        return sum;
    };
    CHECK(circulation(1.5) > 0.5);
    CHECK(std::abs(circulation(20)) < 1e-3);
}

TEST_CASE("the potential of a stalled wing has its velocity for a gradient") {
    auto sim = stalling(rectangle(naca4("0004"), 2, {10, 4, Symmetry::mirror}), 35 * degree);
    run_to(sim, 2.5);
    const FlowField field = sim.solver().field();
    const Vec3 point(-3, 0.4, 1.5);
    const Vec3 way(0.01, 0.01, -0.01);
    const std::vector<double> potential = field.potential(std::vector<Vec3>{point - way, point + way});
    const double along = field.velocity(std::vector<Vec3>{point}).front().dot(way);
    CHECK(relative_error((potential[1] - potential[0]) / 2, along) < 0.03);
}

TEST_CASE("stall is the same for either sign, for a half wing, and for a very wide one") {
    const auto force = [](const Surface& surface, double angle) -> Vec3 {
        auto sim = stalling(surface, angle);
        return whole_force(run_to(sim, 1.6)) / surface.mesh().reference_area;
    };
    const Surface half = rectangle(naca4("0004"), 2, {10, 4, Symmetry::mirror});
    const Vec3 up = force(half, 30 * degree);
    const Vec3 down = force(half, -30 * degree);
    CHECK(relative_error({down.x(), 0, -down.z()}, up) < 0.01);
    CHECK(relative_error(force(rectangle(naca4("0004"), 2, {10, 4}), 30 * degree), up) < 0.01);
    CHECK(relative_error(force(foil(naca4("0002"), 20, 500), 30 * degree), force(plate(), 30 * degree)) < 0.01);
}

TEST_CASE("uneven steps leave the loads of a stalled foil as they are") {
    auto sim = stalling(plate(), 35 * degree);
    auto even = stalling(plate(), 35 * degree, 0.01);
    run_to(sim, 2);
    sim.step(1e-5);
    for (const double step : {0.01 - 1e-5, 0.05, 0.01, 0.01, 0.05}) {
        const Vec3 force = whole_force(sim.step(step));
        CHECK(relative_error(force, whole_force(run_to(even, sim.time()))) < 0.1);
    }
}

TEST_CASE("a stalled run resumes bit for bit, also amid uneven steps, and goes on by another method") {
    const Surface wing = rectangle(naca4("0004"), 2, {8, 3, Symmetry::mirror});
    auto unbroken = stalling(wing, 35 * degree);
    const Vec3 before = whole_force(run_to(unbroken, 2));
    const support::ScratchFolder folder;
    for (const double step : {0.05, 1e-5, 0.004, 0.05}) {
        save_checkpoint(unbroken, folder / "run.finwake");
        auto resumed = stalling(wing, 35 * degree);
        load_checkpoint(resumed, folder / "run.finwake");
        CHECK(whole_force(resumed.step(step)) == whole_force(unbroken.step(step)));
        CHECK(relative_error(whole_force(unbroken.last()), before) < 0.2);
    }
    auto attached = stalling<DefaultMethod>(wing, 35 * degree);
    check_refusal([&] { load_checkpoint(attached, folder / "run.finwake"); }, {"the separation"});
    load_checkpoint(attached, folder / "run.finwake", Resume::same_mesh);
    auto always_attached = stalling<DefaultMethod>(wing, 35 * degree);
    CHECK(relative_error(run_to(attached, 9).inviscid_force, run_to(always_attached, 9).inviscid_force) < 0.05);
}

TEST_CASE("dropped trials leave a stalled flow as it was") {
    const Surface wing = rectangle(naca4("0004"), 2, {8, 3, Symmetry::mirror});
    std::vector<Vec3> positions;
    const std::vector<Vec3> velocities(wing.mesh().nodes.size(), Vec3(-1, 0, 0));
    const auto motion_at = [&](double t, double angle) {
        positions.clear();
        for (const Vec3& rest : wing.mesh().nodes)
            positions.emplace_back(Pitch{.mean = angle}(rest, t) - Vec3(t, 0, 0));
        return std::array{SurfaceMotion{positions, velocities}};
    };
    FlowSolver<RealFlowMethod> straight({wing}, {.fluid = water_like}, motion_at(0, 0.5));
    auto trying = straight;
    for (int n = 1; n <= 20; ++n) {
        trying.solve(0.05, motion_at(0.05 * n, 0.52));
        for (auto* flow : {&straight, &trying}) {
            flow->solve(0.05, motion_at(0.05 * n, 0.5));
            flow->commit();
        }
    }
    CHECK(straight.particles().size() > 100);
    CHECK(relative_error(whole_force(trying.flow().loads), whole_force(straight.flow().loads)) < 1e-3);
}

TEST_CASE("a follower feels the vortex from its leader's nose, and the VTK files have it") {
    bool struck = false;
    const auto follower_lift = [&](auto method, const auto& look) {
        School<decltype(method)> school({.time_step = 0.05, .fluid = water_like}, method);
        school.add(plate(12), pitch_up(40 * degree), FixedSpeed{.speed = 1});
        school.add(plate(12).placed({1.6, 0, -0.1}), Pitch{}, FixedSpeed{.speed = 1});
        while (school.time() < 7.5) {
            school.step();
            struck = struck || school.last(1).diagnostics.struck_by_wake();
        }
        look(school);
        return school.last(1).inviscid_force.z();
    };
    const support::ScratchFolder folder;
    const double separated = follower_lift(RealFlowMethod{}, [&](const auto& school) {
        VtkSeries(folder / "run", {})(school);
        CHECK(struck);
    });
    CHECK(std::abs(separated - follower_lift(DefaultMethod{}, [](const auto&) {})) > 0.2);
    int with_lines = 0;
    for (const auto& file : std::filesystem::directory_iterator(folder / "run" / "wake_particles"))
        with_lines += support::file_contents(file.path()).find("<Lines>") != std::string::npos ? 1 : 0;
    CHECK(with_lines > 0);
}

TEST_CASE("a free, bending foil swims through its stall, and gains the momentum of its net thrust") {
    const Motion wave = [](const Vec3& rest, double t) -> Vec3 {
        return rest + Vec3(0, 0, (0.3 + 0.1 * rest.x() * rest.x()) * std::sin(2 * t - 0.5 * rest.x()));
    };
    Simulation sim(Foil(naca4("0006"), {.chordwise = 12}), wave, SelfPropelled{.mass = 2, .initial_speed = 0.8},
                   {.time_step = pi / 50, .period = pi, .fluid = {1, 1e-3}}, RealFlowMethod{});
    sim.run_cycle();
    const double before = sim.last().speed;
    const CycleAverage mean = sim.run_cycle();
    CHECK(mean.diagnostics.stalled());
    CHECK(mean.net_thrust > 0);
    CHECK(relative_error(2 * (sim.last().speed - before), pi * mean.net_thrust) < 0.05);
}

TEST_CASE("a wing of irregular triangles loses about the suction that its loft does") {
    constexpr double angle = 20 * degree;
    const auto lost_suction = [](const Surface& wing) {
        const Vec3 change = steady<RealFlowMethod>(wing, angle, 1e-4).last().inviscid_force -
                            steady(wing, angle, 1e-4).last().inviscid_force;
        return change.dot(Vec3(std::cos(angle), 0, -std::sin(angle)));
    };
    const Section section = naca4("0004");
    const Surface triangles = make_surface(support::unstructured_half_wing(section, 2, 0, 24, 14),
                                           {.symmetry = Symmetry::mirror, .panelling = Panelling::as_given});
    CHECK(relative_error(lost_suction(triangles), lost_suction(rectangle(section, 4, {24, 8, Symmetry::mirror}))) <
          0.1);
}

struct ThickNosesHold {
    ExcessSuction excess_suction = ExcessSuction::shed;
    static double critical(const Nose& nose) { return 20 * nose.radius; }
};

TEST_CASE("a separation of one's own is told the nose's radius, and a bad value is refused") {
    struct OwnMethod : DefaultMethod {
        ThickNosesHold separation;
    };
    // Steady flow has A0 = sin α, and a NACA section the radius 1.1019 t².
    for (const auto& [name, thickness] : {std::pair("0008", 0.08), std::pair("0012", 0.12)}) {
        const Surface section = Foil(naca4(name)).surface();
        const double onset = std::asin(20 * 1.1019 * thickness * thickness);
        CHECK(!steady<OwnMethod>(section, 0.95 * onset).last().diagnostics.stalled());
        CHECK(steady<OwnMethod>(section, 1.05 * onset).last().diagnostics.stalled());
    }
    RealFlowMethod bad;
    bad.separation.critical_suction = -0.1;
    check_refusal([&] { stalling(plate(), 0, 0.05, bad); }, {"critical_suction", "-0.1"});
}

}  // namespace test_separation
