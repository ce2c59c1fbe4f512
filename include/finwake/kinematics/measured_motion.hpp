#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/core/input_place.hpp"
#include "finwake/core/spline.hpp"
#include "finwake/core/vector.hpp"

namespace finwake {

/// A rigid motion at a list of times. Each column has one value for each time, or is empty and so zero.
/// Angles are right-handed, and applied in the order roll, pitch, yaw about the fixed axes.
struct MotionTable {
    std::vector<double> time = {};   ///< s, strictly increasing; the steps may differ.
    std::vector<double> surge = {};  ///< m, along x: positive aft.
    std::vector<double> sway = {};   ///< m, along y.
    std::vector<double> heave = {};  ///< m, along z: positive up.
    std::vector<double> roll = {};   ///< rad, about x: positive raises the side at +y.
    std::vector<double> pitch = {};  ///< rad, about y: positive is nose up.
    std::vector<double> yaw = {};    ///< rad, about z: positive swings the tail towards +y.
};

/// How a table becomes a motion.
struct MotionOptions {
    Vec3 pivot = Vec3::Zero();  ///< m. The point of the body at rest that the angles turn about.
    /// s. If set, the table is one cycle and repeats for all time. Its last row is either one period after its first,
    /// or the step before that.
    std::optional<double> period = std::nullopt;
};

namespace detail {

enum class Dimension { time, length, angle };

struct MotionQuantity {
    std::string_view name;
    Dimension dimension;
    std::vector<double> MotionTable::*column;
};

/// Time, then the six freedoms in the order of a `Vec6`.
inline constexpr std::array<MotionQuantity, 7> motion_quantities{{
    {"time", Dimension::time, &MotionTable::time},
    {"surge", Dimension::length, &MotionTable::surge},
    {"sway", Dimension::length, &MotionTable::sway},
    {"heave", Dimension::length, &MotionTable::heave},
    {"roll", Dimension::angle, &MotionTable::roll},
    {"pitch", Dimension::angle, &MotionTable::pitch},
    {"yaw", Dimension::angle, &MotionTable::yaw},
}};

/// Blames a table's row by its index, or by its line when it came from a file.
struct MotionSource {
    InputPlace place{"the motion table", "row"};
    std::vector<std::size_t> lines = {};

    template <class... Parts>
    [[noreturn]] void fail(std::size_t row, const Parts&... parts) const {
        place.fail(lines.empty() ? row : lines[row], parts...);
    }
};

}  // namespace detail

/// Kinematics from a table: a cubic spline through each column, so that velocity and acceleration are continuous.
/// The spline passes through every value; filter noisy data first. Copies share the table.
class MeasuredMotion {
public:
    /// Throws `Error` on columns that differ in length, or times that do not rise.
    explicit MeasuredMotion(MotionTable table, const MotionOptions& options = {});

    /// For the library's own use: its readers name a file's lines in errors.
    MeasuredMotion(MotionTable table, const MotionOptions& options, const detail::MotionSource& source);

    /// Where the material point at `rest` is at time t; m and s.
    Vec3 operator()(const Vec3& rest, double t) const;

    /// Surge, sway and heave in m, then roll, pitch and yaw in rad, at time t. Without a period, t must lie in the
    /// table, or outside it by no more than differencing needs.
    [[nodiscard]] Vec6 pose(double t) const;

    [[nodiscard]] double start_time() const { return start_; }  ///< s, of the first row.
    [[nodiscard]] double end_time() const { return end_; }      ///< s, of the last row or the end of the first cycle.

private:
    using Splines = std::array<std::optional<detail::CubicSpline>, 6>;

    MotionOptions options_;
    std::string source_;
    double start_ = 0;
    double end_ = 0;
    double slack_ = 0;
    std::shared_ptr<const Splines> splines_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kinematics/measured_motion.ipp"
#endif
