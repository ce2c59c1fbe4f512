#pragma once

#include <cstddef>
#include <vector>

#include "finwake/geometry/fish/fish_shape.hpp"
#include "finwake/structure/elastic_part.hpp"

namespace finwake {

/// The parts of a fish that bend.
struct FlexibleParts {
    bool tail = false;                ///< Whether the tail bends.
    std::vector<std::size_t> fins{};  ///< Indices into the shape's `fins`.
    /// The share of those fins' span that is clamped too. For a `FinBeat` to move them, it is their strokes' `hinge`.
    double hinge = 0;
};

/// Clamps all of a `Fish` but those parts. `shape` is the one that was panelled. Throws `Error` if it lacks one.
Clamped clamp_all_but(const FishShape& shape, const FlexibleParts& free);

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/structure/fish_clamp.ipp"
#endif
