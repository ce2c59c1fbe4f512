#pragma once

#include "finwake/scene/settings.hpp"
#include "finwake/simulation/course.hpp"
#include "finwake/simulation/step.hpp"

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
    double drag = 0;             ///< N, viscous: friction, form and cross-flow drag.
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
    };
    Scales scales{};  ///< Those of this body and run.

    double actuator_power = 0;  ///< W. These four are the means of those in `Step`.
    double damping_power = 0;   ///< W
    double stored_energy = 0;   ///< J
    double strain_energy = 0;   ///< J

    /// The same means, with speed, thrust, drags, amplitude and all ratios taken along the body's course in place of
    /// -x. They do not depend on its heading. The vectors stay in the fluid's axes.
    [[nodiscard]] CycleAverage along_course() const;
};

namespace detail {

inline constexpr double least_stride = 1e-12;  // Less is rounding, and no speed.

/// Takes a later cycle into a mean of cycles, of which it becomes the share `weight`.
void blend(CycleAverage& mean, const CycleAverage& cycle, double weight);

/// Fills in all that follows from speed, thrust, drags, power and amplitude.
void form_ratios(double useful_power, CycleAverage& mean);

}  // namespace detail

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/simulation/cycle_average.ipp"
#endif
