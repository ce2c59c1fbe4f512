#pragma once

#include "finwake/geometry/bodies/skin.hpp"
#include "finwake/geometry/bodies/wing.hpp"

namespace finwake {

FINWAKE_COLD FINWAKE_INLINE Surface Wing::panel(const Section& section, double semispan,
                                                const std::function<PlanformCut(double)>& cut_at,
                                                const Resolution& resolution) {
    detail::require_positive("semispan", semispan);
    const auto point = [&](double y, double s) {
        const PlanformCut cut = cut_at(y);
        const Vec2 unit = section.point(s);
        return Vec3(cut.leading_edge + cut.chord * unit.x(), y, cut.chord * unit.y());
    };
    const detail::Skin skin{point, [&](double y) { return cut_at(y).chord; }, 0, semispan};
    return Surface(detail::SkinMesher(skin, resolution).build());
}

}  // namespace finwake
