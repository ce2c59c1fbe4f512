#pragma once

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/atomic_file.hpp"
#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text_file.hpp"

namespace finwake {
namespace detail {

inline constexpr std::size_t csv_size_limit = 1024 * mebibyte;
inline constexpr std::size_t csv_line_limit = mebibyte;

/// Calls `use(cells, line_number)` for the header and each whole row of a file that was written here, until it returns
/// false. Returns the bytes that the accepted lines take. A missing file has no lines; a torn last one is left out.
template <class Use>
std::size_t read_written_csv(const std::filesystem::path& path, const Use& use) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error) || std::filesystem::file_size(path, error) == 0) return 0;
    const std::string name = path.string();
    const std::string bytes = read_bytes(path, csv_size_limit);
    const std::size_t whole_bytes = bytes.rfind('\n') + 1;
    // A header is written atomically, so it is never torn: this is somebody else's file.
    if (whole_bytes == 0) fail_at_line(name, 1, "the header has no line end, so finwake did not write this table");

    std::size_t accepted_bytes = 0;
    std::size_t column_count = 0;
    for (TextLines lines(std::string_view(bytes).substr(0, whole_bytes), name); lines.next();) {
        if (lines.line().size() > csv_line_limit) lines.fail("the line is over ", csv_line_limit, " bytes long");
        const auto cells = split_csv_line(lines.line());
        if (!cells) lines.fail("a quote is not closed");
        if (lines.number() == 1) column_count = cells->size();
        if (cells->size() != column_count) {
            lines.fail("the row has ", cells->size(), " cells; the header has ", column_count);
        }
        if (!use(*cells, lines.number())) break;
        accepted_bytes = whole_bytes - lines.rest().size();
    }
    return accepted_bytes;
}

}  // namespace detail

/// Writes a CSV table a row at a time. Each row reaches the file at once, so a kill loses none that was written.
/// Numbers read back exactly, whatever the locale. A text that a spreadsheet would take for a formula or a number
/// gets a leading apostrophe.
class CsvWriter {
public:
    /// Starts a table at `path`, in place of any file there. Missing folders are made.
    CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns)
        : CsvWriter(path, columns, 0) {}

    /// Continues the table at `path`, or starts it if there is none; a file with other columns is refused.
    /// A torn last row is dropped, and so is every row from the first for which `keep` is false.
    [[nodiscard]] static CsvWriter resume(const std::filesystem::path& path, const std::vector<std::string>& columns,
                                          const std::function<bool(const std::vector<Cell>&)>& keep = {}) {
        const std::string header = header_line(columns);
        const std::size_t kept = detail::read_written_csv(path, [&](const std::vector<Cell>& cells, std::size_t line) {
            if (line > 1) return !keep || keep(cells);
            if (const std::string found = detail::csv_line(cells); found != header) {
                detail::fail_at_line(path.string(), line, "the columns are ", detail::excerpt(detail::trim(found)),
                                     "; to be continued they must be ", detail::excerpt(detail::trim(header)));
            }
            return true;
        });
        return {path, columns, kept};
    }

    /// Adds a row, with a cell for each column. Numbers must be finite. After an error the file is as it was.
    void write(const std::vector<Cell>& row) {
        if (row.size() != columns_.size()) {
            detail::fail(file_.path().string(), ": a row has ", row.size(), " cells; it must have ", columns_.size());
        }
        for (std::size_t i = 0; i < row.size(); ++i) {
            if (row[i].is_number() && !std::isfinite(row[i].number())) {
                detail::fail(file_.path().string(), ": ", columns_[i], " is ", row[i].number(), "; it must be finite");
            }
        }
        file_.append(detail::csv_line(row));
    }

    /// Waits until the disk has every row, so that they also survive a power cut.
    void sync() const { file_.sync(); }

private:
    CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns, std::size_t kept_bytes)
        : columns_(columns), file_(path, kept_bytes > 0 ? kept_bytes : write_header(path, columns)) {}

    static std::string header_line(const std::vector<std::string>& columns) {
        detail::require_at_least("the number of columns", std::ssize(columns), 1);
        return detail::csv_line(std::vector<Cell>(columns.begin(), columns.end()));
    }

    static std::size_t write_header(const std::filesystem::path& path, const std::vector<std::string>& columns) {
        const std::string header = header_line(columns);
        detail::write_atomically(path, header);
        return header.size();
    }

    std::vector<std::string> columns_;
    detail::OutputFile file_;
};

}  // namespace finwake
