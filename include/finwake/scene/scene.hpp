#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "finwake/scene/images.hpp"
#include "finwake/scene/planar.hpp"
#include "finwake/scene/scheme.hpp"
#include "finwake/scene/settings.hpp"

namespace finwake::detail {

/// An onset flow that is far cheaper for many points in one call, as one in Python is. `Scene` knows it by its type.
struct BatchedOnset {
    std::function<void(std::span<const Vec3> points, double time, std::span<Vec3> velocities)> flow;

    Vec3 operator()(const Vec3& point, double time) const {
        Vec3 velocity;
        flow({&point, 1}, time, {&velocity, 1});
        return velocity;
    }
};

/// What does not change during a run.
struct Scene {
    Settings settings{};
    Scheme scheme{};
    Images images{};
    Vec3 anchor = Vec3::Zero();  // All positions are kept relative to it, so that a distant start loses no digits.
    double stretch = 1;          // of y, in two-dimensional flow
    bool rims_shed = false;      // whether excess suction becomes vortices
    double least_length = 0;     // m: the shortest reference length of a surface

    void anchor_at(const Vec3& point) {
        anchor = {point.x(), images.symmetric() ? 0 : point.y(), point.z()};
        images.ground = settings.ground.value_or(0) - anchor.z();
    }

    [[nodiscard]] Vec3 shrunk(const Vec3& point) const { return {point.x(), point.y() / stretch, point.z()}; }
    /// A point as the user knows it.
    [[nodiscard]] Vec3 outside(const Vec3& point) const { return shrunk(point) + anchor; }

    /// m, of the vortices that a surface sheds.
    [[nodiscard]] double core_radius(const Mesh& mesh) const { return settings.core_radius * mesh.reference_length; }

    /// m, of those that leave its leading edges and tips, where the shear layer is thinner.
    [[nodiscard]] double rim_core(const Mesh& mesh) const { return core_radius(mesh) / 2; }

    /// The undisturbed fluid's velocity.
    [[nodiscard]] FINWAKE_NOINLINE Vec3 onset(const Vec3& point, double time) const {
        if (!settings.onset) return Vec3::Zero();
        const Vec3 place = outside(point);
        return checked_onset(settings.onset(place, time), place);
    }

    /// The same at `count` points, which `point(n)` gives.
    template <class Point>
    [[nodiscard]] std::vector<Vec3> onsets(std::size_t count, const Point& point, double time) const {
        std::vector<Vec3> velocities(count, Vec3::Zero());
        if (!settings.onset || count == 0) return velocities;
        std::vector<Vec3> places(count);
        for (std::size_t n = 0; n < count; ++n) places[n] = outside(point(n));
        const BatchedOnset* batched = batched_onset();
        if (batched) batched->flow(places, time, velocities);
        for (std::size_t n = 0; n < count; ++n)
            velocities[n] = checked_onset(batched ? velocities[n] : settings.onset(places[n], time), places[n]);
        return velocities;
    }

private:
    [[nodiscard]] const BatchedOnset* batched_onset() const {
#ifdef __cpp_rtti
        return settings.onset.target<BatchedOnset>();
#else
        return nullptr;
#endif
    }

    static Vec3 checked_onset(const Vec3& velocity, const Vec3& place) {
        if (!velocity.allFinite()) fail("the onset flow is ", velocity, " at ", place, "; it must be finite");
        return velocity;
    }
};

/// Whether wakes may turn into particles.
inline bool may_age(const Scene& scene) {
    return scene.settings.wake == WakeMotion::free && scene.scheme.returning_wake == ReturningWake::cored &&
           scene.scheme.ageing != Ageing::never;
}

/// m, of one surface or more.
inline double least_reference_length(std::span<const Surface> surfaces) {
    double least = surfaces.front().mesh().reference_length;
    for (const Surface& surface : surfaces) least = std::min(least, surface.mesh().reference_length);
    return least;
}

inline Scene make_scene(std::span<const Surface> surfaces, const Settings& settings, const Scheme& scheme) {
    validate(settings);
    if (surfaces.empty()) fail("the flow has no surfaces; it needs at least one");
    const Symmetry symmetry = surfaces.front().mesh().symmetry;
    for (std::size_t s = 1; s < surfaces.size(); ++s) {
        if (surfaces[s].mesh().dimensions != surfaces.front().mesh().dimensions)
            fail("of surfaces 0 and ", s, ", only one is two-dimensional; a foil shares a flow only with foils");
        if (surfaces[s].mesh().symmetry != symmetry)
            fail("surfaces 0 and ", s, " differ in symmetry; all in one flow must agree");
    }
    return {settings,
            scheme,
            Images::of(symmetry, settings.ground),
            Vec3::Zero(),
            stretch_for(surfaces),
            false,
            least_reference_length(surfaces)};
}

}  // namespace finwake::detail
