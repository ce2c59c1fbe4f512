#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/scene/shape.hpp"
#include "finwake/viscous/strip.hpp"

namespace finwake::detail {

inline std::size_t layer_count(const Mesh& mesh) { return mesh.strips.size() + mesh.trunks.size(); }

/// What a surface's boundary layer keeps from one step to the next. It is empty before the first, after a checkpoint
/// that had none, and for a model without memory.
struct LayerMemory {
    std::vector<std::vector<double>> strips;  ///< then the trunks: each as the model left it in `StripStep::after`

    void archive(Archive& stored) { stored(strips); }

    /// Whether a stored memory may be that of this shape.
    [[nodiscard]] bool fits(const Shape& shape) const {
        const auto finite = [](const std::vector<double>& numbers) {
            return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
        };
        return strips.empty() || (strips.size() == layer_count(shape.mesh()) && std::ranges::all_of(strips, finite));
    }
};

/// The memory as the last step left it, and where this step's goes.
template <class Memory>
struct MemoryStep {
    std::span<const Memory> before;
    std::span<Memory> after;
};

/// One layer's part of it. `after` is made `size` zeros, and `before` is empty unless it has that size.
inline StripStep memory_of_layer(MemoryStep<std::vector<double>> memory, std::size_t layer, std::size_t size) {
    memory.after[layer].assign(size, 0);
    StripStep step{.after = memory.after[layer]};
    if (layer < memory.before.size() && memory.before[layer].size() == size) step.before = memory.before[layer];
    return step;
}

}  // namespace finwake::detail
