#pragma once

#include <span>
#include <utility>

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

/// A row that is built together with its header, so that the two cannot disagree. New columns go at the end, so
/// that older files can be continued.
struct NamedRow {
    std::vector<std::string> columns;
    std::vector<Cell> cells;

    void add(std::string column, Cell cell) {
        columns.push_back(std::move(column));
        cells.push_back(std::move(cell));
    }

    void add_vector(const std::string& stem, const Vec3& vector) {
        add(stem + "_x", vector.x());
        add(stem + "_y", vector.y());
        add(stem + "_z", vector.z());
    }

    void add_loads(const Loads& loads) {
        add_vector("inviscid_force", loads.inviscid_force);
        add_vector("inviscid_moment", loads.inviscid_moment);
        add_vector("viscous_force", loads.viscous_force);
        add_vector("viscous_moment", loads.viscous_moment);
        for (const auto& [name, member] : diagnostic_measures) add(name, loads.diagnostics.*member);
        add("warnings", loads.diagnostics.warnings().size());
    }
};

inline NamedRow history_row(const Step& step, Cell body) {
    NamedRow row;
    row.add("time", step.time);
    row.add("body", std::move(body));
    row.add("step", step.number);
    row.add("speed", step.speed);
    row.add("thrust", step.thrust);
    row.add("drag", step.drag);
    row.add("extra_drag", step.extra_load[0]);
    row.add("power", step.power);
    row.add_vector("position", step.position);
    row.add_vector("rotation", step.rotation());
    row.add_vector("velocity", step.velocity);
    row.add_vector("angular_velocity", step.angular_velocity);
    row.add_loads(step);
    row.add("viscous_power", step.viscous_power);
    return row;
}

inline NamedRow history_row(const CycleAverage& mean, Cell body) {
    const auto ratio = [](bool defined, double value) { return defined ? Cell(value) : Cell(); };
    NamedRow row;
    row.add("time", mean.time);
    row.add("body", std::move(body));
    row.add("speed", mean.speed);
    row.add("thrust", mean.thrust);
    row.add("drag", mean.drag);
    row.add("friction_drag", mean.friction_drag);
    row.add("extra_drag", mean.extra_drag);
    row.add("net_thrust", mean.net_thrust);
    row.add("pressure_thrust", mean.pressure_thrust);
    row.add("power", mean.power);
    row.add("amplitude", mean.amplitude);
    row.add("efficiency", ratio(mean.has_power, mean.efficiency));
    row.add("economy", ratio(mean.has_power, mean.economy));
    row.add("thrust_coefficient", ratio(mean.has_speed, mean.thrust_coefficient));
    row.add("net_thrust_coefficient", ratio(mean.has_speed, mean.net_thrust_coefficient));
    row.add("power_coefficient", ratio(mean.has_speed, mean.power_coefficient));
    row.add("strouhal", ratio(mean.has_speed, mean.strouhal));
    row.add("reduced_frequency", ratio(mean.has_speed, mean.reduced_frequency));
    row.add("stride", ratio(mean.has_speed, mean.stride));
    row.add_loads(mean);
    row.add("viscous_power", mean.viscous_power);
    row.add("full_strouhal", ratio(mean.has_speed, mean.full_strouhal));
    const CycleAverage along = mean.along_course();
    row.add_vector("course", mean.course.direction);
    row.add("course_speed", along.speed);
    row.add("course_thrust", along.thrust);
    row.add("course_drag", along.drag);
    row.add("course_amplitude", along.amplitude);
    row.add("course_efficiency", ratio(along.has_power, along.efficiency));
    row.add("course_strouhal", ratio(along.has_speed, along.strouhal));
    row.add("course_full_strouhal", ratio(along.has_speed, along.full_strouhal));
    return row;
}

/// A history of an earlier release lacks the last columns, from those of the newer diagnostics on. Its rows get empty
/// cells for them. Any other file is left as it is.
inline void add_missing_columns(const std::filesystem::path& path, const std::vector<std::string>& columns) {
    const auto newer = std::ranges::find(columns, diagnostic_measures[first_diagnostic_measures].name);
    const std::string old_header = csv_line(std::vector<Cell>(columns.begin(), newer));
    const std::string old = read_written_csv(path, [&](const std::vector<Cell>& cells, std::size_t line) {
        return line > 1 || csv_line(cells) == old_header;
    });
    if (old.empty()) return;
    const std::string empty_cells(static_cast<std::size_t>(columns.end() - newer), ',');
    std::string widened = csv_line(std::vector<Cell>(columns.begin(), columns.end()));
    for (TextLines lines(old, text_of(path)); lines.next();) {
        if (lines.number() > 1) widened += join(lines.line(), empty_cells, "\n");
    }
    write_atomically(path, widened);
}

/// A table with a row for each body at each time.
template <class Record>
class HistoryTable {
public:
    HistoryTable(const std::filesystem::path& path, HistoryOptions options)
        : names_(std::move(options.names)), writer_(open(path, options.resume_at)) {}

    void write(std::span<const Record> records) {
        check_names(names_, records.size());
        for (std::size_t b = 0; b < records.size(); ++b)
            writer_.write(history_row(records[b], names_.empty() ? Cell(b) : Cell(names_[b])).cells);
    }

    void sync() const { writer_.sync(); }

private:
    static CsvWriter open(const std::filesystem::path& path, std::optional<double> resume_at) {
        const std::vector<std::string> columns = history_row(Record{}, {}).columns;
        if (!resume_at) return {path, columns};
        require_finite("resume_at", *resume_at);
        add_missing_columns(path, columns);
        return CsvWriter::resume(path, columns, [&](const std::vector<Cell>& row) {
            if (!row[0].is_number()) fail(text_of(path), ": the time ", excerpt(row[0].text()), " is not a number");
            return row[0].number() <= *resume_at;
        });
    }

    std::vector<std::string> names_;
    CsvWriter writer_;
};

}  // namespace detail

/// A step observer that writes each body's `Step` as a row of a CSV file, for a `Simulation` or a `School`.
class StepHistory {
public:
    /// Opens the file. Missing folders are made.
    explicit StepHistory(const std::filesystem::path& path, HistoryOptions options = {})
        : table_(path, std::move(options)) {}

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
    detail::HistoryTable<Step> table_;
};

/// A cycle observer that writes each body's `CycleAverage` as a row of a CSV file. An undefined ratio is an empty cell.
class CycleHistory {
public:
    /// Opens the file. Missing folders are made.
    explicit CycleHistory(const std::filesystem::path& path, HistoryOptions options = {})
        : table_(path, std::move(options)) {}

    /// Writes a simulation's means.
    void operator()(const CycleAverage& mean) { table_.write({&mean, 1}); }
    /// Writes a school's means.
    void operator()(const std::vector<CycleAverage>& means) { table_.write(means); }

    /// Waits until the disk has every row.
    void sync() const { table_.sync(); }

private:
    detail::HistoryTable<CycleAverage> table_;
};

}  // namespace finwake
