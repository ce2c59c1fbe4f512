#pragma once

#include "finwake/geometry/bodies/planform.hpp"
#include "finwake/geometry/bodies/skin.hpp"
#include "finwake/geometry/sections/section.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake {

/// A flat wing or fin of one section, with its root's leading edge at the origin and closed tips.
class Wing {
public:
    /// Panels the wing. Throws `Error` on a size that is not positive, or too few panels.
    template <Planform P>
    Wing(const Section& section, const P& planform, const Resolution& resolution = {})
        : surface_(panel(section, planform, resolution)) {}

    /// The panels.
    [[nodiscard]] const Surface& surface() const { return surface_; }

private:
    template <Planform P>
    static Mesh panel(const Section& section, const P& planform, const Resolution& resolution) {
        detail::require_positive("semispan", planform.semispan);
        const auto point = [&](double y, double s) {
            const PlanformCut cut = planform.at(y);
            const Vec2 scaled = cut.chord * section.point(s);
            return Vec3(cut.leading_edge + scaled.x(), y, scaled.y());
        };
        const detail::Skin skin{point, [&](double y) { return planform.at(y).chord; }, 0, planform.semispan};
        return detail::SkinMesher(skin, resolution).build();
    }

    Surface surface_;
};

}  // namespace finwake
