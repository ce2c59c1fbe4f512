// Compares a continued folder of histories and series with the release's, and with that of an unbroken run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "readings.hpp"

namespace released_1_0 {

struct ContinuedFolder {
    std::filesystem::path stored;  // It goes on past the checkpoint, which shows what the release computed there.
    std::filesystem::path continued;
    std::filesystem::path unbroken;
    double resumed_at = 0;  // s
    double drift = 0;

    /// Columns are found by name, since later releases may add some.
    void check_history(const std::string& file) const {
        const Table before = read_table(stored / file);
        const Table after = read_table(continued / file);
        const Table fresh = read_table(unbroken / file);
        const std::vector<std::string>& times = before.at("time");
        std::size_t kept = 0;
        while (kept < times.size() && is_kept(times[kept])) ++kept;
        expect(kept > 0 && kept < times.size() && times.size() < after.at("time").size());
        for (const auto& [name, cells] : before) {
            bool whole = after.contains(name);
            for (std::size_t row = 0; whole && row < kept; ++row) whole = after.at(name).at(row) == cells[row];
            expect(whole, std::string(file).append(" has lost old cells of ").append(name));
        }
        expect(lines_of(continued / file)[0] == lines_of(unbroken / file)[0], file + " lacks the present columns");
        expect(after.at("body") == fresh.at("body"), file + " has other rows than an unbroken run's");
        expect_agreement(file + ", against the release", numbers(after, kept, times.size()),
                         numbers(before, kept, times.size()), drift);
        const std::size_t rows = fresh.at("time").size();
        expect_agreement(file + ", against an unbroken run", numbers(after, kept, rows), numbers(fresh, kept, rows),
                         drift);
    }

    /// Returns how many of the release's frames are kept.
    [[nodiscard]] std::size_t check_series(const std::string& index) const {
        const std::vector<Frame> before = frames(stored / index);
        const std::vector<Frame> after = frames(continued / index);
        std::size_t kept = 0;
        for (; kept < before.size() && is_kept(before[kept].time); ++kept) {
            const Frame& frame = after.at(kept);
            expect(frame.time == before[kept].time && frame.name == before[kept].name &&
                       contents(continued / frame.file) == contents(stored / before[kept].file),
                   before[kept].file + " is not kept");
        }
        const std::vector<Frame> fresh = frames(unbroken / index);
        expect(after.size() > kept && after.size() == fresh.size(), index + " has other frames than an unbroken run's");
        for (std::size_t i = kept; i < after.size(); ++i) {
            expect_close(std::stod(after[i].time), std::stod(fresh.at(i).time));
            expect(after[i].file == fresh[i].file && contents(continued / after[i].file).ends_with("</VTKFile>\n"));
        }
        return kept;
    }

private:
    struct Frame {
        std::string time;
        std::string name;
        std::string file;
    };

    [[nodiscard]] bool is_kept(const std::string& time) const { return std::stod(time) < resumed_at + 1e-9; }

    static Readings numbers(const Table& table, std::size_t first_row, std::size_t end_row) {
        Readings readings;
        for (std::size_t row = first_row; row < end_row; ++row) {
            for (const char* name : {"time", "speed", "power"})
                readings[name].push_back(std::stod(table.at(name).at(row)));
            for (const char* name : {"inviscid_force_x", "inviscid_force_z"})
                readings["force"].push_back(std::stod(table.at(name).at(row)));
        }
        return readings;
    }

    static std::vector<Frame> frames(const std::filesystem::path& index) {
        std::vector<Frame> found;
        for (const std::string& line : lines_of(index)) {
            const auto attribute = [&](const std::string& name) {
                return split(line.substr(line.find(' ' + name + "=\"")), '"').at(1);
            };
            if (line.find("<DataSet ") < line.size())
                found.push_back({attribute("timestep"), attribute("name"), attribute("file")});
        }
        return found;
    }
};

}  // namespace released_1_0
