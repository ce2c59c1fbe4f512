#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "finwake/core/input_place.hpp"
#include "finwake/io/text/motion_header.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/io/text/text_table.hpp"
#include "finwake/kinematics/measured_motion.hpp"

namespace finwake::detail {

struct MotionColumn {
    std::size_t cell = 0;
    const MotionQuantity* quantity = nullptr;
    double in_si = 1;
};

/// One header for each cell. Blanks part the words of a header too, so there a unit in brackets rejoins its name.
inline std::vector<std::string> header_cells(const TableRows& rows, TableDialect dialect) {
    std::vector<std::string> headers;
    for (const std::string_view cell : rows.cells()) {
        if (dialect.delimiter == ' ' && cell.find_first_not_of("#%!/") == std::string_view::npos) continue;
        if (dialect.delimiter == ' ' && !headers.empty() && (cell.starts_with('(') || cell.starts_with('[')) &&
            headers.back().find_first_of("([") == std::string::npos) {
            headers.back() += join(" ", cell);
        } else {
            headers.emplace_back(cell);
        }
    }
    return headers;
}

inline std::size_t count_numbers(const TableRows& rows) {
    return static_cast<std::size_t>(std::count_if(rows.cells().begin(), rows.cells().end(), [&](std::string_view cell) {
        return rows.number(cell).has_value();
    }));
}

/// Reads the header row, then the rows below it, into SI units.
class MotionReader {
public:
    MotionReader(std::string_view text, const std::string& source, std::vector<std::string> given_headers)
        : dialect_(detect_dialect(text, {".", ","})),
          rows_(text, dialect_),
          source_{{source}},
          headers_(std::move(given_headers)),
          is_given_(!headers_.empty()) {}

    MeasuredMotion read(const MotionOptions& options) && {
        find_first_row();
        choose_columns();
        do {
            if (!rows_.cells().empty() && !rows_.is_comment()) read_row();
        } while (rows_.next());
        // A table that starts by t = 0 has lost nothing of a run, so there the line was a note.
        if (doubtful_line_ && table_.time.front() > 0)
            source_.place.fail(*doubtful_line_,
                               "only one cell of the first row is a number; correct or remove the row");
        return {std::move(table_), options, source_};
    }

private:
    static constexpr std::string_view advice =
        "; correct the header, or name the columns in MotionFileOptions::columns";

    /// How many of the headers are a quantity's name.
    static std::size_t count_names(const std::vector<std::string>& headers) {
        return static_cast<std::size_t>(std::count_if(headers.begin(), headers.end(), [](const std::string& text) {
            const MotionHeader header = parse_motion_header(text);
            return header.quantity != nullptr && header.is_plain;
        }));
    }

    static bool are_units(const std::vector<std::string>& cells) {
        return count_names(cells) == 0 && std::any_of(cells.begin(), cells.end(), [](const std::string& text) {
                   const MotionHeader header = parse_motion_header(text);
                   return header.unit != nullptr && header.is_plain;
               });
    }

    /// The header is the row above the numbers that names the most quantities. Units may have the next row.
    void find_first_row() {
        std::size_t most_names = 0;
        bool follows_header = false;
        while (rows_.next()) {
            if (rows_.cells().empty()) continue;
            const std::size_t numbers = rows_.is_comment() ? 0 : count_numbers(rows_);
            const bool leads_with_number = rows_.number(rows_.cell(0)).has_value();
            if (numbers >= 2 && (leads_with_number || 2 * numbers > rows_.cells().size() || follows_header)) return;
            if (numbers == 1 && leads_with_number && most_names >= 2) return;
            if (numbers == 1 && follows_header && rows_.cells().size() >= headers_.size())
                doubtful_line_ = rows_.line();
            std::vector<std::string> cells = header_cells(rows_, dialect_);
            const std::size_t names = count_names(cells);
            if (follows_header && are_units(cells) && !is_given_) {
                for (std::size_t i = 0; i < std::min(cells.size(), headers_.size()); ++i) headers_[i] += " " + cells[i];
            } else if (names >= most_names) {
                most_names = names;
                follows_header = names >= 2;
                header_line_ = rows_.line();
                doubtful_line_.reset();
                if (!is_given_) headers_ = std::move(cells);
            }
        }
        fail(source_.place.source, ": no row holds two numbers; the table needs a time and a displacement or an angle");
    }

    template <class... Parts>
    [[noreturn]] void fail_in_header(const Parts&... parts) const {
        if (is_given_) fail(source_.place.source, ": in MotionFileOptions::columns, ", parts...);
        source_.place.fail(header_line_, parts..., advice);
    }

    /// Only what cannot be part of the motion is skipped unasked: words, a row count, a force, a rate.
    [[nodiscard]] bool is_skipped(std::size_t cell, const MotionHeader& header) const {
        if (is_given_) return trim(headers_[cell]).empty();
        if (header.quantity != nullptr && header.is_plain) return false;
        const bool is_row_count = cell == 0 && headers_[cell].empty();
        return header.is_unrelated || is_row_count || (header.quantity == nullptr && !rows_.number(rows_.cell(cell)));
    }

    void choose_columns() {
        if (headers_.empty()) {
            source_.place.fail(rows_.line(), "there is no header, such as \"time (s), pitch (deg)\", above the numbers",
                               advice);
        }
        for (std::size_t cell = 0; cell < headers_.size(); ++cell) {
            const MotionHeader header = parse_motion_header(headers_[cell]);
            if (is_skipped(cell, header)) continue;
            const std::string column = join("column ", cell + 1, ", ", excerpt(headers_[cell]), ", ");
            if (header.quantity == nullptr) {
                fail_in_header(column, "is none of time, surge, sway, heave, roll, pitch and yaw");
            }
            const std::string_view name = header.quantity->name;
            if (!header.is_plain || !header.has_fitting_unit()) {
                fail_in_header(column, "must be \"", name, " (unit)\", with ", usual_units(header.quantity->dimension),
                               " as the unit");
            }
            if (has_column(header.quantity)) fail_in_header(column, "is a second column of ", name);
            columns_.push_back({cell, header.quantity, header.unit->in_si});
        }
        if (!has_column(motion_quantities.data())) fail_in_header("no column is time");
        width_ = std::max(headers_.size(), is_given_ ? rows_.cells().size() : 0);
    }

    [[nodiscard]] bool has_column(const MotionQuantity* quantity) const {
        return std::any_of(columns_.begin(), columns_.end(),
                           [&](const MotionColumn& column) { return column.quantity == quantity; });
    }

    void read_row() {
        // A number beyond the last header means that the cells have shifted, as by a decimal comma among commas.
        if (rows_.cells().size() > width_ && rows_.number(rows_.cells().back())) {
            source_.place.fail(rows_.line(), "the row has ", rows_.cells().size(), " cells and the table ", width_,
                               " columns; every number must have a header");
        }
        for (const MotionColumn& column : columns_) {
            const std::string_view cell = rows_.cell(column.cell);
            const std::optional<double> value = rows_.number(cell);
            if (!value) {
                source_.place.fail(rows_.line(), column.quantity->name, " is ", cell.empty() ? "empty" : excerpt(cell),
                                   "; it must be a finite number, with '", dialect_.decimal_marks,
                                   "' as the decimal mark and no grouping");
            }
            (table_.*column.quantity->column).push_back(*value * column.in_si);
        }
        source_.lines.push_back(rows_.line());
    }

    TableDialect dialect_;
    TableRows rows_;
    MotionSource source_;
    std::vector<std::string> headers_;
    bool is_given_;
    std::size_t header_line_ = 0;
    std::optional<std::size_t> doubtful_line_;  // Below the header: a note such as "rate, 100", or a damaged first row.
    std::size_t width_ = 0;
    std::vector<MotionColumn> columns_;
    MotionTable table_;
};

}  // namespace finwake::detail
