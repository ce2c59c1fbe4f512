#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "finwake/core/input_place.hpp"
#include "finwake/geometry/sections/outline.hpp"
#include "finwake/io/text/section_table.hpp"
#include "finwake/io/text/text_file.hpp"

// Finds the rows of one section among the points of an airfoil file.
namespace finwake::detail {

inline bool could_be_counts(const Vec2& row) {
    return row.minCoeff() >= 2 && row.x() == std::floor(row.x()) && row.y() == std::floor(row.y());
}

inline bool is_stray(const OutlinePoint& point, std::span<const OutlinePoint> others) {
    const Eigen::AlignedBox2d box = bounds(others);
    return box.exteriorDistance(point.at) > box.sizes().x() / 2;
}

/// Whether the first row counts the points. Counts are often wrong, so only its place tells: in a file in percent or
/// millimetres it may lie within the section, but it does not continue the outline.
inline bool starts_with_counts(std::span<const OutlinePoint> points) {
    if (!could_be_counts(points[0].at)) return false;
    if (is_stray(points[0], points.subspan(1))) return true;
    const Eigen::AlignedBox2d box = bounds(points.subspan(1));
    const double chord = box.sizes().x();
    const auto is_at_end = [&](const OutlinePoint& point) {
        return std::abs(point.at.x() - box.center().x()) > (0.5 - outline_end_zone) * chord;
    };
    const auto is_near = [&](const OutlinePoint& point) { return (point.at - points[0].at).norm() < 0.11 * chord; };
    return is_at_end(points[1]) && !is_near(points[1]) && !is_near(points.back());
}

/// Tells, a point at a time, whether both sides of a section have been listed.
class OutlineProgress {
public:
    void add(const Vec2& point) {
        if (count_ == 0 && could_be_counts(point)) return;
        const double x = point.x();
        if (count_++ == 0) first_ = least_ = most_ = last_ = x;
        travel_ += std::abs(x - last_);
        least_ = std::min(least_, x);
        most_ = std::max(most_, x);
        last_ = x;
    }

    /// A loop runs along the chord twice and ends where it began; two separate sides make three runs.
    [[nodiscard]] bool is_complete() const {
        const double chord = most_ - least_;
        const bool is_loop = travel_ > 1.9 * chord && std::abs(last_ - first_) < outline_end_zone * chord;
        return count_ >= fewest_outline_points && (is_loop || travel_ > (3 - outline_end_zone) * chord);
    }

private:
    std::size_t count_ = 0;
    double first_ = 0;
    double last_ = 0;
    double least_ = 0;
    double most_ = 0;
    double travel_ = 0;
};

/// The rows of one section of a file.
struct SectionRows {
    std::string_view title;
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// The first line of words among the notes that stand before one section.
inline std::string_view title_of(std::span<const SectionNote> notes) {
    for (const SectionNote& note : notes) {
        std::string_view title = note.text;
        title.remove_prefix(std::min(title.find_first_not_of("#!%\",; \t"), title.size()));
        title = title.substr(0, title.find_last_not_of("#\",; \t") + 1);
        if (!title.empty() && !note.is_header && !title.starts_with("sep=")) return title;
    }
    return {};
}

/// A section ends at a note or a blank line, once both its sides are listed.
inline std::vector<SectionRows> split_sections(const SectionTable& table) {
    std::vector<SectionRows> sections{{}};
    OutlineProgress progress;
    auto note = table.notes.begin();
    for (std::size_t i = 0; i < table.points.size(); ++i) {
        const auto first_note = note;
        while (note != table.notes.end() && note->next_point == i) ++note;
        if (i == 0) sections[0].title = title_of({first_note, note});
        if (note != first_note && progress.is_complete()) {
            sections.push_back({title_of({first_note, note}), i, i});
            progress = {};
        }
        progress.add(table.points[i].at);
        ++sections.back().end;
    }
    // A blank line or a comment just before the end leaves a remainder, which is no section of its own.
    const SectionRows last = sections.back();
    if (sections.size() > 1 && !progress.is_complete() &&
        (last.title.empty() || last.end - last.begin < fewest_outline_points)) {
        sections.pop_back();
        sections.back().end = last.end;
    }
    return sections;
}

inline SectionRows choose_section(const SectionTable& table, std::optional<std::size_t> index,
                                  const InputPlace& place) {
    const std::vector<SectionRows> sections = split_sections(table);
    if (!index && sections.size() > 1) {
        place.fail(table.points[sections[1].begin].number, "a second section starts here, ", excerpt(sections[1].title),
                   "; the file holds ", sections.size(), " sections, so choose one with SectionFileOptions::index");
    }
    if (index.value_or(0) >= sections.size()) {
        fail(place.source, ": the section index is ", index.value_or(0), "; it must be below ", sections.size(),
             ", the number of sections in the file");
    }
    return sections[index.value_or(0)];
}

/// Refuses a line that was meant as a point, lest the section be read without it.
inline void refuse_damaged_rows(const SectionTable& table, std::span<const OutlinePoint> points,
                                const InputPlace& place) {
    for (const SectionNote& note : table.notes) {
        const bool is_inside = note.line > points.front().number && note.line < points.back().number;
        const bool is_beside = note.line + 1 == points.front().number || note.line == points.back().number + 1;
        if ((is_inside && note.has_number) || (is_beside && note.is_damaged)) {
            place.fail(note.line, excerpt(note.text), " is not a point like the others; correct it or remove it");
        }
    }
}

}  // namespace finwake::detail
