#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "finwake/io/text/text_file.hpp"

namespace finwake::detail {

/// How a table is written.
struct TableDialect {
    char delimiter = ' ';  ///< A space stands for any run of blanks.
    std::string_view decimal_marks = ".";
};

/// A spreadsheet's errors, such as #DIV/0!, are values gone wrong and not comments.
inline bool starts_comment(std::string_view cell) {
    const bool is_sheet_error =
        (cell.ends_with('!') && cell.find(' ') == std::string_view::npos) || cell == "#N/A" || cell == "#NAME?";
    return (cell.starts_with('#') && !is_sheet_error) || cell.starts_with('!') || cell.starts_with('%') ||
           cell.starts_with("//");
}

/// Steps through the rows of decoded text, as a spreadsheet or a Fortran program writes them. It views the text.
class TableRows {
public:
    static constexpr std::size_t most_cells = 4096;  ///< Of a row; the rest are dropped.

    TableRows(std::string_view text, TableDialect dialect) : rest_(text), dialect_(dialect) {}

    /// Moves to the next row, empty or not; false at the end.
    bool next() {
        if (rest_.empty()) return false;
        const std::string_view start = rest_;
        line_ = next_line_;
        cells_.clear();
        do {
            const std::string_view cell = take_cell();
            if (cells_.size() < most_cells) cells_.push_back(cell);
        } while (take_delimiter());
        while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
        text_ = start.substr(0, start.size() - rest_.size());
        next_line_ += static_cast<std::size_t>(std::count(text_.begin(), text_.end(), '\n'));
        return true;
    }

    /// Trimmed, without their quotes, and without the empty ones at the end.
    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < cells_.size() ? cells_[column] : "";
    }
    [[nodiscard]] std::string_view text() const { return trim(text_); }
    [[nodiscard]] std::size_t line() const { return line_; }  ///< Where the row starts, from 1.

    [[nodiscard]] bool is_comment() const { return starts_comment(cell(0)); }

    /// A cell's value. Spreadsheets keep a number as text with a leading apostrophe.
    [[nodiscard]] std::optional<double> number(std::string_view cell) const {
        if (cell.starts_with('\'')) cell.remove_prefix(1);
        if (cell.ends_with('\'')) cell.remove_suffix(1);
        for (const char mark : dialect_.decimal_marks) {
            if (const std::optional<double> value = parse_number(cell, mark)) return value;
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] bool is_delimiter(char c) const {
        return c == '\n' || c == dialect_.delimiter || (dialect_.delimiter == ' ' && is_blank(c));
    }

    [[nodiscard]] bool is_padding(char c) const {
        return is_blank(c) && c != '\n' && (c != dialect_.delimiter || c == ' ');
    }

    /// The length of a quoted cell, which may hold delimiters and line ends; 0 when the quote is only a character.
    [[nodiscard]] std::size_t quoted_length() const {
        if (!rest_.starts_with('"')) return 0;
        constexpr std::size_t longest = 1024;
        const std::string_view ahead = rest_.substr(0, longest);
        std::size_t close = ahead.find('"', 1);
        while (close != std::string_view::npos && ahead.substr(close).starts_with("\"\""))
            close = ahead.find('"', close + 2);
        if (close == std::string_view::npos) return 0;
        const bool ends_cell =
            close + 1 == rest_.size() || is_delimiter(rest_[close + 1]) || is_blank(rest_[close + 1]);
        return ends_cell ? close + 1 : 0;
    }

    std::string_view take_cell() {
        while (!rest_.empty() && is_padding(rest_.front())) rest_.remove_prefix(1);
        const std::size_t quoted = quoted_length();
        std::size_t length = quoted;
        for (bool has_point = false; length < rest_.size() && !is_delimiter(rest_[length]); ++length) {
            // Full fixed-width columns touch: 0.50000-0.01234.
            if (dialect_.delimiter == ' ' && has_point && rest_[length] == '-' && is_digit(rest_[length - 1])) break;
            has_point = has_point || rest_[length] == '.';
        }
        const std::string_view cell = trim(rest_.substr(0, length));
        rest_.remove_prefix(length);
        return quoted > 0 && cell.size() == quoted ? trim(cell.substr(1, quoted - 2)) : cell;
    }

    /// False at the end of the row.
    bool take_delimiter() {
        if (rest_.empty()) return false;
        const char found = rest_.front();
        if (is_delimiter(found)) rest_.remove_prefix(1);
        return found != '\n';
    }

    std::string_view rest_;
    TableDialect dialect_;
    std::vector<std::string_view> cells_;
    std::string_view text_;
    std::size_t line_ = 0;
    std::size_t next_line_ = 1;
};

/// The dialect that leaves the most numbers, and the least else, in the rows of numbers at the start of `text`.
inline TableDialect detect_dialect(std::string_view text, std::initializer_list<std::string_view> decimal_marks) {
    constexpr std::size_t sample_bytes = 65536;
    TableDialect best;
    long best_score = 0;
    for (const std::string_view marks : decimal_marks) {
        for (const char delimiter : {';', '\t', ',', '|', ' '}) {
            long score = 0;
            for (TableRows rows(text.substr(0, sample_bytes), {delimiter, marks}); rows.next();) {
                long numbers = 0;
                long words = 0;
                for (const std::string_view cell : rows.cells()) {
                    if (!cell.empty()) ++(rows.number(cell) ? numbers : words);
                }
                if (numbers >= 2 && !rows.is_comment()) score += std::max(1L, 4 * numbers - words);
            }
            if (score <= best_score) continue;
            best_score = score;
            best = {delimiter, marks};
        }
    }
    return best;
}

}  // namespace finwake::detail
