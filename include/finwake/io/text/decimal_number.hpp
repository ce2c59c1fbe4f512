#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

// The reading of a double for standard libraries whose `std::from_chars` takes only integers, such as libc++ 19.
namespace finwake::detail {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Lowers an ASCII letter only, whatever the locale.
constexpr char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Removes `start`, which is in lower case, from the front of `text` if it is there in any case.
constexpr bool take_start(std::string_view& text, std::string_view start) {
    if (text.size() < start.size()) return false;
    for (std::size_t i = 0; i < start.size(); ++i) {
        if (lower_case(text[i]) != start[i]) return false;
    }
    text.remove_prefix(start.size());
    return true;
}

constexpr std::string_view take_digits(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

/// "inf", "infinity", "nan" or "nan(word)".
inline std::optional<double> parse_non_finite(std::string_view word) {
    if (take_start(word, "infinity") || take_start(word, "inf"))
        return word.empty() ? std::optional(std::numeric_limits<double>::infinity()) : std::nullopt;
    if (!take_start(word, "nan")) return std::nullopt;
    if (!word.empty()) {
        if (!word.starts_with('(') || !word.ends_with(')')) return std::nullopt;
        for (const char c : word.substr(1, word.size() - 2)) {
            if (!is_digit(c) && c != '_' && (lower_case(c) < 'a' || lower_case(c) > 'z')) return std::nullopt;
        }
    }
    return std::numeric_limits<double>::quiet_NaN();
}

/// The power of ten that all of `text` stands for: nothing, or such as "e-3".
inline std::optional<long long> parse_exponent(std::string_view text) {
    if (text.empty()) return 0;
    if (!take_start(text, "e")) return std::nullopt;
    const bool is_negative = take_start(text, "-");
    if (!is_negative) take_start(text, "+");
    const std::string_view digits = take_digits(text);
    if (digits.empty() || !text.empty()) return std::nullopt;
    constexpr long long beyond_any_text = 1LL << 56;  // No run of zeros can make up for a larger one.
    long long exponent = 0;
    for (const char digit : digits) exponent = std::min(10 * exponent + (digit - '0'), beyond_any_text);
    return is_negative ? -exponent : exponent;
}

/// Digits, with or without a point and an exponent. Nothing if they overflow, or round to zero without being zero.
inline std::optional<double> parse_magnitude(std::string_view word) {
    std::string digits(take_digits(word));
    const std::string_view fraction = take_start(word, ".") ? take_digits(word) : std::string_view();
    digits += fraction;
    const std::optional<long long> exponent = parse_exponent(word);
    if (digits.empty() || !exponent) return std::nullopt;
    digits.erase(0, digits.find_first_not_of('0'));
    if (digits.empty()) return 0.0;
    const long long scale = *exponent - std::ssize(fraction);
    constexpr long long beyond_any_double = 400;
    if (std::abs(scale + std::ssize(digits)) > beyond_any_double) return std::nullopt;
    // `strtod` rounds correctly, and in a number without a decimal mark the locale has no say.
    digits += 'e';
    digits += std::to_string(scale);
    const double value = std::strtod(digits.c_str(), nullptr);
    return value == 0 || std::isinf(value) ? std::nullopt : std::optional(value);
}

/// What `std::from_chars` gives, if it takes all of `word` without an error.
inline std::optional<double> parse_decimal(std::string_view word) {
    const bool is_negative = take_start(word, "-");
    std::optional<double> value = parse_magnitude(word);
    if (!value) value = parse_non_finite(word);
    return value && is_negative ? -*value : value;
}

}  // namespace finwake::detail
