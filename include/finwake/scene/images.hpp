#pragma once

#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "finwake/geometry/mesh.hpp"
#include "finwake/kernels/elements.hpp"

namespace finwake::detail {

/// The flow's copies in the plane of symmetry and the ground. Copy 0 is the flow itself. The first `own` copies make
/// up the whole body; those in the ground act as other bodies do.
struct Images {
    std::size_t count = 1;
    std::size_t own = 1;
    double ground = 0;

    static Images of(Symmetry symmetry, std::optional<double> ground) {
        const std::size_t own = symmetry == Symmetry::none ? 1 : 2;
        return {ground ? 2 * own : own, own, ground.value_or(0)};
    }

    [[nodiscard]] bool has_ground() const { return count > own; }
    [[nodiscard]] bool symmetric() const { return own == 2; }

    [[nodiscard]] Vec3 vector(std::size_t copy, const Vec3& v) const {
        return {v.x(), copy % own == 1 ? -v.y() : v.y(), copy >= own ? -v.z() : v.z()};
    }

    void reflect(std::size_t copy, std::span<const Vec3> points, std::vector<Vec3>& reflected) const {
        const Vec3 sign = vector(copy, Vec3::Ones());
        const Vec3 shift(0, 0, copy >= own ? 2 * ground : 0);
        reflected.resize(points.size());
        for (std::size_t i = 0; i < points.size(); ++i) reflected[i] = masked(sign, points[i]) + shift;
    }
};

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
public:
    /// Asks for a sum to be added to `sums`. Both spans must last until `evaluate`.
    void request(const Images& images, std::span<const Vec3> points, std::span<Value> sums, Reach reach = {}) {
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
    template <class Kernels, class Sheets>
    void evaluate(Kernels& kernels, const Sheets& sheets, double tolerance) {
        const std::span<Request> open(requests_.data(), std::exchange(used_, 0));
        if (open.empty()) return;
        targets_.clear();
        for (Request& each : open) targets_.push_back({each.points, each.values, each.skipped_group});
        if constexpr (is_potential) {
            kernels.add_potential(std::span<const PanelSheet>(sheets), std::span<const Targets<Value>>(targets_),
                                  tolerance);
        } else {
            kernels.add_velocity(std::span<const VortexSheet>(sheets), std::span<const Targets<Value>>(targets_),
                                 tolerance);
        }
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
    static constexpr bool is_potential = std::is_same_v<Value, double>;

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
