#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text/csv_table.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/study/sweep_cases.hpp"
#include "finwake/study/sweep_options.hpp"

namespace finwake::detail {

/// Whether `name` can head a column of parameters or results, and read back unchanged.
inline bool is_column_name(std::string_view name) {
    return !name.empty() && name != "status" && name != "error" && printable(name, name.size()) == name;
}

inline constexpr std::string_view column_name_rule =
    "a name must not be empty, \"status\" or \"error\", nor hold a control character";

inline std::vector<Cell> parameter_names(const Case& one) {
    std::vector<Cell> names;
    for (const auto& parameter : one.parameters()) names.emplace_back(parameter.first);
    return names;
}

inline std::vector<Cell> parameter_values(const Case& one) {
    std::vector<Cell> values;
    for (const auto& parameter : one.parameters()) values.push_back(parameter.second);
    return values;
}

/// The rows of a sweep and their CSV form: the parameters, "status", the results, "error". Parameters and results are
/// in alphabetical order, so the table does not depend on which case finished first. A case is known by its
/// parameters, not by its place, so a sweep can be widened and resumed.
class SweepTable {
public:
    explicit SweepTable(const std::vector<Case>& cases) : is_finished_(cases.size(), false) {
        require_at_least("the number of cases", std::ssize(cases), 1);
        names_ = parameter_names(cases.front());
        require_at_least("the number of parameters", std::ssize(names_), 1);
        for (const Cell& name : names_) {
            if (!is_column_name(name.text()))
                fail("a parameter is named ", excerpt(name.text()), "; ", column_name_rule);
        }
        rows_.reserve(cases.size());
        for (std::size_t i = 0; i < cases.size(); ++i) {
            if (const auto names = parameter_names(cases[i]); names != names_) {
                fail("case ", i, " has the parameters ", shown(names), "; all must have the first's, ", shown(names_));
            }
            const auto values = parameter_values(cases[i]);
            if (const auto [entry, is_new] = index_of_.emplace(csv_line(values), i); !is_new) {
                fail("cases ", entry->second, " and ", i, " are both ", shown(values), "; each must be given once");
            }
            rows_.push_back({.parameters = cases[i]});
        }
    }

    /// Takes over the rows of the file at `path`, if there is one.
    void read(const std::filesystem::path& path, EarlierRows earlier_rows) {
        const std::string source = text_of(path);
        std::vector<Cell> columns;
        read_written_csv(path, [&](const std::vector<Cell>& cells, std::size_t line) {
            if (line == 1) {
                columns = cells;
                if (!is_own_header(columns)) {
                    fail_at_line(source, line, "the columns are ", shown(columns), ", not those of a sweep over ",
                                 shown(names_), "; choose another file");
                }
            } else if (const std::string fault = read_row(columns, cells, earlier_rows); !fault.empty()) {
                fail_at_line(source, line, fault);
            }
            return true;
        });
    }

    /// Finishes a case. True if its results add a column.
    bool finish(std::size_t index, CaseResults results, std::string error) {
        const std::size_t known = result_names_.size();
        for (const auto& result : results) result_names_.insert(result.first);
        rows_[index].results = std::move(results);
        rows_[index].error = std::move(error);
        is_finished_[index] = true;
        ++finished_;
        if (!rows_[index].error.empty()) ++failed_;
        return result_names_.size() > known;
    }

    [[nodiscard]] std::string line(std::size_t index) const {
        const SweepRow& row = rows_[index];
        std::vector<Cell> cells = parameter_values(row.parameters);
        cells.emplace_back(row.error.empty() ? "ok" : "failed");
        for (const std::string& name : result_names_) {
            const auto found = row.results.find(name);
            cells.push_back(found == row.results.end() ? Cell() : Cell(found->second));
        }
        cells.emplace_back(row.error);
        return csv_line(cells);
    }

    /// The header, then the finished cases in their given order.
    [[nodiscard]] std::string text() const {
        std::vector<Cell> columns = names_;
        columns.emplace_back("status");
        columns.insert(columns.end(), result_names_.begin(), result_names_.end());
        columns.emplace_back("error");
        std::string csv = csv_line(columns);
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (is_finished_[i]) csv += line(i);
        }
        return csv;
    }

    [[nodiscard]] const std::vector<SweepRow>& rows() const { return rows_; }
    [[nodiscard]] std::vector<SweepRow> release_rows() { return std::move(rows_); }
    [[nodiscard]] bool is_finished(std::size_t index) const { return is_finished_[index]; }
    [[nodiscard]] std::size_t finished() const { return finished_; }
    [[nodiscard]] std::size_t failed() const { return failed_; }

private:
    static std::string shown(const std::vector<Cell>& cells) { return excerpt(trim(csv_line(cells))); }

    [[nodiscard]] bool is_own_header(const std::vector<Cell>& columns) const {
        return columns.size() >= names_.size() + 2 && std::equal(names_.begin(), names_.end(), columns.begin()) &&
               columns[names_.size()] == Cell("status") && columns.back() == Cell("error");
    }

    /// Returns what is wrong with the row, if anything is.
    std::string read_row(const std::vector<Cell>& columns, const std::vector<Cell>& cells, EarlierRows earlier_rows) {
        const std::vector<Cell> values(cells.begin(), cells.begin() + std::ssize(names_));
        const auto entry = index_of_.find(csv_line(values));
        if (entry == index_of_.end()) {
            return join("the case ", shown(values), " is not in this sweep; add it, or choose another file");
        }
        if (is_finished_[entry->second]) return join("the case ", shown(values), " has an earlier row");

        std::string error = cells.back().text();
        const Cell& status = cells[names_.size()];
        if (status != Cell(error.empty() ? "ok" : "failed")) {
            return join("the status is ", excerpt(status.text()), "; it must be ok, or failed with an error");
        }
        CaseResults results;
        for (std::size_t i = names_.size() + 1; i + 1 < cells.size(); ++i) {
            if (cells[i] == Cell()) continue;
            if (!cells[i].is_number() || !std::isfinite(cells[i].number())) {
                return join(columns[i].text(), " is ", excerpt(cells[i].text()), "; it must be a finite number");
            }
            results[columns[i].text()] = cells[i].number();
        }
        if (error.empty() || earlier_rows == EarlierRows::keep)
            finish(entry->second, std::move(results), std::move(error));
        return {};
    }

    std::vector<Cell> names_;
    std::set<std::string> result_names_;
    std::unordered_map<std::string, std::size_t> index_of_;
    std::vector<SweepRow> rows_;
    std::vector<bool> is_finished_;
    std::size_t finished_ = 0;
    std::size_t failed_ = 0;
};

}  // namespace finwake::detail
