#pragma once

#include <optional>
#include <vector>

#include "finwake/simulation/school.hpp"
#include "finwake/structure/elastic_part.hpp"

namespace finwake {
namespace detail {

/// A flexible body, whatever its types.
struct FittedBody {
    std::vector<Surface> surfaces;
    std::vector<ElasticParts> parts;  // of each surface

    [[nodiscard]] bool bends() const;
    /// Nothing if all of it is clamped.
    [[nodiscard]] std::optional<Cloned<BodyBending>> bending() const;
};

}  // namespace detail

/// A `Body` that bends. The kinematics carry what the structure clamps, and the rest follows from its elasticity, its
/// inertia and the fluid's loads. It starts unbent, and moving with its clamp.
///
///     const Plate sheet{.youngs_modulus = 2e9, .density = 1200, .thickness = 5e-4,
///                       .clamped = [](const Vec3& rest) { return rest.x() <= 0.01; }};
///     Simulation sim(Flexible{wing, sheet}, Heave{0.01, 1}, FixedSpeed{.speed = 0.1}, settings);
template <class Shape, class Elastic>
struct Flexible {
    static_assert(Body<Shape>,
                  "finwake: the shape of a Flexible must be a body, such as a Wing, a Fish or a Composite");
    static_assert(Structure<Elastic>,
                  "finwake: a structure needs a member `ElasticParts fit(const Surface&) const`, and must be copyable");

    Shape shape;        ///< Any other body.
    Elastic structure;  ///< A `Structure`, which is fitted to each of the shape's surfaces.

    /// The panels at rest: those of the first part, of a `Composite`.
    [[nodiscard]] Surface surface() const { return detail::surfaces_of(shape).front(); }

    /// For the library's own use.
    [[nodiscard]] detail::FittedBody fitted_structure() const {
        detail::FittedBody body{detail::surfaces_of(shape), {}};
        for (const Surface& each : body.surfaces) body.parts.push_back(structure.fit(each));
        return body;
    }
};

/// Lets `Flexible{shape, structure}` find its types.
template <class Shape, class Elastic>
Flexible(Shape, Elastic) -> Flexible<Shape, Elastic>;

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/simulation/flexible.ipp"
#endif
