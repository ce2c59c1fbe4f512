#pragma once

#include <optional>

#include "finwake/io/mesh/scanner.hpp"

namespace finwake::detail {

/// One number of a PLY element, or a list of them.
struct PlyProperty {
    std::string name;
    NumberType type;
    std::optional<NumberType> length_type;  // of a list
};

/// A table of a PLY file, such as its vertices.
struct PlyElement {
    std::string name;
    std::size_t count = 0;
    std::vector<PlyProperty> properties{};
};

inline NumberType read_ply_type(MeshScanner& in) {
    using Kind = NumberType::Kind;
    struct Entry {
        std::string_view name;
        std::string_view sized_name;
        NumberType type;
    };
    constexpr std::array<Entry, 10> types{{{"char", "int8", {Kind::integer, 1}},
                                           {"uchar", "uint8", {Kind::natural, 1}},
                                           {"short", "int16", {Kind::integer, 2}},
                                           {"ushort", "uint16", {Kind::natural, 2}},
                                           {"int", "int32", {Kind::integer, 4}},
                                           {"uint", "uint32", {Kind::natural, 4}},
                                           {"int64", "int64", {Kind::integer, 8}},
                                           {"uint64", "uint64", {Kind::natural, 8}},
                                           {"float", "float32", {Kind::real, 4}},
                                           {"double", "float64", {Kind::real, 8}}}};
    for (const Entry& entry : types) {
        if (in.accept(entry.name) || in.accept(entry.sized_name)) return entry.type;
    }
    in.refuse(in.word(), "a type such as float or int");
}

/// The byte order of a binary file; none for text.
inline std::optional<std::endian> read_ply_format(MeshScanner& in) {
    if (!in.accept("ply")) in.refuse(in.word(), "\"ply\", which starts a PLY file");
    while (in.accept("comment") || in.accept("obj_info")) in.line();
    in.expect("format");
    std::optional<std::endian> order;
    if (in.accept("binary_little_endian")) {
        order = std::endian::little;
    } else if (in.accept("binary_big_endian")) {
        order = std::endian::big;
    } else if (!in.accept("ascii")) {
        in.refuse(in.word(), "ascii, binary_little_endian or binary_big_endian");
    }
    in.line();
    return order;
}

/// Reads up to the data, and sets the scanner to the data's format.
inline std::vector<PlyElement> read_ply_header(MeshScanner& in) {
    const std::optional<std::endian> order = read_ply_format(in);
    std::vector<PlyElement> elements;
    while (!in.accept("end_header")) {
        if (in.accept("comment") || in.accept("obj_info")) {
            in.line();
        } else if (in.accept("element")) {
            elements.push_back({lower_case(in.word()), in.text_count("the element's count")});
        } else if (!elements.empty() && in.accept("property")) {
            std::optional<NumberType> length_type;
            if (in.accept("list")) length_type = read_ply_type(in);
            const NumberType type = read_ply_type(in);
            elements.back().properties.push_back({lower_case(in.line()), type, length_type});
        } else {
            in.refuse(in.word(), R"("element", its "property", "comment" or "end_header")");
        }
    }
    if (order) in.use_binary(*order);
    in.start_data();
    return elements;
}

}  // namespace finwake::detail
