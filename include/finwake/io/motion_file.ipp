#pragma once

#include "finwake/io/motion_file.hpp"
#include "finwake/io/text/motion_reader.hpp"
#include "finwake/io/text/text_file.hpp"

namespace finwake {
namespace detail {

inline constexpr std::size_t motion_file_limit = 64 * mebibyte;

FINWAKE_INLINE MeasuredMotion parse_motion(std::string_view bytes, const std::string& source,
                                           const MotionFileOptions& options) {
    const std::string text = decode_text(bytes, source);
    return MotionReader(text, source, options.columns).read({.pivot = options.pivot, .period = options.period});
}

}  // namespace detail

FINWAKE_INLINE MeasuredMotion read_motion(const std::filesystem::path& path, const MotionFileOptions& options) {
    return detail::parse_motion(detail::read_bytes(path, detail::motion_file_limit), detail::text_of(path), options);
}

}  // namespace finwake
