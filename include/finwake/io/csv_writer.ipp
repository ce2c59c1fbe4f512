#pragma once

#include <cmath>
#include <cstddef>

#include "finwake/io/csv_writer.hpp"
#include "finwake/io/text/csv_table.hpp"

namespace finwake {

FINWAKE_INLINE CsvWriter::CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns)
    : CsvWriter(detail::write_atomically(path, detail::header_line(columns)), columns) {}

FINWAKE_INLINE CsvWriter CsvWriter::resume(const std::filesystem::path& path, const std::vector<std::string>& columns,
                                           const std::function<bool(const std::vector<Cell>&)>& keep) {
    return {detail::resumed_table(path, columns, keep), columns};
}

FINWAKE_INLINE void CsvWriter::write(const std::vector<Cell>& row) {
    if (row.size() != columns_.size()) {
        detail::fail(detail::text_of(file_.name()), ": a row has ", row.size(), " cells; it must have ",
                     columns_.size());
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].is_number() && !std::isfinite(row[i].number())) {
            detail::fail(detail::text_of(file_.name()), ": ", columns_[i], " is ", row[i].number(),
                         "; it must be finite");
        }
    }
    file_.append(detail::csv_line(row));
}

}  // namespace finwake
