#pragma once

#include "finwake/kernels/loops/charge_sums.hpp"
#include "finwake/kernels/loops/panel_outlines.hpp"
#include "finwake/kernels/loops/panel_potentials.hpp"
#include "finwake/kernels/loops/products.hpp"
#include "finwake/kernels/loops/row_sums.hpp"
#include "finwake/kernels/loops/segment_sums.hpp"
#include "finwake/kernels/loops/slope_sums.hpp"
#include "finwake/kernels/loops/source_velocity.hpp"
#include "finwake/kernels/loops/spreading.hpp"
#include "finwake/kernels/loops/table.hpp"

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

template <class Real>
inline constexpr LoopsIn<Real> own_loops_in{
    fill_band<Real>,
    add_panel_potentials<Real>,
    is_single<Real> ? add_single_source_velocity : add_exact_source_velocity,
    {add_charges<Law::potential, Real>, add_charges<Law::source, Real>, add_charges<Law::vortex, Real>},
    is_single<Real> ? add_single_segment_slopes : add_exact_segment_slopes,
    add_charge_slopes<Real>,
    spread_segments<Real>,
    spread_panels<Real, false>,
    spread_panels<Real, true>,
    add_interpolant<Real, 1>,
    add_interpolant<Real, 3>,
    band_times_vector<Real>};

/// The loops at the width for which this is compiled.
inline constexpr Loops own_loops{own_loops_in<float>,
                                 own_loops_in<double>,
                                 mirror_points,
                                 add_mirrored_sums,
                                 crowding,
                                 prepare_panels,
                                 localise_segments,
                                 add_segments,
                                 add_local_segments,
                                 add_band_times_matrix<const Lanes<float>*>,
                                 add_band_times_matrix<HalfBand>,
                                 add_combination,
                                 row_products};

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
