#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "finwake/core/error.hpp"

namespace finwake::detail {

/// Builds UTF-8 in which every line end is '\n', and what only looks like a space or like ASCII is made so.
class PlainText {
public:
    void add(char32_t code) {
        if (code == U'\r') {
            ++pending_returns_;
            return;
        }
        // A run of returns before a line feed is one line end: converting CR LF twice leaves CR CR LF.
        if (code != U'\n') text_.append(pending_returns_, '\n');
        pending_returns_ = 0;
        if (code < 0x80) {
            text_ += static_cast<char>(code);
        } else if (!is_invisible(code)) {
            encode(simplified(code));
        }
    }

    /// Drops the padding and the end-of-file mark that old systems leave.
    std::string finish() && {
        while (!text_.empty() && (text_.back() == '\0' || text_.back() == '\x1A')) text_.pop_back();
        text_.append(pending_returns_, '\n');
        return std::move(text_);
    }

private:
    static bool is_invisible(char32_t code) {
        return code == 0xFEFF || code == 0x2060 || (code >= 0x200B && code <= 0x200F);
    }

    static char32_t simplified(char32_t code) {
        if (code == 0x85 || code == 0x2028 || code == 0x2029) return U'\n';
        if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000) return U' ';
        if (code >= 0xFF01 && code <= 0xFF5E) return code - 0xFF01 + U'!';  // Full-width forms.
        return code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? U'\uFFFD' : code;
    }

    void encode(char32_t code) {
        const unsigned trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
        const unsigned lead = trailing == 0 ? 0 : 0xFF80U >> trailing;
        text_ += static_cast<char>(lead | (code >> (6 * trailing)));
        for (unsigned i = trailing; i-- > 0;) text_ += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
    }

    std::string text_;
    std::size_t pending_returns_ = 0;
};

inline char32_t byte_at(std::string_view bytes, std::size_t i) { return static_cast<unsigned char>(bytes[i]); }

/// The code point at the front of `bytes` and its length. What is not UTF-8 is taken as Windows-1252.
inline std::pair<char32_t, std::size_t> next_narrow_code(std::string_view bytes) {
    const char32_t lead = byte_at(bytes, 0);
    if (lead < 0x80) return {lead, 1};
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    bool valid = lead >= 0xC2 && lead <= 0xF4 && length <= bytes.size();
    char32_t code = lead & (0x7FU >> length);
    for (std::size_t i = 1; valid && i < length; ++i) {
        valid = (byte_at(bytes, i) & 0xC0) == 0x80;
        code = code << 6 | (byte_at(bytes, i) & 0x3F);
    }
    if (valid && (length == 2 || code >= (length == 3 ? 0x800U : 0x10000U))) return {code, length};
    constexpr std::u16string_view from_0x80 =
        u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
        u"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";
    return {lead < 0xA0 ? char32_t{from_0x80[lead - 0x80]} : lead, 1};
}

/// The layout of a text's code units.
struct TextEncoding {
    std::size_t width = 1;  ///< Bytes.
    bool big_endian = false;

    [[nodiscard]] char32_t unit(std::string_view bytes, std::size_t at) const {
        char32_t code = 0;
        for (std::size_t i = 0; i < width; ++i)
            code = code << 8 | byte_at(bytes, at + (big_endian ? i : width - 1 - i));
        return code;
    }

    /// The code point at the front of `bytes` and its length.
    [[nodiscard]] std::pair<char32_t, std::size_t> next_code(std::string_view bytes) const {
        if (width == 1) return next_narrow_code(bytes);
        const char32_t high = unit(bytes, 0);
        if (width == 2 && high >> 10 == 0x36 && bytes.size() >= 4 && unit(bytes, 2) >> 10 == 0x37) {
            return {0x10000 + ((high & 0x3FF) << 10 | (unit(bytes, 2) & 0x3FF)), 4};
        }
        return {high, width};
    }
};

/// UTF-32 or UTF-16 when the text starts with their byte-order mark, or when it is mostly ASCII in their units.
inline TextEncoding detect_encoding(std::string_view bytes) {
    constexpr std::size_t sample = 1024;
    for (const TextEncoding wide : {TextEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
        const std::size_t units = std::min(bytes.size() / wide.width, sample);
        if (units > 0 && wide.unit(bytes, 0) == 0xFEFF) return wide;
        std::size_t ascii = 0;
        for (std::size_t i = 0; i < units; ++i) {
            const char32_t code = wide.unit(bytes, i * wide.width);
            if (code > 0 && code < 0x80) ++ascii;
        }
        if (2 * ascii > units) return wide;
    }
    return {};
}

/// Refuses the formats that people take for text, with what to do about each.
inline void refuse_known_binary(std::string_view bytes, std::string_view source) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 5> formats{{
        {"PK\x03\x04", "a ZIP archive or a workbook; unpack it, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "an Office document; save the sheet as CSV"},
        {"\x1F\x8B", "compressed with gzip; unpack it"},
        {"%PDF-", "a PDF document; save its data as plain text"},
        {"{\\rtf", "a rich-text document; save it as plain text"},
    }};
    for (const auto& [magic, advice] : formats) {
        if (bytes.starts_with(magic)) fail(source, ": the file is ", advice);
    }
}

/// UTF-8 with '\n' line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or a legacy code page. Code pages agree
/// on numbers, so all are read as Windows-1252. Binary data is an error that names `source`.
inline std::string decode_text(std::string_view bytes, std::string_view source = "input") {
    refuse_known_binary(bytes, source);
    const TextEncoding encoding = detect_encoding(bytes);
    PlainText plain;
    while (bytes.size() >= encoding.width) {
        const auto [code, length] = encoding.next_code(bytes);
        plain.add(code);
        bytes.remove_prefix(length);
    }
    std::string text = std::move(plain).finish();
    const auto zero = std::ranges::find(text, '\0');
    if (zero != text.end()) {
        fail(source, ", line ", std::count(text.begin(), zero, '\n') + 1,
             ": there is a zero byte; the file must be text");
    }
    return text;
}

}  // namespace finwake::detail
