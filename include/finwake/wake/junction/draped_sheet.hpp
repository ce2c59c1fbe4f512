#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/geometry/topology.hpp"
#include "finwake/kernels/elements.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake::detail {

/// The wake of a fin on a trunk, as its own body feels it. Its rows are the lattice's, cut wherever its root passes a
/// node of the track. So the root's vortex lies on the trunk's edges, and there cancels the jump of the trunk's
/// doublets.
///
/// A share of each row acts by its potential. That share fades where the sheet nears another fin or comes back, and the
/// rest is loose: it acts by its cored velocity, as other bodies' wakes do.
struct DrapedSheet {
    Wake cut;                          // with the whole strengths, and the columns and spans of its `RootedSheet`
    std::vector<std::size_t> parents;  // for each panel row, the lattice's
    std::vector<double> shares;        // for each panel row
    /// For each junction and panel row, the edge of the track that its root lies on, if any.
    std::vector<std::vector<std::size_t>> track_edges;

    /// The first panel row that comes from a row of the lattice or from a newer one.
    [[nodiscard]] std::size_t row_from(std::size_t parent) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(parents, parent) - parents.begin());
    }

    void take_strengths(const RootedSheet& sheet, std::size_t row, std::span<const double> strengths) {
        for (std::size_t e = 0; e < sheet.edges.size(); ++e) cut.strength_row(row)[e] = strengths[sheet.edges[e]];
    }

    /// The vortex that trails from a column along a panel row, with its whole circulation.
    [[nodiscard]] VortexSegment leg(std::size_t row, std::size_t column) const {
        VortexSegment vortex{cut.node_row(row + 1)[column], cut.node_row(row)[column], 0};
        for (std::size_t e = 0; e < cut.spans.size(); ++e) {
            if (cut.spans[e][0] == column) vortex.circulation += cut.strength_row(row)[e];
            if (cut.spans[e][1] == column) vortex.circulation -= cut.strength_row(row)[e];
        }
        return vortex;
    }

    /// m²/s: the whole strength behind a panel.
    [[nodiscard]] double behind(std::size_t row, std::size_t span) const {
        return row > 0 ? cut.strength_row(row - 1)[span] : cut.beyond[span];
    }

    [[nodiscard]] double share_behind(std::size_t row) const { return row > 0 ? shares[row - 1] : 0; }

    /// The vortex along the older side of a panel.
    [[nodiscard]] VortexSegment across(std::size_t row, std::size_t span, double circulation) const {
        return {cut.node_row(row)[cut.spans[span][0]], cut.node_row(row)[cut.spans[span][1]], circulation};
    }

    [[nodiscard]] bool lies_on_track(const RootedSheet& sheet, std::size_t row, std::size_t column) const {
        for (std::size_t j = 0; j < sheet.junctions.size(); ++j) {
            if (sheet.junctions[j].column == column) return track_edges[j][row] != no_index;
        }
        return false;
    }
};

/// Calls `visit(segment, edge)`, with the edge as in `RowLayout`, for the share that acts by its potential. The
/// vortices on the tracks are left out: they count as the body's.
template <class Visit>
void for_each_attached_vortex(const DrapedSheet& draped, const RootedSheet& sheet, const Visit& visit) {
    for (std::size_t row = 0; row < draped.cut.rows(); ++row) {
        const double share = draped.shares[row];
        if (share == 0) continue;
        for (std::size_t e = 0; e < sheet.edges.size(); ++e) {
            const double circulation =
                share * draped.cut.strength_row(row)[e] - draped.share_behind(row) * draped.behind(row, e);
            if (circulation != 0) visit(draped.across(row, e, circulation), sheet.edges[e]);
        }
        for (std::size_t c = 0; c < sheet.columns.size(); ++c) {
            if (draped.lies_on_track(sheet, row, c) || c == sheet.mirrored_column) continue;
            VortexSegment vortex = draped.leg(row, c);
            vortex.circulation *= share;
            visit(vortex, no_index);
        }
    }
}

/// Calls `visit(segment, junction, edge of its track)` for those vortices on the tracks.
template <class Visit>
void for_each_track_vortex(const DrapedSheet& draped, const RootedSheet& sheet, const Visit& visit) {
    for (std::size_t j = 0; j < sheet.junctions.size(); ++j) {
        for (std::size_t row = draped.cut.rows(); row-- > 0 && draped.track_edges[j][row] != no_index;) {
            VortexSegment vortex = draped.leg(row, sheet.junctions[j].column);
            vortex.circulation *= draped.shares[row];
            visit(vortex, sheet.junctions[j], draped.track_edges[j][row]);
        }
    }
}

/// Calls `visit(segment)` for all that those leave of the whole sheet, as often for each row.
template <class Visit>
void for_each_vortex_off_tracks(const DrapedSheet& draped, const RootedSheet& sheet, const Visit& visit) {
    for (std::size_t row = 0; row < draped.cut.rows(); ++row) {
        for (std::size_t e = 0; e < sheet.edges.size(); ++e)
            visit(draped.across(row, e, draped.cut.strength_row(row)[e] - draped.behind(row, e)));
        for (std::size_t c = 0; c < sheet.columns.size(); ++c) {
            VortexSegment vortex = draped.leg(row, c);
            if (draped.lies_on_track(sheet, row, c)) vortex.circulation *= 1 - draped.shares[row];
            if (c != sheet.mirrored_column) visit(vortex);
        }
    }
}

/// The vortices of the loose share.
struct LooseVortices {
    std::vector<VortexSegment> cored;
    std::vector<VortexSegment> sharp;  // They only cancel those that the fading gives the other share.

    void add(const DrapedSheet& draped, const RootedSheet& sheet) {
        for (std::size_t row = 0; row < draped.cut.rows(); ++row) {
            const double loose = 1 - draped.shares[row];
            const double fade = draped.share_behind(row) - draped.shares[row];
            for (std::size_t e = 0; e < sheet.edges.size(); ++e) {
                const double behind = draped.behind(row, e);
                if (fade * behind != 0) sharp.push_back(draped.across(row, e, fade * behind));
                if (loose > 0)
                    cored.push_back(draped.across(row, e, loose * (draped.cut.strength_row(row)[e] - behind)));
            }
            for (std::size_t c = 0; c < sheet.columns.size() && loose > 0; ++c) {
                if (c != sheet.mirrored_column) cored.emplace_back(draped.leg(row, c)).circulation *= loose;
            }
        }
    }

    [[nodiscard]] bool empty() const { return cored.empty() && sharp.empty(); }
};

}  // namespace finwake::detail
