#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/text/spreadsheet_text.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/io/text/text_numbers.hpp"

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
    [[nodiscard]] double number() const {
        if (!number_) detail::fail(detail::excerpt(text_), " is a text; a number is needed");
        return *number_;
    }

    /// The text; for a number, the fewest digits that read back as the same double, whatever the locale.
    [[nodiscard]] std::string text() const {
        if (!number_) return text_;
        std::array<char, 32> digits{};
        return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), *number_).ptr};
    }

    /// A number never equals a text.
    bool operator==(const Cell&) const = default;

private:
    std::optional<double> number_;
    std::string text_;
};

namespace detail {

// CSV as in RFC 4180, except that a row is always one line, ended by LF: a row is whole once its line end is there.

/// Control characters, line ends among them, become spaces.
inline std::string csv_field(const Cell& cell) {
    std::string text = cell.text();
    if (cell.is_number()) return text;
    text = printable(text, text.size());
    if (needs_apostrophe(text)) text.insert(text.begin(), '\'');
    // Some spreadsheets split at semicolons and spaces too.
    if (text.find_first_of(",;\" ") == std::string::npos) return text;
    std::string quoted(1, '"');
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    quoted += '"';
    return quoted;
}

/// A row, with its line end.
inline std::string csv_line(std::span<const Cell> cells) {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (i > 0) line += ',';
        line += csv_field(cells[i]);
    }
    line += '\n';
    return line;
}

inline Cell cell_from_csv(std::string_view field) {
    if (field.starts_with('\'')) return field.substr(1);
    if (const auto number = parse_plain<double>(field)) return *number;
    return field;
}

/// The inverse of `csv_line`, given the line without its end; nothing if a quote is left open.
inline std::optional<std::vector<Cell>> split_csv_line(std::string_view line) {
    std::vector<Cell> cells;
    std::string field;
    bool in_quotes = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == ',' && !in_quotes) {
            cells.push_back(cell_from_csv(field));
            field.clear();
        } else if (line[i] != '"') {
            field += line[i];
        } else if (in_quotes && line.substr(i + 1).starts_with('"')) {
            field += line[++i];
        } else {
            in_quotes = !in_quotes;
        }
    }
    if (in_quotes) return std::nullopt;
    cells.push_back(cell_from_csv(field));
    return cells;
}

}  // namespace detail
}  // namespace finwake
