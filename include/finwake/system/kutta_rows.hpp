#pragma once

#include <concepts>
#include <span>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/geometry/surface_data.hpp"

namespace finwake::detail {

/// One edge's Kutta condition, linearised about the present solution.
struct KuttaRow {
    struct Term {
        std::size_t panel;
        double weight;
    };

    double residual = 0;
    double shed_weight = 0;
    Vec3 stream = Vec3::Zero();  // the mean flow past the edge, which the row holds fixed
    double outflow = 0;
    std::vector<Term> terms;

    /// The doublets' part of the row. `doublet(panel)` gives them.
    template <std::invocable<std::size_t> Doublet>
    [[nodiscard]] double apply(const Doublet& doublet) const {
        double sum = 0;
        for (const Term& term : terms) sum += term.weight * doublet(term.panel);
        return sum;
    }

    [[nodiscard]] double apply(std::span<const double> doublet) const {
        return apply([&](std::size_t panel) { return doublet[panel]; });
    }

    /// Adds value × φ + way · ∇φ on a panel.
    FINWAKE_NOINLINE void add(const Surface& surface, std::size_t panel, double value, const Vec2& way) {
        terms.push_back({panel, value});
        if (way.isZero(0)) return;
        for (const StencilTerm& term : surface.data().stencils[panel]) {
            terms.push_back({term.panel, term.du * way.x() + term.dv * way.y()});
        }
    }
};

}  // namespace finwake::detail
