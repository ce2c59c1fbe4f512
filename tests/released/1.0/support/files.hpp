// Reads files without the library, as a user's script does.
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace released_1_0 {

inline std::string contents(const std::filesystem::path& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path.string());
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

inline std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> pieces(1);
    for (const char character : text) {
        if (character == separator) {
            pieces.emplace_back();
        } else {
            pieces.back() += character;
        }
    }
    return pieces;
}

inline std::vector<std::string> lines_of(const std::filesystem::path& path) {
    std::vector<std::string> lines = split(contents(path), '\n');
    lines.pop_back();
    return lines;
}

/// The cells of each column, by its name.
using Table = std::map<std::string, std::vector<std::string>>;

/// Reads a table that has no quoted cells.
inline Table read_table(const std::filesystem::path& path) {
    const std::vector<std::string> lines = lines_of(path);
    const std::vector<std::string> names = split(lines.at(0), ',');
    Table table;
    for (std::size_t row = 1; row < lines.size(); ++row) {
        const std::vector<std::string> cells = split(lines[row], ',');
        if (cells.size() != names.size()) throw std::runtime_error(path.string() + " has a row of another length");
        for (std::size_t i = 0; i < names.size(); ++i) table[names[i]].push_back(cells[i]);
    }
    return table;
}

/// Makes a copy that can be written to, even if the checkout cannot.
inline void copy_stored(const std::filesystem::path& from, const std::filesystem::path& to) {
    if (!is_directory(from)) {
        std::ofstream(to, std::ios::binary) << contents(from);
        return;
    }
    create_directories(to);
    for (const auto& entry : std::filesystem::directory_iterator(from))
        copy_stored(entry.path(), to / entry.path().filename());
}

}  // namespace released_1_0
