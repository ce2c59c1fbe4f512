#pragma once

#include <cmath>

#include "finwake/dynamics/mass_moments.hpp"
#include "finwake/geometry/surface_data.hpp"

namespace finwake::detail {

FINWAKE_COLD FINWAKE_INLINE std::vector<VolumeSample> volume_samples(std::span<const Surface> parts) {
    std::vector<VolumeSample> samples;
    for (std::size_t part = 0; part < parts.size(); ++part) {
        const SurfaceData& rest = parts[part].data();
        const double middle = rest.box.center().z();
        for (const PanelFrame& frame : rest.frames) {
            const double height = frame.centroid.z() - middle;
            for (const double side : {-1.0, 1.0}) {
                const Vec3 point(frame.centroid.x(), frame.centroid.y(),
                                 middle + height * (1 + side / std::sqrt(3.0)) / 2);
                samples.push_back({point, frame.area * frame.normal.z() * height / 2, part});
            }
        }
    }
    return samples;
}

FINWAKE_INLINE MassMoments mass_moments(std::span<const VolumeSample> samples, Symmetry symmetry) {
    const auto for_each = [&](const auto& visit) {
        for (const VolumeSample& sample : samples) {
            visit(sample.volume, sample.rest, sample.position, sample.velocity);
            if (symmetry != Symmetry::mirror) continue;
            visit(sample.volume, mirrored(sample.rest), mirrored(sample.position), mirrored(sample.velocity));
        }
    };
    MassMoments sum;
    for_each([&](double volume, const Vec3& rest, const Vec3& position, const Vec3& velocity) {
        sum.volume += volume;
        sum.rest_centre += volume * rest;
        sum.centre += volume * position;
        sum.centre_velocity += volume * velocity;
    });
    for (Vec3* mean : {&sum.rest_centre, &sum.centre, &sum.centre_velocity}) *mean /= sum.volume;
    Mat3 position_by_rest = Mat3::Zero();
    Mat3 velocity_by_rest = Mat3::Zero();
    for_each([&](double volume, const Vec3& rest, const Vec3& position, const Vec3& velocity) {
        const double share = volume / sum.volume;
        const Vec3 rest_arm = rest - sum.rest_centre;
        const Vec3 arm = position - sum.centre;
        sum.rest_spread += outer(share * rest_arm, rest_arm);
        sum.spread += outer(share * arm, arm);
        sum.spin += share * arm.cross(velocity);
        position_by_rest += outer(share * arm, rest_arm);
        velocity_by_rest += outer(share * velocity, rest_arm);
    });
    const Mat3 inverse = inverse_of(sum.rest_spread);
    sum.mean_map = position_by_rest * inverse;
    sum.mean_map_rate = velocity_by_rest * inverse;
    return sum;
}

}  // namespace finwake::detail
