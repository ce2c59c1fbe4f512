#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/structure/linearised.hpp"

namespace finwake {

/// Tells whether the kinematics carry the material point at `rest` (m).
using Clamped = std::function<bool(const Vec3& rest)>;

/// One connected piece of a structure, as its equations. It knows no fluid, and does not change.
///
/// All is seen from the frame that fits the clamp's motion best, and is the body's own at rest. There the unknowns are
/// zero. Strains are scaled so that the strain energy is half the sum of their squares, in J. With a symmetry, a part
/// stands for the panelled half alone.
class ElasticPart {
public:
    /// A place at which the kinematics hold a part.
    struct ClampPoint {
        Vec3 rest = Vec3::Zero();     ///< m
        std::array<Vec3, 2> steps{};  ///< m: two short steps from it, in different directions, that show how it turns.
    };

    /// What the kinematics have made of a `ClampPoint`, in the part's frame.
    struct CarriedPoint {
        Vec3 position = Vec3::Zero();    ///< m
        std::array<Vec3, 2> tangents{};  ///< The steps, each over its length at rest.
    };

    /// Some of a part's mass.
    struct PointMass {
        Vec3 rest = Vec3::Zero();  ///< m
        double mass = 0;           ///< kg
    };

    using Values = Eigen::Ref<const Eigen::VectorXd>;  ///< Unknowns, strains or stresses.
    /// Writes where some material points are (m), for the unknowns.
    using PointMap = std::function<void(const Values& unknowns, Linearised& positions)>;

    virtual ~ElasticPart() = default;

    Eigen::Index unknown_count = 0;    ///< How many numbers give its shape.
    std::vector<std::size_t> nodes{};  ///< Those of the surface that it moves.
    std::vector<ClampPoint> clamp{};   ///< At least one.
    std::vector<PointMass> masses{};   ///< Of what bends.
    /// Clamped nodes beside those. They show the stress at the clamp, where it is largest. Optional.
    std::vector<std::size_t> rim_nodes{};
    /// s, for each strain, or empty: its stress is the strain plus this times its rate.
    std::vector<double> damping_times{};

    /// The map of the material points at `rest`. It may refer to this part.
    [[nodiscard]] virtual PointMap attach(std::span<const Vec3> rest) const = 0;

    /// Writes the strains.
    virtual void strain(const Values& unknowns, std::span<const CarriedPoint> carried, Linearised& strains) const = 0;

    /// Adds the stresses of muscles at a time (s). They strain the part as far as they are large.
    virtual void add_drive(double /*time*/, Eigen::VectorXd& /*stresses*/) const {}

    /// Adds to the lower triangle of a strain block's stiffness the stresses times the strains' second derivatives,
    /// or the main part of that. It only speeds the iteration.
    virtual void add_stress_stiffness(std::size_t /*block*/, const Values& /*stresses*/,
                                      Eigen::MatrixXd& /*stiffness*/) const {}

    /// Pa, at each of its nodes and then of its rim nodes, or nothing.
    [[nodiscard]] virtual std::vector<double> node_stresses(const Values& /*unknowns*/,
                                                            const Values& /*strains*/) const {
        return {};
    }

    /// J: an estimate of the error in the strain energy, for `Diagnostics::structure_error`.
    [[nodiscard]] virtual double energy_error(const Values& /*unknowns*/, const Values& /*strains*/) const { return 0; }
};

/// The parts of a structure.
using ElasticParts = std::vector<std::shared_ptr<const ElasticPart>>;

/// What bends a `Flexible` body. `fit` returns the parts that it has on a surface: none if all of that is clamped.
template <class T>
concept Structure = std::copy_constructible<T> && requires(const T& structure, const Surface& surface) {
    { structure.fit(surface) } -> std::convertible_to<ElasticParts>;
};

namespace detail {

/// In the order of `ElasticPart::node_stresses`.
inline std::vector<std::size_t> stressed_nodes(const ElasticPart& part) {
    std::vector<std::size_t> all = part.nodes;
    all.insert(all.end(), part.rim_nodes.begin(), part.rim_nodes.end());
    return all;
}

}  // namespace detail
}  // namespace finwake
