#pragma once

#include "finwake/dynamics/fixed_speed.hpp"
#include "finwake/simulation/simulation.hpp"

namespace finwake {

/// What `find_cruise` throws when drag exceeds thrust at every speed that it tries.
class NoCruise : public Error {
public:
    using Error::Error;
};

/// A steady, self-propelled swim.
struct Cruise : CycleAverage {
    double cycles = 0;  ///< The periods that the search took.
    int averaged = 1;   ///< The cycles that the means cover: several, if a chaotic wake makes them scatter.
};

namespace detail {

/// What the search needs of a towed simulation, whatever its type, and of its observer.
class Tow {
public:
    virtual ~Tow() = default;

    [[nodiscard]] virtual const Settings& settings() const = 0;
    [[nodiscard]] virtual double time() const = 0;
    virtual double& speed() = 0;
    virtual void step() = 0;
    virtual CycleAverage run_cycle() = 0;
    virtual void show(const CycleAverage& mean) = 0;
};

template <class Towed, class CycleObserver>
class TypedTow final : public Tow {
public:
    TypedTow(Towed& towed, CycleObserver& on_cycle) : towed_(towed), on_cycle_(on_cycle) {}

    [[nodiscard]] const Settings& settings() const override { return towed_.settings(); }
    [[nodiscard]] double time() const override { return towed_.time(); }
    double& speed() override { return towed_.coupling().speed; }
    void step() override { towed_.step(); }
    CycleAverage run_cycle() override { return towed_.run_cycle(); }
    void show(const CycleAverage& mean) override { on_cycle_(mean); }

private:
    Towed& towed_;
    CycleObserver& on_cycle_;
};

Cruise search_for_cruise(Tow& towed, const Steadiness& steadiness);

}  // namespace detail

/// Changes the towing speed until the net thrust is as small as `steadiness` asks, extra forces included: the cruise
/// of a body too heavy to surge. The search starts from the coupling's speed, and leaves `towed` at the cruise.
/// `on_cycle(mean)` is shown each speed's means. Throws `NoCruise` if drag wins down to a fiftieth of a length a cycle.
template <class B, class K, class M, class CycleObserver = Unobserved>
Cruise find_cruise(Simulation<B, K, FixedSpeed, M>& towed, const Steadiness& steadiness = {},
                   CycleObserver&& on_cycle = {}) {
    detail::TypedTow tow(towed, on_cycle);
    return detail::search_for_cruise(tow, steadiness);
}

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/study/cruise.ipp"
#endif
