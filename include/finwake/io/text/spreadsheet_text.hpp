#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "finwake/io/text/text_file.hpp"
#include "finwake/io/text/text_numbers.hpp"

// The texts that a spreadsheet does not leave as they are when it opens a CSV file.
namespace finwake::detail {

/// Whether a word in lower case can be part of a date or a time: a month, whole or cut short, or a half of the day.
inline bool is_calendar_word(std::string_view word) {
    constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
    const auto is_start_of = [&](std::string_view month) { return word.size() >= 3 && month.starts_with(word); };
    return word == "am" || word == "pm" || std::any_of(months.begin(), months.end(), is_start_of);
}

/// The bytes of the digit, separator, sign or currency at the front of `text`; 0 if it starts with something else.
inline std::size_t numeral_sign_length(std::string_view text) {
    if (is_digit(text.front()) || std::string_view(" .,:/+-%()$").find(text.front()) != std::string_view::npos)
        return 1;
    // The euro, the pound, the yen, and the two spaces that do not break, which group digits.
    for (const std::string_view sign : {"\xE2\x82\xAC", "\xC2\xA3", "\xC2\xA5", "\xC2\xA0", "\xE2\x80\xAF"}) {
        if (text.starts_with(sign)) return sign.size();
    }
    return typeset_minus_length(text);
}

/// Whether `text`, in lower case, has the look of a number, a percentage, a fraction, a price, a date or a time. The
/// forms differ between programs and countries, so only its ingredients are judged.
inline bool looks_numeric(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        if (const std::size_t length = numeral_sign_length(text.substr(at))) {
            at += length;
            continue;
        }
        const std::string_view word = text.substr(at, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz", at) - at);
        const bool follows_number = at > 0 && (is_digit(text[at - 1]) || text[at - 1] == '.');
        at += word.size();
        // An exponent, or the letters of 2024-01-02T03:04Z.
        const bool is_mark = follows_number && (at < text.size() ? word == "e" || word == "t" : word == "z");
        if (!is_mark && !is_calendar_word(word)) return false;
    }
    return std::any_of(text.begin(), text.end(), is_digit);
}

/// Whether a spreadsheet would run `text` as a formula, or turn it into a value as it does the section "0012".
/// A leading apostrophe prevents both. Text that starts with one gets another, so that reading can undo it.
inline bool needs_apostrophe(std::string_view text) {
    const std::string bare = lower_case(trim(text));
    if (bare.empty()) return false;
    return std::string_view("=+-@'").find(bare.front()) != std::string_view::npos || parse_plain<double>(bare) ||
           looks_numeric(bare) || bare == "true" || bare == "false";
}

}  // namespace finwake::detail
