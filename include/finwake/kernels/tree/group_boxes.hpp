#pragma once

#include <algorithm>
#include <span>

#include "finwake/kernels/tree/source_tree.hpp"

namespace finwake::detail {

/// Where the sheets of each group lie.
class GroupBoxes {
public:
    FINWAKE_NOINLINE void collect(std::span<const SourceTree> sources) {
        entries_.clear();
        for (const SourceTree& source : sources) collect(source, 0);
        std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) { return a.group < b.group; });
        for (std::size_t i = entries_.size(); i-- > 1;) {
            if (entries_[i - 1].group == entries_[i].group) entries_[i - 1].box.extend(entries_[i].box);
        }
    }

    /// Empty for a group that has none.
    [[nodiscard]] Box of(std::size_t group) const {
        const Entry* found = std::partition_point(entries_.begin(), entries_.end(),
                                                  [&](const Entry& each) { return each.group < group; });
        return group != no_index && found != entries_.end() && found->group == group ? found->box : Box();
    }

private:
    struct Entry {
        std::size_t group = 0;
        Box box;
    };

    void collect(const SourceTree& source, std::size_t c) {
        if (!source.grouping(c).is_mixed) return entries_.push_back({source.grouping(c).group, source.tree()[c].box});
        collect(source, source.tree()[c].child);
        collect(source, source.tree()[c].child + 1);
    }

    Buffer<Entry> entries_;  // by group, whose first has the whole box
};

}  // namespace finwake::detail
