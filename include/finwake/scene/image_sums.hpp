#pragma once

#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "finwake/kernels/any_kernels.hpp"
#include "finwake/scene/images.hpp"

namespace finwake::detail {

/// Which copies of the sheets act on some points.
struct Reach {
    enum class Ground { left_out, skipping, whole };
    std::size_t skipped_group = no_index;
    Ground ground = Ground::whole;  // whether the ground's copies skip that group too
};

/// Sums over a flow and its images. An image's effect at a point is the original's at the point's image, so the
/// kernels see one set of sheets and several sets of points.
template <class Value>
class ImageSums {
    static constexpr bool is_potential = std::is_same_v<Value, double>;

public:
    using Sheet = std::conditional_t<is_potential, PanelSheet, VortexSheet>;

    /// Asks for a sum to be added to `sums`. Both spans must last until `evaluate`.
    FINWAKE_NOINLINE void request(const Images& images, std::span<const Vec3> points, std::span<Value> sums,
                                  Reach reach = {}) {
        if (points.empty()) return;
        const std::size_t copies = reach.ground == Reach::Ground::left_out ? images.own : images.count;
        for (std::size_t copy = 0; copy < copies; ++copy) {
            if (used_ == requests_.size()) requests_.emplace_back();
            Request& next = requests_[used_++];
            images.reflect(copy, points, next.points);
            next.values.assign(points.size(), zero());
            next.sums = sums;
            next.sign = images.vector(copy, Vec3::Ones());
            next.skipped_group =
                copy < images.own || reach.ground == Reach::Ground::skipping ? reach.skipped_group : no_index;
        }
    }

    /// Adds the potential of `PanelSheet`s or the velocity of `VortexSheet`s, and forgets the requests.
    FINWAKE_NOINLINE void evaluate(AnyKernels& kernels, std::span<const Sheet> sheets, double tolerance) {
        const std::span<Request> open(requests_.data(), std::exchange(used_, 0));
        if (open.empty()) return;
        targets_.clear();
        for (Request& each : open) targets_.push_back({each.points, each.values, each.skipped_group});
        kernels.add(sheets, std::span<const Targets<Value>>(targets_), tolerance);
        for (const Request& each : open) {
            for (std::size_t i = 0; i < each.values.size(); ++i) {
                if constexpr (is_potential) {
                    each.sums[i] += each.values[i];
                } else {
                    each.sums[i] += masked(each.sign, each.values[i]);
                }
            }
        }
    }

private:
    static Value zero() {
        if constexpr (is_potential) {
            return 0;
        } else {
            return Vec3::Zero();
        }
    }

    struct Request {
        std::vector<Vec3> points;
        std::vector<Value> values;
        std::span<Value> sums;
        Vec3 sign = Vec3::Ones();
        std::size_t skipped_group = no_index;
    };

    std::vector<Request> requests_;
    std::vector<Targets<Value>> targets_;
    std::size_t used_ = 0;
};

}  // namespace finwake::detail
