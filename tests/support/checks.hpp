#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <string>

#include "support/validation/report.hpp"

namespace finwake::test {

inline void check_all(const Report& report) {
    REQUIRE(!report.measurements.empty());
    for (const Measurement& each : report.measurements) {
        INFO(each.name, ": ", each.value, " against ", each.reference);
        CHECK(std::abs(each.error()) <= each.tolerance);
    }
}

inline double relative_error(double value, double reference) { return std::abs(value / reference - 1); }

inline double relative_error(const Vec3& value, const Vec3& reference) {
    return (value - reference).norm() / reference.norm();
}

/// The order of convergence that two errors show, at sizes a factor of two apart.
inline double order_of(double coarse_error, double fine_error) {
    return std::log2(std::abs(coarse_error / fine_error));
}

/// Checks that `work` throws an `Error` whose message has all the `words`.
inline void check_refusal(const std::function<void()>& work, std::initializer_list<std::string> words) {
    std::string message = "nothing was thrown";
    try {
        work();
    } catch (const Error& error) {
        message = error.what();
    }
    for (const std::string& word : words) {
        INFO("looked for \"", word, "\" in: ", message);
        CHECK(message.find(word) != std::string::npos);
    }
}

}  // namespace finwake::test
