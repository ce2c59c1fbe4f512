#pragma once

// What a validation case finds. The tests hold it to its tolerance, and tools/validation.cpp prints and plots it.

#include <cmath>
#include <string>
#include <vector>

#include "finwake/core/error.hpp"

namespace finwake::test {

/// How an error is measured: as a share of the reference, or in the quantity's own unit.
enum class Gauge { relative, absolute };

struct Measurement {
    std::string name;
    double reference = 0;
    double value = 0;
    double tolerance = 0;
    Gauge gauge = Gauge::relative;

    [[nodiscard]] double error() const { return gauge == Gauge::relative ? value / reference - 1 : value - reference; }
};

/// A point of a plot. The series "reference" is the same for every method.
struct CurvePoint {
    std::string plot;
    std::string series;
    double x = 0;
    double y = 0;
};

struct Report {
    std::vector<Measurement> measurements;
    std::vector<CurvePoint> points;

    void add(Measurement measurement) { measurements.push_back(std::move(measurement)); }

    void plot(const std::string& name, double x, double reference, double value) {
        points.push_back({name, "reference", x, reference});
        points.push_back({name, "value", x, value});
    }
};

}  // namespace finwake::test
