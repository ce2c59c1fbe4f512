#pragma once

#include "finwake/kernels/law.hpp"
#include "finwake/kernels/tree/proxy_grid.hpp"

namespace finwake::detail {

/// Adds what the charges on a grid induce. They are in the run's units.
template <Law law, class Real>
void add_charges(const ProxyGrid& grid, const Charge<Real>* charges, double core, const PointRun<Real>& run) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    constexpr bool is_cubic = law == Law::cubic_vortex;
    const auto x = grid.coordinates<Real>(0, run.origin, run.scale);
    const auto y = grid.coordinates<Real>(1, run.origin, run.scale);
    const auto z = grid.coordinates<Real>(2, run.origin, run.scale);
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

template <class Real>
void add_charges(Law law, const ProxyGrid& grid, const Charge<Real>* charges, double core, const PointRun<Real>& run) {
    switch (law) {
        case Law::potential:
            return add_charges<Law::potential>(grid, charges, core, run);
        case Law::source:
            return add_charges<Law::source>(grid, charges, core, run);
        case Law::vortex:
            return add_charges<Law::vortex>(grid, charges, core, run);
        case Law::cubic_vortex:
            return add_charges<Law::cubic_vortex>(grid, charges, core, run);
    }
}

}  // namespace finwake::detail
