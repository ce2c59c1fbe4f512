#pragma once

#include <cmath>

#include "finwake/simulation/cycle_sum.hpp"
#include "finwake/simulation/period_check.hpp"
#include "finwake/simulation/school.hpp"
#include "finwake/simulation/school_state.hpp"

namespace finwake {

FINWAKE_INLINE SchoolBase::SchoolBase(const Settings& settings, detail::AnyMethod method, MakeFlow make_flow)
    : make_flow_(make_flow),
      state_(detail::Cloned<detail::SchoolState>::make(detail::SchoolState{settings, std::move(method)})) {
    detail::require_positive("time_step", settings.time_step);
    detail::validate(settings);
}

FINWAKE_INLINE void SchoolBase::add_swimmer(std::vector<Surface> surfaces, detail::Cloned<detail::Actor> actor,
                                            std::optional<detail::Cloned<detail::BodyBending>> bending) {
    if (state_->flow) detail::fail("the school has started; add all bodies before its first step");
    state_->swimmers.add(std::move(surfaces), std::move(actor), std::move(bending));
}

FINWAKE_INLINE void SchoolBase::start() {
    if (state_->flow) return;
    const auto make_flow = [&](const std::vector<Surface>& surfaces, std::span<const SurfaceMotion> motions) {
        return make_flow_(state_->method, surfaces, settings(), motions);
    };
    state_->flow = state_->swimmers.start(settings(), state_->method.scheme, make_flow);
}

FINWAKE_INLINE void SchoolBase::step() { step(settings().time_step); }

FINWAKE_INLINE void SchoolBase::step(double time_step) {
    detail::require_positive("the time step", time_step);
    start();
    state_->swimmers.step(time_step, **state_->flow);
    state_->cycle_signs.clear();
}

FINWAKE_INLINE SchoolBase::Means SchoolBase::cycle(const std::function<void()>& on_step) {
    if (!settings().period) detail::fail("a cycle needs the settings' period, which is not set");
    const double steps = *settings().period / settings().time_step;
    if (steps < 2) detail::fail("the period is ", steps, " time steps long; a cycle needs at least 2");
    const auto count = static_cast<std::size_t>(std::ceil(steps * (1 - 1e-9)));
    start();
    std::vector<detail::CycleSum> sums;
    for (const detail::Swimmer& each : state_->swimmers.all())
        sums.emplace_back(each.last(), each.onset(settings(), each.last()));
    std::vector<Vec3> tail;
    for (std::size_t n = 0; n < count; ++n) {
        step();
        for (std::size_t b = 0; b < size(); ++b) {
            const detail::Swimmer& each = state_->swimmers.all()[b];
            each.parts().tail(each.last().position, tail);
            sums[b].add(each.last(), (n == 0 ? steps - detail::real(count - 1) : 1) / steps,
                        each.onset(settings(), each.last()), tail);
        }
        on_step();
    }
    Means means(size());
    std::vector<bool> misses;
    for (const detail::Swimmer& each : state_->swimmers.all())
        misses.push_back(detail::misses_period(each.parts(), each.actor(), time(), settings()));
    state_->misses_period = std::move(misses);
    state_->cycle_signs.resize(size());
    for (std::size_t b = 0; b < size(); ++b) {
        const detail::MovingParts& parts = state_->swimmers.all()[b].parts();
        means[b] = sums[b].result(settings(), parts.area(), parts.length());
        state_->cycle_signs[b] = means[b].diagnostics;
    }
    return means;
}

FINWAKE_INLINE SchoolBase::Means SchoolBase::cycles_until_steady(const Steadiness& steadiness,
                                                                 const std::function<void(const Means&)>& on_cycle,
                                                                 const std::function<void()>& on_step) {
    detail::validate(steadiness);
    Means before;
    std::size_t unsteady = 0;
    for (int done = 0; done < steadiness.most_cycles; ++done) {
        Means means = cycle(on_step);
        on_cycle(means);
        unsteady = 0;
        while (unsteady < before.size() && detail::is_steady(before[unsteady], means[unsteady], steadiness.tolerance))
            ++unsteady;
        if (unsteady == size()) return means;
        before = std::move(means);
    }
    const CycleAverage worst = before[unsteady].along_course();
    detail::fail("the swim is not steady after ", steadiness.most_cycles, " cycles: body ", unsteady,
                 " has a speed of ", worst.speed, " m/s and a net thrust of ", worst.net_thrust, " N",
                 state_->misses_period[unsteady] ? detail::join(". ", detail::period_advice) : "");
}

FINWAKE_INLINE std::size_t SchoolBase::size() const { return state_->swimmers.all().size(); }
FINWAKE_INLINE double SchoolBase::time() const { return state_->flow ? solver().time() : 0; }
FINWAKE_INLINE const Settings& SchoolBase::settings() const { return state_->settings; }

FINWAKE_INLINE const Step& SchoolBase::last(std::size_t body) const {
    return state_->swimmers.all()[checked(body)].last();
}

FINWAKE_INLINE std::size_t SchoolBase::first_surface(std::size_t body) const {
    return state_->swimmers.all()[checked(body)].parts().first_surface();
}

FINWAKE_INLINE SurfaceBending SchoolBase::bending(std::size_t body, std::size_t part) const {
    const detail::Swimmer& swimmer = state_->swimmers.all()[checked(body)];
    const std::size_t parts = swimmer.parts().surfaces().size();
    if (part >= parts) detail::fail("there is no part ", part, "; body ", body, " has ", parts);
    if (!swimmer.bending()) return {};
    static_cast<void>(solver());
    return swimmer.bending()->field(part);
}

FINWAKE_INLINE std::vector<std::string> SchoolBase::warnings() const {
    std::vector<std::string> all;
    for (std::size_t b = 0; b < size(); ++b) {
        Diagnostics signs = state_->cycle_signs.empty() ? last(b).diagnostics : state_->cycle_signs[b];
        signs.mesh_warnings = 0;
        const auto add = [&](const std::vector<std::string>& texts) {
            for (const std::string& text : texts)
                all.push_back(size() > 1 ? detail::join("Body ", b, ": ", text) : text);
        };
        for (const Surface& surface : state_->swimmers.all()[b].parts().surfaces()) add(surface.mesh().warnings);
        add(signs.warnings());
        if (!state_->cycle_signs.empty() && state_->misses_period[b]) add({detail::period_advice});
    }
    return all;
}

FINWAKE_INLINE const FlowSolverBase& SchoolBase::solver() const {
    if (!state_->flow) detail::fail("the school has no flow yet; call start or step first");
    return **state_->flow;
}

FINWAKE_INLINE void SchoolBase::archive(Archive& stored) {
    start();
    state_->swimmers.archive(stored);
    (*state_->flow)->archive(stored);
    if (stored.reading()) state_->cycle_signs.clear();
}

FINWAKE_INLINE detail::Actor& SchoolBase::actor(std::size_t body) {
    return state_->swimmers.all()[checked(body)].actor();
}

FINWAKE_INLINE std::size_t SchoolBase::checked(std::size_t body) const {
    if (body >= size()) detail::fail("there is no body ", body, "; the school has ", size());
    return body;
}

}  // namespace finwake
