#pragma once

#include "finwake/io/mesh/scanner.hpp"

// The arrays of a legacy VTK file that hold no geometry. None gives its length in bytes, so each must be walked over.
namespace finwake::detail {

inline NumberType read_vtk_number_type(MeshScanner& in) {
    using Kind = NumberType::Kind;
    const std::string_view word = in.word();
    const std::string name = lower_case(word);
    const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
    const auto ends = [&](std::string_view part) { return name.ends_with(part); };
    const Kind kind = has("float") || has("double")    ? Kind::real
                      : has("unsigned") || has("uint") ? Kind::natural
                                                       : Kind::integer;
    if (ends("double") || ends("long") || ends("64")) return {kind, 8};
    if (ends("float") || ends("int") || ends("32") || ends("idtype")) return {kind, 4};
    if (kind != Kind::real && (ends("short") || ends("16"))) return {kind, 2};
    if (kind != Kind::real && (ends("char") || ends("8"))) return {kind, 1};
    in.refuse(word, "a numeric data type");
}

/// An empty line ends the metadata, but also stands for an unnamed component or an empty string. Names and strings
/// are single words, since their spaces are escaped, and no heading is.
inline bool continues_vtk_metadata(std::string_view line) {
    const std::string first = lower_case(take_word(line));
    if (take_word(line).empty()) return !first.empty() && first != "null_array";
    const std::string third = lower_case(take_word(line));
    return (first == "information" && third.empty()) || (first == "name" && third == "location");
}

/// Passes over the METADATA that may follow an array.
inline void skip_vtk_metadata(MeshScanner& in) {
    if (lower_case(in.coming_line()) != "metadata") return;
    do {
        in.word();
        in.line();
        while (!in.line().empty()) continue;
    } while (continues_vtk_metadata(in.coming_line()));
}

/// The top two bits of a string's first byte say whether its length takes 8, 4, 2 or 1 bytes.
inline void skip_vtk_binary_string(MeshScanner& in) {
    const std::size_t first = in.count<std::uint8_t>("a string's length");
    std::size_t length = first % 64;
    for (std::size_t more = (std::size_t{8} >> (first / 64)) - 1; more > 0; --more) {
        length = 256 * length + in.count<std::uint8_t>("a string's length");
    }
    in.take_bytes(length, "a string");
}

/// VTK 9.1 writes one bit for each tuple, where the format has one for each value. The next heading tells which.
inline void skip_vtk_binary_bits(MeshScanner& in, std::size_t components, std::size_t tuples) {
    constexpr std::size_t shortest_heading = std::string_view("METADATA").size();
    const auto bytes_of = [](std::size_t bits) { return (bits + 7) / 8; };
    const std::string_view after = in.rest().substr(std::min(bytes_of(tuples), in.rest().size()));
    const auto is_text = [](char c) { return c >= ' ' && c <= '~'; };
    const bool ends_early = after.starts_with('\n') && std::ranges::all_of(after.substr(1, shortest_heading), is_text);
    in.take_bytes(bytes_of(ends_early ? tuples : components * tuples), "the values of a field");
}

inline void skip_vtk_array(MeshScanner& in) {
    constexpr std::string_view what = "the values of a field";
    const std::size_t components = in.text_count("the number of components");
    const std::size_t tuples = in.text_count("the number of tuples");
    const std::size_t bits_left = 8 * in.rest().size();
    if (components > 0 && tuples > bits_left / components) in.refuse({}, what);
    const std::size_t values = components * tuples;
    if (in.accept("bit")) {
        in.start_data();
        in.is_binary() ? skip_vtk_binary_bits(in, components, tuples) : in.skip(values, 0, what);
    } else if (const bool strings = in.accept("string") || in.accept("utf8_string"); strings || in.accept("variant")) {
        in.line();
        for (std::size_t i = 0; i < values; ++i) {
            if (in.rest().empty()) in.refuse({}, what);
            if (strings && in.is_binary()) {
                skip_vtk_binary_string(in);
            } else {
                in.line();
            }
        }
    } else {
        const std::size_t size = read_vtk_number_type(in).size;
        in.start_data();
        in.skip(values, size, what);
    }
}

/// Passes over what follows the keyword FIELD.
inline void skip_vtk_field(MeshScanner& in) {
    in.word();
    for (std::size_t arrays = in.text_count("the number of arrays"); arrays > 0; --arrays) {
        if (in.word() == "NULL_ARRAY") continue;
        skip_vtk_array(in);
        skip_vtk_metadata(in);
    }
}

}  // namespace finwake::detail
