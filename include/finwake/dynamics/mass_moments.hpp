#pragma once

#include <span>
#include <vector>

#include "finwake/geometry/surface.hpp"

namespace finwake {

/// How a body of uniform density at rest is distributed and moving, in its own frame and for each kg.
struct MassMoments {
    double volume = 0;                    ///< m³, at rest.
    Vec3 rest_centre = Vec3::Zero();      ///< m
    Mat3 rest_spread = Mat3::Zero();      ///< m²: the mean of r rᵀ about the centre, at rest.
    Vec3 centre = Vec3::Zero();           ///< m
    Vec3 centre_velocity = Vec3::Zero();  ///< m/s
    Mat3 spread = Mat3::Zero();           ///< m²
    Vec3 spin = Vec3::Zero();             ///< m²/s: the deformation's angular momentum about the centre.
    Mat3 mean_map = Mat3::Identity();     ///< The linear map from rest that fits the deformation best.
    Mat3 mean_map_rate = Mat3::Zero();    ///< 1/s
};

namespace detail {

/// A material point that stands for some of a body's volume. The volume may be negative.
struct VolumeSample {
    Vec3 rest;
    double volume;
    std::size_t part;
    Vec3 position = Vec3::Zero();
    Vec3 velocity = Vec3::Zero();
};

/// By the divergence theorem, a volume is the signed sum of the columns between its panels and a plane of constant z.
/// Two Gauss points sample each column.
std::vector<VolumeSample> volume_samples(std::span<const Surface> parts);

MassMoments mass_moments(std::span<const VolumeSample> samples, Symmetry symmetry);

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/mass_moments.ipp"
#endif
