#pragma once

#include "finwake/geometry/import/mesh_axes.hpp"
#include "finwake/geometry/import/wing_attitude.hpp"

namespace finwake::detail {

/// One of the body's axes in the mesh's, pointing as `sign` says; with a sign of 0, as the mesh's nearest axis does.
inline Vec3 axis_in_mesh(const MeshAxes& axes, Eigen::Index axis, int sign) {
    const Vec3 forward = axes.direction_in_mesh(Vec3::Unit(axis));
    const bool is_reversed = sign == 0 ? forward.maxCoeff() < -forward.minCoeff() : sign < 0;
    return is_reversed ? axes.direction_in_mesh(-Vec3::Unit(axis)) : forward;
}

/// As the members of `ImportOptions` are written in a program.
inline std::string downstream_option(const Vec3& direction) { return join(".downstream = finwake::Vec3", direction); }

/// A warning, with the options that cure it, if the panels are a wing that does not lie along the body's axes. Empty
/// if they are not, or if the options state the axis in question.
inline std::string misplaced_wing_warning(const Mesh& mesh, const ImportOptions& options, const MeshAxes& axes) {
    if (options.downstream) return {};
    const std::optional<WingAttitude> wing = wing_attitude(mesh);
    if (!wing) return {};
    std::string_view fault;
    if (wing->axes.chord != 0) {
        fault = wing->axes.span == 0 ? "with its span along the stream" : "flat against the stream";
    } else if (wing->tail < 0) {
        fault = wing->axes.span == 1 ? "back to front" : "back to front and on its side";
    } else if (wing->axes.span != 1 && options.up == Vec3::UnitZ()) {
        fault = "on its side";
    } else {
        return {};
    }
    return join(misplaced_wing_words, fault, ". To turn it, import it with ",
                downstream_option(axis_in_mesh(axes, wing->axes.chord, wing->tail)), ", .up = finwake::Vec3",
                axis_in_mesh(axes, wing->axes.thickness, wing->top), "; to keep it as it is, with ",
                downstream_option(Vec3::UnitX()), ".",
                wing->tail == 0 ? " Its shape does not tell nose from tail, so check the sign of downstream." : "");
}

}  // namespace finwake::detail
