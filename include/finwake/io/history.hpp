#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "finwake/io/csv_writer.hpp"
#include "finwake/io/run.hpp"

namespace finwake {

/// How a `StepHistory` or a `CycleHistory` is written.
struct HistoryOptions {
    std::vector<std::string> names{};  ///< One for each body, for the column `body`. By default, their indices.
    /// s. Continues the file: its rows up to this time stay, and later ones go. By default, the file is replaced.
    std::optional<double> resume_at{};
};

namespace detail {

/// A table with a row for each body at each time.
class HistoryTable {
public:
    enum class Of { steps, cycles };

    HistoryTable(Of records, const std::filesystem::path& path, HistoryOptions options);

    void write(std::span<const Step> steps);
    void write(std::span<const CycleAverage> means);
    void sync() const { writer_.sync(); }

private:
    static CsvWriter open(Of records, const std::filesystem::path& path, std::optional<double> resume_at);

    template <class Record>
    void write_rows(std::span<const Record> records);

    std::vector<std::string> names_;
    CsvWriter writer_;
};

}  // namespace detail

/// A step observer that writes each body's `Step` as a row of a CSV file, for a `Simulation` or a `School`.
class StepHistory {
public:
    /// Opens the file. Missing folders are made.
    explicit StepHistory(const std::filesystem::path& path, HistoryOptions options = {})
        : table_(detail::HistoryTable::Of::steps, path, std::move(options)) {}

    /// Writes the run's last step.
    template <class Run>
    void operator()(const Run& run) {
        const auto& school = detail::school_of(run);
        std::vector<Step> steps;
        for (std::size_t b = 0; b < school.size(); ++b) steps.push_back(school.last(b));
        table_.write(steps);
    }

    /// Waits until the disk has every row. Before a checkpoint, that keeps the two in step through a power cut.
    void sync() const { table_.sync(); }

private:
    detail::HistoryTable table_;
};

/// A cycle observer that writes each body's `CycleAverage` as a row of a CSV file. An undefined ratio is an empty cell.
class CycleHistory {
public:
    /// Opens the file. Missing folders are made.
    explicit CycleHistory(const std::filesystem::path& path, HistoryOptions options = {})
        : table_(detail::HistoryTable::Of::cycles, path, std::move(options)) {}

    /// Writes a simulation's means.
    void operator()(const CycleAverage& mean) { table_.write(std::span(&mean, 1)); }
    /// Writes a school's means.
    void operator()(const std::vector<CycleAverage>& means) { table_.write(means); }

    /// Waits until the disk has every row.
    void sync() const { table_.sync(); }

private:
    detail::HistoryTable table_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/history.ipp"
#endif
