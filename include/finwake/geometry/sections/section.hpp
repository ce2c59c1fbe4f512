#pragma once

#include <concepts>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/core/vector.hpp"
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
    Section(const std::string& name, const std::vector<Vec2>& points, SectionAxis axis = SectionAxis::as_given);

    /// What the section is called in messages and files.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// The point (x, z), in chords. s = -1 is the trailing edge by the lower side, 0 the leading edge and +1 the same
    /// trailing edge by the upper side. x is close to (1 - cos(pi s)) / 2, so equal steps in s are cosine spacing, and
    /// the points at s and -s face each other across the thickness.
    [[nodiscard]] Vec2 point(double s) const;

private:
    static constexpr double round_off = 1e-9;

    static detail::Outline numbered(const std::vector<Vec2>& points);

    [[nodiscard]] Vec2 evaluate(double s) const;

    void check_shape() const;

    std::string name_;
    std::function<Vec2(double)> shape_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/sections/section.ipp"
#endif
