#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "finwake/wake/attached_part.hpp"
#include "finwake/wake/particles/coarsening.hpp"
#include "finwake/wake/particles/conversion.hpp"

// The changes to a wake that are not its motion: lattice rows become particles, and particles merge and split.
// They come together, every few steps, since the flow has to be solved again after them.
namespace finwake::detail {

/// The node rows that are not needed as a lattice. Beside a separated flow it keeps only what the Kutta condition
/// needs.
inline std::size_t old_rows(const Scene& scene, const Shape& shape, const ShedWake& wake) {
    constexpr double kept_length = 0.3;   // in chords: six cores, from where a core changes a vortex's effect by 3%
    constexpr std::size_t kept_rows = 2;  // A split vortex takes its slope from them.
    if (shape.edge_count() == 0 || (!wake.rim.is_shed() && scene.scheme.ageing != Ageing::always)) return 0;
    const Wake& lattice = wake.lattice;
    double length = 0;
    for (std::size_t row = wake.newest.first_row; row-- > 0;) {
        double longest = 0;
        for (std::size_t c = 0; c < lattice.columns; ++c)
            longest = std::max(longest, (lattice.node_row(row)[c] - lattice.node_row(row + 1)[c]).norm());
        length += longest;
        if (length > kept_length * shape.length() && row + kept_rows < wake.newest.first_row) return row + 1;
    }
    return 0;
}

/// Failing rows do not wait. `fastest` is as in `Level`.
inline bool is_due_to_age(const Scene& scene, double time, double fastest, const Shape& shape, const ShedWake& wake) {
    constexpr double interval = 1.9;  // in cores of travel; not 2, which even steps would meet to within rounding
    if (wake.failing_rows > 0) return true;
    return fastest * (time - wake.aged_at) >= interval * scene.core_radius(shape.mesh()) &&
           (wake.has_particles() || old_rows(scene, shape, wake) > 0);
}

class WakeAgeing {
public:
    FINWAKE_NOINLINE void operator()(const Scene& scene, const Shape& shape, const Obstacles& obstacles,
                                     ShedWake& wake) {
        convert_rows(scene, shape, obstacles, std::max(wake.failing_rows, old_rows(scene, shape, wake)), wake);
        if (!wake.has_particles()) return;
        coarsen(scene, shape, obstacles, wake);
        split_off_attached_part(shape, wake);
    }

private:
    /// The spacing rises while there are too many particles, and falls back slowly.
    void coarsen(const Scene& scene, const Shape& shape, const Obstacles& obstacles, ShedWake& wake) {
        constexpr double finest_slope = 0.05;
        constexpr double steepest_slope = 0.5;
        constexpr double coarsest = 100;
        const KnotSpacing spacing{finest_knot_spacing * scene.rim_core(shape.mesh()) * std::cbrt(wake.coarseness),
                                  std::min(wake.coarseness * finest_slope, steepest_slope)};
        const std::array<std::span<std::size_t>, 2> held{wake.seam, wake.rim.knots};
        coarsening_(scene.images, obstacles, spacing, held, wake.net);
        const double load = real(wake.net.particles.size()) / scene.scheme.most_particles;
        wake.coarseness = std::clamp(wake.coarseness * std::clamp(std::pow(load, 0.2), 0.98, 1.2), 1.0, coarsest);
    }

    NetCoarsening coarsening_;
};

}  // namespace finwake::detail
