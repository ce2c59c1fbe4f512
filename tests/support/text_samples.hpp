#pragma once

#include <array>
#include <charconv>
#include <string>
#include <string_view>

namespace support {

/// A number as a table has it.
inline std::string fixed(double value, int decimals) {
    std::array<char, 64> digits{};
    const auto written = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals);
    return {digits.begin(), written.ptr};
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

inline std::string utf16_bytes(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
        bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
    }
    return bytes;
}

}  // namespace support
