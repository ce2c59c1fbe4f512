#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "finwake/core/archive.hpp"

// The container of a checkpoint, as docs/checkpoints.md describes it.
namespace finwake::detail {

inline constexpr std::string_view checkpoint_magic =
    "\x89"
    "FINWAKE";
inline constexpr std::uint64_t checkpoint_version = state_layout;
inline constexpr std::size_t checkpoint_header_size = 24;
inline constexpr std::size_t checkpoint_size_limit = std::size_t{8} << 30U;

using CheckpointSections = std::map<std::string, std::string>;

/// The CRC-32 of zlib and PNG.
inline std::uint32_t crc32(std::string_view bytes) {
    static constexpr auto table = [] {
        std::array<std::uint32_t, 256> remainders{};
        for (std::uint32_t byte = 0; byte < 256; ++byte) {
            std::uint32_t value = byte;
            for (int bit = 0; bit < 8; ++bit) value = (value >> 1U) ^ ((value & 1U) != 0 ? 0xEDB88320U : 0);
            remainders[byte] = value;
        }
        return remainders;
    }();
    std::uint32_t sum = 0xFFFFFFFFU;
    for (const char c : bytes) sum = table[(sum ^ static_cast<unsigned char>(c)) & 0xFFU] ^ (sum >> 8U);
    return ~sum;
}

template <class... Values>
std::string to_bytes(Values... values) {
    Archive stored;
    stored(values...);
    return stored.bytes();
}

inline std::uint64_t word_at(std::string_view bytes, std::size_t place) {
    std::uint64_t word = 0;
    Archive(std::string(bytes.substr(place, 8)))(word);
    return word;
}

/// Puts the header before the sections' bytes, and the checksum after them.
inline std::string sealed_checkpoint(std::string_view contents) {
    const std::size_t size = checkpoint_header_size + contents.size() + 8;
    if (size > checkpoint_size_limit)
        fail("the checkpoint would take ", size, " bytes; the limit is ", checkpoint_size_limit);
    std::string bytes = join(checkpoint_magic, to_bytes(checkpoint_version, size), contents);
    bytes += to_bytes(crc32(bytes));
    return bytes;
}

inline std::string pack_checkpoint(const CheckpointSections& sections) {
    std::string contents;
    for (const auto& [name, bytes] : sections) contents += to_bytes(name, bytes);
    return sealed_checkpoint(contents);
}

inline CheckpointSections unpack_checkpoint(std::string_view bytes) {
    if (!checkpoint_magic.starts_with(bytes.substr(0, checkpoint_magic.size())))
        fail("this is not a finwake checkpoint");
    if (bytes.size() < checkpoint_header_size + 8)
        fail("the checkpoint is truncated: it has only ", bytes.size(), " bytes");
    if (const std::uint64_t version = word_at(bytes, 8); version < 1 || version > checkpoint_version) {
        fail("the checkpoint has format version ", version, "; this release of finwake reads versions 1 to ",
             checkpoint_version);
    }
    const std::uint64_t size = word_at(bytes, 16);
    if (bytes.size() < size) fail("the checkpoint is truncated: it has ", bytes.size(), " of its ", size, " bytes");
    if (bytes.size() > size) fail("the checkpoint is damaged: it has ", bytes.size(), " bytes, and should have ", size);
    if (word_at(bytes, size - 8) != crc32(bytes.substr(0, size - 8)))
        fail("the checkpoint is damaged: its checksum is wrong");

    constexpr std::size_t most_sections = 100;
    CheckpointSections sections;
    Archive stored(std::string(bytes.substr(checkpoint_header_size, size - checkpoint_header_size - 8)));
    while (stored.unread() > 0) {
        std::string name;
        stored(name);
        if (sections.contains(name) || sections.size() == most_sections)
            fail("the checkpoint is damaged: it repeats a section, or has over ", most_sections);
        stored(sections[name]);
    }
    return sections;
}

}  // namespace finwake::detail
