#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "finwake/kernels/any_kernels.hpp"
#include "finwake/scene/images.hpp"

namespace finwake::detail {

/// How the copies of the sheets in the ground act: not at all, without the targets' skipped groups, or with them.
enum class GroundImage { left_out, skipping, whole };

/// Sums over a flow and its images.
template <class Value>
class ImageSums {
public:
    using Sheet = typename MirroredSum<Value>::Sheet;

    /// Asks for a sum to be added to `sums`. Both spans must last until `evaluate`.
    void request(std::span<const Vec3> points, std::span<Value> sums, std::size_t skipped_group = no_index) {
        if (!points.empty()) requests_.push_back({points, sums, skipped_group});
    }

    /// Adds the potential of `PanelSheet`s or the velocity of `VortexSheet`s, and forgets the requests.
    FINWAKE_NOINLINE void evaluate(AnyKernels& kernels, std::span<const Sheet> sheets, const Images& images,
                                   GroundImage ground, double tolerance) {
        const std::vector<Targets<Value>> targets = std::exchange(requests_, {});
        if (targets.empty()) return;
        std::array<Mirror, most_mirrors> mirrors;
        const std::size_t copies = ground == GroundImage::left_out ? images.own : images.count;
        for (std::size_t copy = 0; copy < copies; ++copy) {
            mirrors[copy] = images.mirror(copy);
            mirrors[copy].skips = copy < images.own || ground == GroundImage::skipping;
        }
        kernels.add(MirroredSum<Value>{sheets, targets, std::span(mirrors).first(copies), tolerance});
    }

private:
    std::vector<Targets<Value>> requests_;
};

/// The same for one set of points.
template <class Value>
void add_image_sum(AnyKernels& kernels, std::span<const typename ImageSums<Value>::Sheet> sheets,
                   const Targets<Value>& targets, const Images& images, GroundImage ground, double tolerance) {
    ImageSums<Value> sums;
    sums.request(targets.points, targets.sums, targets.skipped_group);
    sums.evaluate(kernels, sheets, images, ground, tolerance);
}

}  // namespace finwake::detail
