#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "finwake/io/history.hpp"
#include "finwake/io/text/csv_table.hpp"
#include "finwake/io/text/history_rows.hpp"

namespace finwake::detail {

FINWAKE_INLINE CsvWriter HistoryTable::open(Of records, const std::filesystem::path& path,
                                            std::optional<double> resume_at) {
    const std::vector<std::string> columns =
        (records == Of::steps ? history_row(Step{}, {}) : history_row(CycleAverage{}, {})).columns;
    if (!resume_at) return {path, columns};
    require_finite("resume_at", *resume_at);
    const auto is_kept = [&](const std::vector<Cell>& row) {
        if (!row[0].is_number() || !std::isfinite(row[0].number()))
            fail(text_of(path), ": the time ", excerpt(row[0].text()), " is not a finite number");
        return row[0].number() <= *resume_at;
    };
    // A history of an earlier release lacks the last columns, from those of the newer diagnostics on.
    const auto newer = std::ranges::find(columns, diagnostic_measures[first_diagnostic_measures].name);
    return {resumed_table(path, columns, is_kept, static_cast<std::size_t>(columns.end() - newer)), columns};
}

FINWAKE_INLINE HistoryTable::HistoryTable(Of records, const std::filesystem::path& path, HistoryOptions options)
    : names_(std::move(options.names)), writer_(open(records, path, options.resume_at)) {}

template <class Record>
void HistoryTable::write_rows(std::span<const Record> records) {
    check_names(names_, records.size());
    for (std::size_t b = 0; b < records.size(); ++b)
        writer_.write(history_row(records[b], names_.empty() ? Cell(b) : Cell(names_[b])).cells);
}

FINWAKE_INLINE void HistoryTable::write(std::span<const Step> steps) { write_rows(steps); }

FINWAKE_INLINE void HistoryTable::write(std::span<const CycleAverage> means) { write_rows(means); }

}  // namespace finwake::detail
