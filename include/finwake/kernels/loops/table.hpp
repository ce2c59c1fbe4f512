#pragma once

#include "finwake/kernels/loops/data.hpp"

// The inner loops are reached through tables, so that a program can choose their vector width when it runs. Each is
// described where it is defined.
namespace finwake::detail {

template <class Real>
using ChargeSum = void(const ProxyGrid&, const Charge<Real>*, double core, const PointRun<Real>&);

template <class Pack>
using Spreading = void(const Pack*, std::size_t count, const GaussRule* const*, const ProxyGrid&, Charge<double>*);

using Interpolation = void(const ProxyGrid&, const Charge<double>*, const PointRun<double>&);

template <class Band>
using BandProduct = void(Band, std::size_t depth, const float* factors, std::size_t count, Lanes<float>*);

/// The loops that exist in both precisions.
template <class Real>
struct LoopsIn {
    void (*fill_band)(const PanelLeaf&, const MatrixBand<Real>&);
    void (*add_panel_potentials)(const PanelLeaf&, const PointRun<double>&);
    void (*add_source_velocity)(const PanelLeaf&, double core, const PointRun<double>&);
    std::array<ChargeSum<Real>*, 3> add_charges;  // by `Law`
    void (*add_segment_slopes)(const SegmentPack*, std::size_t count, SlopeProbes&);
    void (*add_charge_slopes)(const ProxyGrid&, const Charge<Real>*, double scale, SlopeProbes&);
    Spreading<SegmentPack>* spread_segments;
    Spreading<PanelPack>* spread_doublets;
    Spreading<PanelPack>* spread_sources;
    Interpolation* interpolate_scalar;
    Interpolation* interpolate_vector;
    void (*band_times_vector)(const Lanes<Real>*, const double* x, std::size_t count, Lanes<double>&);
};

struct Loops : LoopsIn<float>, LoopsIn<double> {
    void (*mirror_points)(const Pack<double>*, const Triple& sign, const Triple& shift, const PointRuns&, Pack<double>*,
                          Pack<float>*);
    void (*add_mirrored_sums)(const PointRuns&, const Triple& sign, Pack<double>*);
    double (*crowding)(const Pack<double>*, std::size_t count);
    void (*prepare_panels)(const PanelPack*, double extent, double tolerance, const PanelLeaf&);
    void (*localise_segments)(const SegmentPack*, double scale, SegmentLeaf&);
    void (*add_segments)(const SegmentPack*, std::size_t count, double core, const PointRun<double>&);
    void (*add_local_segments)(const SegmentLeaf&, double core, const PointRun<float>&);
    BandProduct<const Lanes<float>*>* add_band_times_matrix;
    BandProduct<HalfBand>* add_half_band_times_matrix;
    void (*add_combination)(const DenseRows&, const double* factors, double* sums);
    void (*row_products)(const DenseRows&, const double* x, double* products);
};

template <class Real>
using CubicSegmentSum = void(const SegmentPack&, std::size_t lane, double core, const GaussRule&,
                             const PointRun<Real>&);

/// The loops for `Law::cubic_vortex`, which only a program that uses them compiles.
struct CubicLoops {
    CubicSegmentSum<float>* add_single_segment;
    CubicSegmentSum<double>* add_exact_segment;
    CubicSegmentSum<double>* add_long_segment;
    ChargeSum<float>* add_single_charges;
    ChargeSum<double>* add_exact_charges;
};

/// Those of compiled/wider/, which `finwake::compiled` holds besides its own if it is built for any x86-64.
struct WiderLoops {
    const char* name;
    const Loops* loops;
    const CubicLoops* cubic_loops;
};

extern const WiderLoops avx2_loops;
extern const WiderLoops avx512_loops;

}  // namespace finwake::detail
