#pragma once

#include <array>
#include <span>
#include <utility>

#include "finwake/scene/settings.hpp"
#include "finwake/simulation/course.hpp"

namespace finwake {

/// One body's means over one period, and the paper's metrics (its section 4.1). The diagnostics are the cycle's worst.
///
/// U is `speed`, S the reference area, c the reference length and f the frequency. A ratio without a denominator is
/// zero, and `has_speed` or `has_power` says so. Speed, thrust and drag are along x; see `along_course` for a body that
/// is free to turn.
struct CycleAverage : Loads {
    double time = 0;             ///< s, at the end of the cycle.
    double speed = 0;            ///< m/s
    double thrust = 0;           ///< N, inviscid.
    double drag = 0;             ///< N, viscous: friction and form drag.
    double friction_drag = 0;    ///< N, the friction alone.
    double extra_drag = 0;       ///< N, of the coupling's extra forces.
    double net_thrust = 0;       ///< N: thrust less both drags.
    double pressure_thrust = 0;  ///< N, from the panels' pressures. Its distance from `thrust` is a sign of the error.
    double power = 0;            ///< W
    double amplitude = 0;        ///< A, m: half the widest sideways sweep of any point of the trailing edge.

    bool has_power = false;  ///< Whether the next two are defined.
    double efficiency = 0;   ///< The mean of thrust times speed, over power.
    double economy = 0;      ///< m/J: speed over power.

    bool has_speed = false;             ///< Whether the rest are defined.
    double thrust_coefficient = 0;      ///< Thrust over ½ ρ U² S.
    double net_thrust_coefficient = 0;  ///< Net thrust over ½ ρ U² S.
    double power_coefficient = 0;       ///< Power over ½ ρ U³ S.
    double strouhal = 0;                ///< f A / U, with the half amplitude, as in the paper.
    double reduced_frequency = 0;       ///< 2π f c / U, as in the paper's results: twice Theodorsen's k.
    double stride = 0;                  ///< U / (f c): the paper's U*, in lengths a cycle.
    double full_strouhal = 0;           ///< 2 f A / U, with the amplitude from peak to peak, as biologists give it.

    double viscous_power = 0;  ///< W, against the viscous forces. The whole power is this and `power`.
    Course course{};           ///< The means along the body's own way.

    /// What the ratios are formed with.
    struct Scales {
        double period = 0;   ///< s
        double length = 0;   ///< c, m
        double area = 0;     ///< S, m²
        double density = 0;  ///< kg/m³
    } scales{};

    /// The same means, with speed, thrust, drags, amplitude and all ratios taken along the body's course in place of
    /// -x. They do not depend on its heading. The vectors stay in the fluid's axes.
    [[nodiscard]] CycleAverage along_course() const;
};

namespace detail {

inline constexpr double least_stride = 1e-12;  // Less is rounding, and no speed.

// The members of `CycleAverage` that are means over time. A new one belongs in one of these two lists.

/// Those that are taken along -x, each with its counterpart along the course.
inline constexpr std::array<std::pair<double CycleAverage::*, double Course::*>, 7> directed_means{{
    {&CycleAverage::speed, &Course::speed},
    {&CycleAverage::thrust, &Course::thrust},
    {&CycleAverage::drag, &Course::drag},
    {&CycleAverage::friction_drag, &Course::friction_drag},
    {&CycleAverage::extra_drag, &Course::extra_drag},
    {&CycleAverage::pressure_thrust, &Course::pressure_thrust},
    {&CycleAverage::amplitude, &Course::amplitude},
}};

inline constexpr std::array other_means{
    &CycleAverage::net_thrust,        &CycleAverage::power,    &CycleAverage::viscous_power,
    &CycleAverage::efficiency,        &CycleAverage::economy,  &CycleAverage::thrust_coefficient,
    &CycleAverage::power_coefficient, &CycleAverage::strouhal, &CycleAverage::full_strouhal,
    &CycleAverage::reduced_frequency, &CycleAverage::stride};

/// Takes a later cycle into a mean of cycles, of which it becomes the share `weight`.
inline void blend(CycleAverage& mean, const CycleAverage& cycle, double weight) {
    Loads loads;
    accumulate(loads, mean, 1 - weight);
    accumulate(loads, cycle, weight);
    static_cast<Loads&>(mean) = loads;
    const auto approach = [weight](double& value, double latest) { value += weight * (latest - value); };
    for (const auto& [along_x, along_course] : directed_means) {
        approach(mean.*along_x, cycle.*along_x);
        approach(mean.course.*along_course, cycle.course.*along_course);
    }
    for (const auto member : other_means) approach(mean.*member, cycle.*member);
    approach(mean.course.useful_power, cycle.course.useful_power);
    mean.net_thrust_coefficient = mean.thrust_coefficient * mean.net_thrust / mean.thrust;
    mean.scales = cycle.scales;
    mean.time = cycle.time;
    mean.has_power = cycle.has_power;
    mean.has_speed = cycle.has_speed;
}

/// Fills in all that follows from speed, thrust, drags, power and amplitude.
inline void form_ratios(double useful_power, CycleAverage& mean) {
    const auto [period, length, area, density] = mean.scales;
    mean.net_thrust = mean.thrust - mean.drag - mean.extra_drag;
    mean.has_power = std::isfinite(useful_power / mean.power) && std::isfinite(mean.speed / mean.power);
    mean.efficiency = mean.has_power ? useful_power / mean.power : 0;
    mean.economy = mean.has_power ? mean.speed / mean.power : 0;

    const double speed = std::abs(mean.speed);
    mean.has_speed = speed * period > least_stride * length;
    const auto ratio = [&](double value, double unit) { return mean.has_speed ? value / unit : 0; };
    const double force = 0.5 * density * speed * speed * area;
    mean.thrust_coefficient = ratio(mean.thrust, force);
    mean.net_thrust_coefficient = ratio(mean.net_thrust, force);
    mean.power_coefficient = ratio(mean.power, force * speed);
    mean.strouhal = ratio(mean.amplitude, speed * period);
    mean.full_strouhal = 2 * mean.strouhal;
    mean.stride = ratio(speed * period, length);
    mean.reduced_frequency = ratio(2 * pi, mean.stride);
}

/// Sums the steps of one period.
class CycleSum {
public:
    /// `start` is the step before the cycle, and `onset` the undisturbed fluid's velocity at the pivot.
    CycleSum(const Step& start, const Vec3& onset) : track_(start, onset) {}

    /// `weight` is the step's share of the period, and `tail` where the trailing edge's nodes are.
    void add(const Step& step, double weight, const Vec3& onset, std::span<const Vec3> tail) {
        accumulate(mean_, step, weight);
        mean_.time = step.time;
        mean_.speed += weight * step.speed;
        mean_.power += weight * step.power;
        mean_.viscous_power += weight * step.viscous_power;
        mean_.extra_drag += weight * step.extra_load[0];
        useful_power_ += weight * step.thrust * step.speed;
        sweeps_.resize(tail.size());
        for (std::size_t n = 0; n < tail.size(); ++n) sweeps_[n].extend(tail[n]);
        track_.add(step, weight, onset, tail);
    }

    [[nodiscard]] CycleAverage result(const Settings& settings, double area, double length) const {
        CycleAverage mean = mean_;
        mean.thrust = -mean.inviscid_force.x();
        mean.drag = mean.viscous_force.x();
        mean.friction_drag = mean.friction_force.x();
        mean.pressure_thrust = -mean.pressure_force.x();
        for (const Eigen::AlignedBox3d& sweep : sweeps_)
            mean.amplitude = std::max({mean.amplitude, sweep.sizes().y() / 2, sweep.sizes().z() / 2});
        mean.scales = {settings.period.value_or(0), length, area, settings.fluid.density};
        mean.course = track_.course(least_stride * length / mean.scales.period);
        form_ratios(useful_power_, mean);
        return mean;
    }

private:
    CycleAverage mean_;
    double useful_power_ = 0;
    std::vector<Eigen::AlignedBox3d> sweeps_;
    CourseTrack track_;
};

}  // namespace detail

inline CycleAverage CycleAverage::along_course() const {
    CycleAverage mean = *this;
    if (scales.period == 0) return mean;  // It was not made by a run.
    for (const auto& [along_x, own] : detail::directed_means) mean.*along_x = course.*own;
    detail::form_ratios(course.useful_power, mean);
    return mean;
}

}  // namespace finwake
