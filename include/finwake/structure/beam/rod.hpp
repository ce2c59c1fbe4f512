#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "finwake/structure/beam/arc.hpp"
#include "finwake/structure/elastic_part.hpp"

namespace finwake::detail {

/// A chain of elements that go out from a clamp. Each curves and twists evenly, and its unknowns are the angles by
/// which it does. So the strains are linear, the rod keeps its length exactly, and all that is nonlinear is where it
/// gets to.
class Rod final : public ElasticPart {
public:
    /// One way in which an element can turn.
    struct Hinge {
        Vec3 axis;
        double root;  // of its stiffness, in N m/rad
    };

    struct Element {
        Vec3 start;
        Vec3 chord;
        double place;               // of its middle, for the muscle
        std::vector<Hinge> hinges;  // as many in each element. The first is that of the bending.
    };

    /// How the bending moment of an element stresses a node.
    struct Fibre {
        std::size_t element;
        double stress_per_moment;
    };

    Eigen::Index coordinate = 0;  // that tells how far along a point is
    std::vector<Element> elements{};
    std::vector<Fibre> fibres{};
    std::function<double(double, double)> muscle{};

    /// The first or the last beyond the ends.
    [[nodiscard]] std::size_t element_at(const Vec3& rest) const {
        const double place = share_in(elements.front(), rest);
        return static_cast<std::size_t>(std::clamp(place, 0.0, real(elements.size() - 1)));
    }

    [[nodiscard]] PointMap attach(std::span<const Vec3> rest) const override {
        std::vector<std::vector<Rider>> riders(elements.size());
        for (std::size_t n = 0; n < rest.size(); ++n) {
            const std::size_t e = element_at(rest[n]);
            const double share = std::clamp(share_in(elements[e], rest[n]), 0.0, 1.0);
            riders[e].push_back({n, share, rest[n] - elements[e].start - share * elements[e].chord});
        }
        return [this, riders = std::move(riders), count = rest.size()](const Values& unknowns, Linearised& positions) {
            if (positions.blocks.empty()) lay_out(riders, count, positions);
            move(riders, unknowns, positions);
        };
    }

    void strain(const Values& unknowns, std::span<const CarriedPoint> /*carried*/, Linearised& strains) const override {
        strains.values.resize(unknown_count);
        const bool is_new = strains.blocks.empty();
        Eigen::Index k = 0;
        for (const Element& element : elements) {
            for (const Hinge& hinge : element.hinges) {
                strains.values[k] = hinge.root * unknowns[k];
                if (is_new) strains.blocks.push_back({{k}, {k}, Linearised::Block::Slopes::Constant(1, 1, hinge.root)});
                ++k;
            }
        }
        strains.is_linear = true;
    }

    void add_drive(double time, Eigen::VectorXd& stresses) const override {
        for (std::size_t e = 0; e < elements.size() && muscle; ++e) {
            const double moment = muscle(elements[e].place, time);
            if (!std::isfinite(moment))
                fail("the beam's muscle moment at ", elements[e].place, " m is ", moment, "; it must be finite");
            stresses[first_unknown(e)] += moment / elements[e].hinges.front().root;
        }
    }

    [[nodiscard]] std::vector<double> node_stresses(const Values& /*unknowns*/, const Values& strains) const override {
        std::vector<double> stresses;
        for (const auto& [e, per_moment] : fibres)
            stresses.push_back(per_moment * std::abs(strains[first_unknown(e)]) * elements[e].hinges.front().root);
        return stresses;
    }

    /// A moment that changes by a step from one element to the next has a twelfth of its square more within each.
    [[nodiscard]] double energy_error(const Values& /*unknowns*/, const Values& strains) const override {
        double error = 0;
        for (std::size_t e = 1; e < elements.size(); ++e) {
            for (std::size_t k = 0; k < ways(); ++k) {
                const double inner = elements[e - 1].hinges[k].root;
                const double outer = elements[e].hinges[k].root;
                const double step = outer * strains[first_unknown(e) + eigen_index(k)] -
                                    inner * strains[first_unknown(e - 1) + eigen_index(k)];
                error += square(step / std::max(inner, outer)) / 24;
            }
        }
        return error;
    }

private:
    struct Rider {
        std::size_t index;
        double share;
        Vec3 offset;
    };

    /// A unit change of an unknown moves the points p beyond it by shift + turn × p.
    struct Screw {
        Vec3 turn;
        Vec3 shift;
    };

    [[nodiscard]] std::size_t ways() const { return elements.front().hinges.size(); }
    [[nodiscard]] Eigen::Index first_unknown(std::size_t element) const { return eigen_index(element * ways()); }

    [[nodiscard]] double share_in(const Element& element, const Vec3& rest) const {
        return (rest[coordinate] - element.start[coordinate]) / element.chord[coordinate];
    }

    void lay_out(std::span<const std::vector<Rider>> riders, std::size_t count, Linearised& positions) const {
        positions.values.resize(eigen_index(3 * count));
        for (std::size_t e = 0; e < elements.size(); ++e) {
            Linearised::Block& block =
                positions.blocks.emplace_back(Linearised::Block{{}, index_range(0, first_unknown(e + 1))});
            for (const Rider& rider : riders[e]) {
                for (std::size_t k = 0; k < 3; ++k) block.rows.push_back(eigen_index(3 * rider.index + k));
            }
            block.slopes.resize(eigen_index(block.rows.size()), first_unknown(e + 1));
        }
    }

    FINWAKE_NOINLINE void move(std::span<const std::vector<Rider>> riders, const Values& unknowns,
                               Linearised& positions) const {
        std::vector<Screw> screws(static_cast<std::size_t>(unknown_count));
        Vec3 start = elements.front().start;
        Mat3 axes = Mat3::Identity();
        for (std::size_t e = 0; e < elements.size(); ++e) {
            const Element& element = elements[e];
            Vec3 turn = Vec3::Zero();
            for (std::size_t k = 0; k < ways(); ++k)
                turn += unknowns[first_unknown(e) + eigen_index(k)] * element.hinges[k].axis;
            // Returns the arc up to a share of the element, and notes how the element's unknowns move its end.
            const auto follow = [&](double share) {
                Arc arc(share * element.chord, share * turn);
                const Vec3 end = start + axes * arc.end();
                for (std::size_t k = 0; k < ways(); ++k) {
                    const Vec3 change = share * element.hinges[k].axis;
                    const Vec3 spin = axes * arc.turn_slope(change);
                    screws[e * ways() + k] = {spin, axes * arc.end_slope(change) - Vec3(spin.cross(end))};
                }
                return arc;
            };
            Linearised::Block::Slopes& slopes = positions.blocks[e].slopes;
            Eigen::Index row = 0;
            for (const Rider& rider : riders[e]) {
                const Arc arc = follow(rider.share);
                const Vec3 point = start + axes * (arc.end() + arc.turned(rider.offset));
                set_point(positions.values, rider.index, point);
                for (Eigen::Index k = 0; k < slopes.cols(); ++k) {
                    const Screw& screw = screws[static_cast<std::size_t>(k)];
                    const Vec3 moved = screw.shift + Vec3(screw.turn.cross(point));
                    for (Eigen::Index c = 0; c < 3; ++c) slopes(row + c, k) = moved[c];
                }
                row += 3;
            }
            start += axes * follow(1).end();
            axes = axes * rotation_by(turn);
        }
    }
};

}  // namespace finwake::detail
