#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <limits>
#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text/text_file.hpp"

namespace finwake {

/// One case of a sweep: named parameters, each a number or a text. Their units are the user's.
class Case {
public:
    Case() = default;

    /// For example `{{"frequency", 2.0}, {"section", "NACA 0020"}}`.
    Case(std::initializer_list<std::pair<std::string, Cell>> parameters) {
        for (const auto& [name, value] : parameters) add(name, value);
    }

    /// Adds a parameter under a new name. A number must be finite.
    void add(const std::string& name, const Cell& value) {
        if (value.is_number()) detail::require_finite(name, value.number());
        if (!parameters_.emplace(name, value).second) detail::fail("the parameter ", name, " is given twice");
    }

    /// The parameter `name`, which must be a number.
    [[nodiscard]] double number(std::string_view name) const {
        const Cell& value = find(name);
        if (!value.is_number()) detail::fail(name, " is ", detail::excerpt(value.text()), "; it must be a number");
        return value.number();
    }

    /// The parameter `name`, which must be a whole number, such as a count of panels.
    [[nodiscard]] int integer(std::string_view name) const {
        const double value = number(name);
        if (value != std::round(value) || std::abs(value) > std::numeric_limits<int>::max()) {
            detail::fail(name, " is ", text(name), "; it must be a whole number that fits an int");
        }
        return static_cast<int>(value);
    }

    /// The parameter `name` as text.
    [[nodiscard]] std::string text(std::string_view name) const { return find(name).text(); }

    /// Every parameter, by name.
    [[nodiscard]] const std::map<std::string, Cell, std::less<>>& parameters() const { return parameters_; }

    /// The same names with the same values.
    bool operator==(const Case&) const = default;

private:
    [[nodiscard]] const Cell& find(std::string_view name) const {
        const auto found = parameters_.find(name);
        if (found != parameters_.end()) return found->second;
        std::string names;
        for (const auto& parameter : parameters_) names += detail::join(names.empty() ? "" : ", ", parameter.first);
        detail::fail("the case has no parameter ", name, "; it has ", names.empty() ? "none" : names);
    }

    std::map<std::string, Cell, std::less<>> parameters_;
};

/// A parameter and the values that it takes in a `case_grid`.
struct SweepAxis {
    /// For example `{"frequency", {1.2, 1.6, 2.0}}`.
    SweepAxis(std::string parameter, std::initializer_list<Cell> list) : name(std::move(parameter)), values(list) {}

    /// From any container of numbers or texts.
    template <std::ranges::forward_range Values>
    requires std::convertible_to<std::ranges::range_value_t<Values>, Cell> &&
        (!std::convertible_to<Values, std::string_view>)SweepAxis(std::string parameter, const Values& container)
        : name(std::move(parameter)), values(std::ranges::begin(container), std::ranges::end(container)) {}

    std::string name;          ///< The parameter's name, and its column's.
    std::vector<Cell> values;  ///< In the order of the table.
};

/// Every combination of the axes' values, up to ten million. The last axis changes fastest.
inline std::vector<Case> case_grid(const std::vector<SweepAxis>& axes) {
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
