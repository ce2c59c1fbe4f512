#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string_view>
#include <system_error>
#include <version>

#include "finwake/io/text/decimal_number.hpp"

namespace finwake::detail {

/// The bytes of the minus sign, or of a dash typeset for one, at the front of UTF-8 `text`; 0 if there is none.
inline std::size_t typeset_minus_length(std::string_view text) {
    for (const std::string_view dash :
         {"\xE2\x88\x92", "\xE2\x80\x90", "\xE2\x80\x91", "\xE2\x80\x92", "\xE2\x80\x93"}) {
        if (text.starts_with(dash)) return dash.size();
    }
    return 0;
}

/// What `std::from_chars` gives, if it takes all of `word` without an error.
template <class Number>
std::optional<Number> from_all_chars(std::string_view word) {
    Number value{};
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
    return value;
}

#ifndef __cpp_lib_to_chars
template <>
inline std::optional<double> from_all_chars<double>(std::string_view word) {
    return parse_decimal(word);
}
#endif

/// The value of `word`, if all of it is what `std::from_chars` takes, with or without a leading +.
template <class Number>
std::optional<Number> parse_plain(std::string_view word) {
    if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
    return word.empty() ? std::nullopt : from_all_chars<Number>(word);
}

/// The whole of `word` as an integer, if it is one and fits.
inline std::optional<long long> parse_integer(std::string_view word) { return parse_plain<long long>(word); }

/// The whole of `word` as a finite number, whatever the locale. It may have a leading +, a typeset minus and Fortran's
/// exponents (1.5D-3). With ',' as `decimal_mark`, a point is not accepted.
inline std::optional<double> parse_number(std::string_view word, char decimal_mark = '.') {
    std::array<char, 128> plain;  // NOLINT(cppcoreguidelines-pro-type-member-init): only `size` of it is read.
    if (word.size() > plain.size()) return std::nullopt;
    std::size_t size = 0;
    for (std::size_t i = 0; i < word.size(); ++i) {
        char c = word[i];
        if (c == decimal_mark) {
            c = '.';
        } else if (c == 'd' || c == 'D') {
            c = 'e';
        } else if (!is_digit(c) && c != '-' && c != '+' && c != 'e' && c != 'E') {
            const std::size_t length = typeset_minus_length(word.substr(i));
            if (length == 0) return std::nullopt;
            c = '-';
            i += length - 1;
        }
        plain[size++] = c;
    }
    return parse_plain<double>({plain.data(), size});
}

}  // namespace finwake::detail
