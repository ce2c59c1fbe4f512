#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text/spreadsheet_text.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/io/text/text_numbers.hpp"

// CSV as in RFC 4180, except that a row is always one line, ended by LF: a row is whole once its line end is there.
namespace finwake::detail {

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

}  // namespace finwake::detail
