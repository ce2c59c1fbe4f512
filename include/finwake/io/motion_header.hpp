#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "finwake/core/vector.hpp"
#include "finwake/io/text_file.hpp"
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
    const MotionQuantity* quantity = nullptr;  ///< The one it names, if it names just one.
    const MotionUnit* unit = nullptr;          ///< The last one it names.
    bool is_plain = true;                      ///< It says nothing besides these two.
    bool is_unrelated = false;                 ///< It is evidently no time, displacement or angle.
};

inline const MotionQuantity* quantity_called(std::string_view word) {
    constexpr std::array<std::string_view, motion_quantities.size()> aliases{"t timestamp", "x", "y", "z", "", "", ""};
    for (std::size_t i = 0; i < aliases.size(); ++i) {
        if (word == motion_quantities[i].name || is_one_of(word, aliases[i])) return &motion_quantities[i];
    }
    return nullptr;
}

inline MotionHeader parse_motion_header(std::string_view text) {
    constexpr std::size_t longest = 200;
    const std::vector<std::string> words = header_words(text.substr(0, longest));
    MotionHeader header;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        if (is_one_of(word, "angle position pos displacement elapsed") || (word == "in" && i + 1 < words.size()))
            continue;
        const auto* const unit = std::find_if(motion_units.begin(), motion_units.end(), [&](const MotionUnit& known) {
            return is_one_of(word, known.spellings);
        });
        const MotionQuantity* const quantity = quantity_called(word);
        if (quantity != nullptr && (header.quantity == nullptr || header.quantity == quantity)) {
            header.quantity = quantity;
        } else if (unit != motion_units.end() && header.unit == nullptr) {
            header.unit = unit;
        } else {
            header.is_plain = false;
            // A second unit makes a rate, as in deg/s.
            header.is_unrelated = header.is_unrelated || unit != motion_units.end() ||
                                  is_one_of(word,
                                            "n nm kn v w pa hz force moment torque velocity rate speed acceleration "
                                            "frame index id sample row note notes comment comments");
        }
    }
    return header;
}

}  // namespace finwake::detail
