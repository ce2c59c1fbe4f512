#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "finwake/core/vector.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/kinematics/measured_motion.hpp"

// What a column's header, such as "Pitch angle (deg)" or "heave_mm", says of its quantity and unit.
namespace finwake::detail {

struct MotionUnit {
    std::string_view spellings;  ///< In lower case, between blanks.
    Dimension dimension;
    double in_si;
};

inline constexpr std::array<MotionUnit, 12> motion_units{{
    {"s sec secs second seconds", Dimension::time, 1},
    {"ms msec millisecond milliseconds", Dimension::time, 1e-3},
    {"us \u00B5s \u03BCs microseconds", Dimension::time, 1e-6},
    {"m meter meters metre metres", Dimension::length, 1},
    {"cm", Dimension::length, 1e-2},
    {"mm millimeters millimetres", Dimension::length, 1e-3},
    {"um \u00B5m \u03BCm", Dimension::length, 1e-6},
    {"in inch inches", Dimension::length, 0.0254},
    {"ft feet", Dimension::length, 0.3048},
    {"rad rads radian radians", Dimension::angle, 1},
    {"mrad", Dimension::angle, 1e-3},
    {"deg degs degree degrees \u00B0 \u00BA \u02DA", Dimension::angle, pi / 180},
}};

inline std::string_view usual_units(Dimension dimension) {
    if (dimension == Dimension::time) return "s, ms or us";
    return dimension == Dimension::length ? "m, cm, mm, um, in or ft" : "rad, mrad or deg";
}

inline bool is_one_of(std::string_view word, std::string_view words) {
    while (!words.empty()) {
        if (take_word(words) == word) return true;
    }
    return false;
}

/// In lower case. Punctuation parts them, and so does a degree sign or a capital after a small letter.
inline std::vector<std::string> header_words(std::string_view header) {
    std::string spaced;
    for (std::size_t i = 0; i < header.size(); ++i) {
        const char c = header[i];
        const bool is_hump = i > 1 && c >= 'A' && c <= 'Z' && header[i - 1] >= 'a' && header[i - 1] <= 'z';
        if (is_hump || header.substr(i).starts_with("\u00B0")) spaced += ' ';
        spaced += std::string_view("()[]{}<>_-/,.:;#%!'\"").find(c) == std::string_view::npos ? c : ' ';
    }
    std::vector<std::string> words;
    for (std::string_view rest = trim(spaced); !rest.empty();) words.push_back(lower_case(take_word(rest)));
    return words;
}

struct MotionHeader {
    const MotionQuantity* quantity = nullptr;  ///< The first it names.
    const MotionUnit* unit = nullptr;          ///< The first it names.
    bool is_plain = true;                      ///< It says nothing besides these two.
    bool is_unrelated = false;                 ///< It is evidently no time, displacement or angle.

    [[nodiscard]] bool has_fitting_unit() const {
        return quantity != nullptr && unit != nullptr && unit->dimension == quantity->dimension;
    }
};

inline const MotionQuantity* quantity_called(std::string_view word) {
    constexpr std::array<std::string_view, motion_quantities.size()> aliases{"t timestamp", "x", "y", "z", "", "", ""};
    for (std::size_t i = 0; i < aliases.size(); ++i) {
        if (word == motion_quantities[i].name || is_one_of(word, aliases[i])) return &motion_quantities[i];
    }
    return nullptr;
}

inline const MotionUnit* unit_called(std::string_view word) {
    for (const MotionUnit& unit : motion_units) {
        if (is_one_of(word, unit.spellings)) return &unit;
    }
    return nullptr;
}

inline MotionHeader parse_motion_header(std::string_view text) {
    constexpr std::size_t longest = 200;
    constexpr std::string_view fillers = "angle position pos displacement elapsed";
    constexpr std::string_view other_things =
        "n nm kn w pa hz force moment torque velocity rate speed acceleration frame index id sample row note comment";
    const std::vector<std::string> words = header_words(text.substr(0, longest));
    MotionHeader header;
    bool is_rate = false;
    bool names_other_thing = false;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        if (is_one_of(word, fillers) || (word == "in" && i + 1 < words.size())) continue;
        const MotionQuantity* const quantity = quantity_called(word);
        const MotionUnit* const unit = unit_called(word);
        if (quantity != nullptr && (header.quantity == nullptr || header.quantity == quantity)) {
            header.quantity = quantity;
        } else if (unit != nullptr && (header.unit == nullptr || header.unit == unit)) {
            header.unit = unit;
        } else {
            header.is_plain = false;
            is_rate = is_rate || (header.unit != nullptr && header.unit->dimension != Dimension::time &&
                                  is_one_of(word, "s sec s2 s^2 s\u00B2"));
            names_other_thing = names_other_thing || is_one_of(word, other_things);
        }
    }
    header.is_unrelated = is_rate || (names_other_thing && !header.has_fitting_unit());
    return header;
}

}  // namespace finwake::detail
