#pragma once

#include <concepts>
#include <span>
#include <type_traits>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/kernels/concept.hpp"
#include "finwake/kernels/mirror.hpp"

namespace finwake {
class FastKernels;
class PaperKernels;
}  // namespace finwake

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

/// `InfluenceKernels` of any type. Each call is a whole sum, so the indirection costs nothing.
class AnyKernels {
public:
    virtual ~AnyKernels() = default;

    /// Whether they are the library's own, which share its crew and take calls from several threads at once. A user's
    /// may have OpenMP loops and a workspace.
    [[nodiscard]] virtual bool are_built_in() const = 0;

    virtual void add(const MirroredSum<double>& sum) = 0;
    virtual void add(const MirroredSum<Vec3>& sum) = 0;
    virtual void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                          double tolerance) = 0;

    /// Calls `work(i)` for every i below `count`: at once if these kernels allow it, and otherwise in order.
    template <class Work>
    void for_each(std::size_t count, const Work& work) const {
        const Tasks tasks = tasks_of(count, work);
        are_built_in() ? run_tasks(tasks) : run_in_order(tasks);
    }

    /// Calls both: `side_by_side` if these kernels allow it.
    template <class Own, class Other>
    void for_both(const Own& own, const Other& other) const {
        if (are_built_in()) return side_by_side(own, other);
        own();
        other();
    }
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

template <InfluenceKernels Kernels>
class TypedKernels final : public AnyKernels {
    static constexpr bool built_in = std::same_as<Kernels, FastKernels> || std::same_as<Kernels, PaperKernels>;

public:
    TypedKernels() = default;
    explicit TypedKernels(const Kernels& kernels) : kernels_(kernels) {}

    [[nodiscard]] bool are_built_in() const override { return built_in; }

    void add(const MirroredSum<double>& sum) override {
        if constexpr (built_in) {
            kernels_.add_mirrored(sum.sheets, sum.targets, sum.mirrors, sum.tolerance);
        } else {
            ImageTargets<double> images;
            kernels_.add_potential(sum.sheets, images.of(sum), sum.tolerance);
            images.add_to(sum);
        }
    }

    void add(const MirroredSum<Vec3>& sum) override {
        if constexpr (built_in) {
            kernels_.add_mirrored(sum.sheets, sum.targets, sum.mirrors, sum.tolerance);
        } else {
            ImageTargets<Vec3> images;
            kernels_.add_velocity(sum.sheets, images.of(sum), sum.tolerance);
            images.add_to(sum);
        }
    }

    void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) override {
        kernels_.assemble(assembly, doublet_matrix, source_potentials, tolerance);
    }

private:
    Kernels kernels_;
};

}  // namespace finwake::detail
