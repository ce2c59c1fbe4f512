#pragma once

#include <vector>

#include "finwake/core/backward_difference.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/geometry/surface.hpp"
#include "finwake/loads/loads.hpp"
#include "finwake/scene/images.hpp"
#include "finwake/scene/scheme.hpp"
#include "finwake/scene/settings.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake::detail {

/// What does not change during a run.
struct Scene {
    Settings settings;
    Scheme scheme;
    Images images;
    Vec3 anchor = Vec3::Zero();  // All positions are kept relative to it, so that a distant start loses no digits.
    double stretch = 1;          // of y, in two-dimensional flow

    [[nodiscard]] Vec3 shrunk(const Vec3& point) const { return {point.x(), point.y() / stretch, point.z()}; }
    /// A point as the user knows it.
    [[nodiscard]] Vec3 outside(const Vec3& point) const { return shrunk(point) + anchor; }
};

/// The panels of a surface at one instant.
struct Shape {
    std::vector<Vec3> nodes;
    std::vector<PanelFrame> frames;
    std::vector<Vec3> centres;
    std::vector<Vec3> points;  // where the potential inside is made to vanish

    // One copy of the code, so that a checkpoint's reader rounds as a step does.
    FINWAKE_NOINLINE void update(const Mesh& mesh, Collocation collocation) {
        const std::size_t count = mesh.panels.size();
        frames.resize(count);
        centres.resize(count);
        parallel_runs(count, [&](std::size_t p) {
            frames[p] = panel_frame(mesh.panels[p], nodes);
            centres[p] = frames[p].centre;
        });
        points = centres;
        if (collocation != Collocation::panel_centre) return;
        for (std::size_t p = 0; p < count; ++p) {
            const std::size_t opposite = mesh.panels[p].opposite;
            if (opposite == no_index) continue;
            points[p] -= 0.15 * 0.5 * (centres[p] - centres[opposite]).dot(frames[p].normal) * frames[p].normal;
        }
    }
};

/// The normal velocity of a panel in the six rigid motions about a point.
inline Vec6 rigid_modes(const Vec3& point, const Vec3& normal, const Vec3& about) {
    return stacked(normal, (point - about).cross(normal));
}

/// What later steps need of a step, for rates and first guesses.
struct Level {
    std::vector<double> doublet;
    std::vector<double> source;
    std::vector<double> stroke;          // the part of the sources that is not the wakes'
    std::vector<double> shed;            // the wake's strength at each trailing edge
    std::vector<double> wake_potential;  // of other bodies' wakes, continuous over the surface
    Vec6 impulse = Vec6::Zero();         // ∮ φ n dS, and its moment about the mean of the collocation points

    double loose_before = 0;  // the release time before which the wake acts as another body's does
    double fastest = 0;       // of the flow that has met the surface so far

    template <class Archive>
    void archive(Archive& stored) {
        stored(doublet, source, stroke, shed, wake_potential, impulse, loose_before, fastest);
    }
};

/// The wake rows that the present step adds. Their strengths depend on the solution.
struct NearWake {
    std::size_t first_row = 0;
    std::vector<Vec3> elements;   // for each column, from the edge to the released node
    std::vector<Vec3> bisectors;  // for each column
    std::vector<Vec3> outward;    // for each column: as the bisector, but at right angles to the edge
    double outer_gain = 0;        // a split vortex's outer row has the strength gain × shed + offset
    std::vector<double> outer_offset;

    /// The strengths of the near rows, outer first, for strengths `shed` at the edge.
    void fill_strengths(std::span<const double> shed, bool with_offset, std::span<double> strengths) const {
        const std::size_t inner = strengths.size() - shed.size();
        for (std::size_t e = 0; e < shed.size(); ++e) {
            strengths[inner + e] = shed[e];
            if (inner > 0) strengths[e] = outer_gain * shed[e] + (with_offset ? outer_offset[e] : 0);
        }
    }
};

/// What the diagnostics carry from step to step, and slowly forget.
struct RecentSigns {
    double stroke_change = 0;     // the square of the sources' rate
    double stroke_bending = 0;    // that rate times its second derivative, negated
    double stroke_roughness = 0;  // the square of that derivative
    double lumping_error = 0;
};

/// One surface at the end of one step.
struct SurfaceState {
    explicit SurfaceState(Surface body) : surface(std::move(body)) {}

    Surface surface;
    Vec3 origin = Vec3::Zero();
    Shape shape;
    std::vector<Vec3> node_velocities;
    std::vector<Vec3> wall_velocities;   // on each panel, as all below
    std::vector<Vec3> onset_velocities;  // of the undisturbed fluid
    std::vector<Vec3> wake_velocities;   // of other bodies' wakes
    std::vector<double> onset_pressure;
    Level now;
    Wake wake;
    std::size_t loose_rows = 0;
    Wake attached_part;  // only if there are loose rows
    NearWake near;
    SurfaceFlow flow;
    RecentSigns recent;

    [[nodiscard]] const Mesh& mesh() const { return surface.mesh(); }
    [[nodiscard]] const Topology& topology() const { return surface.data().topology; }
    [[nodiscard]] std::size_t panel_count() const { return mesh().panels.size(); }
    [[nodiscard]] std::size_t edge_count() const { return topology().trailing_edges.size(); }

    /// The wake that acts on this surface by its potential. Its last rows are the near ones.
    [[nodiscard]] const Wake& attached_wake() const { return loose_rows > 0 ? attached_part : wake; }

    /// The velocity relative to a panel of the fluid that this body has not disturbed.
    [[nodiscard]] Vec3 oncoming(std::size_t p) const {
        return onset_velocities[p] + wake_velocities[p] - wall_velocities[p];
    }

    [[nodiscard]] PanelSheet sheet(std::size_t group = 0) const {
        return {shape.nodes, topology().panel_nodes, shape.centres, now.doublet, now.source, group};
    }

    [[nodiscard]] double core_radius(const Settings& settings) const {
        return settings.core_radius * mesh().reference_length;
    }
};

/// The unit vector that leaves a trailing edge at right angles, midway between the two sides.
inline Vec3 outward_normal(const SurfaceState& state, const TrailingEdge& edge) {
    const auto& columns = state.topology().trailing_nodes;
    const Vec3 along = (state.shape.nodes[columns[edge.second]] - state.shape.nodes[columns[edge.first]]).normalized();
    const Vec3 bisector = state.near.bisectors[edge.first] + state.near.bisectors[edge.second];
    return (bisector - bisector.dot(along) * along).normalized();
}

/// A surface's last three committed steps, newest first. Before there are three, the oldest are repeated.
using History = std::array<Level, 3>;

/// The whole flow at the end of one step.
struct FlowState {
    double time = 0;
    std::size_t steps = 0;
    BackwardDifference difference;
    std::vector<SurfaceState> surfaces;
};

}  // namespace finwake::detail
