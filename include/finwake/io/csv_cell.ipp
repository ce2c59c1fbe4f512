#pragma once

#include <array>
#include <charconv>

#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text/text_file.hpp"

namespace finwake {

FINWAKE_INLINE double Cell::number() const {
    if (!number_) detail::fail(detail::excerpt(text_), " is a text; a number is needed");
    return *number_;
}

FINWAKE_INLINE std::string Cell::text() const {
    if (!number_) return text_;
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), *number_).ptr};
}

}  // namespace finwake
