#pragma once

// A second, plain model of a thin plate in two dimensions, which shares nothing with the library.

#include <complex>
#include <functional>
#include <numbers>
#include <utility>
#include <vector>

namespace finwake::test {

/// A plate of unit chord that pitches about its nose, at a height above the ground, in a unit stream of unit density.
/// Each panel has a vortex at its quarter point and no flow through its three-quarter point; the wake is free.
class LumpedVortexPlate {
public:
    LumpedVortexPlate(std::function<double(double)> angle, double height, double core, int panels)
        : angle_(std::move(angle)), height_(height), core_(core), panels_(panels) {}

    /// Takes a step, and returns the lift coefficient.
    double step(double time_step) {
        time_ += time_step;
        const Point chord = std::polar(1.0, -angle_(time_));
        const Point normal = chord * Point(0, 1);
        const double turning = (angle_(time_ - 1e-6) - angle_(time_ + 1e-6)) / 2e-6;
        const auto along = [&](double share) { return Point(0, height_) + share * chord; };
        const auto share_of = [&](int k, double offset) { return (k + offset) / panels_; };
        std::vector<Vortex> bound;
        bound.reserve(static_cast<std::size_t>(panels_) + 1);
        for (int k = 0; k < panels_; ++k) bound.push_back({along(share_of(k, 0.25))});
        bound.push_back({along(1) + 0.25 * (time_step - turning * time_step * normal)});

        // No flow through the plate, and Kelvin's theorem.
        std::vector<std::vector<double>> rows;
        for (int i = 0; i < panels_; ++i) {
            const Point point = along(share_of(i, 0.75));
            std::vector<double>& row = rows.emplace_back();
            for (const Vortex& vortex : bound) row.push_back(part(induced({{vortex.place, 1}}, point, 0), normal));
            row.push_back(turning * share_of(i, 0.75) - part(1.0 + induced(wake_, point, 0), normal));
        }
        rows.emplace_back(bound.size(), 1.0).push_back(0);
        for (const Vortex& vortex : wake_) rows.back().back() -= vortex.strength;
        eliminate(rows);
        for (std::size_t k = 0; k < bound.size(); ++k) bound[k].strength = rows[k].back() / rows[k][k];
        wake_.push_back(bound.back());
        bound.pop_back();

        // Kutta and Joukowski's force on each vortex, and the rate of the jump in potential behind it.
        double lift = 0;
        double jump = 0;
        for (int k = 0; k < panels_; ++k) {
            const Vortex& vortex = bound[std::size_t(k)];
            const Point flow = 1.0 + induced(wake_, vortex.place, 0) + induced(bound, vortex.place, 0);
            lift += vortex.strength * (flow - turning * share_of(k, 0.25) * normal).real();
            jump += vortex.strength * (1 - share_of(k, 0.25));
        }
        lift += (jump - std::exchange(jump_, jump)) / time_step * normal.imag();

        std::vector<Point> flows;
        for (const Vortex& vortex : wake_)
            flows.push_back(1.0 + induced(wake_, vortex.place, core_) + induced(bound, vortex.place, core_));
        for (std::size_t k = 0; k < wake_.size(); ++k) {
            Vortex& vortex = wake_[k];
            vortex.place += time_step * (k + 1 == wake_.size() ? flows[k] : 1.5 * flows[k] - 0.5 * vortex.last_flow);
            vortex.last_flow = flows[k];
        }
        return 2 * lift;
    }

private:
    using Point = std::complex<double>;

    struct Vortex {
        Point place;
        double strength = 0;  // clockwise
        Point last_flow{};
    };

    /// Gauss and Jordan's elimination. Eigen's solvers would make GCC 12 warn falsely with AVX-512.
    static void eliminate(std::vector<std::vector<double>>& rows) {
        for (std::size_t k = 0; k < rows.size(); ++k) {
            for (std::size_t i = 0; i < rows.size(); ++i) {
                const double factor = i == k ? 0 : rows[i][k] / rows[k][k];
                for (std::size_t j = k; j < rows[i].size(); ++j) rows[i][j] -= factor * rows[k][j];
            }
        }
    }

    static double part(Point vector, Point way) { return (vector * std::conj(way)).real(); }

    /// With the images in the ground.
    static Point induced(const std::vector<Vortex>& vortices, Point point, double core) {
        const auto swirl = [&](Point way) {
            return way == 0.0 ? way : Point(0, -1) * way / (std::norm(way) + core * core);
        };
        Point sum = 0;
        for (const Vortex& each : vortices)
            sum += each.strength * (swirl(point - each.place) - swirl(point - std::conj(each.place)));
        return sum / (2 * std::numbers::pi);
    }

    std::function<double(double)> angle_;
    double height_;
    double core_;
    int panels_;
    double time_ = 0;
    double jump_ = 0;
    std::vector<Vortex> wake_;
};

}  // namespace finwake::test
