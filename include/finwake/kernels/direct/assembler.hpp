#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/direct/element_packs.hpp"
#include "finwake/kernels/input_checks.hpp"

namespace finwake::detail {

/// Fills an `InfluenceMatrix`: each pack of neighbouring points with each leaf of neighbouring panels.
class Assembler {
public:
    void assemble(const Assembly& assembly, InfluenceMatrix& matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) {
        const std::size_t rows = begin_assembly(assembly, source_potentials, tolerance);
        assembly_ = assembly;
        columns_ = static_cast<std::size_t>(source_potentials.cols());
        if (rows == 0 || assembly.sheet.panels.empty())
            return matrix.resize(rows, assembly.sheet.panels.size(), tolerance);

        side_by_side([&] { arrange_points(rows); }, [&] { arrange_panels(); });
        // A source's potential, and so its rounding, grows with the sheet: that of a foil is far wider than its points.
        const double radius = std::max(longest_side(boxes_[0]) / 2, columns_ > 0 ? panel_tree_[0].radius : 0);
        const bool single = allows_single(tolerance, radius, crowded_ / real(rows));
        matrix.reshape(rows, assembly.sheet.panels.size(), single);
        source_sums_.resize(pack_count(rows) * columns_);
        if (single) {
            fill(matrix, matrix.singles_.data(), strengths_, source_potentials, tolerance);
        } else {
            fill(matrix, matrix.doubles_.data(), exact_strengths_, source_potentials, tolerance);
        }
    }

private:
    struct Leaf {
        std::size_t cluster = 0;
        PanelLeaf panels{};
        std::array<std::uint32_t, panels_in_leaf> columns{};
    };

    FINWAKE_NOINLINE void arrange_points(std::size_t rows) {
        const auto& sets = assembly_.point_sets;
        row_tree_.sort(
            rows, [&](std::size_t i) -> Vec3 { return sets[0][i]; }, pack_size, Cut::whole_packs);
        points_.resize(pack_count(rows) * sets.size());
        crowding_.resize(pack_count(rows));
        parallel_ranges(pack_count(rows), 8, [&](std::size_t begin, std::size_t end) {
            for (std::size_t pack = begin; pack < end; ++pack) {
                const std::size_t count = std::min(pack_size, rows - pack * pack_size);
                row_tree_.sort_within(pack * pack_size, pack * pack_size + count);
                for (std::size_t set = 0; set < sets.size(); ++set) {
                    const auto point = [&](std::size_t i) { return sets[set][row_tree_.item(pack * pack_size + i)]; };
                    pack_points(count, point, &points_[pack * sets.size() + set]);
                }
                crowding_[pack] = loops().crowding(&points_[pack * sets.size()], count);
            }
        });
        crowded_ = 0;
        for (const double each : crowding_) crowded_ += each;
    }

    FINWAKE_NOINLINE void arrange_panels() {
        const PanelSheet& sheet = assembly_.sheet;
        boxes_.clear();
        for (const auto& points : assembly_.point_sets) boxes_.push_back(box_of(points));
        panel_tree_.sort(
            sheet.panels.size(), [&](std::size_t i) -> Vec3 { return sheet.centres[i]; }, panels_in_leaf,
            Cut::whole_packs);
        panel_tree_.enclose(
            [&](Box& box, const auto&, std::size_t place) { enclose_panel(sheet, panel_tree_.item(place), box); });
        leaves_.clear();
        for (std::size_t c = 0; c < panel_tree_.size(); ++c) {
            if (panel_tree_[c].is_leaf()) leaves_.push_back({.cluster = c});
        }
    }

    FINWAKE_NOINLINE void prepare(Leaf& leaf, double scale, double tolerance) {
        const ClusterTree::Cluster& cluster = panel_tree_[leaf.cluster];
        leaf.panels = store_.leaf(cluster.begin / pack_size, cluster, scale);
        leaf.panels.has_doublets = true;
        leaf.panels.has_sources = columns_ > 0;
        for (std::size_t j = 0; j < cluster.size(); ++j)
            leaf.columns[j] = static_cast<std::uint32_t>(panel_tree_.item(cluster.begin + j));
        LeafOfPanels given;
        gather({assembly_.sheet.nodes, assembly_.sheet.panels, assembly_.sheet.centres}, panel_tree_, cluster, given);
        loops().prepare_panels(given.data(), panel_tree_[0].radius, tolerance, leaf.panels);
    }

    template <class Real>
    void fill(InfluenceMatrix& matrix, Lanes<Real>* doublets, Buffer<Real>& strengths,
              Eigen::MatrixXd& source_potentials, double tolerance) {
        const std::size_t stride = columns_ * panels_in_leaf;
        Box scene = panel_tree_[0].box;
        for (const Box& box : boxes_) scene.extend(box);
        const double scale = scene_scale(scene);
        store_.resize(pack_count(matrix.cols()), std::is_same_v<Real, float>);
        strengths.resize(leaves_.size() * stride);
        parallel_for(leaves_.size(), [&](std::size_t n) {
            Leaf& leaf = leaves_[n];
            prepare(leaf, scale, tolerance);
            for (std::size_t j = 0; j < leaf.panels.count; ++j) {
                const double unit = source_factor * leaf.panels.exact[j / pack_size].outlines.unit[j % pack_size];
                for (std::size_t k = 0; k < columns_; ++k) {
                    strengths[n * stride + k * panels_in_leaf + j] =
                        static_cast<Real>(unit * (*assembly_.source_columns)(leaf.columns[j], eigen_index(k)));
                }
            }
        });
        const std::size_t sets = assembly_.point_sets.size();
        parallel_for(pack_count(matrix.rows()), [&](std::size_t pack) {
            Lanes<double>* sums = source_sums_.data() + pack * columns_;
            std::fill_n(sums, columns_, Lanes<double>{});
            for (std::size_t n = 0; n < leaves_.size(); ++n) {
                loops_in<Real>().fill_band(leaves_[n].panels, {&points_[pack * sets], sets, leaves_[n].columns.data(),
                                                               doublets + pack * matrix.cols(),
                                                               strengths.data() + n * stride, columns_, sums});
            }
            deliver(pack, matrix, source_potentials);
        });
    }

    FINWAKE_NOINLINE void deliver(std::size_t pack, InfluenceMatrix& matrix, Eigen::MatrixXd& source_potentials) {
        for (std::size_t slot = pack * pack_size; slot < std::min(matrix.rows(), (pack + 1) * pack_size); ++slot) {
            const std::size_t row = row_tree_.item(slot);
            matrix.row_of_slot_[slot] = row;
            matrix.slot_of_row_[row] = slot;
            for (std::size_t k = 0; k < columns_; ++k)
                source_potentials(eigen_index(row), eigen_index(k)) =
                    source_sums_[pack * columns_ + k][slot % pack_size];
        }
    }

    Assembly assembly_;
    std::size_t columns_ = 0;
    ClusterTree row_tree_;
    Buffer<Pack<double>> points_;  // for each pack of rows, one pack of each set
    Buffer<Box> boxes_;            // of each set
    Buffer<double> crowding_;
    double crowded_ = 0;
    ClusterTree panel_tree_;
    Buffer<Leaf> leaves_;
    PanelStore store_;
    Buffer<float> strengths_;  // as `MatrixBand` takes them, leaf by leaf
    Buffer<double> exact_strengths_;
    Buffer<Lanes<double>> source_sums_;  // by pack, so that threads share no cache line
};

}  // namespace finwake::detail
