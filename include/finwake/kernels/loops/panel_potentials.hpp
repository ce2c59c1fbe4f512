#pragma once

#include <array>

#include "finwake/kernels/loops/panel_expansion.hpp"

// The potentials of a leaf of panels. In single precision a pair takes the panel's expansion when far, its series when
// nearer, and the closed form in double precision when close.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// The `UnitPotentials` of each panel of a leaf, at one pack of points.
template <class Real>
struct LeafPotentials {
    std::array<Lanes<Real>, panels_in_leaf> doublet;
    std::array<Lanes<Real>, panels_in_leaf> source;

    FINWAKE_ALWAYS_INLINE void set(std::size_t panel, std::size_t lane, const UnitPotentials<Real>& unit) {
        unit.doublet.store_unaligned(&doublet[panel][lane]);
        unit.source.store_unaligned(&source[panel][lane]);
    }
};

FINWAKE_NOINLINE inline UnitPotentials<double> exact_potentials(const PanelLeaf& leaf, std::size_t panel,
                                                                const Pack<double>& points, std::size_t lane) {
    using B = Batch<double>;
    const ExactPanels& panels = leaf.exact[panel / pack_size];
    const std::size_t j = panel % pack_size;
    const PanelIntegrals<double> integrals(panels.outlines, j, in_panel(panels, j, batch_at(points, lane)));
    UnitPotentials<double> unit;
    if (leaf.has_doublets) unit.doublet = B(2 * per_sphere) * integrals.half_solid_angle();
    if (leaf.has_sources) unit.source = B(-per_sphere / source_factor) * integrals.inverse_distance();
    return unit;
}

inline void find_potentials(const PanelLeaf& leaf, const Pack<double>& points, LeafPotentials<double>& found) {
    for (std::size_t panel = 0; panel < leaf.count; ++panel) {
        for (std::size_t lane = 0; lane < pack_size; lane += Batch<double>::size)
            found.set(panel, lane, exact_potentials(leaf, panel, points, lane));
    }
}

/// Finds a leaf's potentials in single precision. The work is in short loops without branches, as a processor overlaps
/// only so many operations.
template <bool with_sources>
class SinglePotentials {
    using B = Batch<float>;

public:
    SinglePotentials(const PanelLeaf& leaf, LeafPotentials<float>& found) : leaf_(leaf), found_(found) {}

    FINWAKE_NOINLINE void find(const Pack<double>& points) {
        localise(points, leaf_.origin, leaf_.scale, local_);
        bool any_near = false;
        for (std::size_t p = 0; p < pack_count(leaf_.count); ++p) any_near = expand(p) || any_near;
        if (any_near) mend(points);
    }

private:
    static constexpr std::size_t batches = pack_size / B::size;

    [[nodiscard]] const SinglePanels& pack_of(std::size_t panel) const { return leaf_.single[panel / pack_size]; }

    /// Gives each pair with a pack of panels the expansion, and returns whether that fails any.
    FINWAKE_ALWAYS_INLINE bool expand(std::size_t p) {
        const SinglePanels& panels = leaf_.single[p];
        const std::size_t count = lanes_in_pack(leaf_.count, p);
        const PanelExpansions& all = panels.expansions;
        ExpansionTerms* terms = &terms_[p * pack_size];
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            const Batch3<float> local = batch_at(local_, lane);
            for (std::size_t j = 0; j < count; ++j) {
                const Batch3<float> at = in_panel(panels, j, local);
                terms[j].set(all, j, lane, at.x, at.y, at.z);
            }
        }
        B margin(0.0F);
        B plain_margin(0.0F);
        for (std::size_t j = 0; j < count; ++j) {
            B nearest = terms[j].r_squared(0);
            FINWAKE_UNROLL(4)
            for (std::size_t b = 0; b < batches; ++b) {
                if (b > 0) nearest = lane_min(nearest, terms[j].r_squared(b * B::size));
                terms[j].take_root(b * B::size);
            }
            margin = lane_min(nearest - B(all.far_squared[j]), margin);
            plain_margin = lane_min(nearest - B(all.plain_squared[j]), plain_margin);
        }
        if (xsimd::any(plain_margin < B(0.0F))) {
            finish<ExpansionOrder::fourth>(p);
        } else {
            finish<ExpansionOrder::second>(p);
        }
        return xsimd::any(margin < B(0.0F));
    }

    template <ExpansionOrder order>
    FINWAKE_ALWAYS_INLINE void finish(std::size_t p) {
        const PanelExpansions& all = leaf_.single[p].expansions;
        const std::size_t count = lanes_in_pack(leaf_.count, p);
        const ExpansionTerms* terms = &terms_[p * pack_size];
        Lanes<float>* doublets = &found_.doublet[p * pack_size];
        Lanes<float>* sources = &found_.source[p * pack_size];
        for (std::size_t j = 0; j < count; ++j) {
            std::array<B, batches> doublet;
            std::array<B, batches> source;
            FINWAKE_UNROLL(4)
            for (std::size_t b = 0; b < batches; ++b)
                terms[j].finish<with_sources, order>(all, j, b * B::size, doublet[b], source[b]);
            FINWAKE_UNROLL(4)
            for (std::size_t b = 0; b < batches; ++b) {
                doublet[b].store_unaligned(&doublets[j][b * B::size]);
                if constexpr (with_sources) source[b].store_unaligned(&sources[j][b * B::size]);
            }
        }
    }

    FINWAKE_NOINLINE void mend(const Pack<double>& points) {
        for (std::size_t b = 0; b < batches; ++b) {
            PanelList nearby;
            PanelList close;
            for (std::size_t panel = 0; panel < leaf_.count; ++panel) {
                const B r_squared = terms_[panel].r_squared(b * B::size);
                const bool is_close = xsimd::any(r_squared < B(pack_of(panel).series.close_squared[panel % pack_size]));
                const bool is_near =
                    xsimd::any(r_squared < B(pack_of(panel).expansions.far_squared[panel % pack_size]));
                close.add_if(is_close, panel);
                nearby.add_if(is_near != is_close, panel);
            }
            mend_near(nearby, b);
            for (std::size_t n = 0; n < close.count; ++n) mend_close(close.panels[n], points, b);
        }
    }

    /// A thin wing's flow lies in the doublet's last digits, and a slender panel's source is a small difference.
    FINWAKE_ALWAYS_INLINE void mend_close(std::size_t panel, const Pack<double>& points, std::size_t b) {
        const UnitPotentials<double> low = exact_potentials(leaf_, panel, points, b * B::size);
        const UnitPotentials<double> high = exact_potentials(leaf_, panel, points, b * B::size + Batch<double>::size);
        const B share = share_at(panel, b);
        blend(to_single(low.doublet, high.doublet), share, &found_.doublet[panel][b * B::size]);
        if constexpr (with_sources)
            blend(to_single(low.source, high.source), share, &found_.source[panel][b * B::size]);
    }

    FINWAKE_ALWAYS_INLINE void mend_near(const PanelList& nearby, std::size_t b) {
        struct Distances {
            B x, y, height;
            B share;
            CornerDistances flat;
            CornerDistances warped;
        };
        std::array<Distances, panels_in_leaf> all;
        for (std::size_t n = 0; n < nearby.count; ++n) {
            const std::size_t panel = nearby.panels[n];
            const std::size_t j = panel % pack_size;
            Distances& own = all[n];
            const Batch3<float> at = in_panel(pack_of(panel), j, batch_at(local_, b * B::size));
            const CornerDistances squares = flat_squares(pack_of(panel), j, at, terms_[panel].r_squared(b * B::size));
            own.x = at.x;
            own.y = at.y;
            own.height = at.z;
            own.share = share_at(panel, b);
            own.warped = warped_distances(pack_of(panel), j, at.z, squares);
            if constexpr (with_sources) {
                FINWAKE_UNROLL(4)
                for (std::size_t k = 0; k < 4; ++k) own.flat[k] = squares[k] * inverse_root(squares[k]);
            }
        }
        for (std::size_t n = 0; n < nearby.count; ++n) {
            const std::size_t panel = nearby.panels[n];
            const Distances& own = all[n];
            blend(series_doublet(pack_of(panel), panel % pack_size, {own.x, own.y, own.height}, own.warped), own.share,
                  &found_.doublet[panel][b * B::size]);
        }
        for (std::size_t n = 0; n < nearby.count && with_sources; ++n) {
            const std::size_t panel = nearby.panels[n];
            const Distances& own = all[n];
            blend(series_source(pack_of(panel), panel % pack_size, {own.x, own.y, own.height}, own.flat), own.share,
                  &found_.source[panel][b * B::size]);
        }
    }

    [[nodiscard]] FINWAKE_ALWAYS_INLINE B share_at(std::size_t panel, std::size_t b) const {
        return expansion_share(terms_[panel].r_squared(b * B::size),
                               pack_of(panel).expansions.far_squared[panel % pack_size]);
    }

    /// Each of the two may not be finite where it has no share.
    FINWAKE_ALWAYS_INLINE static void blend(const B& closed_form, const B& share, float* expansion) {
        const B expanded = xsimd::select(share > B(0.0F), load(expansion), closed_form);
        xsimd::select(share < B(1.0F), mul_add(share, expanded - closed_form, closed_form), expanded)
            .store_unaligned(expansion);
    }

    const PanelLeaf& leaf_;
    LeafPotentials<float>& found_;
    Pack<float> local_;
    std::array<ExpansionTerms, panels_in_leaf> terms_;
};

inline void find_potentials(const PanelLeaf& leaf, const Pack<double>& points, LeafPotentials<float>& found) {
    if (leaf.has_sources) return SinglePotentials<true>(leaf, found).find(points);
    SinglePotentials<false>(leaf, found).find(points);
}

/// Adds Σ weights[j] × values[j].
template <class Real>
FINWAKE_NOINLINE void add_weighted(const Lanes<Real>* values, const Real* weights, std::size_t count,
                                   Lanes<double>& sums) {
    using B = Batch<Real>;
    constexpr std::size_t batches = pack_size / B::size;
    std::array<B, 2 * batches> parts;  // for even and odd terms, so that fewer additions wait for the one before
    parts.fill(B(Real{0}));
    const auto add = [&](std::size_t j, std::size_t first) {
        FINWAKE_UNROLL(8)
        for (std::size_t k = 0; k < batches; ++k)
            parts[first + k] = mul_add(load(&values[j][k * B::size]), B(weights[j]), parts[first + k]);
    };
    for (std::size_t j = 0; j + 1 < count; j += 2) {
        add(j, 0);
        add(j + 1, batches);
    }
    if (count % 2 == 1) add(count - 1, 0);
    Lanes<Real> total;
    FINWAKE_UNROLL(8)
    for (std::size_t k = 0; k < batches; ++k) (parts[k] + parts[batches + k]).store_unaligned(&total[k * B::size]);
    add_lanes(total, sums);
}

/// Adds the potential of a leaf's doublets and sources, computed in `Real`.
template <class Real>
FINWAKE_NOINLINE void add_panel_potentials(const PanelLeaf& leaf, const PointRun<double>& run) {
    std::array<Real, panels_in_leaf> doublets;
    std::array<Real, panels_in_leaf> sources;
    for (std::size_t panel = 0; panel < leaf.count; ++panel) {
        const ExactPanels& panels = leaf.exact[panel / pack_size];
        const std::size_t j = panel % pack_size;
        doublets[panel] = static_cast<Real>(panels.doublet[j]);
        sources[panel] = static_cast<Real>(source_factor * panels.source[j] * panels.outlines.unit[j]);
    }
    LeafPotentials<Real> found;
    for (std::size_t p = 0; p < pack_count(run.count); ++p) {
        find_potentials(leaf, run.points[p], found);
        if (leaf.has_doublets) add_weighted(found.doublet.data(), doublets.data(), leaf.count, run.sums[p][0]);
        if (leaf.has_sources) add_weighted(found.source.data(), sources.data(), leaf.count, run.sums[p][0]);
    }
}

/// Overwrites a leaf's columns of the doublets, and adds to the sums of the sources.
template <class Real>
FINWAKE_NOINLINE void fill_band(const PanelLeaf& leaf, const MatrixBand<Real>& band) {
    const std::size_t count = leaf.count;
    const bool with_sources = leaf.has_sources;
    // The matrix is larger than the nearer caches, and its lines arrive meanwhile.
    for (std::size_t panel = 0; panel < count; ++panel) FINWAKE_PREFETCH(&band.doublets[band.columns[panel]]);
    LeafPotentials<Real> all;
    LeafPotentials<Real> image;
    find_potentials(leaf, band.point_sets[0], all);
    const auto for_batches = [&](const auto& work) {
        for (std::size_t panel = 0; panel < count; ++panel) {
            Real* column = band.doublets[band.columns[panel]].data();
            FINWAKE_UNROLL(8)
            for (std::size_t lane = 0; lane < pack_size; lane += Batch<Real>::size) work(panel, lane, column + lane);
        }
    };
    if (band.set_count == 1)
        for_batches([&](std::size_t panel, std::size_t lane, Real* entries) {
            load(&all.doublet[panel][lane]).store_unaligned(entries);
        });
    for (std::size_t set = 1; set < band.set_count; ++set) {
        find_potentials(leaf, band.point_sets[set], image);
        for_batches([&](std::size_t panel, std::size_t lane, Real* entries) {
            (load(set == 1 ? &all.doublet[panel][lane] : entries) + load(&image.doublet[panel][lane]))
                .store_unaligned(entries);
            if (with_sources) add_to(&all.source[panel][lane], load(&image.source[panel][lane]));
        });
    }
    for (std::size_t k = 0; k < band.source_count; ++k)
        add_weighted(all.source.data(), band.sources + k * panels_in_leaf, count, band.source_sums[k]);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
