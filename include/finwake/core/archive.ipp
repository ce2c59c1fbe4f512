#pragma once

#include "finwake/core/archive.hpp"

namespace finwake {

FINWAKE_INLINE unsigned Archive::layout(unsigned version) {
    constexpr std::uint64_t mark = 0x7FF8'F1A7'0000'0000U;  // a NaN
    std::uint64_t word = mark + version;
    exchange_word(word);
    if (word >> 32U != mark >> 32U) {
        next_ -= 8;
        return 1;
    }
    if (word - mark > version)
        detail::fail("the stored state has layout ", word - mark, "; this release reads up to layout ", version);
    return static_cast<unsigned>(word - mark);
}

FINWAKE_INLINE void Archive::exchange_word(std::uint64_t& word) {
    if (!reading_) {
        for (unsigned byte = 0; byte < 8; ++byte) bytes_.push_back(static_cast<char>(word >> (8 * byte)));
        return;
    }
    if (unread() < 8) detail::fail("the stored state ends too early");
    word = 0;
    for (unsigned byte = 0; byte < 8; ++byte)
        word |= std::uint64_t{static_cast<unsigned char>(bytes_[next_++])} << (8 * byte);
}

FINWAKE_INLINE std::size_t Archive::exchange_count(std::uint64_t count, std::size_t width) {
    exchange_word(count);
    if (reading_ && count > unread() / width)
        detail::fail("the stored state counts ", count, " values, more than it holds");
    return count;
}

FINWAKE_INLINE void Archive::exchange(std::string& text) {
    const std::size_t size = exchange_count(text.size(), 1);
    if (reading_) {
        text.assign(bytes_, next_, size);
        next_ += size;
    } else {
        bytes_ += text;
    }
}

}  // namespace finwake
