#pragma once

#include <array>

#include "finwake/kernels/direct/cluster_tree.hpp"
#include "finwake/kernels/direct/point_packs.hpp"
#include "finwake/kernels/mirror.hpp"

namespace finwake::detail {

/// The image of some points in a mirror, in both precisions, with room for their sums.
class ImageRun {
public:
    static constexpr std::size_t capacity = 8 * pack_size;

    template <class Real>
    using Packs = std::array<Pack<Real>, capacity / pack_size>;

    /// `box` holds the images, and `scale` takes the whole scene to about unit size.
    FINWAKE_NOINLINE ImageRun(const Pack<double>* points, std::size_t count, const Mirror& mirror, const Box& box,
                              double scale)
        : count_(count), origin_(triple_of(box.center())), scale_(scale) {
        loops().mirror_points(points, triple_of(mirror.sign), triple_of(mirror.shift), runs(true), points_.data(),
                              single_points_.data());
    }

    PointRuns runs(bool allows_single) {
        return {{points_.data(), sums_.data(), count_},
                {single_points_.data(), single_sums_.data(), allows_single ? count_ : 0, origin_, scale_}};
    }

    FINWAKE_NOINLINE void add_to(Pack<double>* sums, const Vec3& signs) {
        loops().add_mirrored_sums(runs(true), triple_of(signs), sums);
    }

private:
    std::size_t count_;
    Triple origin_;
    double scale_;
    Packs<double> points_;
    Packs<double> sums_;
    Packs<float> single_points_;
    Packs<float> single_sums_;
};

}  // namespace finwake::detail
