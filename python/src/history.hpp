#pragma once

#include <finwake/io/text/history_rows.hpp>

#include "convert/arrays.hpp"

namespace finwake::python {

/// A table in memory with the columns of a CSV history. An empty cell is NaN.
template <class Row>
struct History {
    std::vector<double> values{};  // row by row

    static std::vector<std::string> columns() { return detail::history_row(Row{}, 0).columns; }

    void add(const Row& row, std::size_t body) {
        for (const Cell& cell : detail::history_row(row, body).cells)
            values.push_back(cell.is_number() ? cell.number() : std::nan(""));
    }
};

template <class Row>
struct Convert<History<Row>> {
    /// A column that is missing is one that an earlier release lacked.
    static History<Row> read(nb::handle table, const std::string& name) {
        const std::vector<std::string> columns = History<Row>::columns();
        const std::size_t rows = Numbers(table["time"], name, {any_count}).rows();
        History<Row> history{std::vector(rows * columns.size(), std::nan(""))};
        for (std::size_t c = 0; c < columns.size(); ++c) {
            if (!nb::borrow<nb::mapping>(table).contains(columns[c].c_str())) continue;
            const Numbers column(table[columns[c].c_str()], name, {rows});
            for (std::size_t r = 0; r < rows; ++r) history.values[r * columns.size() + c] = column.data()[r];
        }
        return history;
    }

    static nb::object write(const History<Row>& history) {
        const std::vector<std::string> columns = History<Row>::columns();
        const std::size_t rows = history.values.size() / columns.size();
        const nb::dict table;
        for (std::size_t c = 0; c < columns.size(); ++c) {
            table[columns[c].c_str()] = new_array<double>({rows}, [&](double* column) {
                for (std::size_t r = 0; r < rows; ++r) column[r] = history.values[r * columns.size() + c];
            });
        }
        return table;
    }
};

}  // namespace finwake::python
