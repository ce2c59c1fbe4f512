#pragma once

#include <algorithm>
#include <span>
#include <tuple>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/tree/target_tree.hpp"

namespace finwake::detail {

/// Sums the fields of sheets at sets of points. All points share a tree, and so do all elements that act alike; a small
/// one is a single leaf, which is the direct sum. The work is divided in the same way for any number of threads.
class TreeSum {
public:
    void clear() {
        given_.clear();
        receivers_.clear();
    }

    void add(const Elements& elements) {
        const bool has_strengths = !elements.panels.doublet.empty() || !elements.panels.source.empty();
        if (!elements.segments.empty() || has_strengths) given_.push_back(elements);
    }

    void add(const Receivers& receivers) {
        if (!receivers.points.empty()) receivers_.push_back(receivers);
    }

    /// Adds the field of all elements and their mirrors to all receivers.
    FINWAKE_NOINLINE void evaluate(std::span<const Mirror> mirrors, double tolerance) {
        if (given_.empty() || receivers_.empty()) return;
        const TreeAccuracy accuracy(tolerance);
        gather_alike();
        const std::span<SourceTree> sources = sources_.span();
        parallel_for(sources.size() + 1, [&](std::size_t i) {
            if (i == 0) return targets_.sort(receivers_.span(), mirrors);
            sources[i - 1].sort(elements_.span().subspan(firsts_[i - 1], firsts_[i] - firsts_[i - 1]), accuracy);
        });
        targets_.pair_with(sources, accuracy);
        Box scene;
        for (const Mirror& mirror : mirrors) scene.extend(image_of(targets_.tree()[0].box, mirror));
        double core = 0;
        for (const SourceTree& source : sources) {
            scene.extend(source.tree()[0].box);
            core = std::max(core, source.elements().action().core);
        }
        const double scale = scene_scale(scene, core);
        parallel_for(sources.size(), [&](std::size_t s) { sources[s].prepare(accuracy, scale); });
        targets_.sum(sources, accuracy, scale);
    }

private:
    void gather_alike() {
        const auto kind = [&](std::size_t i) { return std::pair(given_[i].action.law, given_[i].action.core); };
        order_.resize(given_.size());
        for (std::size_t i = 0; i < order_.size(); ++i) order_[i] = i;
        std::sort(order_.begin(), order_.end(),
                  [&](std::size_t a, std::size_t b) { return kind(a) != kind(b) ? kind(a) < kind(b) : a < b; });
        elements_.clear();
        firsts_.clear();
        for (std::size_t i = 0; i < order_.size(); ++i) {
            if (i == 0 || kind(order_[i]) != kind(order_[i - 1])) firsts_.push_back(i);
            elements_.push_back(given_[order_[i]]);
        }
        sources_.resize(firsts_.size());
        firsts_.push_back(order_.size());
    }

    Buffer<Elements> given_;
    Buffer<std::size_t> order_;
    Buffer<Elements> elements_;   // tree by tree
    Buffer<std::size_t> firsts_;  // of each tree's, and the end
    Buffer<Receivers> receivers_;
    Buffer<SourceTree> sources_;
    TargetTree targets_;
};

}  // namespace finwake::detail
