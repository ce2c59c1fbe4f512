#pragma once

#include <optional>
#include <string>
#include <vector>

#include "finwake/geometry/fish/fish_shape.hpp"
#include "finwake/geometry/import/polygon_mesh.hpp"

namespace finwake {

/// How a scan becomes a `FishShape`. Directions are in the mesh's own axes, and need be right only within 45°.
struct ScanOptions {
    std::optional<double> length{};    ///< m, along the backbone to the tail's fork. Unset, the mesh is in m.
    std::optional<Vec3> downstream{};  ///< From nose to tail. Unset, it is found from the shape.
    std::optional<Vec3> up{};          ///< From belly to back. Unset, it is found from the shape.
};

/// What was made of a scan.
struct ScanReport {
    /// How far the points of one surface are from another.
    struct Distance {
        double rms = 0;    ///< m: the root mean square, by area.
        double worst = 0;  ///< m: the largest.
    };

    Vec3 downstream = Vec3::Zero();       ///< In the mesh's axes: the unit vector from nose to tail.
    Vec3 up = Vec3::Zero();               ///< Likewise from belly to back, half way along.
    double scale = 1;                     ///< m in one unit of the mesh.
    double bend = 0;                      ///< rad: the widest angle between two parts of the backbone, as it was posed.
    Distance scan_to_shape{};             ///< From the straightened scan. What was left out makes it large.
    Distance shape_to_scan{};             ///< Back to it. Holes, and what was added, make it large.
    std::vector<std::string> found{};     ///< A sentence each for the axes, the trunk, the tail and every fin.
    std::vector<std::string> left_out{};  ///< A sentence for each part of the scan that the shape lacks.
};

/// The shape of a scanned animal, to be panelled as a `Fish`.
struct ScannedFish : FishShape {
    ScanReport report{};  ///< What was found, and what was left out.

    /// The report and the warnings, as lines of text.
    [[nodiscard]] std::string summary() const;
};

/// Straightens and measures an animal. Its faces may have holes, overlap, repeat or face either way. Throws `Error` if
/// they are no animal, or if `downstream` runs across it.
ScannedFish measure_fish(const PolygonMesh& mesh, const ScanOptions& options = {});

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/scan/scanned_fish.ipp"
#endif
