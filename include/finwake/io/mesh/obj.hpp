#pragma once

#include "finwake/io/mesh/scanner.hpp"

namespace finwake::detail {

/// The statement that starts on this line, without comments, and joined to the next line after a backslash.
inline std::string obj_statement(TextLines& lines) {
    std::string statement;
    do {
        statement += trim(lines.line().substr(0, lines.line().find('#')));
        if (!statement.ends_with('\\')) break;
        statement.back() = ' ';
    } while (lines.next());
    return statement;
}

/// Corners are v, v/vt, v//vn or v/vt/vn. A negative v counts back from the last vertex so far.
inline Face parse_obj_face(MeshScanner& in, std::size_t vertices) {
    Face face;
    for (std::string_view corner = in.word(); !corner.empty(); corner = in.word()) {
        const long long index = parse_integer(corner.substr(0, corner.find('/'))).value_or(0);
        if (index == 0) in.refuse(corner, "a vertex number, which counts from 1");
        const long long from_zero = index > 0 ? index - 1 : static_cast<long long>(vertices) + index;
        if (from_zero < 0) in.fail("a face names vertex ", index, ", but only ", vertices, " come before it");
        in.add_corner(face, static_cast<std::size_t>(from_zero));
    }
    return face;
}

/// The polygons of a Wavefront OBJ file. Groups, materials, normals, points and lines are passed over.
inline PolygonMesh parse_obj(std::string_view bytes, std::string_view source) {
    const std::string text = decode_text(bytes, source);
    PolygonMesh mesh;
    std::size_t vertices_needed = 0;
    std::size_t line_of_need = 0;
    for (TextLines lines(text, source); lines.next();) {
        const std::size_t line = lines.number();
        const std::string statement = obj_statement(lines);
        MeshScanner in(statement, source, line);
        const std::string keyword = lower_case(in.word());
        if (keyword == "v") {
            in.add_node(mesh, in.point());  // A weight or a colour may follow.
        } else if (keyword == "f" || keyword == "fo") {
            in.add_face(mesh, parse_obj_face(in, mesh.nodes.size()));
            if (const std::size_t needed = std::ranges::max(mesh.faces.back()) + 1; needed > vertices_needed) {
                vertices_needed = needed;
                line_of_need = line;
            }
        } else if (keyword == "surf") {
            in.fail("free-form surfaces are not read; export the body as polygons");
        } else if (keyword.find_first_not_of("abcdefghijklmnopqrstuvwxyz_2") != std::string::npos) {
            in.refuse(keyword, R"(an OBJ statement such as "v" or "f")");
        }
    }
    if (vertices_needed > mesh.nodes.size()) {
        fail_at_line(source, line_of_need, "a face names vertex ", vertices_needed, " of only ", mesh.nodes.size());
    }
    return mesh;
}

}  // namespace finwake::detail
