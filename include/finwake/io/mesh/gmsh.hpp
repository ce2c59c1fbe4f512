#pragma once

#include <map>

#include "finwake/io/mesh/gmsh_partitions.hpp"

namespace finwake::detail {

/// Reads the MSH formats 2 and 4.1, as the Gmsh manual's chapter "Gmsh file formats" lays them out.
class GmshParser {
public:
    GmshParser(std::string_view bytes, std::string_view source) : in_(bytes, source) {}

    MeshFile parse() && {
        read_format();
        for (std::string_view section = in_.word(); !section.empty(); section = in_.word()) {
            constexpr std::size_t longest_name = 64;
            if (!section.starts_with('$') || section.size() > longest_name) in_.refuse(section, "a section's $Name");
            const std::string name = lower_case(section.substr(1));
            if (name == "nodes" || name == "parametricnodes") {
                in_blocks_ ? read_node_blocks() : read_node_list(name != "nodes");
            } else if (name == "elements") {
                in_blocks_ ? read_element_blocks() : read_element_list();
            } else if (name == "partitionedentities" && in_blocks_) {
                partitions_.read_entities(in_, data_size_);
            } else {
                const std::string end = join("$End", section.substr(1));
                in_.take_bytes(in_.rest().find(end), end);
            }
            in_.expect("$end" + name);
        }
        drop_interface_faces();
        const std::string doubt = partitions_.doubt();
        if (mesh_.faces.empty()) {
            in_.fail("there are no triangles or quadrangles; mesh in 2D, and put the surfaces in a physical group",
                     doubt.empty() ? "" : "; ", doubt);
        }
        return {std::move(mesh_), doubt, partitions_.lacks_declared_partitions()};
    }

private:
    using Tag = GmshPartitions::Tag;

    struct ElementType {
        std::size_t nodes;
        std::size_t corners;  // They come first. Zero for a point, a line or a volume.
    };

    void read_format() {
        while (in_.accept("$comments")) {
            in_.take_bytes(in_.rest().find("$EndComments"), "$EndComments");
            in_.word();
        }
        if (!in_.accept("$meshformat")) in_.refuse(in_.word(), "$MeshFormat, which starts a Gmsh file");
        const double version = in_.text_number("the format's version");
        in_blocks_ = version == 4.1;
        if (!in_blocks_ && !(version >= 2 && version < 3)) {
            in_.fail("the format's version is ", version, "; save the mesh as version 2.2 or 4.1");
        }
        const bool binary = in_.text_count("the file type") != 0;
        data_size_ = in_.text_count("the data size");
        if (binary) {
            if (data_size_ != 8 && !(in_blocks_ && data_size_ == 4)) {
                in_.fail("the data size is ", data_size_, "; it must be 8");
            }
            in_.line();
            in_.use_binary(in_.rest().starts_with('\1') ? std::endian::little : std::endian::big);
            if (integer("the byte-order mark") != 1) in_.fail("the byte-order mark is not 1");
        }
        in_.expect("$endmeshformat");
    }

    std::size_t integer(std::string_view what) { return in_.count<std::int32_t>(what); }

    /// What version 4.1 holds as a size_t, and version 2 as an int.
    std::size_t size(std::string_view what) {
        return in_blocks_ && data_size_ == 8 ? in_.count<std::uint64_t>(what) : in_.count<std::uint32_t>(what);
    }

    void name_node(std::size_t index) {
        const std::size_t tag = size("a node's tag");
        if (index >= most_mesh_nodes) in_.fail("there are more nodes than the limit of ", most_mesh_nodes);
        if (!index_of_tag_.emplace(tag, index).second) in_.fail("node ", tag, " is defined twice");
    }

    void read_node_list(bool parametric) {
        const std::size_t count = in_.text_count("the number of nodes");
        in_.start_data();
        for (std::size_t i = 0; i < count; ++i) {
            name_node(mesh_.nodes.size());
            in_.add_node(mesh_, in_.point());
            if (!parametric) continue;
            const std::size_t dimension = integer("an entity's dimension");
            in_.skip(1, sizeof(std::int32_t), "an entity's tag");
            in_.skip(dimension % 3, sizeof(double), "a parametric coordinate");
        }
    }

    std::size_t read_block_count() {
        in_.start_data();
        const std::size_t blocks = size("the number of blocks");
        for (int i = 0; i < 3; ++i) size("the total and the range of tags");
        return blocks;
    }

    void read_node_blocks() {
        for (std::size_t blocks = read_block_count(); blocks > 0; --blocks) {
            const std::size_t dimension = integer("an entity's dimension");
            in_.skip(1, sizeof(std::int32_t), "an entity's tag");
            const bool parametric = integer("the parametric flag") != 0;
            const std::size_t count = size("the number of nodes in a block");
            for (std::size_t i = 0; i < count; ++i) name_node(mesh_.nodes.size() + i);
            for (std::size_t i = 0; i < count; ++i) {
                in_.add_node(mesh_, in_.point());
                if (parametric) in_.skip(dimension, sizeof(double), "a parametric coordinate");
            }
        }
    }

    ElementType read_element_type() {
        constexpr std::array<std::size_t, 32> nodes{0, 2,  3,  4,  4, 8,  6,  5,  3,  6,  9, 10, 27, 18, 14, 1,
                                                    8, 20, 15, 13, 9, 10, 12, 15, 15, 21, 4, 5,  6,  20, 35, 56};
        const std::size_t type = integer("an element's type");
        if (type == 2 || type == 9 || (type >= 20 && type <= 25)) return {nodes[type], 3};
        if (type == 3 || type == 10 || type == 16) return {nodes[type], 4};
        if (type >= 36 && type <= 38) return {(type - 32) * (type - 32), 4};
        if (type == 0 || type >= nodes.size()) in_.fail("element type ", type, " is not read; mesh with order 1 or 2");
        return {nodes[type], 0};
    }

    void read_element_nodes(const ElementType& type, const std::optional<Tag>& partition = {}) {
        Face face;
        if (partition) partitions_.note_partition(*partition);
        for (std::size_t i = 0; i < type.nodes; ++i) {
            const std::size_t tag = size("an element's node");
            if (i >= type.corners && !partition) continue;
            const auto found = index_of_tag_.find(tag);
            if (found != index_of_tag_.end()) {
                if (partition) partitions_.note_node(*partition, found->second);
                if (i < type.corners) face.push_back(found->second);
            } else if (i < type.corners) {
                in_.fail("an element names node ", tag, ", which is not defined");
            }
        }
        if (type.corners > 0) in_.add_face(mesh_, std::move(face));
    }

    /// An element's tags are its group, its entity, the number of its partitions, its own, and those it is a ghost in.
    std::optional<Tag> read_partition(std::size_t tags) {
        constexpr std::size_t before_own = 3;
        in_.skip(std::min(tags, before_own), sizeof(std::int32_t), "an element's tags");
        if (tags <= before_own) return std::nullopt;
        const Tag partition = in_.integer<std::int32_t>("an element's partition");
        in_.skip(tags - before_own - 1, sizeof(std::int32_t), "an element's tags");
        return partition;
    }

    void drop_interface_faces() {
        for (const std::size_t face : faces_of_no_partition_) {
            if (partitions_.lies_between_partitions(mesh_.faces[face])) mesh_.faces[face].clear();
        }
        std::erase_if(mesh_.faces, [](const Face& face) { return face.empty(); });
    }

    /// Text gives the type with each element, binary once for a run of them.
    void read_element_list() {
        const std::size_t count = in_.text_count("the number of elements");
        in_.start_data();
        for (std::size_t done = 0; done < count;) {
            if (!in_.is_binary()) size("an element's tag");
            const ElementType type = read_element_type();
            const std::size_t run = in_.is_binary() ? integer("the number of elements in a run") : 1;
            const std::size_t tags = integer("the number of tags");
            for (std::size_t i = 0; i < run; ++i, ++done) {
                if (in_.is_binary()) in_.skip(1, sizeof(std::int32_t), "an element's tag");
                const std::optional<Tag> partition = read_partition(tags);
                read_element_nodes(type, partition);
                if (type.corners > 0 && !partition) faces_of_no_partition_.push_back(mesh_.faces.size() - 1);
            }
        }
    }

    void read_element_blocks() {
        for (std::size_t blocks = read_block_count(); blocks > 0; --blocks) {
            in_.skip(1, sizeof(std::int32_t), "an entity's dimension");
            const bool is_interface = partitions_.is_interface(in_.integer<std::int32_t>("an entity's tag"));
            ElementType type = read_element_type();
            if (is_interface) type.corners = 0;
            for (std::size_t count = size("the number of elements in a block"); count > 0; --count) {
                size("an element's tag");
                read_element_nodes(type);
            }
        }
    }

    MeshScanner in_;
    bool in_blocks_ = false;  // version 4.1
    std::size_t data_size_ = 0;
    std::map<std::size_t, std::size_t> index_of_tag_;
    GmshPartitions partitions_;
    std::vector<std::size_t> faces_of_no_partition_;  // in version 2
    PolygonMesh mesh_;
};

/// The triangles and quadrangles of a Gmsh file, text or binary. Those of higher order give their corners, and the
/// interfaces between partitions are left out.
inline MeshFile parse_gmsh_file(std::string_view bytes, std::string_view source) {
    MeshScanner header(bytes, source);
    if (header.accept("$meshformat") && !header.word().empty() && header.word() == "1") {
        return GmshParser(bytes, source).parse();
    }
    return GmshParser(decode_text(bytes, source), source).parse();
}

inline PolygonMesh parse_gmsh(std::string_view bytes, std::string_view source) {
    return parse_gmsh_file(bytes, source).polygons;
}

}  // namespace finwake::detail
