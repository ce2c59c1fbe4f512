#pragma once

#include <span>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/loads/loads.hpp"
#include "finwake/loads/wrench.hpp"
#include "finwake/system/solved_flow.hpp"

namespace finwake::detail {

/// The inviscid force on each panel.
class PressureLoads {
public:
    /// Fills a flow's potential, pressure, velocity and inviscid forces. Returns the sum of those forces' sizes.
    double integrate(const SolvedSurface& solved, double density, SurfaceFlow& flow) {
        constexpr double least_weight = 1e-6;  // A body that does not disturb the flow still needs some.
        const std::vector<PanelFrame>& frames = solved.shape.frames;
        flow.potential = solved.strengths.doublet;
        flow.pressure.resize(frames.size());
        flow.velocity.resize(frames.size());
        flow.inviscid_forces.resize(frames.size());
        weights_.resize(frames.size());
        parallel_runs(frames.size(), [&](std::size_t p) {
            const PanelFlow local = solved.at(p);
            flow.pressure[p] = density * local.pressure_over_density;
            flow.velocity[p] = local.velocity;
            flow.inviscid_forces[p] = -flow.pressure[p] * frames[p].area * frames[p].normal;
            weights_[p] = frames[p].area * (local.gradient.squaredNorm() + least_weight * local.velocity.squaredNorm());
        });
        sum_ = sum_of(flow.inviscid_forces, solved.shape);
        weigh(solved.shape.centres);
        double gross_force = 0;
        for (std::size_t p = 0; p < frames.size(); ++p) gross_force += std::abs(flow.pressure[p]) * frames[p].area;
        return gross_force;
    }

    /// Of the pressures' forces.
    [[nodiscard]] const Wrench& sum() const { return sum_; }

    /// Spreads over the panels what their pressures miss of `wanted`, by the least change that is weighted to where the
    /// flow is fastest: an unresolved leading edge. A half body's momentum says nothing of its side force, roll and
    /// yaw.
    void add_missing_suction(const Shape& shape, const Wrench& wanted, std::span<Vec3> forces) const {
        if (!(total_ > 0)) return;
        const bool symmetric = shape.mesh().symmetry != Symmetry::none;
        Vec3 shift = (wanted.force - sum_.force) / total_;
        const Vec3 moment = wanted.moment_about(middle_) - sum_.moment_about(middle_);
        if (symmetric) shift.y() = 0;
        const Vec3 turn = symmetric ? Vec3(0, moment.y() / inertia_(1, 1), 0) : inverse_of(inertia_) * moment;
        for (std::size_t p = 0; p < weights_.size(); ++p)
            forces[p] += weights_[p] * (shift + turn.cross(shape.centres[p] - middle_));
    }

private:
    /// Takes the weights as masses.
    void weigh(std::span<const Vec3> centres) {
        double total = 0;
        Vec3 middle = Vec3::Zero();
        for (std::size_t p = 0; p < weights_.size(); ++p) {
            total += weights_[p];
            middle += weights_[p] * (centres[p] - centres.front());
        }
        total_ = total;
        if (!(total > 0)) return;
        middle_ = centres.front() + middle / total;
        Mat3 inertia = Mat3::Zero();
        for (std::size_t p = 0; p < weights_.size(); ++p) {
            const Vec3 arm = centres[p] - middle_;
            inertia -= outer(weights_[p] * arm, arm);
        }
        const double trace = inertia(0, 0) + inertia(1, 1) + inertia(2, 2);
        for (Eigen::Index k = 0; k < 3; ++k) inertia(k, k) -= trace;
        inertia_ = inertia;
    }

    Wrench sum_;
    std::vector<double> weights_;
    double total_ = 0;
    Vec3 middle_ = Vec3::Zero();
    Mat3 inertia_ = Mat3::Zero();
};

}  // namespace finwake::detail
