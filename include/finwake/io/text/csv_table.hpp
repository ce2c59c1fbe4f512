#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/text/csv_format.hpp"
#include "finwake/io/text/text_decoding.hpp"
#include "finwake/io/text/text_file.hpp"

// The files of tables: started, read back and continued.
namespace finwake::detail {

inline constexpr std::size_t csv_size_limit = 1024 * mebibyte;
inline constexpr std::size_t csv_line_limit = mebibyte;

/// Undoes what an editor does to a table's encoding and line ends. Plain UTF-8 is left alone, as its text must be kept.
inline std::string as_written(std::string bytes, std::string_view name) {
    const bool ends_lines_with_returns = bytes.find('\n') == std::string::npos && bytes.ends_with('\r');
    if (detect_encoding(bytes).width > 1 || ends_lines_with_returns) return decode_text(bytes, name);
    if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
    return bytes;
}

/// Calls `use(cells, line_number)` for the header and each whole row of a file that was written here, until it returns
/// false. Returns the accepted lines. A missing file has none; blank lines and a torn last one are left out.
template <class Use>
std::string read_written_csv(const std::filesystem::path& path, const Use& use) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error) || std::filesystem::file_size(path, error) == 0) return {};
    const std::string name = text_of(path);
    const std::string bytes = as_written(read_bytes(path, csv_size_limit), name);
    const std::size_t whole_bytes = bytes.rfind('\n') + 1;
    // A header is written atomically, so it is never torn: this is somebody else's file.
    if (whole_bytes == 0) fail_at_line(name, 1, "the header has no line end, so finwake did not write this table");

    std::string accepted;
    std::size_t column_count = 0;
    for (TextLines lines(std::string_view(bytes).substr(0, whole_bytes), name); lines.next();) {
        if (lines.line().empty() && column_count > 1) continue;
        if (lines.line().size() > csv_line_limit) lines.fail("the line is over ", csv_line_limit, " bytes long");
        const auto cells = split_csv_line(lines.line());
        if (!cells) lines.fail("a quote is not closed");
        if (lines.number() == 1) column_count = cells->size();
        if (cells->size() != column_count) {
            lines.fail("the row has ", cells->size(), " cells; the header has ", column_count);
        }
        if (!use(*cells, lines.number())) break;
        accepted.append(lines.untrimmed_line()).push_back('\n');
    }
    return accepted;
}

inline std::string header_line(std::span<const std::string> columns) {
    require_at_least("the number of columns", std::ssize(columns), 1);
    return csv_line(std::vector<Cell>(columns.begin(), columns.end()));
}

/// The lines of `table` under a longer header, with `added` empty cells at the end of each row.
inline std::string widened(std::string_view table, std::string header, std::size_t added) {
    const std::string row_end = std::string(added, ',') + '\n';
    for (TextLines lines(table, {}); lines.next();) {
        if (lines.number() > 1) header.append(lines.line()).append(row_end);
    }
    return header;
}

/// Names the first column in which a header differs from the wanted one.
inline std::string first_difference(std::span<const Cell> found, std::span<const std::string> wanted) {
    std::size_t k = 0;
    while (k < found.size() && k < wanted.size() && found[k].text() == wanted[k]) ++k;
    return join("column ", k + 1, " is ", k < found.size() ? excerpt(found[k].text()) : "missing", " and must be ",
                k < wanted.size() ? excerpt(wanted[k]) : "left out");
}

/// The file of `CsvWriter::resume`, open for more rows. A table that lacks the last `newer_columns` is given them.
inline OutputFile resumed_table(const std::filesystem::path& path, std::span<const std::string> columns,
                                const std::function<bool(const std::vector<Cell>&)>& keep,
                                std::size_t newer_columns = 0) {
    const std::string header = header_line(columns);
    bool is_older = false;
    std::string kept = read_written_csv(path, [&](const std::vector<Cell>& cells, std::size_t line) {
        if (line > 1) return !keep || keep(cells);
        const std::string found = csv_line(cells);
        is_older = found != header;
        if (is_older && found != header_line(columns.first(columns.size() - newer_columns))) {
            fail_at_line(text_of(path), line,
                         "the columns are not those of the table to be continued: ", first_difference(cells, columns));
        }
        return true;
    });
    if (kept.empty()) return write_atomically(path, header);
    if (is_older) kept = widened(kept, header, newer_columns);

    // The kept lines go to a new file, since an earlier writer may still be adding to the old one.
    const auto descriptor = destination_of(path).descriptor;
    if (!descriptor) return write_atomically(path, kept);
    OutputFile redirected(*descriptor, path);
    const bool is_intact = read_bytes(path, csv_size_limit).starts_with(kept);
    redirected.keep_first(is_intact ? kept.size() : 0);
    if (!is_intact) redirected.append(kept);
    return redirected;
}

}  // namespace finwake::detail
