#pragma once

#include "finwake/kernels/tree/proxy_grid.hpp"

namespace finwake::detail {

/// What elements induce. With r from a point charge (w, q) to the point, and the 1/4π taken into the charge:
enum class Law {
    potential,     // (w·r + q r²)/r³
    source,        // q r/(r² + δ²)^(3/2)
    vortex,        // w × r/(r² + δ²)^(3/2)
    cubic_vortex,  // w × r/(r³ + δ³)
};

/// Adds what the charges on a grid induce. They are in the run's units.
template <Law law, class Real>
FINWAKE_NOINLINE void add_charges(const ProxyGrid& grid, const Charge<Real>* charges, double core,
                                  const PointRun<Real>& run) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    constexpr bool is_cubic = law == Law::cubic_vortex;
    const auto [x, y, z] = grid.coordinates<Real>(run.origin, run.scale);
    const B delta(static_cast<Real>(core * run.scale));
    const B core_squared = is_cubic ? B(Real{0}) : delta * delta;
    const B core_cubed = delta * delta * delta;
    for (std::size_t first = 0; first < run.count; first += B::size) {
        const B3 point = run.batch(first);
        const Charge<Real>* charge = charges;
        B3 sum;
        for (std::size_t k = 0; k < grid.counts[2]; ++k) {
            const B dz = point.z - B(z[k]);
            const B off_plane = mul_add(dz, dz, core_squared);
            for (std::size_t j = 0; j < grid.counts[1]; ++j) {
                // Along a row dy and dz do not change, so the terms that they multiply are summed first.
                const B dy = point.y - B(y[j]);
                const B off_row = mul_add(dy, dy, off_plane);
                B3 row;
                for (std::size_t i = 0; i < grid.counts[0]; ++i, ++charge) {
                    const B dx = point.x - B(x[i]);
                    const B r_squared = mul_add(dx, dx, off_row);
                    const B decay = is_cubic ? B(1) / mul_add(r_squared, lane_sqrt(r_squared), core_cubed)
                                             : two_thirds_inverse_root_cubed(r_squared);
                    const B3 vector = B3::all(*charge);
                    const B scalar((*charge)[3]);
                    if constexpr (law == Law::potential) {
                        sum.x = mul_add(decay, vector.dot_plus({dx, dy, dz}, scalar * r_squared), sum.x);
                    } else if constexpr (law == Law::source) {
                        row.x += decay * scalar;
                        sum.x = mul_add(decay * scalar, dx, sum.x);
                    } else {
                        row.add_scaled(decay, vector);
                        sum.y = mul_add(decay * dx, vector.z, sum.y);
                        sum.z = neg_mul_add(decay * dx, vector.y, sum.z);
                    }
                }
                if constexpr (law == Law::source) {
                    sum.y = mul_add(row.x, dy, sum.y);
                    sum.z = mul_add(row.x, dz, sum.z);
                } else if constexpr (law != Law::potential) {
                    sum.x = mul_add(row.y, dz, neg_mul_add(row.z, dy, sum.x));
                    sum.y = neg_mul_add(row.x, dz, sum.y);
                    sum.z = mul_add(row.x, dy, sum.z);
                }
            }
        }
        const B factor(is_cubic ? Real{1} : Real{1.5});
        run.add(first, B3{factor * sum.x, factor * sum.y, factor * sum.z});
    }
}

}  // namespace finwake::detail
