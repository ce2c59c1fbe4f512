#pragma once

#include <array>

#include "finwake/kernels/tree/proxy_grid.hpp"

namespace finwake::detail {

/// From a parent's grid to that of a child within it, values are interpolated, one axis at a time. Charges go the other
/// way, by the transpose.
class GridTransfer {
public:
    enum class Way { values_to_child, charges_to_parent };

    FINWAKE_NOINLINE GridTransfer(const ProxyGrid& parent, const ProxyGrid& child, Way way) {
        const bool down = way == Way::values_to_child;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const GaussRule& coarse = *parent.rules[axis];
            const GaussRule& fine = *child.rules[axis];
            Map& map = maps_[axis];
            map.inputs = down ? coarse.count : fine.count;
            map.outputs = down ? fine.count : coarse.count;
            const double stretch = coarse.count > 1 ? 1 / parent.half[axis] : 0;
            for (std::size_t f = 0; f < fine.count; ++f) {
                const double t =
                    (child.centre[axis] - parent.centre[axis] + child.half[axis] * fine.nodes[f]) * stretch;
                const auto weight = [&](std::size_t i) -> double& {
                    return down ? map.weights[f][i] : map.weights[i][f];
                };
                double product = 1;
                for (std::size_t i = 0; i < coarse.count; product *= t - coarse.nodes[i++])
                    weight(i) = product * coarse.lagrange[i];
                product = 1;
                for (std::size_t i = coarse.count; i-- > 0; product *= t - coarse.nodes[i]) weight(i) *= product;
            }
        }
    }

    FINWAKE_NOINLINE void add(const Charge<double>* from, Charge<double>* to) const {
        const auto& [x, y, z] = maps_;
        const std::size_t plane_size = x.outputs * y.outputs;
        Plane rows;
        Plane plane;
        for (std::size_t k = 0; k < z.inputs; ++k) {
            x.apply_and_transpose(from + k * x.inputs * y.inputs, y.inputs, rows.data());
            y.apply_and_transpose(rows.data(), x.outputs, plane.data());
            for (std::size_t o = 0; o < z.outputs; ++o) {
                const double weight = z.weights[o][k];
                for (std::size_t n = 0; n < plane_size; ++n)
                    Four(to[o * plane_size + n].data()) += weight * ConstFour(plane[n].data());
            }
        }
    }

private:
    using Four = Eigen::Map<Eigen::Array4d>;
    using ConstFour = Eigen::Map<const Eigen::Array4d>;
    using Plane = std::array<Charge<double>, most_grid_nodes * most_grid_nodes>;

    struct Map {
        std::size_t inputs;
        std::size_t outputs;
        std::array<std::array<double, most_grid_nodes>, most_grid_nodes> weights;  // for each output

        /// Outputs go in pairs, which share their loads. The second of the last pair may be a repeat.
        FINWAKE_ALWAYS_INLINE void apply_and_transpose(const Charge<double>* from, std::size_t lines,
                                                       Charge<double>* to) const {
            for (std::size_t o = 0; o < outputs; o += 2) {
                const std::size_t next = std::min(o + 1, outputs - 1);
                for (std::size_t line = 0; line < lines; ++line) {
                    Eigen::Array4d first = Eigen::Array4d::Zero();
                    Eigen::Array4d second = first;
                    for (std::size_t i = 0; i < inputs; ++i) {
                        const Eigen::Array4d value = ConstFour(from[line * inputs + i].data());
                        first += weights[o][i] * value;
                        second += weights[next][i] * value;
                    }
                    Four(to[o * lines + line].data()) = first;
                    Four(to[next * lines + line].data()) = second;
                }
            }
        }
    };

    std::array<Map, 3> maps_;
};

}  // namespace finwake::detail
