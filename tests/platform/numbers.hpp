#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <string>

#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text/text_numbers.hpp"
#include "platform/check.hpp"

namespace platform {

inline void check_numbers() {
    using fw::detail::parse_plain;
    using Limits = std::numeric_limits<double>;
    check(parse_plain<double>("-.5E+1") == -5 && parse_plain<double>("+2.") == 2, "every part of a number is read");
    check(parse_plain<double>("9007199254740993") == 0x1p53, "a tie rounds to even");
    check(parse_plain<double>("9007199254740993." + std::string(900, '0') + "1") == 0x1p53 + 2,
          "the last digit breaks a tie");
    check(parse_plain<double>("2.5e-324") == Limits::denorm_min(), "the least number is read");
    check(parse_plain<double>("-Infinity") == -Limits::infinity(), "infinity is read");
    for (const char* word : {"", ".", "1e", " 1", "1,5", "0x10", "--1", "infi", "nan(", "1e309", "2.4e-324"})
        check(!parse_plain<double>(word), fw::detail::join("\"", word, "\" is refused"));
    std::mt19937_64 bits;
    for (int i = 0; i < 2000; ++i) {
        const auto number = std::bit_cast<double>(static_cast<std::uint64_t>(bits()));
        const std::string text = fw::Cell(number).text();
        check(std::isnan(number) || parse_plain<double>(text) == number, text + " reads back exactly");
    }
}

}  // namespace platform
