#pragma once

#include <functional>

#include "finwake/geometry/bodies/planform.hpp"
#include "finwake/geometry/bodies/resolution.hpp"
#include "finwake/geometry/sections/section.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake {

/// A flat wing or fin of one section, with its root's leading edge at the origin and closed tips.
class Wing {
public:
    /// Panels the wing. Throws `Error` on a size that is not positive, or too few panels.
    template <Planform P>
    Wing(const Section& section, const P& planform, const Resolution& resolution = {})
        : surface_(panel(
              section, planform.semispan, [&planform](double y) -> PlanformCut { return planform.at(y); },
              resolution)) {}

    /// The panels.
    [[nodiscard]] const Surface& surface() const { return surface_; }

private:
    static Surface panel(const Section& section, double semispan, const std::function<PlanformCut(double)>& cut_at,
                         const Resolution& resolution);

    Surface surface_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/bodies/wing.ipp"
#endif
