#pragma once

#include <concepts>
#include <tuple>
#include <type_traits>

#include "finwake/core/parallel.hpp"
#include "finwake/kernels/mirrored_sum.hpp"

namespace finwake {
class FastKernels;
class PaperKernels;
}  // namespace finwake

namespace finwake::detail {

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

    /// Calls all: `side_by_side` if these kernels allow it, and otherwise in order.
    template <class... Works>
    void for_all(const Works&... works) const {
        if (are_built_in()) return side_by_side(works...);
        (works(), ...);
    }
};

template <InfluenceKernels Kernels>
class TypedKernels final : public AnyKernels {
    static constexpr bool built_in = std::same_as<Kernels, FastKernels> || std::same_as<Kernels, PaperKernels>;

public:
    TypedKernels() = default;
    explicit TypedKernels(const Kernels& kernels) : kernels_(kernels) {}

    [[nodiscard]] bool are_built_in() const override { return built_in; }

    void add(const MirroredSum<double>& sum) override { add_any(sum); }
    void add(const MirroredSum<Vec3>& sum) override { add_any(sum); }

    void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) override {
        kernels_.assemble(assembly, doublet_matrix, source_potentials, tolerance);
    }

private:
    template <class Value>
    void add_any(const MirroredSum<Value>& sum) {
        if constexpr (built_in) {
            kernels_.add_mirrored(sum.sheets, sum.targets, sum.mirrors, sum.tolerance);
        } else {
            auto& images = std::get<ImageTargets<Value>>(images_);
            if constexpr (std::is_same_v<Value, double>) {
                kernels_.add_potential(sum.sheets, images.of(sum), sum.tolerance);
            } else {
                kernels_.add_velocity(sum.sheets, images.of(sum), sum.tolerance);
            }
            images.add_to(sum);
        }
    }

    Kernels kernels_;
    std::tuple<ImageTargets<double>, ImageTargets<Vec3>> images_;  // for a user's
};

}  // namespace finwake::detail
