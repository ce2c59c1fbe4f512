#pragma once

#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>

#include "finwake/study/sweep_dealer.hpp"

// The bytes that the ranks of one program send each other, in the machine's own byte order.
namespace finwake::detail {

template <class Number>
void pack_number(std::string& bytes, Number number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

template <class Number>
Number unpack_number(std::string_view& bytes) {
    Number number{};
    std::memcpy(&number, bytes.data(), sizeof number);
    bytes.remove_prefix(sizeof number);
    return number;
}

inline void pack_text(std::string& bytes, std::string_view text) {
    pack_number<std::size_t>(bytes, text.size());
    bytes += text;
}

inline std::string unpack_text(std::string_view& bytes) {
    const auto size = unpack_number<std::size_t>(bytes);
    std::string text(bytes.substr(0, size));
    bytes.remove_prefix(size);
    return text;
}

inline void pack_outcome(std::string& bytes, const CaseResults& results, std::string_view error) {
    pack_text(bytes, error);
    pack_number<std::size_t>(bytes, results.size());
    for (const auto& [name, value] : results) {
        pack_text(bytes, name);
        pack_number(bytes, value);
    }
}

inline CaseOutcome unpack_outcome(std::string_view& bytes) {
    CaseOutcome outcome{.error = unpack_text(bytes)};
    for (auto count = unpack_number<std::size_t>(bytes); count > 0; --count) {
        const std::string name = unpack_text(bytes);
        outcome.results[name] = unpack_number<double>(bytes);
    }
    return outcome;
}

}  // namespace finwake::detail
