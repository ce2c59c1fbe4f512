#pragma once

#include "finwake/geometry/bodies/loft.hpp"
#include "finwake/geometry/bodies/skin.hpp"

namespace finwake {

FINWAKE_COLD FINWAKE_INLINE Loft::Loft(const std::vector<Station>& stations, const Resolution& resolution)
    : surface_(panel(stations, resolution)) {}

FINWAKE_COLD FINWAKE_INLINE void Loft::check(const std::vector<Station>& stations) {
    using detail::join;
    if (stations.size() < 2) detail::fail("a loft has ", stations.size(), " stations; it needs at least 2");
    for (std::size_t i = 0; i < stations.size(); ++i) {
        const bool tip = i == 0 || i + 1 == stations.size();
        (tip ? detail::require_non_negative : detail::require_positive)(join("the chord of station ", i),
                                                                        stations[i].chord);
        detail::require_finite(join("the twist of station ", i), stations[i].twist);
        detail::require_finite(join("the offset of station ", i), stations[i].offset);
        if (i > 0 && stations[i].offset.y() <= stations[i - 1].offset.y()) {
            detail::fail("station ", i, " lies at y = ", stations[i].offset.y(), " m; y must rise along the loft");
        }
    }
}

FINWAKE_COLD FINWAKE_INLINE Mesh Loft::panel(const std::vector<Station>& stations, const Resolution& resolution) {
    check(stations);
    using detail::operator*, detail::operator+;
    const auto blend = [&](double y, const auto& property) {
        std::size_t i = 1;
        while (i + 1 < stations.size() && stations[i].offset.y() < y) ++i;
        const Station& inner = stations[i - 1];
        const double share = (y - inner.offset.y()) / (stations[i].offset.y() - inner.offset.y());
        return decltype(property(inner))((1 - share) * property(inner) + share * property(stations[i]));
    };
    const auto chord = [&](double y) { return blend(y, [](const Station& station) { return station.chord; }); };
    const auto point = [&](double y, double s) -> Vec3 {
        const Vec2 shape = blend(y, [&](const Station& station) { return station.section.point(s); });
        const double twist = blend(y, [](const Station& station) { return station.twist; });
        const Vec3 turned = detail::rotation_by({0, twist, 0}) * Vec3(shape.x() - 0.25, 0, shape.y());
        return blend(y, [](const Station& station) { return station.offset; }) + chord(y) * (turned + Vec3(0.25, 0, 0));
    };
    const detail::Skin skin{point, chord, stations.front().offset.y(), stations.back().offset.y()};
    return detail::SkinMesher(skin, resolution).build();
}

}  // namespace finwake
