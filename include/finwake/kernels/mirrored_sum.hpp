#pragma once

#include <span>
#include <type_traits>
#include <vector>

#include "finwake/kernels/concept.hpp"
#include "finwake/kernels/mirror.hpp"

namespace finwake::detail {

/// A sum over some sheets and their mirrors.
template <class Value>
struct MirroredSum {
    using Sheet = std::conditional_t<std::is_same_v<Value, double>, PanelSheet, VortexSheet>;

    std::span<const Sheet> sheets;
    std::span<const Targets<Value>> targets;
    std::span<const Mirror> mirrors;
    double tolerance = 0;
};

/// Gives a user's kernels each mirror as further targets.
template <class Value>
class ImageTargets {
public:
    FINWAKE_NOINLINE std::span<const Targets<Value>> of(const MirroredSum<Value>& sum) {
        images_.resize(sum.targets.size() * sum.mirrors.size());
        targets_.clear();
        for (const Targets<Value>& given : sum.targets) {
            for (const Mirror& mirror : sum.mirrors) {
                Image& image = images_[targets_.size()];
                image.points.clear();
                for (const Vec3& point : given.points) image.points.push_back(mirror.image(point));
                image.sums.assign(given.points.size(), zero());
                targets_.push_back({image.points, image.sums, mirror.skips ? given.skipped_group : no_index});
            }
        }
        return targets_;
    }

    FINWAKE_NOINLINE void add_to(const MirroredSum<Value>& sum) const {
        for (std::size_t n = 0; n < images_.size(); ++n) {
            const std::span<Value> sums = sum.targets[n / sum.mirrors.size()].sums;
            for (std::size_t i = 0; i < sums.size(); ++i)
                sums[i] += turned(sum.mirrors[n % sum.mirrors.size()].sign, images_[n].sums[i]);
        }
    }

private:
    struct Image {
        std::vector<Vec3> points;
        std::vector<Value> sums;
    };

    static Value zero() {
        if constexpr (std::is_same_v<Value, double>) {
            return 0;
        } else {
            return Vec3::Zero();
        }
    }

    static double turned(const Vec3& /*sign*/, double potential) { return potential; }
    static Vec3 turned(const Vec3& sign, const Vec3& velocity) { return masked(sign, velocity); }

    std::vector<Image> images_;
    std::vector<Targets<Value>> targets_;
};

}  // namespace finwake::detail
