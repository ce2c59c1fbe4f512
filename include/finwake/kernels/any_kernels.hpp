#pragma once

#include <span>

#include "finwake/kernels/concept.hpp"

namespace finwake::detail {

/// `InfluenceKernels` of any type. Each call is a whole sum, so the indirection costs nothing.
class AnyKernels {
public:
    virtual ~AnyKernels() = default;

    virtual void add(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets,
                     double tolerance) = 0;
    virtual void add(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance) = 0;
    virtual void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                          double tolerance) = 0;
};

template <InfluenceKernels Kernels>
class TypedKernels final : public AnyKernels {
public:
    TypedKernels() = default;
    explicit TypedKernels(const Kernels& kernels) : kernels_(kernels) {}

    void add(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets, double tolerance) override {
        kernels_.add_potential(sheets, targets, tolerance);
    }

    void add(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance) override {
        kernels_.add_velocity(sheets, targets, tolerance);
    }

    void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) override {
        kernels_.assemble(assembly, doublet_matrix, source_potentials, tolerance);
    }

private:
    Kernels kernels_;
};

}  // namespace finwake::detail
