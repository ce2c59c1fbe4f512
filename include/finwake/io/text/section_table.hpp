#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "finwake/core/input_place.hpp"
#include "finwake/geometry/sections/outline.hpp"
#include "finwake/io/text/text_table.hpp"

// Sorts the lines of an airfoil file into points and notes, and finds the columns that hold the coordinates.
namespace finwake::detail {

/// A line that is not a point.
struct SectionNote {
    std::string_view text;  ///< Empty for a blank line.
    std::size_t line = 0;
    std::size_t next_point = 0;  ///< How many points come before it.
    bool has_number = false;     ///< Between points, it is a damaged point.
    bool is_damaged = false;     ///< It is one even before the first point or after the last.
    bool is_header = false;      ///< It names the columns.
};

struct SectionTable {
    Outline points;
    std::vector<SectionNote> notes;
};

/// Reads a `SectionTable`. The points are the rows with the commonest pattern of numeric cells.
class SectionTableReader {
public:
    SectionTableReader(std::string_view text, const InputPlace& place)
        : text_(text), dialect_(detect_dialect(text, {".", ",", ".,"})), place_(place) {
        find_pattern();
        read_rows();
    }

    SectionTable table() && {
        std::rotate(columns_.begin(), columns_.begin() + x_column_, columns_.begin() + x_column_ + 1);
        drop_uninformative_columns();
        if (lines_.empty()) fail(place_.source, ": there are no points");
        const std::vector<double>& first = columns_[0];
        const bool is_one_side =
            std::is_sorted(first.begin(), first.end()) || std::is_sorted(first.rbegin(), first.rend());
        add_points(0, 1);
        if (is_one_side && columns_.size() > 2) {
            // The sides stand next to each other: x, upper, lower; or x, upper, x, lower.
            const bool has_own_x = columns_.size() > 3 && std::abs(columns_[2].back() - columns_[2].front()) >
                                                              std::abs(first.back() - first.front()) / 2;
            add_points(has_own_x ? 2 : 0, has_own_x ? 3 : 2);
        }
        return std::move(table_);
    }

private:
    using Pattern = std::uint32_t;  ///< One bit for each cell that is a number.

    [[nodiscard]] std::size_t pattern_width() const { return static_cast<std::size_t>(std::bit_width(pattern_)); }

    /// Brackets mark a negative number in accounts, which have no minus signs, and a nominal one in NACA's tables.
    [[nodiscard]] std::optional<double> value(const TableRows& rows, std::string_view cell) const {
        if (!cell.starts_with('(') || !cell.ends_with(')')) return rows.number(cell);
        const std::optional<double> inner = rows.number(cell.substr(1, cell.size() - 2));
        return inner && !has_negatives_ ? -*inner : inner;
    }

    [[nodiscard]] Pattern pattern(const TableRows& rows, std::vector<double>& numbers) const {
        Pattern found = 0;
        numbers.clear();
        for (std::size_t i = 0; i < std::min<std::size_t>(rows.cells().size(), 32); ++i) {
            const std::string_view cell = rows.cells()[i];
            if (starts_comment(cell)) break;
            if (const std::optional<double> number = value(rows, cell)) {
                found |= Pattern{1} << i;
                numbers.push_back(*number);
            }
        }
        return found;
    }

    void find_pattern() {
        std::map<Pattern, std::size_t> counts;
        std::vector<double> numbers;
        bool has_negatives = false;
        for (TableRows rows(text_, dialect_); rows.next();) {
            const Pattern found = pattern(rows, numbers);
            if (numbers.size() < 2 || rows.is_comment()) continue;
            if (++counts[found] > counts[pattern_]) pattern_ = found;
            for (const double number : numbers) has_negatives = has_negatives || number < 0;
        }
        has_negatives_ = has_negatives;
        if (pattern_ == 0) fail(place_.source, ": no line holds a point; a point is a line of two numbers, x and z");
        columns_.resize(static_cast<std::size_t>(std::popcount(pattern_)));
    }

    /// Printed tables have dots or dashes where they have no value.
    static bool has_placeholder(const TableRows& rows) {
        const std::string_view last = rows.cells().back();
        return last.size() > 1 && last.find_first_not_of(".-") == std::string_view::npos;
    }

    /// Whether a cell could be a word of a title, and not a mistyped or a missing number.
    static bool is_word(std::string_view cell) {
        const std::string word = lower_case(cell);
        if (word.ends_with("nan") || word.ends_with("inf") || word.starts_with('#') || word == "n/a") return false;
        return std::count_if(word.begin(), word.end(), [](char c) { return c >= 'a' && c <= 'z'; }) > 1;
    }

    /// A row no longer than a point's, with a decimal number, that cannot be a title such as "HQ 2.5".
    [[nodiscard]] bool is_damaged(const TableRows& rows, Pattern found) const {
        const std::vector<std::string_view>& cells = rows.cells();
        if (found == 0 || cells.size() > pattern_width()) return false;
        const auto is_decimal = [&](std::string_view cell) {
            return rows.number(cell) && cell.find_first_of(".,") != std::string_view::npos;
        };
        const bool follows_header = !table_.notes.empty() && table_.notes.back().is_header;
        return std::any_of(cells.begin(), cells.end(), is_decimal) &&
               (follows_header || std::none_of(cells.begin(), cells.end(), is_word));
    }

    /// Which of the numeric columns this row calls x, if it is a header.
    [[nodiscard]] std::optional<int> column_called_x(const TableRows& rows) const {
        if (rows.cells().size() < pattern_width() || rows.is_comment()) return std::nullopt;
        std::string axes;
        for (std::size_t i = 0; i < pattern_width(); ++i) {
            if ((pattern_ >> i & 1) == 0) continue;
            const std::string name = lower_case(rows.cell(i));
            axes += name.substr(0, name.find_first_of(" /_([")).size() == 1 ? name[0] : '?';
        }
        if (axes.find('x') == std::string::npos || axes.find_first_of("yz") == std::string::npos) return std::nullopt;
        return static_cast<int>(axes.find('x'));
    }

    void read_rows() {
        std::vector<double> numbers;
        for (TableRows rows(text_, dialect_); rows.next();) {
            const Pattern found = rows.is_comment() ? 0 : pattern(rows, numbers);
            // MSES ends each element with 999 999.
            const bool is_separator = found != 0 && numbers == std::vector<double>{999, 999};
            if (found == pattern_ && !is_separator) {
                for (std::size_t i = 0; i < numbers.size(); ++i) columns_[i].push_back(numbers[i]);
                lines_.push_back(rows.line());
            } else if (rows.cells().empty() || is_separator) {
                const bool is_new = table_.notes.empty() || table_.notes.back().next_point < lines_.size();
                if (is_new) table_.notes.push_back({"", rows.line(), lines_.size()});
            } else if (!has_placeholder(rows)) {
                const std::optional<int> x_column = column_called_x(rows);
                if (x_column && lines_.empty()) x_column_ = *x_column;
                table_.notes.push_back({rows.text(), rows.line(), lines_.size(), found != 0, is_damaged(rows, found),
                                        x_column.has_value()});
            }
        }
    }

    /// A constant (CAD programs add a third coordinate) or a running number.
    static bool is_uninformative(const std::vector<double>& column) {
        const auto steps_by = [&](double step) {
            return std::adjacent_find(column.begin(), column.end(),
                                      [&](double a, double b) { return b - a != step; }) == column.end();
        };
        return steps_by(0) || steps_by(1);
    }

    void drop_uninformative_columns() {
        for (std::size_t i = 0; i < columns_.size() && columns_.size() > 2;) {
            if (is_uninformative(columns_[i])) {
                columns_.erase(columns_.begin() + static_cast<std::ptrdiff_t>(i));
            } else {
                ++i;
            }
        }
    }

    void add_points(std::size_t x, std::size_t z) {
        for (std::size_t i = 0; i < lines_.size(); ++i)
            table_.points.push_back({{columns_[x][i], columns_[z][i]}, lines_[i]});
    }

    std::string_view text_;
    TableDialect dialect_;
    InputPlace place_;
    Pattern pattern_ = 0;
    bool has_negatives_ = true;
    int x_column_ = 0;
    std::vector<std::vector<double>> columns_;
    std::vector<std::size_t> lines_;
    SectionTable table_;
};

}  // namespace finwake::detail
