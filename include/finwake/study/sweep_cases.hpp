#pragma once

#include <concepts>
#include <functional>
#include <initializer_list>
#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/csv_cell.hpp"

namespace finwake {

/// One case of a sweep: named parameters, each a number or a text. Their units are the user's.
class Case {
public:
    Case() = default;

    /// For example `{{"frequency", 2.0}, {"section", "NACA 0020"}}`.
    Case(std::initializer_list<std::pair<std::string, Cell>> parameters);

    /// Adds a parameter under a new name. A number must be finite.
    void add(const std::string& name, const Cell& value);

    /// The parameter `name`, which must be a number.
    [[nodiscard]] double number(std::string_view name) const;

    /// The parameter `name`, which must be a whole number, such as a count of panels.
    [[nodiscard]] int integer(std::string_view name) const;

    /// The parameter `name` as text.
    [[nodiscard]] std::string text(std::string_view name) const { return find(name).text(); }

    /// Every parameter, by name.
    [[nodiscard]] const std::map<std::string, Cell, std::less<>>& parameters() const { return parameters_; }

    /// The same names with the same values.
    bool operator==(const Case&) const = default;

private:
    [[nodiscard]] const Cell& find(std::string_view name) const;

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
std::vector<Case> case_grid(const std::vector<SweepAxis>& axes);

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/study/sweep_cases.ipp"
#endif
