#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/system/kutta_update.hpp"
#include "finwake/system/same_shape.hpp"
#include "finwake/wake/rim/tails.hpp"
#include "finwake/wake/shed_wake.hpp"
#include "finwake/wake/wake_panels.hpp"

namespace finwake::detail {

/// One surface's share of the linear system: its dense blocks, its wake's influence and its Kutta rows. The unknowns
/// are its doublets and then, unless the solve is without a wake, the strengths at its trailing edges.
class SurfaceOperator {
public:
    FINWAKE_COLD SurfaceOperator(const Surface& surface, std::size_t all_panels)
        : count_(surface.mesh().panels.size()) {
        for (PanelGroup& group : partition(surface, all_panels)) blocks_.emplace_back(surface, std::move(group));
    }

    std::span<DenseBlock> blocks() { return blocks_; }
    std::vector<KuttaRow>& kutta_rows() { return kutta_rows_; }
    [[nodiscard]] std::span<const double> old_wake_potential() const { return old_wake_potential_; }
    [[nodiscard]] bool has_factors() const { return !factored_nodes_.empty(); }

    /// Assembles the blocks, unless the surface has only moved rigidly since the last time.
    void follow_shape(AnyKernels& kernels, const Scene& scene, const Shape& shape, std::span<const double> source) {
        if (same_shape(assembled_nodes_, shape.nodes, scene.images, shape.length())) {
            for (DenseBlock& block : blocks_) block.place(shape);
        } else {
            assemble(kernels, scene, shape, source);
        }
    }

    /// The potential of the old rows of the surface's own wake.
    void follow_old_wake(AnyKernels& kernels, const Scene& scene, const Shape& shape, const ShedWake& wake) {
        old_wake_potential_.assign(count_, 0);
        if (shape.edge_count() == 0) return;
        const Wake& attached = wake.attached();
        const Topology& topology = shape.topology();
        const RowRange newest = newest_rows(wake);
        old_panels_.set(attached, topology, {0, attached.rows() - (newest.last - newest.first), Sheets::unrooted});
        old_panels_.add(wake.draped, topology, {0, newest.first});
        old_panels_.split_beside(shape.box);
        rim_tails_.set(scene.images, shape, wake.rim);
        const std::array sheets{old_panels_.sheet(), rim_tails_.panels()};
        add_image_sum<double>(kernels, std::span(sheets).first(wake.rim.is_shed() ? 2 : 1),
                              {shape.points, old_wake_potential_}, scene.images, GroundImage::left_out,
                              scene.settings.tolerance);
    }

    /// The matrix of its rows that are still to be solved.
    void follow_newest_rows(AnyKernels& kernels, const Scene& scene, const Shape& shape, const ShedWake& wake) {
        if (shape.edge_count() == 0) return;
        const Topology& topology = shape.topology();
        const RowRange newest = newest_rows(wake);
        newest_panels_.set(wake.lattice, topology, newest);
        newest_panels_.add(wake.draped, topology, newest);
        newest_panels_.split_twisted();
        if (!wake.draped.empty()) undraped_panels_.set(wake.lattice, topology, {newest.first, newest.last});
        std::array<std::span<const Vec3>, 4> point_sets;
        for (std::size_t copy = 0; copy < scene.images.count; ++copy) {
            scene.images.reflect(copy, shape.points, points_[copy]);
            point_sets[copy] = points_[copy];
        }
        Eigen::MatrixXd no_sources;
        kernels.assemble(
            Assembly{.sheet = newest_panels_.sheet(), .point_sets = std::span(point_sets).first(scene.images.count)},
            newest_matrix_, no_sources, scene.settings.tolerance);
        const std::size_t edges = shape.edge_count();
        const std::size_t outer_panels = (newest.last - newest.first - 1) * edges;
        shares_.clear();
        for (const auto [panel, share] : newest_panels_.origins()) {
            const double gain = panel < outer_panels ? share * wake.newest.outer_gain : share;
            shares_.push_back({panel % edges, static_cast<float>(gain)});
        }
        kutta_update_.follow_wake(blocks_, newest_matrix_, shares_.span(), edges);
    }

    /// Adds the potential of the newest rows for strengths `shed` at the edge, and returns them as a sheet for others.
    PanelSheet add_newest_rows(const ShedWake& wake, std::span<const double> shed, bool with_offset,
                               std::span<double> sums, std::size_t group) {
        newest_strengths_.resize((wake.lattice.rows() - wake.newest.first_row) * shed.size());
        wake.newest.fill_strengths(shed, with_offset, newest_strengths_);
        newest_panels_.set_strengths(newest_strengths_);
        newest_matrix_.multiply_add(newest_panels_.sheet().doublet, sums);
        if (wake.draped.empty()) return newest_panels_.sheet(group);
        undraped_panels_.set_strengths(newest_strengths_);
        return undraped_panels_.sheet(group);
    }

    /// Factorises the blocks as they were last assembled, unless that is done.
    void factorise(const Surface& surface) {
        if (factored_nodes_ == assembled_nodes_) return;
        check_not_self_crossing(surface);
        factored_nodes_.clear();
        kutta_update_.forget_inverse();
        parallel_for(blocks_.size(), [&](std::size_t b) { blocks_[b].invert(); });
        factored_nodes_ = assembled_nodes_;
    }

    /// Brings the preconditioner up to the present Kutta rows.
    void factorise_kutta() {
        if (!kutta_rows_.empty()) kutta_update_.follow_rows(blocks_, kutta_rows_);
    }

    /// Applies the preconditioner to the residuals of both kinds of row.
    void precondition(std::span<double> doublet, std::span<double> shed) {
        if (!shed.empty()) kutta_update_.apply(blocks_, kutta_rows_, doublet, shed);
        parallel_for(blocks_.size(), [&](std::size_t b) { blocks_[b].solve_in_place(doublet); });
    }

    /// The matrices are too large to store; the shapes they were made from give the same again.
    void archive(Archive& stored, unsigned layout) {
        stored(assembled_nodes_, assembled_source_, factored_nodes_);
        std::vector<double> wake_response;  // which is now found at every step
        if (layout == 1) stored(wake_response);
    }

    void rebuild(AnyKernels& kernels, const Scene& scene, const Surface& surface) {
        const std::vector<Vec3> assembled = std::exchange(assembled_nodes_, {});
        const std::vector<Vec3> factored = std::exchange(factored_nodes_, {});
        const std::vector<double> source = assembled_source_;
        if (assembled.empty() || factored.empty()) return;
        if (assembled.size() != surface.mesh().nodes.size() || factored.size() != assembled.size() ||
            source.size() != count_) {
            fail("the stored solver state is damaged");
        }
        Shape shape(surface);
        for (const auto* nodes : {&factored, &assembled}) {
            if (*nodes == assembled_nodes_) break;
            shape.nodes = *nodes;
            shape.update_panels(scene.scheme.collocation);
            assemble(kernels, scene, shape, source);
            if (!has_factors()) factorise(surface);
        }
    }

private:
    static RowRange newest_rows(const ShedWake& wake) {
        return {wake.newest.first_row, wake.lattice.rows(), Sheets::unrooted};
    }

    // One copy of the code, so that `rebuild` rounds as a step does.
    FINWAKE_NOINLINE void assemble(AnyKernels& kernels, const Scene& scene, const Shape& shape,
                                   std::span<const double> source) {
        assembled_nodes_.clear();
        kernels.for_each(blocks_.size(), [&](std::size_t b) { blocks_[b].assemble(kernels, scene, shape, source); });
        assembled_source_.assign(source.begin(), source.end());
        assembled_nodes_ = shape.nodes;
    }

    /// A closed surface subtends the whole solid angle once at a point inside, and twice where it overlaps itself.
    void check_not_self_crossing(const Surface& surface) {
        if (blocks_.size() > 1) return;
        DenseBlock& block = blocks_.front();
        block.sum_doublets(std::vector<double>(count_, 1.0));
        for (std::size_t p = 0; p < count_; ++p) {
            if (std::abs(block.sums()[p] + 1) <= 0.5) continue;
            fail("the surface crosses itself, at rest or as the motion folds it: the panel at rest at ",
                 surface.data().frames[p].centre, " lies inside another part");
        }
    }

    std::size_t count_;
    std::vector<DenseBlock> blocks_;
    std::vector<Vec3> assembled_nodes_;
    std::vector<double> assembled_source_;
    std::vector<Vec3> factored_nodes_;

    WakePanels old_panels_;
    WakePanels newest_panels_;
    WakePanels undraped_panels_;  // the newest rows as other surfaces feel them, if that differs
    RimTails rim_tails_;
    std::vector<double> old_wake_potential_;
    std::array<std::vector<Vec3>, 4> points_;
    InfluenceMatrix newest_matrix_;
    std::vector<double> newest_strengths_;

    std::vector<KuttaRow> kutta_rows_;
    Buffer<EdgeShare> shares_;
    KuttaUpdate kutta_update_;
};

}  // namespace finwake::detail
