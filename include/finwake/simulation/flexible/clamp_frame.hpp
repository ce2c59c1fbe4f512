#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <vector>

#include "finwake/simulation/actor.hpp"
#include "finwake/structure/skeleton.hpp"

namespace finwake::detail {

/// The rigid motion that fits a limb's clamp best, within the body's frame. A limb's unknowns are measured from it, so
/// one that does not bend moves exactly as a rigid body would.
struct ClampFrame {
    Mat3 axes = Mat3::Identity();
    Vec3 origin = Vec3::Zero();
    Vec3 velocity = Vec3::Zero();  // of the origin
    Vec3 spin = Vec3::Zero();
    std::vector<ElasticPart::CarriedPoint> clamp_rates{};  // in this frame; empty while the clamp moves rigidly

    [[nodiscard]] Vec3 position_of(const Vec3& own) const { return origin + axes * own; }
    [[nodiscard]] Vec3 velocity_of(const Vec3& own) const { return velocity + Vec3(spin.cross(axes * own)); }
};

/// The rotation that takes vectors a nearest to vectors b, from the sum of b aᵀ (Horn's quaternion).
inline Mat3 best_rotation(const Mat3& sum) {
    const Vec3 twist = curl_of(sum);
    Eigen::MatrixXd form(4, 4);
    form << sum + transposed(sum) - sum.trace() * Mat3(Mat3::Identity()), twist, twist.transpose(), sum.trace();
    const Eigen::Vector4d best = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(form).eigenvectors().col(3);
    return Eigen::Quaterniond(best).toRotationMatrix();
}

/// Asks the kinematics where a limb's clamp is, returns its frame, and tells the limb what is left over.
FINWAKE_NOINLINE inline ClampFrame carry_clamp(const Actor& actor, Instant when, Limb& limb) {
    const std::vector<ElasticPart::ClampPoint>& clamp = limb.part->clamp;
    std::vector<Vec3> rest;
    for (const auto& [point, steps] : clamp) rest.insert(rest.end(), {point, point + steps[0], point + steps[1]});
    std::vector<Vec3> now(rest.size());
    std::vector<Vec3> rates(rest.size());
    actor.move(rest, when, limb.surface, now, rates);

    // Each point becomes an arm from the middle, and each step a tangent as long as the limb.
    std::array<Vec3, 3> middles;
    const std::array lists{&rest, &now, &rates};
    for (std::size_t k = 0; k < 3; ++k) {
        std::vector<Vec3>& list = *lists[k];
        middles[k] = Vec3::Zero();
        for (std::size_t n = 0; n < clamp.size(); ++n) middles[k] += list[3 * n] / real(clamp.size());
        if (limb.meets_mirror) middles[k].y() = 0;
        for (std::size_t n = 0; n < clamp.size(); ++n) {
            for (std::size_t s = 0; s < 2; ++s)
                list[3 * n + 1 + s] = limb.reach / clamp[n].steps[s].norm() * (list[3 * n + 1 + s] - list[3 * n]);
            list[3 * n] -= middles[k];
        }
    }
    const auto sum_with_rest = [&](const std::vector<Vec3>& list) {
        Mat3 sum = Mat3::Zero();
        for (std::size_t n = 0; n < rest.size(); ++n) {
            sum += outer(list[n], rest[n]);
            if (limb.meets_mirror) sum += outer(mirrored(list[n]), mirrored(rest[n]));
        }
        return sum;
    };
    const Mat3 products = sum_with_rest(now);
    ClampFrame frame{best_rotation(products)};
    const Mat3 back = transposed(frame.axes);
    const Mat3 spread = products * back;
    const Mat3 swirl = sum_with_rest(rates) * back;
    frame.spin = inverse_of(spread.trace() * Mat3(Mat3::Identity()) - spread) * curl_of(swirl);
    frame.origin = middles[1] - frame.axes * middles[0];
    frame.velocity = middles[2] - Vec3(frame.spin.cross(frame.axes * middles[0]));

    double deformation = 0;
    for (std::size_t n = 0; n < rest.size(); ++n) {
        rates[n] = back * (rates[n] - Vec3(frame.spin.cross(now[n])));
        now[n] = back * now[n];
        deformation = std::max(deformation, (now[n] - rest[n]).norm() + when.interval * rates[n].norm());
    }
    const bool is_rigid = deformation <= 1e-8 * limb.reach;
    for (std::size_t n = 0; n < clamp.size(); ++n) {
        const auto carried = [&](const std::vector<Vec3>& list, const Vec3& middle) {
            return ElasticPart::CarriedPoint{middle + list[3 * n],
                                             {list[3 * n + 1] / limb.reach, list[3 * n + 2] / limb.reach}};
        };
        limb.carried[n] = carried(is_rigid ? rest : now, middles[0]);
        if (!is_rigid) frame.clamp_rates.push_back(carried(rates, Vec3::Zero()));
    }
    return frame;
}

}  // namespace finwake::detail
