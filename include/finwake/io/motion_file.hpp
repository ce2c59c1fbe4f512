#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "finwake/kinematics/measured_motion.hpp"

namespace finwake {

/// How to read a table of measured motion.
struct MotionFileOptions {
    Vec3 pivot = Vec3::Zero();                    ///< m. As in `MotionOptions`.
    std::optional<double> period = std::nullopt;  ///< s. As in `MotionOptions`.
    /// Headers to use in place of the file's, from its first column on, such as {"time (s)", "", "pitch (deg)"}.
    /// A column with an empty name, or with none, is skipped.
    std::vector<std::string> columns = {};
};

namespace detail {

/// `read_motion` on a file's bytes. `source` is the file's name.
MeasuredMotion parse_motion(std::string_view bytes, const std::string& source, const MotionFileOptions& options = {});

}  // namespace detail

/// Reads a CSV table, of at most 64 MiB, of time against any of surge, sway, heave, roll, pitch and yaw. Each header
/// gives its unit, as in "time (ms), heave (mm), pitch (deg)"; a unit is never assumed.
MeasuredMotion read_motion(const std::filesystem::path& path, const MotionFileOptions& options = {});

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/motion_file.ipp"
#endif
