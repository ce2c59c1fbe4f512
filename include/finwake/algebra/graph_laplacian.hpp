#pragma once

#include <algorithm>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// Solves with the Laplacian of a mesh's graph, by Cholesky factors in reverse breadth-first order (Cuthill and McKee),
/// which keeps each row short. Eigen's sparse solvers would add seconds to every user's build.
class GraphLaplacian {
public:
    struct Link {
        std::size_t first, second;
        double weight;
    };

    FINWAKE_COLD FINWAKE_NOINLINE GraphLaplacian(std::size_t size, std::span<const Link> links)
        : places_(size, no_index), rows_(size) {
        number(links);
        for (std::size_t i = 0; i < size; ++i) rows_[i].first = i;
        for (const Link& link : links) {
            const auto [low, high] = std::minmax(places_[link.first], places_[link.second]);
            rows_[high].first = std::min(rows_[high].first, low);
        }
        std::size_t entries = 0;
        for (std::size_t i = 0; i < size; ++i) {
            rows_[i].offset = entries - rows_[i].first;
            entries += i + 1 - rows_[i].first;
        }
        factor_.resize(entries);
        for (const Link& link : links) {
            const auto [low, high] = std::minmax(places_[link.first], places_[link.second]);
            factor_[rows_[high].offset + low] -= link.weight;
            // A small shift fixes the constant of every piece of the graph.
            for (const std::size_t i : {low, high}) factor_[rows_[i].offset + i] += (1 + 1e-12) * link.weight;
        }
        factorise();
    }

    FINWAKE_NOINLINE void solve(std::span<double> values, std::vector<double>& x) const {
        x.resize(values.size());
        for (std::size_t i = 0; i < x.size(); ++i) x[places_[i]] = values[i];
        const auto beside = [&](std::size_t i) { return std::span(x).subspan(rows_[i].first, i - rows_[i].first); };
        for (std::size_t i = 0; i < x.size(); ++i)
            x[i] = (x[i] - dot(part(i, rows_[i].first, i), beside(i))) / diagonal(i);
        for (std::size_t i = x.size(); i-- > 0;) {
            x[i] /= diagonal(i);
            add_scaled(beside(i), -x[i], part(i, rows_[i].first, i));
        }
        for (std::size_t i = 0; i < x.size(); ++i) values[i] = x[places_[i]];
    }

private:
    struct Row {
        std::size_t first = 0;   // the column of its first entry
        std::size_t offset = 0;  // plus a column, the entry's index
    };

    [[nodiscard]] std::span<const double> part(std::size_t row, std::size_t begin, std::size_t end) const {
        return {&factor_[rows_[row].offset + begin], end - begin};
    }

    [[nodiscard]] double diagonal(std::size_t row) const { return factor_[rows_[row].offset + row]; }

    FINWAKE_COLD void number(std::span<const Link> links) {
        const std::size_t size = places_.size();
        std::vector<std::vector<std::size_t>> neighbours(size);
        for (const Link& link : links) {
            neighbours[link.first].push_back(link.second);
            neighbours[link.second].push_back(link.first);
        }
        std::vector<std::size_t> order;
        const auto visit = [&](std::size_t i) {
            if (places_[i] != no_index) return;
            order.push_back(i);
            places_[i] = size - order.size();
        };
        for (std::size_t next = 0, seed = 0; next < size; ++next) {
            while (order.size() == next) visit(seed++);
            for (const std::size_t other : neighbours[order[next]]) visit(other);
        }
    }

    FINWAKE_NOINLINE void factorise() {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            for (std::size_t j = rows_[i].first; j <= i; ++j) {
                const std::size_t begin = std::max(rows_[i].first, rows_[j].first);
                double& entry = factor_[rows_[i].offset + j];
                const double rest = entry - dot(part(i, begin, j), part(j, begin, j));
                entry = j < i ? rest / diagonal(j) : std::sqrt(std::max(rest, 1e-12 * entry));
            }
        }
    }

    std::vector<std::size_t> places_;
    std::vector<Row> rows_;
    std::vector<double> factor_;
};

}  // namespace finwake::detail
