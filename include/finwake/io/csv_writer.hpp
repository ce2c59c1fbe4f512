#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "finwake/io/csv_cell.hpp"
#include "finwake/io/files/output_file.hpp"

namespace finwake {
namespace detail {

class HistoryTable;

}  // namespace detail

/// Writes a CSV table a row at a time. Each row reaches the file at once, so a kill loses none that was written.
/// Numbers read back exactly, whatever the locale. A text that a spreadsheet would take for a formula or a number
/// gets a leading apostrophe. Of several writers of one path, the last to start has the file to itself.
class CsvWriter {
public:
    /// Starts a table at `path`, in place of any file there. Missing folders are made. A pipe, a device or
    /// /dev/stdout gets the table after what it has had.
    CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns);

    /// Continues the table at `path`, or starts it if there is none; a file with other columns is refused.
    /// A torn last row is dropped, and so is every row from the first for which `keep` is false.
    [[nodiscard]] static CsvWriter resume(const std::filesystem::path& path, const std::vector<std::string>& columns,
                                          const std::function<bool(const std::vector<Cell>&)>& keep = {});

    /// Adds a row, with a cell for each column. Numbers must be finite. After an error the file is as it was.
    void write(const std::vector<Cell>& row);

    /// Waits until the disk has every row, so that they also survive a power cut.
    void sync() const { file_.sync(); }

private:
    friend class detail::HistoryTable;

    CsvWriter(detail::OutputFile file, std::vector<std::string> columns)
        : columns_(std::move(columns)), file_(std::move(file)) {}

    std::vector<std::string> columns_;
    detail::OutputFile file_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/csv_writer.ipp"
#endif
