#pragma once

#include <algorithm>
#include <vector>

#include "finwake/wake/junction/clearing.hpp"
#include "finwake/wake/shed_wake.hpp"

namespace finwake::detail {

/// Makes the `DrapedSheet` of one fin, from the newest row to the oldest that is not loose as a whole.
class Draper {
public:
    Draper(const Shape& shape, const RootedSheet& sheet, const ShedWake& wake) : sheet_(sheet), wake_(wake) {
        for (const Junction& junction : sheet.junctions) {
            const Track& track = tracks_.emplace_back(junction, shape.nodes, shape.frames);
            places_.push_back(root_places(track, wake.lattice, sheet.columns[junction.column]));
        }
    }

    DrapedSheet build() && {
        const Wake& lattice = wake_.lattice;
        draped_.track_edges.resize(tracks_.size());
        for (const std::size_t column : sheet_.columns) nodes_.push_back(lattice.node_row(lattice.rows())[column]);
        for (std::size_t row = lattice.rows(); row-- > wake_.loose_rows;) {
            double from = 0;
            for (const double to : cuts(row)) add_row(row, std::exchange(from, to), to);
        }
        turn_oldest_first();
        take_strengths();
        return std::move(draped_);
    }

private:
    /// The place of a junction's root at a share of the way through a lattice row. It is infinite once that has left.
    [[nodiscard]] double place(std::size_t junction, std::size_t row, double share) const {
        const std::vector<double>& places = places_[junction];
        const std::size_t age = wake_.lattice.rows() - row;
        if (age >= places.size()) return std::numeric_limits<double>::infinity();
        return places[age - 1] + share * (places[age] - places[age - 1]);
    }

    /// The shares of the way through a row at which a root passes a node of its track, and then 1.
    [[nodiscard]] std::vector<double> cuts(std::size_t row) const {
        constexpr double sliver = 1e-5;  // of the track's length
        std::vector<double> shares;
        for (std::size_t j = 0; j < tracks_.size(); ++j) {
            const double from = place(j, row, 0);
            const double to = place(j, row, 1);
            const double margin = sliver * tracks_[j].length();
            for (const double node : tracks_[j].node_places()) {
                if (node > from + margin && node < to - margin) shares.push_back((node - from) / (to - from));
            }
        }
        shares.push_back(1);
        std::ranges::sort(shares);
        shares.erase(std::unique(shares.begin(), shares.end(), [](double a, double b) { return b - a < 1e-9; }),
                     shares.end());
        shares.back() = 1;
        return shares;
    }

    [[nodiscard]] Vec3 node_within(std::size_t row, std::size_t c, double share) const {
        const Vec3& older = wake_.lattice.node_row(row)[sheet_.columns[c]];
        if (share == 1) return older;
        const Vec3& newer = wake_.lattice.node_row(row + 1)[sheet_.columns[c]];
        Vec3 node = newer + share * (older - newer);
        for (std::size_t j = 0; j < tracks_.size(); ++j) {
            const Track& track = tracks_[j];
            const double along = place(j, row, share);
            if (!sheet_.is_root(c)) {
                lift_off_trunk(track, sheet_.junctions[j].clearances[c], node);
            } else if (sheet_.junctions[j].column == c && std::isfinite(along)) {
                const double beyond = along - track.length();
                node = beyond > 0 ? track.end() + beyond * (older - track.end()).normalized() : track.point(along);
            }
        }
        return node;
    }

    void add_row(std::size_t row, double from, double to) {
        for (std::size_t c = 0; c < sheet_.columns.size(); ++c) nodes_.push_back(node_within(row, c, to));
        double share = draped_.shares.empty() ? 1 : draped_.shares.back();
        for (std::size_t j = 0; j < tracks_.size(); ++j) {
            const double middle = place(j, row, (from + to) / 2);
            draped_.track_edges[j].push_back(middle < tracks_[j].length() ? tracks_[j].edge_at(middle) : no_index);
            if (share > 0 && !draped_.shares.empty()) share = std::min(share, allowed_share(j, row, middle));
        }
        draped_.parents.push_back(row);
        draped_.shares.push_back(share);
    }

    /// Of the row that was last added, whose root is at `root_place`.
    [[nodiscard]] double allowed_share(std::size_t j, std::size_t row, double root_place) const {
        constexpr double fading_part = 0.4;    // of the way to an obstacle
        constexpr double behind_cosine = 0.3;  // as for the rows of other wakes
        const auto rise = [](double x) { return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x); };
        const Junction& junction = sheet_.junctions[j];
        const std::size_t columns = sheet_.columns.size();
        double progress = junction.reaches.empty() ? 0 : root_place / tracks_[j].length();
        double cosine = 1;
        for (std::size_t c = 0; c < columns; ++c) {
            if (sheet_.is_root(c)) continue;
            const std::size_t older = nodes_.size() - columns + c;
            const Vec3 way = (nodes_[older] + nodes_[older - columns]) / 2 - nodes_[c];
            if (!junction.reaches.empty()) progress = std::max(progress, way.norm() / junction.reaches[c]);
            if (row < wake_.newest.first_row)
                cosine = std::min(cosine, (nodes_[older] - nodes_[c]).normalized().dot(tracks_[j].direction(0)));
        }
        return rise((1 - progress) / fading_part) * rise(cosine / behind_cosine);
    }

    void turn_oldest_first() {
        std::ranges::reverse(draped_.parents);
        std::ranges::reverse(draped_.shares);
        for (std::vector<std::size_t>& edges : draped_.track_edges) std::ranges::reverse(edges);
        Wake& cut = draped_.cut;
        cut.columns = sheet_.columns.size();
        cut.spans = sheet_.spans;
        cut.release_times.resize(draped_.parents.size() + 1);
        for (std::size_t end = nodes_.size(); end > 0; end -= cut.columns) {
            for (std::size_t n = end - cut.columns; n < end; ++n) cut.nodes.push_back(nodes_[n]);
        }
    }

    /// Until they are solved, the newest rows have the strengths of the row before them. That is what their loose share
    /// acts with, if a step is so long that they have one.
    void take_strengths() {
        const Wake& lattice = wake_.lattice;
        const std::vector<double> none(lattice.spans.size());
        const auto before = [&](std::size_t row) -> std::span<const double> {
            return row > 0 ? lattice.strength_row(row - 1) : lattice.beyond.empty() ? none : lattice.beyond;
        };
        draped_.cut.strengths.resize(draped_.parents.size() * sheet_.edges.size());
        for (std::size_t row = 0; row < draped_.parents.size(); ++row)
            draped_.take_strengths(sheet_, row, before(std::min(draped_.parents[row] + 1, wake_.newest.first_row)));
        for (const std::size_t e : sheet_.edges) draped_.cut.beyond.push_back(before(wake_.loose_rows)[e]);
    }

    const RootedSheet& sheet_;
    const ShedWake& wake_;
    std::vector<Track> tracks_;
    std::vector<std::vector<double>> places_;
    std::vector<Vec3> nodes_;  // from the newest row
    DrapedSheet draped_;
};

/// Brings the sheets of a surface's fins up to date with its lattice, before a solve.
FINWAKE_NOINLINE inline void drape_wake(const Shape& shape, ShedWake& wake) {
    const std::vector<RootedSheet>& sheets = shape.topology().rooted_sheets;
    keep_on_trunks(shape, wake.newest.first_row, wake.lattice);
    wake.draped.resize(sheets.size());
    parallel_for(sheets.size(), [&](std::size_t k) { wake.draped[k] = Draper(shape, sheets[k], wake).build(); });
    wake.loose_share = {};
    for (std::size_t k = 0; k < sheets.size(); ++k) wake.loose_share.add(wake.draped[k], sheets[k]);
}

/// Drapes all rows of a wake whose strengths are known, for its field.
inline void drape_solved_wake(const Shape& shape, ShedWake& wake) {
    wake.draped.clear();
    wake.loose_rows = 0;
    wake.newest.first_row = wake.lattice.rows();
    for (const RootedSheet& sheet : shape.topology().rooted_sheets)
        wake.draped.push_back(Draper(shape, sheet, wake).build());
}

}  // namespace finwake::detail
