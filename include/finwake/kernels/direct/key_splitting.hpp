#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>

#include "finwake/core/vector.hpp"
#include "finwake/kernels/lanes.hpp"

namespace finwake::detail {

/// Where a cluster is cut across its longest side.
enum class Cut {
    at_mean,
    at_gap,       // near the mean, but never between close neighbours, such as the two sides of a thin wing
    whole_packs,  // near the median, so that every leaf but the last fills its packs
};

/// An item and its place, from an origin nearby.
struct SortKey {
    std::array<float, 3> at;
    std::uint32_t item;

    static SortKey of(const Vec3& offset, std::size_t item) {
        const auto key = [](double x) { return std::abs(x) < 1e30 ? static_cast<float>(x) : 0.0F; };
        return {{key(offset.x()), key(offset.y()), key(offset.z())}, static_cast<std::uint32_t>(item)};
    }
};

struct KeySpread {
    std::size_t axis = 0;
    float mean = 0;
    float width = 0;
};

inline KeySpread spread_of(std::span<const SortKey> keys) {
    // The extremes of a sample are enough to choose a side. An odd stride seldom falls in step with a lattice.
    const std::size_t stride = keys.size() / 24 | 1;
    std::array<float, 3> low = keys[0].at;
    std::array<float, 3> high = low;
    std::array<float, 3> sum{};
    float count = 0;
    for (std::size_t i = 0; i < keys.size(); i += stride) {
        FINWAKE_UNROLL(3)
        for (std::size_t k = 0; k < 3; ++k) {
            const float x = keys[i].at[k];
            low[k] = low[k] < x ? low[k] : x;
            high[k] = high[k] > x ? high[k] : x;
            sum[k] += x;
        }
        ++count;
    }
    KeySpread widest{0, sum[0] / count, high[0] - low[0]};
    for (std::size_t k = 1; k < 3; ++k) {
        if (high[k] - low[k] > widest.width) widest = {k, sum[k] / count, high[k] - low[k]};
    }
    return widest;
}

/// The upper end of the widest gap between keys, within an eighth of the width from the mean.
inline float widest_gap(std::span<const SortKey> keys, const KeySpread& spread) {
    constexpr std::size_t bins = 16;
    constexpr float infinity = std::numeric_limits<float>::infinity();
    std::array<float, bins> low{};
    std::array<float, bins> high{};
    low.fill(infinity);
    high.fill(-infinity);
    for (const SortKey& key : keys) {
        const float x = key.at[spread.axis];
        const float place = ((x - spread.mean) / spread.width * 4 + 0.5F) * bins;
        const auto bin = static_cast<std::size_t>(static_cast<int>(std::min(std::max(place, 0.0F), bins - 1.0F)));
        low[bin] = std::min(low[bin], x);
        high[bin] = std::max(high[bin], x);
    }
    float bound = spread.mean;
    float widest = 0;
    float previous = infinity;
    for (std::size_t bin = 0; bin < bins; ++bin) {
        if (low[bin] == infinity) continue;
        if (low[bin] - previous > widest) {
            widest = low[bin] - previous;
            bound = low[bin];
        }
        previous = high[bin];
    }
    return bound;
}

/// Puts first the keys below `bound` on an axis, and returns how many they are. `spare` has room for all.
FINWAKE_NOINLINE inline std::size_t partition_keys(std::span<SortKey> keys, SortKey* spare, std::size_t axis,
                                                   float bound) {
    // Each key is written to both sides, as a branch here could not be predicted.
    std::size_t below = 0;
    std::size_t above = 0;
    for (const SortKey& given : keys) {
        const auto is_below = static_cast<std::size_t>(given.at[axis] < bound);
        std::array<char, sizeof(SortKey)> bytes;  // A SortKey would be copied member by member.
        std::memcpy(bytes.data(), &given, sizeof(SortKey));
        std::memcpy(&spare[above], bytes.data(), sizeof(SortKey));
        std::memcpy(&keys[below], bytes.data(), sizeof(SortKey));
        below += is_below;
        above += 1 - is_below;
    }
    std::copy_n(spare, above, keys.data() + below);
    return below;
}

/// Puts first the `count` lowest keys on an axis, by Hoare's selection.
inline void select_keys(std::span<SortKey> keys, SortKey* spare, std::size_t axis, std::size_t count) {
    while (count > 0 && count < keys.size()) {
        const auto at = [&](std::size_t sixths) { return keys[sixths * keys.size() / 6].at[axis]; };
        const float pivot = std::clamp(at(3), std::min(at(1), at(5)), std::max(at(1), at(5)));
        std::size_t below = partition_keys(keys, spare, axis, pivot);
        if (below == 0) {
            below = partition_keys(keys, spare, axis, std::nextafter(pivot, std::numeric_limits<float>::infinity()));
            if (below >= count || below == 0) return;  // They are all alike, or too small to be told apart.
        }
        keys = below > count ? keys.first(below) : keys.subspan(below);
        count -= below > count ? 0 : below;
    }
}

/// Reorders the keys, and returns how many go to the first half. `spare` has room for as many.
FINWAKE_NOINLINE inline std::size_t split_keys(std::span<SortKey> keys, SortKey* spare, Cut cut) {
    const KeySpread spread = spread_of(keys);
    if (cut == Cut::whole_packs) {
        const std::size_t half = pack_count(keys.size()) / 2 * pack_size;
        select_keys(keys, spare, spread.axis, half);
        return half;
    }
    const float bound = cut == Cut::at_gap && spread.width > 0 ? widest_gap(keys, spread) : spread.mean;
    const std::size_t below = partition_keys(keys, spare, spread.axis, bound);
    return below > 0 && below < keys.size() ? below : keys.size() / 2;
}

}  // namespace finwake::detail
