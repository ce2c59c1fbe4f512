#pragma once

#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "finwake/structure/skeleton.hpp"
#include "finwake/structure/structure_traits.hpp"
#include "finwake/structure/surface_bending.hpp"

// What is read off a skeleton for its user.
namespace finwake::detail {

/// kg
inline double mass_of(const Skeleton& skeleton) {
    double sum = 0;
    for (const Limb& limb : skeleton.limbs()) {
        for (const ElasticPart::PointMass& point : limb.part->masses) sum += point.mass;
    }
    return sum;
}

/// Of one of the body's surfaces. Each limb's deflection is turned by its `axes`.
FINWAKE_COLD inline SurfaceBending bending_of(const Skeleton& skeleton, std::size_t surface, std::span<const Mat3> axes,
                                              const VectorView& unknowns, const VectorView& strains) {
    const std::size_t count = skeleton.surfaces()[surface].mesh().nodes.size();
    SurfaceBending found{std::vector<Vec3>(count, Vec3::Zero()), std::vector<double>(count)};
    for (std::size_t l = 0; l < axes.size(); ++l) {
        const Limb& limb = skeleton.limbs()[l];
        if (limb.surface != surface) continue;
        Linearised skin;
        limb.move_skin(limb.own(unknowns), skin);
        const std::vector<double> stresses = limb.part->node_stresses(limb.own(unknowns), limb.own_strains(strains));
        const std::vector<std::size_t> stressed = stressed_nodes(*limb.part);
        if (!stresses.empty() && stresses.size() != stressed.size())
            fail("an elastic part gave ", stresses.size(), " stresses for its ", stressed.size(), " nodes");
        for (std::size_t n = 0; n < stresses.size(); ++n)
            found.stress.at(stressed[n]) = std::max(found.stress.at(stressed[n]), stresses[n]);
        for (std::size_t n = 0; n < limb.rest_nodes.size(); ++n) {
            Vec3 moved = point_in(skin.values, n) - limb.rest_nodes[n];
            if (limb.keeps_y[n]) moved.y() = 0;
            found.deflection[limb.part->nodes[n]] = axes[l] * moved;
        }
    }
    return found;
}

/// The same for all surfaces, with the clamps at rest.
inline std::vector<SurfaceBending> bending_at_rest(const Skeleton& skeleton, const VectorView& unknowns,
                                                   const VectorView& strains) {
    const std::vector<Mat3> axes(skeleton.limbs().size(), Mat3::Identity());
    std::vector<SurfaceBending> all;
    for (std::size_t s = 0; s < skeleton.surfaces().size(); ++s)
        all.push_back(bending_of(skeleton, s, axes, unknowns, strains));
    return all;
}

/// See `Diagnostics::structure_error`.
inline double structure_error(const Skeleton& skeleton, const VectorView& unknowns, const VectorView& strains,
                              double peak_energy) {
    if (!(peak_energy > 0)) return 0;
    double error = 0;
    for (const Limb& limb : skeleton.limbs())
        error += limb.part->energy_error(limb.own(unknowns), limb.own_strains(strains));
    return error / peak_energy;
}

/// Its masses, its stiffness and damping in one arbitrary shape, and its muscles at a few times up to `time`.
FINWAKE_COLD inline StructureTraits traits_of(const Skeleton& skeleton, double time) {
    StructureTraits traits;
    for (const Limb& limb : skeleton.limbs()) {
        const ElasticPart& part = *limb.part;
        Eigen::VectorXd shape(part.unknown_count);
        for (Eigen::Index k = 0; k < shape.size(); ++k) shape[k] = std::sin(square(static_cast<double>(k) + 1));
        Linearised strains;
        part.strain(Eigen::VectorXd::Zero(shape.size()), clamp_at_rest(part), strains);
        strains.values.setZero();
        add_change(strains, shape, strains.values);
        for (const ElasticPart::PointMass& point : part.masses) traits.masses.push_back(point.mass);
        traits.stiffnesses.push_back(strains.values.norm());
        traits.damping.push_back(std::accumulate(part.damping_times.begin(), part.damping_times.end(), 0.0));
    }
    for (const double share : {1.0, 0.8541, 0.309}) traits.muscles.push_back(skeleton.drive(share * time).norm());
    return traits;
}

}  // namespace finwake::detail
