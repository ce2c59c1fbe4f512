// How the examples and tools refuse a bad flag.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>

namespace flags {

/// Makes a refusal one line that starts with the name of the program.
inline void refuse_in_one_line(CLI::App& app, const std::string& program) {
    app.failure_message([program](const CLI::App* /*app*/, const CLI::Error& error) {
        std::string message = error.what();
        std::replace(message.begin(), message.end(), '\n', ' ');
        return program + ": " + message + " (see --help)\n";
    });
}

/// A check for an option. CLI11's own lets NaN pass, and prints the 309 digits of the largest number.
inline std::string positive(const std::string& text) {
    const double value = std::strtod(text.c_str(), nullptr);
    return std::isfinite(value) && value > 0 ? "" : text + " is not a positive number";
}

}  // namespace flags
