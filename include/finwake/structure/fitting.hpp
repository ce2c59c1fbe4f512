#pragma once

#include <algorithm>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "finwake/algebra/bisection.hpp"
#include "finwake/structure/elastic_part.hpp"

// What all structures do as they fit themselves to a surface.
namespace finwake::detail {

/// Of a part's size: the length of a `ElasticPart::ClampPoint`'s steps.
inline constexpr double clamp_step = 1e-4;

[[noreturn]] inline void refuse_unclamped(std::string_view structure, std::string_view reason) {
    fail("nothing is clamped on ", structure, ": ", reason, ". The kinematics must carry some of it");
}

inline void require_clamp(std::string_view structure, const Clamped& clamped) {
    if (!clamped) refuse_unclamped(structure, "`clamped` is not given");
}

/// The share of the way from a clamped place to a free one at which the clamp ends. `point(share)` is the way.
template <class Way>
double clamp_end(const Clamped& clamped, const Way& point) {
    constexpr double rounding = 1e-9;
    const double share = onset_of(0, 1, [&](double at) { return !clamped(point(at)); });
    return share < rounding ? 0 : share;
}

/// The other nodes of the panels that have one of `nodes`.
inline std::vector<std::size_t> rim_of(const Mesh& mesh, std::span<const std::size_t> nodes) {
    std::vector<bool> is_own(mesh.nodes.size());
    for (const std::size_t node : nodes) is_own[node] = true;
    std::set<std::size_t> rim;
    for (const Panel& panel : mesh.panels) {
        if (std::ranges::none_of(panel.nodes, [&](std::size_t node) -> bool { return is_own[node]; })) continue;
        for (const std::size_t node : panel.nodes) {
            if (!is_own[node]) rim.insert(node);
        }
    }
    return {rim.begin(), rim.end()};
}

/// The added mass joins every unknown to every other, so its modes take a time that grows with their cube.
inline void require_few_unknowns(std::string_view structure, double count) {
    constexpr double most = 6000;
    if (count > most) fail(structure, " has ", count, " unknowns; it may have ", most, ". Give it fewer elements");
}

}  // namespace finwake::detail
