#pragma once

#include <cmath>
#include <span>
#include <string>

#include "finwake/core/error.hpp"
#include "finwake/geometry/import/polygon_mesh.hpp"

namespace finwake::detail {

/// The way from a mesh's own axes and unit to the body's, and back. Every place that a message of the import names
/// goes back through it, so that the user can find it in the file.
class MeshAxes {
public:
    MeshAxes() = default;

    explicit MeshAxes(const ImportOptions& options) : scale_(options.scale) {
        const Vec3 x = options.downstream.value_or(Vec3::UnitX()).normalized();
        const Vec3 y = options.up.normalized().cross(x).normalized();
        rotation_ << x.transpose(), y.transpose(), x.cross(y).transpose();
    }

    /// From here on, the body is the mesh's image in the plane y = 0.
    void mirror() { rotation_.row(1) *= -1; }

    [[nodiscard]] Vec3 to_body(const Vec3& point) const { return scale_ * (rotation_ * point); }

    [[nodiscard]] Vec3 direction_in_mesh(const Vec3& direction) const {
        constexpr double round_off = 1e-14;  // It would show as 1e-17, or as -0.
        Vec3 turned = transposed(rotation_) * direction;
        const double largest = turned.cwiseAbs().maxCoeff();
        for (double& part : turned) part = std::abs(part) <= round_off * largest ? 0 : part;
        return turned;
    }

    [[nodiscard]] Vec3 in_mesh(const Vec3& point) const { return direction_in_mesh(point) / scale_; }

    /// "between (0, 0, 0) and (1, 2, 3)", for the box round points of the body.
    [[nodiscard]] std::string extent(std::span<const Vec3> points) const {
        Eigen::AlignedBox3d box;
        for (const Vec3& point : points) box.extend(in_mesh(point));
        return join("between ", box.min(), " and ", box.max());
    }

    /// "z = 2", for the plane in which the body's coordinate `axis` is `value`.
    [[nodiscard]] std::string plane(Eigen::Index axis, double value) const {
        const auto [name, sign] = coordinate(axis);
        return join(name, " = ", value == 0 ? 0 : sign * value / scale_);
    }

    /// "z < 0", for the side of the plane of symmetry that is not panelled.
    [[nodiscard]] std::string image_side() const {
        const auto [name, sign] = coordinate(1);
        return join(name, sign > 0 ? " < 0" : " > 0");
    }

private:
    /// One of the body's coordinates in terms of the mesh's, such as "z" or "0.6 x - 0.8 z", and the sign left over.
    [[nodiscard]] std::pair<std::string, double> coordinate(Eigen::Index axis) const {
        const Vec3 normal = direction_in_mesh(Vec3::Unit(axis));
        std::string name;
        double sign = 1;
        for (std::size_t k = 0; k < 3; ++k) {
            const double weight = normal[eigen_index(k)];
            if (weight == 0) continue;
            if (name.empty()) {
                sign = std::copysign(1.0, weight);
            } else {
                name += sign * weight > 0 ? " + " : " - ";
            }
            if (std::abs(weight) != 1) name += join(std::abs(weight), " ");
            name += "xyz"[k];
        }
        return {name, sign};
    }

    double scale_ = 1;
    Mat3 rotation_ = Mat3::Identity();
};

}  // namespace finwake::detail
