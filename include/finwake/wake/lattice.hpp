#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/core/buffer.hpp"
#include "finwake/core/cache.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/geometry/topology.hpp"
#include "finwake/kernels/elements.hpp"
#include "finwake/wake/rim/sheet.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake::detail {

/// A body feels the sheets that are rooted on its trunk as `DrapedSheet`s, and only the others as they are.
enum class Sheets { all, unrooted };

/// The panel rows from `first` up to, but not including, `last`.
struct RowRange {
    std::size_t first = 0;
    std::size_t last = 0;
    Sheets sheets = Sheets::all;

    [[nodiscard]] bool leaves_out(const Topology& topology, std::size_t column) const {
        return sheets == Sheets::unrooted && topology.is_rooted[column];
    }
};

/// The vortices of a wake's panel row but those of its newer node row, with shared edges merged: those across the
/// strips, and then those that trail downstream.
class RowLayout {
public:
    FINWAKE_NOINLINE RowLayout(const Wake& wake, const Topology& topology, const RowRange& rows) {
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            if (!rows.leaves_out(topology, wake.spans[e][0])) edges_.push_back(e);
        }
        for (std::size_t c = 0; c < wake.columns; ++c) {
            if (!topology.in_symmetry_plane[topology.trailing_nodes[c]] && !rows.leaves_out(topology, c))
                columns_.push_back(c);
        }
    }

    [[nodiscard]] std::size_t size() const { return edges_.size() + columns_.size(); }

    /// The shedding edge that the `i`th comes from, and `no_index` for one that trails.
    [[nodiscard]] std::size_t edge(std::size_t i) const { return i < edges_.size() ? edges_[i] : no_index; }

    /// `is_first` says that the row before it is not among those wanted.
    FINWAKE_NOINLINE void write(const Wake& wake, std::size_t row, bool is_first, std::vector<double>& trailing,
                                VortexSegment* segments) const {
        const auto older = wake.node_row(row);
        const auto newer = wake.node_row(row + 1);
        const auto strengths = wake.strength_row(row);
        const auto behind = row == 0   ? std::span(wake.beyond)
                            : is_first ? std::span<const double>()
                                       : wake.strength_row(row - 1);
        claim(segments, size());
        trailing.assign(wake.columns, 0);
        for (const std::size_t e : edges_) {
            const auto [first, second] = wake.spans[e];
            *segments++ = {older[first], older[second], strengths[e] - (behind.empty() ? 0 : behind[e])};
            trailing[first] += strengths[e];
            trailing[second] -= strengths[e];
        }
        for (const std::size_t c : columns_) *segments++ = {newer[c], older[c], trailing[c]};
    }

private:
    std::vector<std::size_t> edges_;
    std::vector<std::size_t> columns_;
};

/// Builds lists of vortex segments from doublet panels.
class VortexList {
public:
    void clear() { segments_.clear(); }

    /// Wake rows, open at their front. Returns how each is laid out.
    FINWAKE_NOINLINE RowLayout add_wake(const Wake& wake, const Topology& topology, RowRange rows) {
        RowLayout layout(wake, topology, rows);
        const std::size_t count = rows.last - std::min(rows.first, rows.last);
        VortexSegment* added = extend(count * layout.size());
        parallel_ranges(count, 1 + 512 / (layout.size() + 1), [&](std::size_t begin, std::size_t end) {
            std::vector<double> trailing;
            for (std::size_t i = begin; i < end; ++i)
                layout.write(wake, rows.first + i, i == 0, trailing, added + i * layout.size());
        });
        return layout;
    }

    void add(const VortexSegment& segment) { segments_.push_back(segment); }

    void negate() {
        for (VortexSegment& segment : segments_) segment.circulation *= -1;
    }

    /// The vortex that closes the panel rows before node row `row`.
    void add_front(const Wake& wake, std::size_t row) {
        if (row == 0 && wake.beyond.empty()) return;
        const std::span<const double> strengths = row > 0 ? wake.strength_row(row - 1) : wake.beyond;
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            const auto [first, second] = wake.spans[e];
            segments_.push_back({wake.node_row(row)[first], wake.node_row(row)[second], -strengths[e]});
        }
    }

    /// A body's doublets. Of each trailing edge's vortex, what the wake does not carry on is kept.
    FINWAKE_NOINLINE void add_body(const Topology& topology, std::span<const Vec3> nodes,
                                   std::span<const double> doublet, std::span<const double> shed) {
        constexpr std::size_t ahead = 32;
        segments_.reserve(segments_.size() + topology.edges.size() + ahead);
        for (const Edge& edge : topology.edges) {
            claim(segments_.end() + ahead, 1);
            if (!edge.sheds)
                segments_.push_back({nodes[edge.start], nodes[edge.end], doublet[edge.right] - doublet[edge.left]});
        }
        for (std::size_t e = 0; e < topology.trailing_edges.size(); ++e) {
            const TrailingEdge& edge = topology.trailing_edges[e];
            segments_.push_back({nodes[topology.trailing_nodes[edge.first]],
                                 nodes[topology.trailing_nodes[edge.second]],
                                 doublet[edge.upper] - doublet[edge.lower] - shed[e]});
        }
    }

    /// The vortex that closes a sheet along the rim, and there cancels the body's.
    void add_rim_front(const Shape& shape, const RimSheet& sheet) {
        for_each_rim_edge(shape, sheet, [&](const Edge& edge, double strength) {
            segments_.push_back({shape.nodes[edge.start], shape.nodes[edge.end], -strength});
        });
    }

    [[nodiscard]] std::span<const VortexSegment> segments() const { return {segments_.begin(), segments_.size()}; }

private:
    VortexSegment* extend(std::size_t count) {
        segments_.resize(segments_.size() + count);
        return segments_.end() - count;
    }

    Buffer<VortexSegment> segments_;
};

}  // namespace finwake::detail
