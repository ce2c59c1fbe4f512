#pragma once

#include "finwake/core/vector.hpp"

namespace finwake::detail {

FINWAKE_INLINE Mat3 inverse_of(const Mat3& a) {
    Mat3 adjugate;
    for (Eigen::Index i = 0; i < 3; ++i) {
        for (Eigen::Index j = 0; j < 3; ++j) {
            adjugate(j, i) = a((i + 1) % 3, (j + 1) % 3) * a((i + 2) % 3, (j + 2) % 3) -
                             a((i + 1) % 3, (j + 2) % 3) * a((i + 2) % 3, (j + 1) % 3);
        }
    }
    return adjugate / (a(0, 0) * adjugate(0, 0) + a(0, 1) * adjugate(1, 0) + a(0, 2) * adjugate(2, 0));
}

FINWAKE_INLINE Mat3 rotation_by(const Vec3& turn) {
    const double angle = turn.norm();
    const Vec3 axis = angle > 0 ? turn / angle : turn;
    Mat3 rotation = outer(2 * square(std::sin(angle / 2)) * axis, axis);
    for (Eigen::Index k = 0; k < 3; ++k) {
        rotation(k, k) += std::cos(angle);
        rotation((k + 2) % 3, (k + 1) % 3) += std::sin(angle) * axis[k];
        rotation((k + 1) % 3, (k + 2) % 3) -= std::sin(angle) * axis[k];
    }
    return rotation;
}

FINWAKE_INLINE Mat3 block_of(const Mat6& whole, Eigen::Index row, Eigen::Index column) {
    Mat3 block;
    for (Eigen::Index i = 0; i < 9; ++i) block(i % 3, i / 3) = whole(3 * row + i % 3, 3 * column + i / 3);
    return block;
}

FINWAKE_INLINE Mat6 from_blocks(const std::array<Mat3, 4>& blocks) {
    Mat6 whole;
    for (Eigen::Index i = 0; i < 6; ++i) {
        for (Eigen::Index j = 0; j < 6; ++j)
            whole(i, j) = blocks[static_cast<std::size_t>(i / 3 * 2 + j / 3)](i % 3, j % 3);
    }
    return whole;
}

FINWAKE_INLINE Eigen::AlignedBox3d box_of(std::span<const Vec3> points) {
    Eigen::AlignedBox3d box;
    for (const Vec3& point : points) box.extend(point);
    return box;
}

}  // namespace finwake::detail
