#pragma once

#include <array>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/direct/cluster_tree.hpp"
#include "finwake/kernels/direct/panel_expansion.hpp"
#include "finwake/kernels/direct/panel_sums.hpp"
#include "finwake/kernels/input_checks.hpp"

namespace finwake::detail {

/// Fills an `InfluenceMatrix`, a pack of neighbouring points at a time. In single precision a pair takes the panel's
/// expansion when far, its closed form when nearer, and the closed form in double precision when close.
class Assembler {
public:
    void assemble(const Assembly& assembly, InfluenceMatrix& matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) {
        const std::size_t rows = begin_assembly(assembly, source_potentials, tolerance);
        assembly_ = assembly;
        columns_ = static_cast<std::size_t>(source_potentials.cols());
        if (rows == 0 || assembly.sheet.panels.empty())
            return matrix.resize(rows, assembly.sheet.panels.size(), tolerance);

        const bool single = arrange_points(rows, tolerance);
        matrix.reshape(rows, assembly.sheet.panels.size(), single);
        for (std::size_t slot = 0; slot < rows; ++slot) {
            matrix.row_of_slot_[slot] = tree_.item(slot);
            matrix.slot_of_row_[tree_.item(slot)] = slot;
        }
        prepare_panels(single, tolerance);
        source_sums_.reset(pack_count(rows) * columns_);
        parallel_for(pack_count(rows), [&](std::size_t pack, std::size_t) {
            if (single) {
                fill(pack, matrix.rows_of(pack), &matrix.singles_[pack * matrix.cols()], source_potentials);
            } else {
                fill(pack, matrix.rows_of(pack), &matrix.doubles_[pack * matrix.cols()], source_potentials);
            }
        });
    }

private:
    static constexpr std::size_t chunk_size = 4 * pack_size;

    // The unit potentials of a run of panels at one pack of points.
    template <class Real>
    struct Chunk {
        std::size_t first = 0;
        std::size_t count = 0;
        Lanes<Real>* doublet = nullptr;
        std::array<Lanes<Real>, chunk_size> source;
    };

    struct SinglePanel {
        PanelOutline<float> outline{};
        std::array<float, 3> centre{};  // from the centroid
        float size = 0;
        float inverse_size = 0;
    };

    // Returns whether single precision will do.
    FINWAKE_NOINLINE bool arrange_points(std::size_t rows, double tolerance) {
        const auto& sets = assembly_.point_sets;
        tree_.sort(
            rows, [&](std::size_t i) -> Vec3 { return sets[0][i]; }, pack_size, Cut::whole_packs);
        points_.resize(pack_count(rows) * sets.size());
        double crowded = 0;
        for (std::size_t pack = 0; pack < pack_count(rows); ++pack) {
            const std::size_t count = std::min(pack_size, rows - pack * pack_size);
            for (std::size_t set = 0; set < sets.size(); ++set) {
                const auto point = [&](std::size_t i) { return sets[set][tree_.item(pack * pack_size + i)]; };
                pack_points(count, point, &points_[pack * sets.size() + set]);
            }
            crowded += crowding(&points_[pack * sets.size()], count);
        }
        Box sheet;
        for (const PanelNodes& panel : assembly_.sheet.panels) {
            for (const std::size_t node : panel) sheet.extend(assembly_.sheet.nodes[node]);
        }
        const Box own = box_of(sets[0]);
        Box scene = own.merged(sheet);
        for (const auto& images : sets.subspan(1)) scene.extend(box_of(images));
        const double size = longest_side(scene);
        scale_ = size > 0 ? 1 / size : 1;
        extent_ = longest_side(sheet) / 2;
        return allows_single(tolerance, longest_side(own) / 2, crowded / real(rows));
    }

    void prepare_panels(bool single, double tolerance) {
        const std::size_t count = assembly_.sheet.panels.size();
        shapes_.resize(count);
        expansions_.resize(count);
        single_panels_.resize(count);
        centroids_.resize(pack_count(count));
        strengths_.resize(single ? count * columns_ : 0);
        exact_strengths_.resize(single ? 0 : count * columns_);
        parallel_for(pack_count(count), [&](std::size_t pack, std::size_t) { prepare_pack(pack, single, tolerance); });
    }

    FINWAKE_NOINLINE void prepare_pack(std::size_t pack, bool single, double tolerance) {
        const std::size_t count = shapes_.size();
        for (std::size_t j = pack * pack_size; j < std::min(count, (pack + 1) * pack_size); ++j) {
            const PanelShape& shape = shapes_[j] = panel_shape(assembly_.sheet, j);
            for (std::size_t k = 0; k < columns_; ++k) {
                const double strength = (*assembly_.source_columns)(eigen_index(j), eigen_index(k));
                if (single) {
                    strengths_[k * count + j] = static_cast<float>(strength / scale_);
                } else {
                    exact_strengths_[k * count + j] = strength;
                }
            }
            if (!single) continue;
            const Vec3 centroid = expansions_[j].set(shape, scale_, extent_, tolerance);
            const Vec3 centre = (shape.centre - centroid) * scale_;
            centroids_[pack].set(j % pack_size, centroid);
            single_panels_[j] = {
                shape.outline.single(),
                {static_cast<float>(centre.x()), static_cast<float>(centre.y()), static_cast<float>(centre.z())},
                static_cast<float>(shape.size * scale_),
                static_cast<float>(shape.inverse_size / scale_)};
        }
    }

    template <class Real>
    FINWAKE_NOINLINE void fill(std::size_t pack, std::span<const std::size_t> rows, Lanes<Real>* doublets,
                               Eigen::MatrixXd& source_potentials) {
        const std::size_t sets = assembly_.point_sets.size();
        Lanes<double>* sums = source_sums_.data() + pack * columns_;
        Chunk<Real> chunk;
        for (chunk.first = 0; chunk.first < shapes_.size(); chunk.first += chunk_size) {
            chunk.count = std::min(chunk_size, shapes_.size() - chunk.first);
            chunk.doublet = doublets + chunk.first;
            std::fill_n(chunk.doublet, chunk.count, Lanes<Real>{});
            std::fill_n(chunk.source.data(), chunk.count, Lanes<Real>{});
            for (std::size_t set = 0; set < sets; ++set) add(points_[pack * sets + set], chunk);
            for (std::size_t k = 0; k < columns_; ++k) {
                const Lanes<Real> part = source_sums(chunk, k);
                for (std::size_t lane = 0; lane < pack_size; ++lane) sums[k][lane] += part[lane];
            }
        }
        for (std::size_t k = 0; k < columns_; ++k) {
            for (std::size_t lane = 0; lane < rows.size(); ++lane)
                source_potentials(eigen_index(rows[lane]), eigen_index(k)) = sums[k][lane];
        }
    }

    template <class Real>
    [[nodiscard]] Lanes<Real> source_sums(const Chunk<Real>& chunk, std::size_t column) const {
        using B = Batch<Real>;
        const Real* strengths = nullptr;
        if constexpr (is_single<Real>) {
            strengths = &strengths_[column * shapes_.size() + chunk.first];
        } else {
            strengths = &exact_strengths_[column * shapes_.size() + chunk.first];
        }
        Lanes<Real> sums{};
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            const auto term = [&](std::size_t j, const B& sum) {
                return mul_add(load(&chunk.source[j][lane]), B(strengths[j]), sum);
            };
            // Four partial sums, so that no addition waits for the one before.
            std::array<B, 4> parts;
            parts.fill(B(Real{0}));
            std::size_t j = 0;
            for (; j + 4 <= chunk.count; j += 4) {
                parts = {term(j, parts[0]), term(j + 1, parts[1]), term(j + 2, parts[2]), term(j + 3, parts[3])};
            }
            for (; j < chunk.count; ++j) parts[0] = term(j, parts[0]);
            (parts[0] + parts[1] + (parts[2] + parts[3])).store_unaligned(&sums[lane]);
        }
        return sums;
    }

    void add_exactly(std::size_t panel, const Pack<double>& points, std::size_t first, std::size_t end,
                     Lanes<double>& doublet, Lanes<double>& source) const {
        add_panel_potentials(shapes_[panel], 1, columns_ > 0 ? 1 : 0, points, first, end, doublet, source);
    }

    void add(const Pack<double>& points, Chunk<double>& chunk) const {
        for (std::size_t j = 0; j < chunk.count; ++j) {
            add_exactly(chunk.first + j, points, 0, pack_size, chunk.doublet[j], chunk.source[j]);
        }
    }

    void add(const Pack<double>& points, Chunk<float>& chunk) const {
        using B = Batch<float>;
        using B3 = Batch3<float>;
        const Vec3 origin = points.get(pack_size / 2);
        const Pack<float> local = localised(points, origin, scale_);
        std::array<Pack<float>, chunk_size / pack_size> centroids;
        for (std::size_t p = 0; p < pack_count(chunk.count); ++p) {
            centroids[p] = localised(centroids_[chunk.first / pack_size + p], origin, scale_);
        }
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            const B3 point = local.batch(lane);
            const auto offset_from = [&](std::size_t j) {
                const Pack<float>& pack = centroids[j / pack_size];
                return point - B3::all(pack.x[j % pack_size], pack.y[j % pack_size], pack.z[j % pack_size]);
            };
            for (std::size_t j = 0; j < chunk.count; ++j) {
                const PanelExpansion& expansion = expansions_[chunk.first + j];
                const B3 offset = offset_from(j);
                const B r_squared = offset.dot(offset);
                UnitPotentials<float> unit = expansion.at(offset, r_squared);
                if (!expansion.serves(r_squared)) {
                    const auto closed_form = near_field(chunk.first + j, points, lane, offset, point.dot(point));
                    const B share = expansion.share(r_squared);
                    unit = {mul_add(share, unit.doublet - closed_form.doublet, closed_form.doublet),
                            mul_add(share, unit.source - closed_form.source, closed_form.source)};
                }
                add_to(&chunk.doublet[j][lane], unit.doublet);
                add_to(&chunk.source[j][lane], unit.source);
            }
        }
    }

    // `offset` is from the centroid. Its rounding grows with the points' distance from the local origin.
    [[nodiscard]] UnitPotentials<float> near_field(std::size_t panel, const Pack<double>& points, std::size_t lane,
                                                   const Batch3<float>& offset,
                                                   const Batch<float>& from_origin_squared) const {
        using B = Batch<float>;
        const SinglePanel& single = single_panels_[panel];
        const B close_squared = mul_add(from_origin_squared, B(0.01F), B(2.5F * single.size * single.size));
        if (!xsimd::any(offset.dot(offset) <= close_squared)) {
            const PanelIntegrals<float> integrals(single.outline, offset - Batch3<float>::all(single.centre),
                                                  single.inverse_size);
            const auto per_turn = static_cast<float>(0.5 / pi);
            return {B(per_turn) * integrals.half_solid_angle(),
                    columns_ > 0 ? B(-per_turn / 2 * single.size) * integrals.inverse_distance() : B(0.0F)};
        }
        Lanes<double> doublet{};
        Lanes<double> source{};
        add_exactly(panel, points, lane, lane + B::size, doublet, source);
        const std::size_t high = lane + Batch<double>::size;
        return {to_single(load(&doublet[lane]), load(&doublet[high])),
                to_single(load(&source[lane]), load(&source[high])) * B(static_cast<float>(scale_))};
    }

    Assembly assembly_;
    std::size_t columns_ = 0;
    double scale_ = 1;   // takes the scene to unit size, for single precision
    double extent_ = 0;  // the sheet's radius
    ClusterTree tree_;
    Buffer<Pack<double>> points_;  // for each pack of rows, one pack of each set
    Buffer<PanelShape> shapes_;
    Buffer<PanelExpansion> expansions_;
    Buffer<SinglePanel> single_panels_;
    Buffer<Pack<double>> centroids_;
    Buffer<float> strengths_;  // column by column, as the next
    Buffer<double> exact_strengths_;
    Buffer<Lanes<double>> source_sums_;  // by pack, so that threads share no cache line
};

}  // namespace finwake::detail
