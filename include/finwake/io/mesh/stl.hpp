#pragma once

#include "finwake/io/mesh/scanner.hpp"

namespace finwake::detail {

inline constexpr std::size_t stl_title_size = 80;
inline constexpr std::size_t stl_header_size = stl_title_size + 4;
inline constexpr std::size_t stl_facet_size = 50;

/// A binary file's title may start with "solid" too, so the word proves nothing. Its count of facets does: under the
/// limit it has a zero byte, which narrow text never has.
inline bool is_binary_stl(std::string_view bytes) {
    if (bytes.size() < stl_header_size) return false;
    if (bytes.substr(0, stl_header_size).find('\0') == std::string_view::npos) return false;
    const std::size_t facets = TextEncoding{4, false}.unit(bytes, stl_title_size);
    return facets == 0 || bytes.size() == stl_header_size + facets * stl_facet_size ||
           detect_encoding(bytes).width == 1;
}

inline PolygonMesh parse_binary_stl(std::string_view bytes, std::string_view source) {
    MeshScanner in(bytes, source);
    in.use_binary(std::endian::little);
    in.take_bytes(stl_title_size, "the title");
    const std::size_t counted = in.count<std::uint32_t>("the number of triangles");
    const std::size_t facets = in.rest().size() / stl_facet_size;
    // A program that writes to a stream cannot go back to fill in the count.
    if (counted == 0 && in.rest().size() % stl_facet_size != 0) {
        in.fail("the header counts no triangles, and the file ends within triangle ", facets + 1,
                "; it is cut short, or is not STL");
    }
    if (counted != 0 && counted != facets) {
        in.fail("the header counts ", counted, " triangles, but the file holds ", facets,
                facets < counted ? "; it is cut short, or is not STL" : "");
    }
    PolygonMesh mesh;
    for (std::size_t i = 0; i < facets; ++i) {
        in.skip(3, sizeof(float), "a normal");
        for (int corner = 0; corner < 3; ++corner) in.add_node(mesh, in.point({.size = sizeof(float)}));
        in.skip(1, sizeof(std::uint16_t), "an attribute");
        in.add_face(mesh, {3 * i, 3 * i + 1, 3 * i + 2});
    }
    return mesh;
}

inline void parse_stl_facet(MeshScanner& in, PolygonMesh& mesh) {
    if (in.accept("normal")) in.skip(3, 0, "a normal");  // Often zero or NaN; the import finds the outside itself.
    in.expect("outer");
    in.expect("loop");
    Face face;
    while (in.accept("vertex")) {
        in.add_corner(face, mesh.nodes.size());
        in.add_node(mesh, in.point());
    }
    in.expect("endloop");
    in.add_face(mesh, std::move(face));
    in.expect("endfacet");
}

/// The facets of an STL file, binary or text. A text file may hold several solids.
inline PolygonMesh parse_stl(std::string_view bytes, std::string_view source) {
    refuse_known_binary(bytes, source);
    if (is_binary_stl(bytes)) return parse_binary_stl(bytes, source);
    const std::string text = decode_text(bytes, source);
    MeshScanner in(text, source);
    PolygonMesh mesh;
    in.expect("solid");
    do {
        in.line();
        while (in.accept("facet")) parse_stl_facet(in, mesh);
        if (!in.accept("endsolid")) in.refuse(in.word(), R"("facet" or "endsolid")");
        in.line();
    } while (in.accept("solid"));
    if (const std::string_view extra = in.word(); !extra.empty()) in.refuse(extra, "\"solid\" or the end of the file");
    return mesh;
}

}  // namespace finwake::detail
