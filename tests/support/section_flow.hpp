#pragma once

// Outer flows for boundary-layer tests, made without the library's own flow solver.

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <vector>

#include "finwake/viscous/strip.hpp"

namespace finwake::test {

/// Owns the arrays of a strip in a stream of unit speed and density.
struct StripArrays {
    std::vector<double> arc_length, length, width, streamwise_velocity, cross_velocity, chord_fraction, onset_cosine;
    double onset_speed = 1;

    struct Station {
        double arc_length = 0, length = 0, velocity = 0, chord_fraction = 0, onset_cosine = 1, width = 1;
    };

    void add(const Station& station) {
        arc_length.push_back(station.arc_length);
        length.push_back(station.length);
        width.push_back(station.width);
        streamwise_velocity.push_back(station.velocity);
        cross_velocity.push_back(0);
        chord_fraction.push_back(station.chord_fraction);
        onset_cosine.push_back(station.onset_cosine);
    }

    /// The Reynolds number is that of unit length and unit speed.
    [[nodiscard]] StripFlow flow(double reynolds) const {
        return {arc_length,     length,       width,       streamwise_velocity, cross_velocity,
                chord_fraction, onset_cosine, onset_speed, {1, 1 / reynolds}};
    }
};

/// A model's answer, with its forces as coefficients on unit area.
struct StripResult {
    std::vector<LayerStation> stations;
    double friction = 0, drag = 0, separated_fraction = 0;
};

template <BoundaryLayerModel Model>
StripResult solve_strip(const Model& model, const StripArrays& strip, double reynolds) {
    StripResult result{std::vector<LayerStation>(strip.length.size())};
    const StripDrag drag = model(strip.flow(reynolds), result.stations);
    for (std::size_t i = 0; i < strip.length.size(); ++i)
        result.friction +=
            2 * result.stations[i].shear_stress * strip.length[i] * strip.width[i] * strip.onset_cosine[i];
    result.drag = result.friction + 2 * drag.form_drag;
    result.separated_fraction = drag.separated_fraction;
    return result;
}

/// One side of a unit length, cosine spaced, with a given speed along it.
template <class Speed>
StripArrays wall_flow(int stations, const Speed& speed) {
    const auto x = [&](double index) { return (1 - std::cos(std::numbers::pi * index / stations)) / 2; };
    StripArrays strip;
    for (int i = 0; i < stations; ++i) strip.add({x(i + 0.5), x(i + 1) - x(i), speed(x(i + 0.5)), x(i + 0.5)});
    return strip;
}

/// A plate of unit chord with no thickness, by thin-aerofoil theory's exact solution: the speed at its nose is
/// infinite.
inline StripArrays inclined_plate_flow(double incidence, int stations_a_side) {
    const auto angle = [&](double index) { return std::numbers::pi * (index / stations_a_side - 1); };
    const auto arc = [&](double index) { return std::copysign(1 - std::cos(angle(index)), angle(index)) / 2; };
    StripArrays strip;
    for (int i = 0; i < 2 * stations_a_side; ++i) {
        const double half_angle = angle(i + 0.5) / 2;
        const double aftward = std::sin(half_angle + incidence) / std::sin(half_angle);
        strip.add({arc(i + 0.5), arc(i + 1) - arc(i), half_angle < 0 ? -aftward : aftward, std::abs(arc(i + 0.5)),
                   aftward < 0 ? -std::cos(incidence) : std::cos(incidence)});
    }
    return strip;
}

/// A meridian of a prolate spheroid of unit length in axial flow, from tail to tail. Each side stands for half of the
/// surface. The speed is Lamb's: the stream's tangential part times one plus the added-mass coefficient.
inline StripArrays spheroid_flow(double diameter, int stations_a_side) {
    const double e = std::sqrt(1 - diameter * diameter);
    const double alpha = e > 0 ? 2 * (1 - e * e) / (e * e * e) * (std::atanh(e) - e) : 2.0 / 3;
    const double step = std::numbers::pi / stations_a_side;
    const auto arc_rate = [&](double angle) { return std::hypot(std::sin(angle), diameter * std::cos(angle)) / 2; };
    StripArrays strip;
    double arc = 0;
    for (int i = 0; i < 2 * stations_a_side; ++i) {
        const double angle = (i + 0.5) * step - std::numbers::pi;
        const double behind = arc_rate(angle - step / 4) * step / 2;
        const double length = behind + arc_rate(angle + step / 4) * step / 2;
        const double cosine = std::sin(angle) / (2 * arc_rate(angle));
        strip.add({arc + behind, length, 2 / (2 - alpha) * cosine, (1 - std::cos(angle)) / 2, std::abs(cosine),
                   std::numbers::pi * diameter * std::abs(std::sin(angle)) / 2});
        arc += length;
    }
    return strip;
}

/// Potential flow past a symmetric NACA four-digit section of unit chord, by the method of Hess and Smith.
class NacaFlow {
public:
    explicit NacaFlow(double thickness) : nodes_(count + 1), axial_(count), normal_(count), arcs_(count + 1) {
        for (std::size_t i = 0; i <= count; ++i) {
            const double x = chord_fraction(double(i));
            const double half =
                5 * thickness * (0.2969 * std::sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
            nodes_[i] = {x, 2 * i < count ? -half : half};
            if (i > 0) arcs_[i] = arcs_[i - 1] + std::abs(nodes_[i] - nodes_[i - 1]);
        }
        solve();
    }

    [[nodiscard]] double lift_coefficient(double incidence) const { return lift_slope_ * std::sin(incidence); }
    [[nodiscard]] double incidence_for(double lift_coefficient) const {
        return std::asin(lift_coefficient / lift_slope_);
    }

    /// The flow at the middle of the cosine's angle of each of so many stations. Incidence is in radians.
    [[nodiscard]] StripArrays strip(double incidence, int stations_a_side) const {
        const double panels = double(count) / (2 * stations_a_side);
        StripArrays strip;
        for (int i = 0; i < 2 * stations_a_side; ++i) {
            const double index = (i + 0.5) * panels;
            const double velocity =
                std::cos(incidence) * sample(axial_, index - 0.5) + std::sin(incidence) * sample(normal_, index - 0.5);
            const Complex side = sample(nodes_, (i + 1) * panels) - sample(nodes_, i * panels);
            const double cosine = std::cos(std::arg(side) - incidence);
            strip.add({sample(arcs_, index), sample(arcs_, (i + 1) * panels) - sample(arcs_, i * panels), velocity,
                       chord_fraction(index), velocity < 0 ? -cosine : cosine});
        }
        return strip;
    }

private:
    using Complex = std::complex<double>;
    static constexpr std::size_t count = 160;

    static double chord_fraction(double index) { return (1 + std::cos(2 * std::numbers::pi * index / count)) / 2; }

    /// Cubic interpolation in the index.
    template <class Value>
    static Value sample(const std::vector<Value>& values, double index) {
        const auto i = static_cast<std::size_t>(std::clamp(index, 1.0, double(values.size()) - 3));
        const double t = index - double(i);
        return (t * (t - 1) / 6) * ((t + 1) * values[i + 2] - (t - 2) * values[i - 1]) +
               ((t + 1) * (t - 2) / 2) * ((t - 1) * values[i] - t * values[i + 1]);
    }

    /// The tangential (real) and outward (imaginary) velocities at a panel of each source, the vortex and both streams.
    [[nodiscard]] std::vector<Complex> influences(std::size_t panel) const {
        const auto tangent = [&](std::size_t i) { return (nodes_[i + 1] - nodes_[i]) / (arcs_[i + 1] - arcs_[i]); };
        const Complex middle = (nodes_[panel] + nodes_[panel + 1]) / 2.0;
        std::vector<Complex> row(count + 3);
        for (std::size_t j = 0; j < count; ++j) {
            const Complex logarithm = std::log((middle - nodes_[j]) / (middle - nodes_[j + 1]));
            row[j] = j == panel ? Complex(0, 0.5)
                                : std::conj(logarithm) * tangent(j) / (2 * std::numbers::pi * tangent(panel));
            row[count] += Complex(0, -1) * row[j];
        }
        row[count + 1] = Complex(1, 0) / tangent(panel);
        row[count + 2] = Complex(0, 1) / tangent(panel);
        return row;
    }

    void solve() {
        std::vector<std::vector<Complex>> rows(count);
        std::vector<std::vector<double>> system(count + 1, std::vector<double>(count + 3));
        for (std::size_t i = 0; i < count; ++i) {
            rows[i] = influences(i);
            for (std::size_t j = 0; j < count + 3; ++j) system[i][j] = rows[i][j].imag();
        }
        for (std::size_t j = 0; j < count + 3; ++j) system[count][j] = (rows.front()[j] + rows.back()[j]).real();
        for (std::size_t pivot = 0; pivot <= count; ++pivot) {
            for (std::size_t i = 0; i <= count; ++i) {
                const double factor = i == pivot ? 0 : system[i][pivot] / system[pivot][pivot];
                for (std::size_t j = pivot; j < count + 3; ++j) system[i][j] -= factor * system[pivot][j];
            }
        }
        const auto velocity = [&](std::size_t panel, std::size_t stream) {
            double sum = rows[panel][stream].real();
            for (std::size_t j = 0; j <= count; ++j) sum -= rows[panel][j].real() * system[j][stream] / system[j][j];
            return sum;
        };
        for (std::size_t i = 0; i < count; ++i) {
            axial_[i] = velocity(i, count + 1);
            normal_[i] = velocity(i, count + 2);
        }
        lift_slope_ = -2 * arcs_.back() * system[count][count + 2] / system[count][count];
    }

    std::vector<Complex> nodes_;
    std::vector<double> axial_, normal_, arcs_;
    double lift_slope_ = 0;
};

inline const NacaFlow& naca0012() {
    static const NacaFlow flow(0.12);
    return flow;
}

inline const NacaFlow& naca0020() {
    static const NacaFlow flow(0.20);
    return flow;
}

}  // namespace finwake::test
