#pragma once

#include <cmath>
#include <concepts>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/core/vector.hpp"
#include "finwake/geometry/sections/outline.hpp"
#include "finwake/geometry/sections/spline.hpp"

namespace finwake {

/// A function from s in [-1, 1] to a point of a section, as `Section::point` describes it.
template <class Shape>
concept SectionShape = std::copy_constructible<Shape> && requires(const Shape& shape, double s) {
    { shape(s) } -> std::convertible_to<Vec2>;
};

/// A foil section of unit chord, with its leading edge at (0, 0) and a closed, sharp trailing edge at x = 1.
class Section {
public:
    /// A section given by a function, which must follow the rules of `point`.
    template <SectionShape Shape>
    Section(std::string name, Shape shape) : name_(std::move(name)), shape_(std::move(shape)) {
        check_shape();
    }

    /// A spline through points (x, z) of any unit and origin, with x from leading to trailing edge. They form one loop,
    /// either way round, or one side after the other. An open trailing edge is closed about its mean line.
    Section(const std::string& name, const std::vector<Vec2>& points, SectionAxis axis = SectionAxis::as_given)
        : Section(name, detail::SplinedSection(numbered(points), {"section \"" + name + '"', "point"}, axis)) {}

    /// What the section is called in messages and files.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// The point (x, z), in chords. s = -1 is the trailing edge by the lower side, 0 the leading edge and +1 the same
    /// trailing edge by the upper side. x is close to (1 - cos(pi s)) / 2, so equal steps in s are cosine spacing, and
    /// the points at s and -s face each other across the thickness.
    [[nodiscard]] Vec2 point(double s) const {
        if (!(std::abs(s) <= 1 + round_off)) {
            detail::fail("s on section \"", name_, "\" is ", s, "; it must be between -1 and 1");
        }
        if (s == 0) return Vec2::Zero();
        if (std::abs(s) >= 1) return {1, evaluate(1).y()};
        return evaluate(s);
    }

private:
    static constexpr double round_off = 1e-9;

    static detail::Outline numbered(const std::vector<Vec2>& points) {
        detail::Outline outline;
        for (const Vec2& point : points) outline.push_back({point, outline.size()});
        return outline;
    }

    [[nodiscard]] Vec2 evaluate(double s) const {
        Vec2 result = shape_(s);
        if (!result.allFinite()) detail::fail("section \"", name_, "\" is not finite at s = ", s);
        return result;
    }

    void check_shape() const {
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

    std::string name_;
    std::function<Vec2(double)> shape_;
};

}  // namespace finwake
