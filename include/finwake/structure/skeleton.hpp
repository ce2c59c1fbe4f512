#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "finwake/geometry/surface_data.hpp"
#include "finwake/structure/elastic_part.hpp"

namespace finwake::detail {

inline std::vector<ElasticPart::CarriedPoint> clamp_at_rest(const ElasticPart& part) {
    std::vector<ElasticPart::CarriedPoint> carried;
    carried.reserve(part.clamp.size());
    for (const auto& [rest, steps] : part.clamp)
        carried.push_back({rest, {steps[0].normalized(), steps[1].normalized()}});
    return carried;
}

/// An elastic part in a body, and what its equations last gave.
struct Limb {
    std::shared_ptr<const ElasticPart> part;
    std::size_t surface = 0;
    // Where its shares of the skeleton's arrays start.
    Eigen::Index first_unknown = 0, first_strain = 0;
    std::size_t first_node = 0, first_mass = 0;

    std::vector<Vec3> rest_nodes{}, rest_masses{};
    std::vector<bool> keeps_y{};  // for each node: those in a plane of symmetry, and all in two dimensions
    bool meets_mirror = false;
    double reach = 0;  // m, from the clamp to the farthest node

    ElasticPart::PointMap move_skin{}, move_masses{};
    std::vector<ElasticPart::CarriedPoint> carried{};
    Linearised skin{}, masses{}, strains{};
    Linearised factored_strains{};  // those that the tangent's factors were made with

    [[nodiscard]] VectorView own(const VectorView& unknowns) const {
        return unknowns.segment(first_unknown, part->unknown_count);
    }
    [[nodiscard]] VectorView own_strains(const VectorView& all) const {
        return all.segment(first_strain, strains.values.size());
    }
};

/// All elastic parts of a body. Its arrays hold theirs one after another, each in its own frame.
class Skeleton {
public:
    using Quantity = Linearised Limb::*;

    /// `parts` has those of each surface.
    FINWAKE_COLD Skeleton(std::span<const Surface> surfaces, std::span<const ElasticParts> parts)
        : surfaces_(surfaces.begin(), surfaces.end()) {
        for (std::size_t s = 0; s < surfaces.size(); ++s) {
            std::vector<bool> is_taken(surfaces[s].mesh().nodes.size());
            for (const std::shared_ptr<const ElasticPart>& part : parts[s]) {
                check(part.get(), is_taken);
                add(surfaces[s].data(), {part, s, unknown_count_, strain_count_, node_count_, mass_count_});
            }
        }
        weigh_nodes();
    }

    [[nodiscard]] const std::vector<Surface>& surfaces() const { return surfaces_; }
    std::span<Limb> limbs() { return limbs_; }
    [[nodiscard]] std::span<const Limb> limbs() const { return limbs_; }
    [[nodiscard]] Eigen::Index unknown_count() const { return unknown_count_; }
    [[nodiscard]] Eigen::Index strain_count() const { return strain_count_; }
    [[nodiscard]] std::size_t node_count() const { return node_count_; }
    [[nodiscard]] std::size_t mass_count() const { return mass_count_; }

    [[nodiscard]] double shortest_reach() const { return std::ranges::min_element(limbs_, {}, &Limb::reach)->reach; }

    FINWAKE_NOINLINE void move_skin(const VectorView& unknowns) {
        for (Limb& limb : limbs_) move_skin(limb, limb.own(unknowns));
    }

    void move_masses(const VectorView& unknowns) {
        for (Limb& limb : limbs_) limb.move_masses(limb.own(unknowns), limb.masses);
    }

    void strain(const VectorView& unknowns) {
        for (Limb& limb : limbs_) limb.part->strain(limb.own(unknowns), limb.carried, limb.strains);
    }

    [[nodiscard]] FINWAKE_NOINLINE Eigen::VectorXd values(Quantity quantity) const {
        Eigen::VectorXd all(size_of(quantity));
        for_each(quantity, [&](const Limb&, const Linearised& map, Eigen::Index first) {
            all.segment(first, map.values.size()) = map.values;
        });
        return all;
    }

    /// Of the values, for a change of the unknowns.
    [[nodiscard]] FINWAKE_NOINLINE Eigen::VectorXd change(Quantity quantity, const VectorView& of_unknowns) const {
        Eigen::VectorXd all = Eigen::VectorXd::Zero(size_of(quantity));
        for_each(quantity, [&](const Limb& limb, const Linearised& map, Eigen::Index first) {
            add_change(map, limb.own(of_unknowns), all.segment(first, map.values.size()));
        });
        return all;
    }

    /// On the unknowns, that do the same work as forces on the values.
    [[nodiscard]] FINWAKE_NOINLINE Eigen::VectorXd forces(Quantity quantity, const VectorView& on_values) const {
        Eigen::VectorXd all = Eigen::VectorXd::Zero(unknown_count_);
        for_each(quantity, [&](const Limb& limb, const Linearised& map, Eigen::Index first) {
            add_forces(map, on_values.segment(first, map.values.size()),
                       all.segment(limb.first_unknown, limb.part->unknown_count));
        });
        return all;
    }

    /// s, for each strain.
    [[nodiscard]] Eigen::VectorXd damping_times() const {
        Eigen::VectorXd all = Eigen::VectorXd::Zero(strain_count_);
        for (const Limb& limb : limbs_) std::ranges::copy(limb.part->damping_times, all.data() + limb.first_strain);
        return all;
    }

    /// The stresses of the muscles.
    [[nodiscard]] Eigen::VectorXd drive(double time) const {
        Eigen::VectorXd all(strain_count_);
        for (const Limb& limb : limbs_) {
            Eigen::VectorXd own = Eigen::VectorXd::Zero(limb.strains.values.size());
            limb.part->add_drive(time, own);
            all.segment(limb.first_strain, own.size()) = own;
        }
        return all;
    }

    /// Vectors at the nodes, weighted so that their norm is their root mean square over the area.
    [[nodiscard]] Eigen::VectorXd by_area(const VectorView& nodal) const { return nodal.cwiseProduct(area_weights_); }

    /// The longest of the nodes' displacements, in reaches of its limb.
    [[nodiscard]] double longest(const VectorView& displacements) const {
        double squared = 0;
        for (const Limb& limb : limbs_) {
            for (std::size_t n = 0; n < limb.rest_nodes.size(); ++n)
                squared =
                    std::max(squared, point_in(displacements, limb.first_node + n).squaredNorm() / square(limb.reach));
        }
        return std::sqrt(squared);
    }

private:
    template <class Visit>
    void for_each(Quantity quantity, const Visit& visit) const {
        Eigen::Index first = 0;
        for (const Limb& limb : limbs_) {
            visit(limb, limb.*quantity, first);
            first += (limb.*quantity).values.size();
        }
    }

    [[nodiscard]] Eigen::Index size_of(Quantity quantity) const {
        Eigen::Index size = 0;
        for (const Limb& limb : limbs_) size += (limb.*quantity).values.size();
        return size;
    }

    static void move_skin(Limb& limb, const VectorView& unknowns) {
        limb.move_skin(unknowns, limb.skin);
        if (!limb.meets_mirror) return;
        for (Linearised::Block& block : limb.skin.blocks) {
            for (std::size_t k = 0; k < block.rows.size(); ++k) {
                const auto node = static_cast<std::size_t>(block.rows[k] / 3);
                if (block.rows[k] % 3 != 1 || !limb.keeps_y[node]) continue;
                limb.skin.values[block.rows[k]] = limb.rest_nodes[node].y();
                block.slopes.row(eigen_index(k)).setZero();
            }
        }
    }

    static void check(const ElasticPart* part, std::vector<bool>& is_taken) {
        if (part == nullptr) fail("a structure gave a part that is null");
        require_at_least("the number of an elastic part's unknowns", part->unknown_count, 1);
        if (part->nodes.empty()) fail("an elastic part moves none of the surface's nodes");
        if (part->clamp.empty()) fail("nothing is clamped on an elastic part: it has no clamp points");
        for (const ElasticPart::ClampPoint& point : part->clamp) {
            if (!(point.steps[0].cross(point.steps[1]).norm() > 0) || !point.rest.allFinite())
                fail("the clamp point at ", point.rest, " needs two steps in different directions");
        }
        if (part->masses.empty()) fail("an elastic part has no masses");
        for (const ElasticPart::PointMass& point : part->masses)
            require_non_negative("an elastic part's mass", point.mass);
        for (const std::size_t node : part->nodes) {
            if (node >= is_taken.size() || is_taken[node])
                fail("an elastic part moves node ", node, ", which ",
                     node < is_taken.size() ? "is moved twice" : "the surface lacks");
            is_taken[node] = true;
        }
    }

    static void check(const Linearised& map, std::size_t size, Eigen::Index unknowns, const char* what) {
        const auto are_below = [](std::span<const Eigen::Index> indices, Eigen::Index end) {
            return std::ranges::all_of(indices, [&](Eigen::Index i) { return i >= 0 && i < end; });
        };
        if (map.values.size() != eigen_index(size))
            fail("an elastic part gave ", map.values.size(), " values for its ", what, ", which need ", size);
        for (const Linearised::Block& block : map.blocks) {
            if (block.slopes.rows() != eigen_index(block.rows.size()) ||
                block.slopes.cols() != eigen_index(block.unknowns.size()) ||
                !are_below(block.rows, map.values.size()) || !are_below(block.unknowns, unknowns)) {
                fail("an elastic part gave slopes for its ", what, " that do not fit their values and unknowns");
            }
        }
    }

    void add(const SurfaceData& surface, Limb limb) {
        const ElasticPart& part = *limb.part;
        for (const std::size_t node : part.nodes) {
            limb.rest_nodes.push_back(surface.mesh.nodes[node]);
            limb.keeps_y.push_back(surface.topology.in_symmetry_plane[node] ||
                                   surface.mesh.dimensions == Dimensions::two);
            limb.meets_mirror = limb.meets_mirror || limb.keeps_y.back();
            double nearest = std::numeric_limits<double>::infinity();
            for (const ElasticPart::ClampPoint& point : part.clamp) {
                Vec3 apart = limb.rest_nodes.back() - point.rest;
                if (surface.mesh.dimensions == Dimensions::two) apart.y() = 0;
                nearest = std::min(nearest, apart.norm());
            }
            limb.reach = std::max(limb.reach, nearest);
        }
        for (const ElasticPart::PointMass& point : part.masses) limb.rest_masses.push_back(point.rest);
        limb.carried = clamp_at_rest(part);
        limb.move_skin = part.attach(limb.rest_nodes);
        limb.move_masses = part.attach(limb.rest_masses);
        const Eigen::VectorXd at_rest = Eigen::VectorXd::Zero(part.unknown_count);
        limb.move_skin(at_rest, limb.skin);
        limb.move_masses(at_rest, limb.masses);
        part.strain(at_rest, limb.carried, limb.strains);
        check(limb.skin, 3 * part.nodes.size(), part.unknown_count, "nodes");
        check(limb.masses, 3 * part.masses.size(), part.unknown_count, "masses");
        const auto strains = static_cast<std::size_t>(limb.strains.values.size());
        check(limb.strains, part.damping_times.empty() ? strains : part.damping_times.size(), part.unknown_count,
              "strains");
        move_skin(limb, at_rest);
        unknown_count_ += part.unknown_count;
        strain_count_ += eigen_index(strains);
        node_count_ += part.nodes.size();
        mass_count_ += part.masses.size();
        limbs_.push_back(std::move(limb));
    }

    void weigh_nodes() {
        area_weights_.resize(eigen_index(3 * node_count_));
        for (const Limb& limb : limbs_) {
            const SurfaceData& surface = surfaces_[limb.surface].data();
            std::vector<double> areas(surface.mesh.nodes.size());
            for (std::size_t p = 0; p < surface.frames.size(); ++p) {
                for (const std::size_t node : surface.mesh.panels[p].nodes) areas[node] += surface.frames[p].area;
            }
            for (std::size_t n = 0; n < limb.rest_nodes.size(); ++n)
                set_point(area_weights_, limb.first_node + n, Vec3::Constant(std::sqrt(areas[limb.part->nodes[n]])));
        }
        area_weights_ *= std::sqrt(3.0) / area_weights_.norm();
    }

    std::vector<Surface> surfaces_;
    Eigen::VectorXd area_weights_;
    std::vector<Limb> limbs_;
    Eigen::Index unknown_count_ = 0;
    Eigen::Index strain_count_ = 0;
    std::size_t node_count_ = 0;
    std::size_t mass_count_ = 0;
};

}  // namespace finwake::detail
