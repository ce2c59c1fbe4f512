#pragma once

#include <array>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/direct/cluster_tree.hpp"
#include "finwake/kernels/direct/point_packs.hpp"
#include "finwake/kernels/elements.hpp"

// The elements of a tree's leaf, as the inner loops take them.
namespace finwake::detail {

using LeafOfSegments = std::array<SegmentPack, pack_count(segments_in_leaf)>;
using LeafOfPanels = std::array<PanelPack, pack_count(panels_in_leaf)>;

/// Packs `segment_at(0)` to `segment_at(count - 1)`.
template <class SegmentAt>
FINWAKE_NOINLINE void pack_segments(std::size_t count, const SegmentAt& segment_at, LeafOfSegments& packs) {
    for (std::size_t i = 0; i < pack_count(count) * pack_size; ++i) {
        const VortexSegment& segment = segment_at(std::min(i, count - 1));
        SegmentPack& pack = packs[i / pack_size];
        put(pack.start, i % pack_size, segment.start);
        put(pack.end, i % pack_size, segment.end);
        pack.circulation[i % pack_size] = i < count ? segment.circulation : 0;
    }
}

FINWAKE_NOINLINE inline void gather(const PanelSheet& sheet, const ClusterTree& tree, const ClusterTree::Cluster& leaf,
                                    LeafOfPanels& packs) {
    for (std::size_t i = 0; i < pack_count(leaf.size()) * pack_size; ++i) {
        const std::size_t item = tree.item(std::min(leaf.begin + i, leaf.end - 1));
        const std::size_t lane = i % pack_size;
        PanelPack& pack = packs[i / pack_size];
        for (std::size_t k = 0; k < 4; ++k) put(pack.corners[k], lane, sheet.nodes[sheet.panels[item][k]]);
        put(pack.centre, lane, sheet.centres[item]);
        pack.doublet[lane] = i < leaf.size() && !sheet.doublet.empty() ? sheet.doublet[item] : 0;
        pack.source[lane] = i < leaf.size() && !sheet.source.empty() ? sheet.source[item] : 0;
    }
}

inline void enclose_panel(const PanelSheet& sheet, std::size_t panel, Box& box) {
    for (const std::size_t node : sheet.panels[panel]) box.extend(sheet.nodes[node]);
}

/// Room for prepared panels.
class PanelStore {
public:
    void resize(std::size_t packs, bool single) {
        exact_.resize(packs);
        single_.resize(single ? packs : 0);
    }

    /// The leaf whose packs start at `first`.
    PanelLeaf leaf(std::size_t first, const ClusterTree::Cluster& cluster, double scale) {
        return {&exact_[first], single_.empty() ? nullptr : &single_[first], cluster.size(),
                triple_of(cluster.box.center()), scale};
    }

private:
    Buffer<ExactPanels> exact_;
    Buffer<SinglePanels> single_;
};

}  // namespace finwake::detail
