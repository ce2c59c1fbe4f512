#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "finwake/core/error.hpp"

namespace finwake {

/// One entry of a table: a number or a text. It converts from either, and is an empty text by default.
class Cell {
public:
    Cell() = default;

    /// A number.
    template <class Number>
    requires std::is_arithmetic_v<Number> Cell(Number number) : number_(static_cast<double>(number)) {}

    Cell(std::string text) : text_(std::move(text)) {}  ///< A text.
    Cell(std::string_view text) : text_(text) {}        ///< A text.
    Cell(const char* text) : text_(text) {}             ///< A text.

    /// Whether it is a number.
    [[nodiscard]] bool is_number() const { return number_.has_value(); }

    /// The number. Throws if it is a text.
    [[nodiscard]] double number() const;

    /// The text; for a number, the fewest digits that read back as the same double, whatever the locale.
    [[nodiscard]] std::string text() const;

    /// A number never equals a text.
    bool operator==(const Cell&) const = default;

private:
    std::optional<double> number_;
    std::string text_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/csv_cell.ipp"
#endif
