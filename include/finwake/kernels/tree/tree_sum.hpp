#pragma once

#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/tree/target_tree.hpp"

namespace finwake::detail {

/// Sums the fields of sheets at sets of points. Each sheet and each set has a tree of its own; small ones are a single
/// leaf, which is the direct sum. The work is divided in the same way for any number of threads.
class TreeSum {
public:
    void clear() {
        elements_.clear();
        receivers_.clear();
    }

    void add(const Elements& elements) {
        const bool has_strengths = !elements.panels.doublet.empty() || !elements.panels.source.empty();
        if (!elements.segments.empty() || has_strengths) elements_.push_back(elements);
    }

    void add(const Receivers& receivers) {
        if (!receivers.points.empty()) receivers_.push_back(receivers);
    }

    /// Adds the field of all elements to all receivers.
    FINWAKE_NOINLINE void evaluate(double tolerance) {
        if (elements_.empty() || receivers_.empty()) return;
        const TreeAccuracy accuracy(tolerance);
        sources_.resize(elements_.size());
        targets_.resize(receivers_.size());
        const std::span<SourceTree> sources = sources_.span();
        const std::span<TargetTree> targets = targets_.span();
        parallel_for(sources.size() + targets.size(), [&](std::size_t i, std::size_t) {
            if (i < sources.size()) {
                sources[i].sort(elements_[i], accuracy);
            } else {
                targets[i - sources.size()].sort(receivers_[i - sources.size()], accuracy);
            }
        });
        parallel_for(targets.size(), [&](std::size_t t, std::size_t) { targets[t].pair_with(sources, accuracy); });
        for (const TargetTree& target : targets) target.announce(sources);
        const double scale = scene_scale();
        prepare(sources, accuracy, scale);
        list_tasks(targets, [](const TargetTree& target, std::size_t c) { return target.has_work(c); });
        run_tasks([&](std::size_t t, std::size_t c) { targets[t].sum(c, sources, accuracy, scale); });
        list_tasks(targets, [](const TargetTree& target, std::size_t c) { return target.tree()[c].is_leaf(); });
        run_tasks([&](std::size_t t, std::size_t c) { targets[t].deliver(c); });
    }

private:
    struct Task {
        std::size_t tree = 0;
        std::size_t cluster = 0;
    };

    [[nodiscard]] double scene_scale() const {
        Box scene;
        double core = 0;
        for (std::size_t s = 0; s < elements_.size(); ++s) {
            scene.extend(sources_[s].tree()[0].box);
            core = std::max(core, elements_[s].core);
        }
        for (std::size_t t = 0; t < receivers_.size(); ++t) scene.extend(targets_[t].tree()[0].box);
        const double size = longest_side(scene) + core;
        return size > 0 ? 1 / size : 1;
    }

    // Small branches are shared among the threads; the few clusters above them follow.
    void prepare(std::span<SourceTree> sources, const TreeAccuracy& accuracy, double scale) {
        constexpr std::size_t branch_size = 400;
        parallel_for(sources.size(), [&](std::size_t s, std::size_t) { sources[s].plan(accuracy, scale); });
        list_tasks(sources, [](const SourceTree& source, std::size_t c) {
            const ClusterTree& tree = source.tree();
            return tree[c].size() <= branch_size && (c == 0 || tree[tree[c].parent].size() > branch_size);
        });
        run_tasks([&](std::size_t s, std::size_t c) { sources[s].prepare(c, accuracy); });
        parallel_for(sources.size(), [&](std::size_t s, std::size_t) { sources[s].prepare(0, accuracy); });
    }

    template <class Tree, class Wanted>
    void list_tasks(std::span<Tree> trees, const Wanted& wanted) {
        tasks_.clear();
        for (std::size_t t = 0; t < trees.size(); ++t) {
            for (std::size_t c = 0; c < trees[t].tree().size(); ++c) {
                if (wanted(trees[t], c)) tasks_.push_back({t, c});
            }
        }
    }

    template <class Work>
    void run_tasks(const Work& work) const {
        parallel_for(tasks_.size(), [&](std::size_t i, std::size_t) { work(tasks_[i].tree, tasks_[i].cluster); });
    }

    Buffer<Elements> elements_;
    Buffer<Receivers> receivers_;
    Buffer<SourceTree> sources_;
    Buffer<TargetTree> targets_;
    Buffer<Task> tasks_;
};

}  // namespace finwake::detail
