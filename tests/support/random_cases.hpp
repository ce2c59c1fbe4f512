#pragma once

// Ordinary cases, drawn from a seed. All have a chord of 1 and start at a speed of 1 in a fluid of density 1.

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "support/flows.hpp"

namespace finwake::test {

/// The standard's distributions differ between libraries, and a seed must give the same case everywhere.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    bool chance(double probability) { return between(0, 1) < probability; }

    template <class Enum>
    Enum pick(Enum last) {
        return static_cast<Enum>(static_cast<int>(between(0, static_cast<int>(last) + 1)));
    }

private:
    std::mt19937_64 engine_;
};

/// What a run gave in its last cycle.
struct RandomRun {
    std::vector<Vec3> forces;  // on all bodies, at eight times
    std::vector<double> powers;
    std::vector<Vec3> velocities;
    Diagnostics signs;  // the worst

    /// The largest root-mean-square difference of forces, powers and velocities, each over its own size.
    [[nodiscard]] double distance_from(const RandomRun& finer) const {
        std::array<double, 3> gaps{};
        std::array<double, 3> sizes{};
        for (std::size_t k = 0; k < forces.size(); ++k) {
            gaps[0] += (forces[k] - finer.forces[k]).squaredNorm();
            sizes[0] += finer.forces[k].squaredNorm();
            gaps[1] += detail::square(powers[k] - finer.powers[k]);
            sizes[1] += detail::square(finer.powers[k]);
            gaps[2] += (velocities[k] - finer.velocities[k]).squaredNorm();
            sizes[2] += finer.velocities[k].squaredNorm();
        }
        double largest = 0;
        for (std::size_t k = 0; k < 3; ++k)
            largest = std::max(largest, sizes[k] > 0 ? std::sqrt(gaps[k] / sizes[k]) : 0);
        return largest;
    }
};

class RandomCase {
public:
    explicit RandomCase(std::uint64_t seed) : dice_(seed), seed_(seed) {}

    [[nodiscard]] std::string description() const {
        const auto name = [](auto choice, std::initializer_list<const char*> names) {
            return names.begin()[static_cast<std::size_t>(choice)];
        };
        return detail::join("seed ", seed_, ": ",
                            name(shape_, {"foil", "long wing", "rectangle", "tapered", "ellipse", "loft"}),
                            " of semispan ", semispan_, ", thickness ", section_.thickness, ", camber ",
                            section_.camber, ", incidence ", incidence_, "; k ", k_, ", ",
                            name(gait_, {"heave", "pitch", "heave and pitch", "wave", "flap"}), " ", amplitude_, "; ",
                            name(company_, {"alone", "alone", "ground", "follower", "current"}), " ", gap_, "; ",
                            name(stepping_, {"even", "alternating", "jittered", "wild"}), " steps; ",
                            name(mount_, {"towed", "towed", "self-propelled", "sprung"}), "; viscosity ", viscosity_);
    }

    /// `fineness` multiplies the panels in each direction, and the steps.
    [[nodiscard]] RandomRun run(double fineness) const {
        constexpr int cycles = 3;
        constexpr int outputs = 8;  // in a cycle
        const double step = period() / (24 * fineness);
        School school(settings(step));
        const Surface body = surface(fineness);
        add_leader(body, school);
        if (company_ == Company::follower) school.add(body, motion(), FixedSpeed{1, {2 + gap_, 0, gap_ - 0.5}});
        Dice clock(seed_ + 1);
        RandomRun result;
        for (int output = 1; output <= cycles * outputs; ++output) {
            const double until = output * period() / outputs;
            const bool counts = output > (cycles - 1) * outputs;
            while (school.time() < until) {
                school.step(std::min(step * share_of_step(school.last(0).number, clock), until - school.time()));
                for (std::size_t b = 0; b < school.size() && counts; ++b)
                    result.signs = detail::worst_of(result.signs, school.last(b).diagnostics);
            }
            for (std::size_t b = 0; b < school.size() && counts; ++b) {
                result.forces.emplace_back(school.last(b).inviscid_force + school.last(b).viscous_force);
                result.powers.push_back(school.last(b).power + school.last(b).viscous_power);
                result.velocities.push_back(school.last(b).velocity);
            }
        }
        return result;
    }

private:
    enum class Shape { foil, long_wing, rectangle, tapered, ellipse, loft };
    enum class Gait { heave, pitch, heave_and_pitch, wave, flap };
    enum class Company { none, still_none, ground, follower, current };
    enum class Stepping { even, alternating, jittered, wild };
    enum class Mount { towed, also_towed, self_propelled, sprung };

    [[nodiscard]] double period() const { return pi / k_; }
    [[nodiscard]] bool is_plane() const { return shape_ == Shape::foil || shape_ == Shape::long_wing; }

    [[nodiscard]] Surface surface(double fineness) const {
        const Section section = naca4(section_);
        const Resolution panels{static_cast<int>(12 * fineness), static_cast<int>(4 * fineness), symmetry_};
        switch (shape_) {
            case Shape::foil:
                return Foil(section, {.chordwise = panels.chordwise}).surface();
            case Shape::long_wing:
                return foil(section, panels.chordwise);
            case Shape::rectangle:
                return Wing(section, RectangularPlanform{1, semispan_}, panels).surface();
            case Shape::tapered:
                return Wing(section, TaperedPlanform{1, taper_, semispan_, sweep_}, panels).surface();
            case Shape::ellipse:
                return Wing(section, EllipticalPlanform{1, semispan_}, panels).surface();
            default:
                return Loft({{section, 1}, {section, taper_, -0.05, {sweep_ * semispan_, semispan_, 0.1 * semispan_}}},
                            panels)
                    .surface();
        }
    }

    /// The trailing edge moves by about the amplitude.
    [[nodiscard]] Motion motion() const {
        const double frequency = 1 / period();
        const Pitch held{.mean = incidence_, .pivot = 0.25};
        switch (gait_) {
            case Gait::pitch:
                return Pitch{.amplitude = std::min(amplitude_, 0.3), .frequency = frequency, .mean = incidence_};
            case Gait::heave_and_pitch:
                return Composed(Pitch{k_ * amplitude_, frequency, phase_, incidence_, 0.25},
                                Heave{amplitude_, frequency});
            case Gait::wave:
                return [=, *this](const Vec3& rest, double t) -> Vec3 {
                    const double envelope =
                        std::min(amplitude_, 0.15) * (0.2 + 0.8 * std::min(rest.x(), 1.0) * rest.x());
                    return held(rest + Vec3(0, 0, envelope * std::sin(2 * pi * frequency * t - 2 * phase_ * rest.x())),
                                t);
                };
            case Gait::flap:
                if (is_plane()) break;
                return [=, *this](const Vec3& rest, double t) -> Vec3 {
                    const double envelope =
                        std::min(amplitude_, 0.4 * semispan_) * detail::square(rest.y() / semispan_);
                    return held(rest, t) + Vec3(0, 0, envelope * std::sin(2 * pi * frequency * t));
                };
            default:
                break;
        }
        return Composed(held, Heave{amplitude_, frequency});
    }

    [[nodiscard]] Settings settings(double step) const {
        Settings chosen{.time_step = step, .period = period(), .fluid = {1, viscosity_}};
        if (company_ == Company::ground) {
            double lowest = 0;
            const Surface body = surface(1);
            for (const Vec3& node : body.mesh().nodes) {
                for (int k = 0; k < 16; ++k) lowest = std::min(lowest, motion()(node, k * period() / 16).z());
            }
            chosen.ground = lowest * (mount_ == Mount::sprung ? 2 : 1) - 0.1 - gap_;
        }
        if (company_ == Company::current) {
            chosen.onset = [gust = 0.1 * gap_, k = k_](const Vec3& point, double t) {
                return Vec3(0.3, 0, gust * std::sin(k * (point.x() - 0.3 * t)));
            };
        }
        return chosen;
    }

    void add_leader(const Surface& body, School<>& school) const {
        const double mass = mass_ratio_ * body.mesh().reference_area;
        // A free leader could fall back onto its follower.
        if (mount_ == Mount::self_propelled && company_ != Company::follower) {
            school.add(body, motion(),
                       SelfPropelled{mass, 1, Vec3::Zero(), {DragLaw{0.05, body.mesh().reference_area}}});
        } else if (mount_ == Mount::sprung) {
            const double stiffness = (mass + body.mesh().reference_area) * std::max(detail::square(4 * k_), 10.0);
            school.add(body, motion(),
                       FreeBody{.mass = mass,
                                .free = {Freedom::heave},
                                .velocity = {-1, 0, 0},
                                .springs = {{Freedom::heave, stiffness, std::sqrt(stiffness * mass)}}});
        } else {
            school.add(body, motion(), FixedSpeed{1});
        }
    }

    [[nodiscard]] double share_of_step(std::size_t number, Dice& clock) const {
        switch (stepping_) {
            case Stepping::alternating:
                return number % 2 == 0 ? 1 : short_share_;
            case Stepping::jittered:
                return clock.between(0.5, 1);
            case Stepping::wild:
                return clock.chance(0.3) ? std::pow(10, clock.between(-6, 0)) : 1;
            default:
                return 1;
        }
    }

    Dice dice_;
    std::uint64_t seed_;
    Shape shape_ = dice_.pick(Shape::loft);
    Naca4 section_{.thickness = dice_.between(0.03, 0.2), .camber = dice_.chance(0.3) ? 0.03 : 0};
    double semispan_ = dice_.between(0.4, 3);
    double taper_ = dice_.between(0.3, 1);
    double sweep_ = dice_.between(-0.1, 0.7);
    Symmetry symmetry_ = dice_.chance(0.15) ? Symmetry::none : dice_.chance(0.3) ? Symmetry::wall : Symmetry::mirror;
    Gait gait_ = dice_.pick(Gait::flap);
    double k_ = std::exp(dice_.between(std::log(0.25), std::log(4.0)));
    double amplitude_ = std::min(dice_.between(0.03, 0.5) * pi / (2 * k_), 0.6);  // from the Strouhal number
    double phase_ = dice_.between(1, 2);
    double incidence_ = dice_.chance(0.5) ? dice_.between(-0.1, 0.1) : 0;
    Company company_ = dice_.pick(Company::current);
    double gap_ = dice_.between(0, 1);
    Stepping stepping_ = dice_.pick(Stepping::wild);
    double short_share_ = std::pow(10, dice_.between(-2, 0));
    Mount mount_ = dice_.pick(Mount::sprung);
    double mass_ratio_ = std::exp(dice_.between(std::log(0.1), std::log(5.0)));
    double viscosity_ = dice_.chance(0.6) ? 0 : std::pow(10, dice_.between(-6.5, -5));
};

/// One case at ever finer levels, until it is clear that it converges or that it has warned.
struct Verdict {
    std::vector<double> changes;  // from each level to the next
    bool warns = false;           // at the last level

    explicit Verdict(const RandomCase& drawn) {
        RandomRun last;
        for (const double fineness : {1.0, 1.5, 2.25, 3.375}) {
            const RandomRun run = drawn.run(fineness);
            warns = !run.signs.warnings().empty();
            if (fineness > 1) changes.push_back(last.distance_from(run));
            if (changes.size() >= 2 && (converges() || warns)) break;
            last = run;
        }
    }

    /// The change is small, or moderate and falling. Convergence of first order would bring it down to two thirds.
    [[nodiscard]] bool converges() const {
        return changes.back() < 0.02 || (changes.back() < 0.06 && changes.back() < 0.8 * changes[changes.size() - 2]);
    }
};

}  // namespace finwake::test
