#pragma once

#include <span>
#include <vector>

#include "finwake/loads/inviscid_flow.hpp"
#include "finwake/loads/layer_memory.hpp"
#include "finwake/viscous/any_boundary_layer.hpp"

namespace finwake::detail {

/// The boundary layer of a trunk: one layer, as on a body of revolution, under each ring's mean flow along the body.
/// The peaks of the flow across a trunk, and the stagnation at its fins' roots, grow with the mesh, and do not drive
/// it.
///
/// A model sees it as a strip whose two sides are alike, each with half the girth.
class TrunkLayer {
public:
    /// For the trunk of that `index`.
    void advance(const AnyBoundaryLayer& model, const Fluid& fluid, const InviscidFlow& inviscid, std::size_t index,
                 MemoryStep<std::vector<double>> memory) {
        const Mesh& mesh = inviscid.shape.mesh();
        const Trunk& trunk = mesh.trunks[index];
        describe(inviscid, trunk);
        StripFlow flow{arc_, length_, width_, speed_, cross_, fraction_, cosine_, std::abs(onset_speed_), fluid};
        StripStep step = memory_of_layer(memory, mesh.strips.size() + index, model.memory_size(arc_.size()));
        step.duration = inviscid.clock.difference.step;
        step.from_rest = inviscid.clock.steps == 1;
        step.velocity = velocity_;
        step.onset_direction = onset_speed_ < 0 ? Vec3(-trunk.axis) : trunk.axis;
        step.shear_direction = shear_direction_;
        if (!step.after.empty()) flow.step = step;
        drag_ = model(flow, std::span(stations_));
    }

    /// Adds what `advance` found to `layer` and `forces`.
    ViscousTotals add_to(const InviscidFlow& inviscid, const Trunk& trunk, std::span<LayerStation> layer,
                         std::span<Vec3> forces) const {
        ViscousTotals totals{.area = area_, .separated_area = area_ * drag_.separated_fraction};
        const std::size_t rings = trunk.rings.size();
        for (std::size_t r = 0; r < rings; ++r) {
            const std::size_t lower = rings - 1 - r;
            const std::size_t upper = rings + r;
            const double stress = (shear(upper) - shear(lower)) / 2;
            for (const auto& [p, share] : trunk.rings[r].stations) {
                const double area = share * inviscid.shape.frames[p].area;
                const Vec3 friction = stress * area * tangent(inviscid.shape, p, trunk.axis);
                totals.friction += friction;
                forces[p] += friction + drag_.form_drag * area / area_ * onset_way_;
                for (const std::size_t side : {lower, upper}) add_share(stations_[side], share / 2, layer[p]);
            }
        }
        return totals;
    }

private:
    /// The way aft on a panel.
    static Vec3 tangent(const Shape& shape, std::size_t p, const Vec3& axis) {
        const PanelFrame& rest = shape.surface.data().frames[p];
        return carried_direction(rest, shape.frames[p], axis - axis.dot(rest.normal) * rest.normal);
    }

    /// Pa, along rising arc length.
    [[nodiscard]] double shear(std::size_t i) const {
        const double way = shear_direction_[i].x();
        return stations_[i].shear_stress * (way != 0 ? way : speed_[i] < 0 ? -1 : 1);
    }

    void describe(const InviscidFlow& inviscid, const Trunk& trunk) {
        const Shape& shape = inviscid.shape;
        const std::size_t rings = trunk.rings.size();
        for (auto* values : {&arc_, &length_, &width_, &speed_, &cross_, &fraction_, &cosine_})
            values->assign(2 * rings, 0);
        velocity_.resize(2 * rings);
        shear_direction_.assign(2 * rings, Vec2(0, 0));
        stations_.assign(2 * rings, {});
        double whole = 0;
        for (const Trunk::Ring& ring : trunk.rings) whole += ring.length;
        area_ = onset_speed_ = 0;
        onset_way_.setZero();
        double travelled = 0;
        for (std::size_t r = 0; r < rings; ++r) {
            const Trunk::Ring& ring = trunk.rings[r];
            double area = 0;
            double speed = 0;
            double cosine = 0;
            for (const auto& [p, share] : ring.stations) {
                const double own = share * shape.frames[p].area;
                const Vec3 aft = tangent(shape, p, trunk.axis);
                const Vec3 axis = carried_direction(shape.surface.data().frames[p], shape.frames[p], trunk.axis);
                area += own;
                speed += own * inviscid.velocities[p].dot(aft);
                cosine += own * aft.dot(axis);
                onset_speed_ += own * inviscid.ambient.oncoming(shape, p).dot(axis);
                onset_way_ += own * inviscid.ambient.oncoming(shape, p);
            }
            area_ += area;
            const double arc = travelled + ring.length / 2;
            travelled += ring.length;
            for (const double side : {-1.0, 1.0}) {
                const std::size_t i = side < 0 ? rings - 1 - r : rings + r;
                arc_[i] = whole + side * arc;
                length_[i] = ring.length;
                width_[i] = area / (2 * ring.length);
                speed_[i] = side * speed / area;
                velocity_[i] = {speed_[i], 0};
                fraction_[i] = arc / whole;
                cosine_[i] = cosine / area;
            }
        }
        onset_speed_ /= area_;
        onset_way_.normalize();
    }

    std::vector<double> arc_, length_, width_, speed_, cross_, fraction_, cosine_;
    std::vector<Vec2> velocity_, shear_direction_;
    std::vector<LayerStation> stations_;
    StripDrag drag_;
    double area_ = 0;
    double onset_speed_ = 0;  // m/s along the backbone
    Vec3 onset_way_ = Vec3::Zero();
};

}  // namespace finwake::detail
