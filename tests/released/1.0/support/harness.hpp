// What the programs share. It stands on the standard library alone, so that nothing else can make it change.
#pragma once

#include <cmath>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <map>
#include <sstream>
#include <string>

namespace released_1_0 {

struct Arguments {
    std::filesystem::path stored;  // The files that the release wrote.
    double drift = 0;              // The share by which results may have been corrected since.
    std::filesystem::path fin;     // The example program, if it is built.
};

using Program = void (*)(const Arguments&);

inline std::map<std::string, Program> programs;
inline int failures = 0;

struct Registered {
    Registered(const std::string& name, Program program) { programs[name] = program; }
};

struct Place {
    const char* file;
    int line;

    // Clang 14 has no std::source_location.
    static Place of_caller(const char* in_file = __builtin_FILE(), int at_line = __builtin_LINE()) {
        return {in_file, at_line};
    }
};

inline void expect(bool holds, const std::string& what = "this does not hold", Place place = Place::of_caller()) {
    if (holds) return;
    ++failures;
    std::fprintf(stderr, "%s:%d: error: %s\n", place.file, place.line, what.c_str());
}

/// `tolerance` is a share of `expected`.
inline void expect_close(double value, double expected, double tolerance = 1e-9, Place place = Place::of_caller()) {
    std::ostringstream what;
    what << value << " differs from " << expected << " by " << value - expected;
    expect(std::abs(value - expected) <= tolerance * std::abs(expected), what.str(), place);
}

template <class Exception, class Action>
void expect_throw(const Action& action, Place place = Place::of_caller()) {
    try {
        action();
    } catch (const Exception& error) {
        expect(!std::string(error.what()).empty(), "the error has no message", place);
        return;
    }
    expect(false, "nothing is thrown", place);
}

}  // namespace released_1_0
