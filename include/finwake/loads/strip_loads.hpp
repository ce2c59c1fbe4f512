#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/loads/cut_strip.hpp"
#include "finwake/loads/inviscid_flow.hpp"
#include "finwake/loads/layer_memory.hpp"
#include "finwake/loads/strip_suction.hpp"
#include "finwake/viscous/any_boundary_layer.hpp"

namespace finwake::detail {

/// Where a station lies on its strip.
struct StationShape {
    Vec3 tangent;   // along the strip
    double before;  // arc from where the strip enters the panel to the collocation point
    double after;   // and on to where it leaves
};

inline std::size_t side_towards(const Topology& topology, std::size_t panel, std::size_t other) {
    for (std::size_t side = 0; side < 4; ++side) {
        const Neighbour& across = topology.neighbours[panel][side];
        if (across.kind == Neighbour::Kind::panel && across.panel == other) return side;
    }
    return no_index;
}

FINWAKE_FLATTEN inline StationShape station_shape(const Shape& shape, const Strip& strip, std::size_t i) {
    const std::size_t p = strip.stations[i].panel;
    const std::size_t previous = strip.stations[i > 0 ? i - 1 : i].panel;
    const std::size_t next = strip.stations[std::min(i + 1, strip.stations.size() - 1)].panel;
    const Panel& panel = shape.mesh().panels[p];
    const PanelFrame& frame = shape.frames[p];

    const std::size_t exit = side_towards(shape.topology(), p, next);
    const std::size_t entry = side_towards(shape.topology(), p, previous);
    const bool straight = entry == no_index || exit == no_index ? entry != exit : (entry + 2) % 4 == exit;
    if (straight) {
        // Along a mesh line, the arc goes round the nose and not through it.
        const std::size_t side = exit != no_index ? exit : (entry + 2) % 4;
        const bool rising = side == 1 || side == 2;
        const Vec3& line = side % 2 == 1 ? frame.along_u : frame.along_v;
        const double coordinate = panel.collocation[side % 2 == 1 ? 0 : 1];
        const double length = line.norm();
        const double before = (rising ? coordinate : 1 - coordinate) * length;
        return {line / (rising ? length : -length), before, length - before};
    }
    const Vec3 behind = frame.centre - shape.centres[previous];
    const Vec3 ahead = shape.centres[next] - frame.centre;
    const Vec3 way = behind + ahead;
    const double before = (previous == p ? ahead : behind).norm() / 2;
    return {(way - way.dot(frame.normal) * frame.normal).normalized(), before, next == p ? before : ahead.norm() / 2};
}

/// Runs the boundary layer on every strip of a surface, and turns its results into forces on the panels.
class StripLoads {
public:
    /// Adds to `layer` and `forces`.
    ViscousTotals operator()(const AnyBoundaryLayer& model, const Fluid& fluid, const InviscidFlow& inviscid,
                             MemoryStep<std::vector<double>> memory, std::span<LayerStation> layer,
                             std::span<Vec3> forces) {
        const Shape& shape = inviscid.shape;
        const std::vector<Strip>& strips = shape.mesh().strips;
        if (bands_.size() < strips.size()) bands_.resize(strips.size());
        parallel_for(strips.size(), [&](std::size_t s) {
            Band& band = bands_[s];
            StripFlow outer = band.describe(inviscid, strips[s], fluid);
            const StripStep step = memory_of_layer(memory, s, model.memory_size(band.layer.size()));
            if (!step.after.empty()) outer.step = band.describe_step(inviscid, strips[s], step);
            band.drag = model(outer, std::span(band.layer));
            band.find_forces(inviscid, strips[s]);
        });

        ViscousTotals totals;
        for (std::size_t s = 0; s < strips.size(); ++s) {
            const Band& band = bands_[s];
            totals.area += band.area;
            totals.separated_area += band.area * band.drag.separated_fraction;
            totals.friction += band.friction;
            for (std::size_t i = 0; i < band.layer.size(); ++i) {
                const auto [p, share] = strips[s].stations[i];
                forces[p] += band.forces[i];
                add_share(band.layer[i], share, layer[p]);
            }
        }
        return totals;
    }

private:
    /// Form drag stands for suction that is lost. Where the nose has separated, the inviscid forces have lost it
    /// already.
    static double attached_share(const InviscidFlow& inviscid, std::size_t p) {
        if (inviscid.openness.empty()) return 1;
        const std::size_t station = inviscid.shape.rim->places[p].station;
        return station == no_index ? 1 : 1 - inviscid.openness[station].widest();
    }

    /// One strip as plain arrays.
    struct Band {
        std::vector<double> arc, length, width, streamwise, cross, chord_fraction, onset_cosine;
        std::vector<LayerStation> layer;
        std::vector<Vec3> along, across;  // the axes of each station's wall
        std::vector<Vec2> wall_velocity, shear_direction;
        std::vector<Vec3> forces;
        Vec3 friction = Vec3::Zero();
        Vec3 onset = Vec3::Zero();
        double area = 0;
        CutStrip cut;
        StripDrag drag;

        StripFlow describe(const InviscidFlow& inviscid, const Strip& strip, const Fluid& fluid) {
            const Shape& shape = inviscid.shape;
            const std::size_t count = strip.stations.size();
            for (auto* values : {&arc, &length, &width, &streamwise, &cross, &chord_fraction, &onset_cosine})
                values->resize(count);
            layer.assign(count, {});
            along.resize(count);
            shear_direction.assign(count, Vec2(0, 0));
            onset.setZero();
            area = 0;
            for (const auto& [p, share] : strip.stations) {
                area += share * shape.frames[p].area;
                onset += share * shape.frames[p].area * inviscid.ambient.oncoming(shape, p);
            }
            onset /= area;

            const Vec3 onset_way = onset.normalized();
            double travelled = 0;
            for (std::size_t i = 0; i < count; ++i) {
                const auto [p, share] = strip.stations[i];
                const StationShape station = station_shape(shape, strip, i);
                const Vec3& velocity = inviscid.velocities[p];
                arc[i] = travelled + station.before;
                length[i] = station.before + station.after;
                travelled += length[i];
                width[i] = share * shape.frames[p].area / length[i];
                along[i] = station.tangent;
                streamwise[i] = velocity.dot(station.tangent);
                cross[i] = (velocity - streamwise[i] * station.tangent).norm();
                onset_cosine[i] = velocity.normalized().dot(onset_way);
            }
            if (is_cut(shape.mesh(), strip)) {
                cut.describe(shape, inviscid.velocities, strip, {arc, length, width, streamwise, cross});
                for (std::size_t i = 0; i < count; ++i) along[i] = cut.tangent(i);
            }
            if (!follows_mesh_lines(shape.mesh(), strip))
                level_crossing_peak(shape, inviscid.ambient, strip, streamwise, cross);
            set_chord_fractions(shape.surface, strip);
            return {arc,          length,
                    width,        streamwise,
                    cross,        chord_fraction,
                    onset_cosine, onset.norm(),
                    fluid,        suction_of(shape, inviscid.forces, strip, onset)};
        }

        /// Follows `describe`, and completes a `step` that has its memory.
        FINWAKE_FLATTEN StripStep describe_step(const InviscidFlow& inviscid, const Strip& strip, StripStep step) {
            const Shape& shape = inviscid.shape;
            across.resize(along.size());
            wall_velocity.resize(along.size());
            Vec3 onset_at_rest = Vec3::Zero();
            for (std::size_t i = 0; i < along.size(); ++i) {
                const auto [p, share] = strip.stations[i];
                const PanelFrame& frame = shape.frames[p];
                across[i] = frame.normal.cross(along[i]).normalized();
                along[i] = across[i].cross(frame.normal);
                wall_velocity[i] = {inviscid.velocities[p].dot(along[i]), inviscid.velocities[p].dot(across[i])};
                onset_at_rest += share * frame.area * carried_direction(frame, shape.surface.data().frames[p], onset);
            }
            step.duration = inviscid.clock.difference.step;
            step.from_rest = inviscid.clock.steps == 1;
            step.velocity = wall_velocity;
            step.onset_direction = onset_at_rest.normalized();
            step.shear_direction = shear_direction;
            return step;
        }

        FINWAKE_FLATTEN void find_forces(const InviscidFlow& inviscid, const Strip& strip) {
            const Vec3 form_drag = drag.form_drag / area * onset.normalized();
            forces.resize(layer.size());
            friction.setZero();
            for (std::size_t i = 0; i < layer.size(); ++i) {
                const auto [p, share] = strip.stations[i];
                const double own_area = share * inviscid.shape.frames[p].area;
                const Vec3 shear = layer[i].shear_stress * own_area * shear_way(i, inviscid.velocities[p]);
                friction += shear;
                forces[i] = shear + attached_share(inviscid, p) * own_area * form_drag;
            }
        }

        [[nodiscard]] Vec3 shear_way(std::size_t i, const Vec3& velocity) const {
            const Vec2& way = shear_direction[i];
            if (way.x() == 0 && way.y() == 0) return velocity.normalized();
            return way.x() * along[i] + way.y() * across[i];
        }

        void set_chord_fractions(const Surface& surface, const Strip& strip) {
            // The strip's ends lie a little beyond its first and last collocation points.
            const auto x = [&](std::size_t i) { return surface.data().frames[strip.stations[i].panel].centre.x(); };
            std::size_t nose = 0;
            for (std::size_t i = 1; i < arc.size(); ++i) nose = x(i) < x(nose) ? i : nose;
            const double tail = std::max(x(0), x(arc.size() - 1)) + arc.front();
            const double chord = tail - x(nose);
            for (std::size_t i = 0; i < arc.size(); ++i) chord_fraction[i] = std::min((x(i) - x(nose)) / chord, 1.0);
        }
    };

    std::vector<Band> bands_;
};

}  // namespace finwake::detail
