#pragma once

#include <cmath>
#include <cstddef>
#include <limits>

#include "finwake/io/text/text_file.hpp"
#include "finwake/study/sweep_cases.hpp"

namespace finwake {

FINWAKE_INLINE Case::Case(std::initializer_list<std::pair<std::string, Cell>> parameters) {
    for (const auto& [name, value] : parameters) add(name, value);
}

FINWAKE_INLINE void Case::add(const std::string& name, const Cell& value) {
    if (value.is_number()) detail::require_finite(name, value.number());
    if (!parameters_.emplace(name, value).second) detail::fail("the parameter ", name, " is given twice");
}

FINWAKE_INLINE double Case::number(std::string_view name) const {
    const Cell& value = find(name);
    if (!value.is_number()) detail::fail(name, " is ", detail::excerpt(value.text()), "; it must be a number");
    return value.number();
}

FINWAKE_INLINE int Case::integer(std::string_view name) const {
    const double value = number(name);
    if (value != std::round(value) || std::abs(value) > std::numeric_limits<int>::max()) {
        detail::fail(name, " is ", text(name), "; it must be a whole number that fits an int");
    }
    return static_cast<int>(value);
}

FINWAKE_INLINE const Cell& Case::find(std::string_view name) const {
    const auto found = parameters_.find(name);
    if (found != parameters_.end()) return found->second;
    std::string names;
    for (const auto& parameter : parameters_) names += detail::join(names.empty() ? "" : ", ", parameter.first);
    detail::fail("the case has no parameter ", name, "; it has ", names.empty() ? "none" : names);
}

FINWAKE_INLINE std::vector<Case> case_grid(const std::vector<SweepAxis>& axes) {
    constexpr double most_cases = 1e7;
    detail::require_at_least("the number of axes", std::ssize(axes), 1);
    double count = 1;
    for (const SweepAxis& axis : axes) {
        detail::require_at_least(detail::join("the number of values of ", axis.name), std::ssize(axis.values), 1);
        count *= detail::real(axis.values.size());
    }
    if (count > most_cases) detail::fail("the grid has ", count, " cases; the limit is ", most_cases);

    std::vector<Case> cases(static_cast<std::size_t>(count));
    std::size_t stride = cases.size();
    for (const SweepAxis& axis : axes) {
        stride /= axis.values.size();
        for (std::size_t i = 0; i < cases.size(); ++i) {
            cases[i].add(axis.name, axis.values[i / stride % axis.values.size()]);
        }
    }
    return cases;
}

}  // namespace finwake
