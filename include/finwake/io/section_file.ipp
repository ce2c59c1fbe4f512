#pragma once

#include <span>

#include "finwake/geometry/sections/spline.hpp"
#include "finwake/io/section_file.hpp"
#include "finwake/io/text/section_rows.hpp"
#include "finwake/io/text/text_file.hpp"

namespace finwake {
namespace detail {

inline constexpr std::size_t section_file_limit = 8 * mebibyte;

FINWAKE_INLINE Section parse_section(std::string_view bytes, const std::string& source,
                                     const SectionFileOptions& options) {
    const InputPlace place{source};
    const std::string text = decode_text(bytes, source);
    const SectionTable table = SectionTableReader(text, place).table();
    const SectionRows rows = choose_section(table, options.index, place);

    auto points = std::span(table.points).subspan(rows.begin, rows.end - rows.begin);
    if (points.size() > fewest_outline_points && starts_with_counts(points)) points = points.subspan(1);
    if (points.size() > fewest_outline_points && is_stray(points.back(), points.first(points.size() - 1))) {
        points = points.first(points.size() - 1);
    }
    refuse_damaged_rows(table, points, place);
    const std::string name = rows.title.empty() ? text_of(path_of(source).stem()) : printable(rows.title, 120);
    return {name, SplinedSection({points.begin(), points.end()}, place, options.axis)};
}

}  // namespace detail

FINWAKE_INLINE Section read_section(const std::filesystem::path& path, const SectionFileOptions& options) {
    return detail::parse_section(detail::read_bytes(path, detail::section_file_limit), detail::text_of(path), options);
}

}  // namespace finwake
