#pragma once

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/csv_cell.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/text/text_file.hpp"

namespace finwake {
namespace detail {

inline constexpr std::size_t csv_size_limit = 1024 * mebibyte;
inline constexpr std::size_t csv_line_limit = mebibyte;

/// Calls `use(cells, line_number)` for the header and each whole row of a file that was written here, until it returns
/// false. Returns the accepted lines. A missing file has none; a torn last one is left out.
template <class Use>
std::string read_written_csv(const std::filesystem::path& path, const Use& use) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error) || std::filesystem::file_size(path, error) == 0) return {};
    const std::string name = detail::text_of(path);
    std::string bytes = read_bytes(path, csv_size_limit);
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
    bytes.resize(accepted_bytes);
    return bytes;
}

}  // namespace detail

/// Writes a CSV table a row at a time. Each row reaches the file at once, so a kill loses none that was written.
/// Numbers read back exactly, whatever the locale. A text that a spreadsheet would take for a formula or a number
/// gets a leading apostrophe. Of several writers of one path, the last to start has the file to itself.
class CsvWriter {
public:
    /// Starts a table at `path`, in place of any file there. Missing folders are made. A pipe, a device or
    /// /dev/stdout gets the table after what it has had.
    CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns)
        : CsvWriter(detail::write_atomically(path, header_line(columns)), columns) {}

    /// Continues the table at `path`, or starts it if there is none; a file with other columns is refused.
    /// A torn last row is dropped, and so is every row from the first for which `keep` is false.
    [[nodiscard]] static CsvWriter resume(const std::filesystem::path& path, const std::vector<std::string>& columns,
                                          const std::function<bool(const std::vector<Cell>&)>& keep = {}) {
        const std::string header = header_line(columns);
        const std::string kept = detail::read_written_csv(path, [&](const std::vector<Cell>& cells, std::size_t line) {
            if (line > 1) return !keep || keep(cells);
            if (const std::string found = detail::csv_line(cells); found != header) {
                detail::fail_at_line(detail::text_of(path), line, "the columns are ",
                                     detail::excerpt(detail::trim(found)), "; to be continued they must be ",
                                     detail::excerpt(detail::trim(header)));
            }
            return true;
        });
        if (kept.empty()) return {path, columns};
        return {reopen(path, kept), columns};
    }

    /// Adds a row, with a cell for each column. Numbers must be finite. After an error the file is as it was.
    void write(const std::vector<Cell>& row) {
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

    /// Waits until the disk has every row, so that they also survive a power cut.
    void sync() const { file_.sync(); }

private:
    CsvWriter(detail::OutputFile file, std::vector<std::string> columns)
        : columns_(std::move(columns)), file_(std::move(file)) {}

    static std::string header_line(const std::vector<std::string>& columns) {
        detail::require_at_least("the number of columns", std::ssize(columns), 1);
        return detail::csv_line(std::vector<Cell>(columns.begin(), columns.end()));
    }

    // The kept lines go to a new file, since an earlier writer may still be adding to the old one.
    static detail::OutputFile reopen(const std::filesystem::path& path, std::string_view kept) {
        const auto descriptor = detail::destination_of(path).descriptor;
        if (!descriptor) return detail::write_atomically(path, kept);
        detail::OutputFile redirected(*descriptor, path);
        redirected.keep_first(kept.size());
        return redirected;
    }

    std::vector<std::string> columns_;
    detail::OutputFile file_;
};

}  // namespace finwake
