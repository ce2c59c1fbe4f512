#pragma once

#include <concepts>
#include <vector>

#include "finwake/geometry/surface.hpp"

namespace finwake {

/// Several surfaces that move as one swimmer, such as a trunk and its fins. They must not touch. The first gives the
/// reference length; the reference areas add.
struct Composite {
    std::vector<Surface> parts{};  ///< At least one, all with the same symmetry.
};

/// What supplies the panels: anything with a `surface()`, or a `Composite`.
template <class T>
concept Body = std::copy_constructible<T> &&(std::derived_from<T, Composite> || requires(const T& body) {
    { body.surface() } -> std::convertible_to<Surface>;
});

namespace detail {

template <Body B>
std::vector<Surface> surfaces_of(const B& body) {
    if constexpr (std::derived_from<B, Composite>) {
        if (body.parts.empty()) fail("a composite body has no parts; it needs at least one");
        return body.parts;
    } else {
        return {body.surface()};
    }
}

}  // namespace detail
}  // namespace finwake
