#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/system/dense_block.hpp"
#include "finwake/system/kutta_rows.hpp"

namespace finwake::detail {

/// What a column of the newest rows' matrix adds to the influence of a trailing edge's strength.
struct EdgeShare {
    std::size_t edge = 0;
    float gain = 0;
};

/// Joins one surface's Kutta rows to the inverse of its blocks A. With N the influence of the shed strengths s, and
/// K and D the Kutta rows' weights on doublets and on s, the residuals r and k give
///     (D - K A⁻¹ N) s = k - K A⁻¹ r,
/// and r - N s is left for the blocks. The left side nearly cancels, so an N of an earlier step would serve badly. The
/// few rows of A⁻¹ that K reads are kept instead, and with them it is cheap to follow N.
class KuttaUpdate {
public:
    /// After the blocks were inverted.
    void forget_inverse() { has_inverse_rows_ = false; }

    FINWAKE_NOINLINE void follow_wake(std::span<const DenseBlock> blocks, const InfluenceMatrix& newest,
                                      std::span<const EdgeShare> shares, std::size_t edges) {
        edges_ = edges;
        has_responses_ = false;
        parts_.resize(blocks.size());
        parallel_for(blocks.size(), [&](std::size_t b) {
            const PanelGroup& panels = blocks[b].panels();
            Part& part = parts_[b];
            part.length = pack_count(panels.size()) * pack_size;
            part.influence.resize(edges * part.length);
            part.residual.assign(part.length, 0);
            parallel_ranges(part.length, rows_in_task, [&](std::size_t begin, std::size_t end) {
                for (std::size_t e = 0; e < edges; ++e)
                    std::fill_n(&part.influence[e * part.length + begin], end - begin, 0.0F);
                for (std::size_t i = begin; i < std::min(end, panels.size()); ++i) {
                    for (std::size_t column = 0; column < shares.size(); ++column) {
                        part.influence[shares[column].edge * part.length + i] +=
                            shares[column].gain * static_cast<float>(newest(panels[i], column));
                    }
                }
            });
        });
    }

    /// Factorises the left side for the present rows.
    FINWAKE_NOINLINE void follow_rows(std::span<DenseBlock> blocks, std::span<const KuttaRow> rows) {
        if (note_read_panels(blocks, rows) || !has_inverse_rows_) find_inverse_rows(blocks);
        if (!has_responses_) find_responses();
        schur_.invert(edges_, [&](std::size_t e, std::size_t k) {
            return (e == k ? rows[e].shed_weight : 0) - read(rows[e], &responses_[k], edges_);
        });
    }

    /// Replaces k by s, and r by what is left.
    FINWAKE_NOINLINE void apply(std::span<const DenseBlock> blocks, std::span<const KuttaRow> rows,
                                std::span<double> doublet, std::span<double> shed) {
        values_.reset(bands_.size());
        parallel_for(blocks.size(), [&](std::size_t b) {
            const PanelGroup& panels = blocks[b].panels();
            for (std::size_t i = 0; i < panels.size(); ++i)
                parts_[b].residual[i] = static_cast<float>(doublet[panels[i]]);
        });
        parallel_ranges(bands_.size(), 2, [&](std::size_t begin, std::size_t end) {
            for (std::size_t n = begin; n < end; ++n)
                multiply(n, parts_[bands_[n].block].residual.data(), 1, &values_[n]);
        });
        strengths_.resize(edges_);
        for (std::size_t e = 0; e < edges_; ++e)
            strengths_[e] = static_cast<float>(shed[e] - read(rows[e], values_.data(), 1));
        schur_.apply(strengths_);
        std::copy(strengths_.begin(), strengths_.end(), shed.begin());
        parallel_for(blocks.size(), [&](std::size_t b) {
            parallel_ranges(pack_count(parts_[b].length), 2 * rows_in_task / pack_size,
                            [&](std::size_t begin, std::size_t end) {
                                for (std::size_t pack = begin; pack < end; ++pack)
                                    take_wake(parts_[b], blocks[b].panels(), pack * pack_size, doublet);
                            });
        });
    }

private:
    using Tile = Lanes<float>;
    static constexpr std::size_t rows_in_task = 128;

    /// One block's.
    struct Part {
        std::size_t length = 0;     // of its columns, in whole packs
        Buffer<float> influence;    // N, edge by edge
        Buffer<Tile> inverse_rows;  // as `DenseInverse::find_rows` gives them
        std::vector<float> residual;
    };

    /// Sixteen of the rows of A⁻¹.
    struct Band {
        std::size_t block = 0;
        std::size_t index = 0;  // among that block's
    };

    /// Returns whether any is new.
    bool note_read_panels(std::span<const DenseBlock> blocks, std::span<const KuttaRow> rows) {
        std::size_t panels = 0;
        for (const DenseBlock& block : blocks) panels += block.panels().size();
        places_.resize(panels, no_index);
        bool any_new = false;
        for (const KuttaRow& row : rows) {
            for (const KuttaRow::Term& term : row.terms) {
                if (places_[term.panel] != no_index) continue;
                places_[term.panel] = 0;
                any_new = true;
            }
        }
        return any_new;
    }

    FINWAKE_NOINLINE void find_inverse_rows(std::span<DenseBlock> blocks) {
        std::vector<std::vector<std::size_t>> wanted(blocks.size());
        bands_.clear();
        for (std::size_t b = 0; b < blocks.size(); ++b) {
            const PanelGroup& panels = blocks[b].panels();
            for (std::size_t i = 0; i < panels.size(); ++i) {
                if (places_[panels[i]] == no_index) continue;
                places_[panels[i]] = bands_.size() * pack_size + wanted[b].size();
                wanted[b].push_back(i);
            }
            for (std::size_t n = 0; n < pack_count(wanted[b].size()); ++n) bands_.push_back({b, n});
        }
        parallel_for(blocks.size(), [&](std::size_t b) {
            if (!wanted[b].empty()) blocks[b].inverse().find_rows(wanted[b], parts_[b].inverse_rows);
        });
        has_inverse_rows_ = true;
        has_responses_ = false;
    }

    void find_responses() {
        constexpr std::size_t edges_in_task = 12;
        responses_.reset(bands_.size() * edges_);
        parallel_for(bands_.size(), [&](std::size_t n) {
            const Part& part = parts_[bands_[n].block];
            parallel_ranges(edges_, edges_in_task, [&](std::size_t begin, std::size_t end) {
                multiply(n, &part.influence[begin * part.length], end - begin, &responses_[n * edges_ + begin]);
            });
        });
        has_responses_ = true;
    }

    void multiply(std::size_t band, const float* columns, std::size_t count, Tile* products) const {
        const Part& part = parts_[bands_[band].block];
        loops().add_band_times_matrix(&part.inverse_rows[bands_[band].index * part.length], part.length, columns, count,
                                      products);
    }

    /// A Kutta row's product with doublets of which each band has a tile, `stride` after the last one's.
    [[nodiscard]] double read(const KuttaRow& row, const Tile* doublets, std::size_t stride) const {
        return row.apply([&](std::size_t panel) {
            return doublets[places_[panel] / pack_size * stride][places_[panel] % pack_size];
        });
    }

    void take_wake(const Part& part, const PanelGroup& panels, std::size_t first, std::span<double> doublet) const {
        Tile sums{};
        for (std::size_t e = 0; e < edges_; ++e) {
            const float* influence = &part.influence[e * part.length + first];
            FINWAKE_UNROLL(16)
            for (std::size_t lane = 0; lane < pack_size; ++lane) sums[lane] += strengths_[e] * influence[lane];
        }
        for (std::size_t i = first; i < std::min(first + pack_size, panels.size()); ++i)
            doublet[panels[i]] -= sums[i - first];
    }

    std::size_t edges_ = 0;
    std::vector<Part> parts_;
    std::vector<std::size_t> places_;  // of each panel among the bands' lanes, if K has ever read it
    Buffer<Band> bands_;
    bool has_inverse_rows_ = false;
    Buffer<Tile> responses_;  // A⁻¹ N: for each band, edge by edge
    bool has_responses_ = false;
    DenseInverse schur_;
    Buffer<Tile> values_;  // A⁻¹ r
    std::vector<float> strengths_;
};

}  // namespace finwake::detail
