#pragma once

#include <optional>
#include <set>

#include "finwake/io/mesh/scanner.hpp"

namespace finwake::detail {

/// What a Gmsh file tells of its partitions: which faces are only interfaces between them, and whether it is one piece
/// of a mesh that was split into a file for each.
class GmshPartitions {
public:
    using Tag = std::int64_t;

    /// Reads the section $PartitionedEntities of version 4.1, whose counts take `count_size` bytes.
    void read_entities(MeshScanner& in, std::size_t count_size) {
        const auto count = [&](std::string_view what) {
            return count_size == 8 ? in.count<std::uint64_t>(what) : in.count<std::uint32_t>(what);
        };
        const auto skip_list = [&](std::string_view what) { in.skip(count(what), sizeof(std::int32_t), what); };
        in.start_data();
        declared_ = count("the number of partitions");
        for (std::size_t ghosts = count("the number of ghost entities"); ghosts > 0; --ghosts) {
            in.skip(2, sizeof(std::int32_t), "a ghost entity");
        }
        std::array<std::size_t, 4> entities{};
        for (std::size_t& number : entities) number = count("the number of entities");
        bool has_neighbours = false;
        for (std::size_t dimension = 0; dimension < entities.size(); ++dimension) {
            for (std::size_t i = 0; i < entities[dimension]; ++i) {
                const Tag tag = in.integer<std::int32_t>("an entity's tag");
                const Tag parent_dimension = in.integer<std::int32_t>("the dimension of an entity's parent");
                in.skip(1, sizeof(std::int32_t), "the tag of an entity's parent");
                if (dimension == 2 && parent_dimension == 3) interfaces_.insert(tag);
                const std::size_t owners = count("the number of an entity's partitions");
                if (owners == 1) {
                    present_.insert(in.integer<std::int32_t>("an entity's partition"));
                } else {
                    in.skip(owners, sizeof(std::int32_t), "an entity's partitions");
                }
                has_neighbours = has_neighbours || owners > 1;
                in.skip(dimension == 0 ? 3 : 6, sizeof(double), "an entity's place");
                skip_list("an entity's physical tags");
                if (dimension > 0) skip_list("an entity's boundary");
            }
        }
        if (has_neighbours && present_.size() == 1) in.fail(doubt());
    }

    [[nodiscard]] bool is_interface(Tag surface) const { return interfaces_.contains(surface); }

    /// Version 2 names a partition with each element, but for the faces of the interfaces.
    void note_partition(Tag partition) { present_.insert(partition); }

    void note_node(Tag partition, std::size_t node) {
        if (node >= owners_.size()) owners_.resize(node + 1);
        Owner& owner = owners_[node];
        owner.shared = owner.shared || owner.last.value_or(partition) != partition;
        owner.last = partition;
    }

    [[nodiscard]] bool lies_between_partitions(const Face& face) const {
        return std::ranges::all_of(face,
                                   [&](std::size_t node) { return node < owners_.size() && owners_[node].shared; });
    }

    [[nodiscard]] bool lacks_declared_partitions() const { return declared_ > 1 && present_.size() == 1; }

    /// Why the surface may be incomplete; empty if there is no reason. One partition may well hold a whole body.
    [[nodiscard]] std::string doubt() const {
        if (present_.size() != 1 || declared_ == 1) return {};
        return join("the file holds only partition ", *present_.begin(), declared_ > 0 ? join(" of ", declared_) : "",
                    ", as one piece of a split mesh does; save the mesh as one file, without -part_split "
                    "(Mesh.PartitionSplitMeshFiles = 0)");
    }

private:
    struct Owner {
        std::optional<Tag> last;
        bool shared = false;
    };

    std::size_t declared_ = 0;  // Version 2 does not tell.
    std::set<Tag> present_;
    std::set<Tag> interfaces_;
    std::vector<Owner> owners_;  // of each node
};

}  // namespace finwake::detail
