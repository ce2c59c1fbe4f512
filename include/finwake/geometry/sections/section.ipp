#pragma once

#include <cmath>

#include "finwake/geometry/sections/section.hpp"

namespace finwake {

FINWAKE_COLD FINWAKE_INLINE Section::Section(const std::string& name, const std::vector<Vec2>& points, SectionAxis axis)
    : Section(name, detail::SplinedSection(numbered(points), {detail::join("section \"", name, "\""), "point"}, axis)) {
}

FINWAKE_INLINE Vec2 Section::point(double s) const {
    if (!(std::abs(s) <= 1 + round_off)) {
        detail::fail("s on section \"", name_, "\" is ", s, "; it must be between -1 and 1");
    }
    if (s == 0) return Vec2::Zero();
    if (std::abs(s) >= 1) return {1, evaluate(1).y()};
    return evaluate(s);
}

FINWAKE_COLD FINWAKE_INLINE detail::Outline Section::numbered(const std::vector<Vec2>& points) {
    detail::Outline outline;
    for (const Vec2& point : points) outline.push_back({point, outline.size()});
    return outline;
}

FINWAKE_INLINE Vec2 Section::evaluate(double s) const {
    Vec2 result = shape_(s);
    if (!detail::is_finite(result)) detail::fail("section \"", name_, "\" is not finite at s = ", s);
    return result;
}

FINWAKE_COLD FINWAKE_INLINE void Section::check_shape() const {
    using detail::operator-;
    const auto require_at = [&](double s, const Vec2& expected) {
        const Vec2 found = evaluate(s);
        if ((found - expected).norm() <= round_off) return;
        detail::fail("section \"", name_, "\" is at (", found.x(), ", ", found.y(), ") for s = ", s,
                     "; it must be at (", expected.x(), ", ", expected.y(),
                     "): the chord is 1, the leading edge is the origin and the trailing edge is closed");
    };
    require_at(0, Vec2::Zero());
    require_at(1, point(1));
    require_at(-1, point(1));

    constexpr int stations = 64;
    for (int i = 1; i < stations; ++i) {
        const double s = static_cast<double>(i) / stations;
        const double thickness = evaluate(s).y() - evaluate(-s).y();
        if (thickness > 0) continue;
        detail::fail("the thickness of section \"", name_, "\" is ", thickness, " at x = ", evaluate(s).x(),
                     "; it must be positive, with s > 0 on the upper side");
    }
}

}  // namespace finwake
