#include "finwake/algebra/contraction.hpp"
#include "finwake/algebra/graph_laplacian.hpp"
#include "finwake/algebra/miss_trend.hpp"
#include "finwake/kernels/direct/dense_inverse.hpp"
#include "support/checks.hpp"

namespace test_flow_algebra {

using namespace finwake;
using namespace finwake::test;

/// A matrix that needs pivots.
double entry_of(std::size_t size, std::size_t i, std::size_t j) {
    if ((i + 1) % size == j) return 30.0;
    return i == j ? 0 : std::sin(detail::real(7 * i * i + 3 * j * j + i * j));
}

TEST_CASE("the inverse undoes its matrix, at any size and with a zero diagonal") {
    for (const std::size_t size : {1U, 2U, 13U, 33U, 150U, 336U, 337U, 701U}) {
        const auto entry = [&](std::size_t i, std::size_t j) { return entry_of(size, i, j); };
        detail::DenseInverse inverse;
        inverse.invert(size, entry);
        std::vector<float> columns(size * size);
        for (std::size_t k = 0; k < columns.size(); ++k) columns[k] = static_cast<float>(entry(k % size, k / size));
        inverse.apply(columns);
        float worst = 0;
        for (std::size_t k = 0; k < columns.size(); ++k)
            worst = std::max(worst, std::abs(columns[k] - (k % size == k / size ? 1.0F : 0.0F)));
        CHECK(worst < (size <= 336 ? 1e-5 : 1e-3));  // Several blocks are kept in 16 bits.
    }
}

TEST_CASE("rows of the inverse times the matrix are rows of the identity") {
    for (const std::size_t size : {20U, 336U, 337U, 701U}) {
        detail::DenseInverse inverse;
        inverse.invert(size, [&](std::size_t i, std::size_t j) { return entry_of(size, i, j); });
        std::vector<std::size_t> wanted(19);
        for (std::size_t n = 0; n < wanted.size(); ++n) wanted[n] = size - 1 - n * (size - 1) / (wanted.size() - 1);
        detail::Buffer<detail::Lanes<float>> rows;
        inverse.find_rows(wanted, rows);
        const std::size_t length = rows.size() / 2;
        double worst = 0;
        for (std::size_t n = 0; n < wanted.size(); ++n) {
            for (std::size_t j = 0; j < size; ++j) {
                double sum = j == wanted[n] ? -1 : 0;
                for (std::size_t i = 0; i < size; ++i) sum += rows[n / 16 * length + i][n % 16] * entry_of(size, i, j);
                worst = std::max(worst, std::abs(sum));
            }
        }
        CHECK(worst < (size <= 336 ? 1e-5 : 1e-3));
    }
}

TEST_CASE("a contraction is trusted only after several measurements, and not for long") {
    detail::Contraction contraction;
    contraction.record(1e-3);
    CHECK(!contraction.vouches_for(2));
    for (int n = 0; n < 10; ++n) contraction.record(1e-3);
    CHECK(contraction.vouches_for(40));
    CHECK(!contraction.vouches_for(100));
    detail::Contraction unchecked = contraction;
    for (int n = 0; n < 30; ++n) unchecked.record(0);
    CHECK(!unchecked.vouches_for(3));
    contraction.record(0.3);
    CHECK(!contraction.vouches_for(2));
}

TEST_CASE("a singular matrix of several blocks gives an inverse that is not finite") {
    detail::DenseInverse inverse;
    inverse.invert(400, [](std::size_t i, std::size_t j) { return i == j && i != 350 ? 1.0 : 0.0; });
    std::vector<float> values(400, 1);
    inverse.apply(values);
    CHECK(!std::isfinite(values[350]));
}

TEST_CASE("the trend of misses foresees a wave, and does not magnify noise") {
    const auto left_of_miss = [](const auto& miss_at) {
        detail::MissTrend trend;
        std::vector<double> guess(500);
        std::vector<double> miss;
        for (std::size_t step = 0; step < 4; ++step) {
            miss.resize(guess.size());
            for (std::size_t i = 0; i < miss.size(); ++i) miss[i] = miss_at(detail::real(step), detail::real(i));
            if (step < 3) trend.record(miss);
        }
        trend.amend(guess);
        detail::add_scaled(guess, -1, miss);
        return detail::norm(guess) / detail::norm(miss);
    };
    CHECK(left_of_miss([](double step, double i) { return std::sin(0.1 * step - 0.3 * i); }) < 1e-3);
    CHECK(left_of_miss([](double step, double i) { return std::sin(1e3 * std::sqrt(step + 2) * i * i); }) < 1.05);
}

TEST_CASE("the graph's Laplacian recovers values from their differences, on each piece") {
    std::vector<detail::GraphLaplacian::Link> links;
    for (std::size_t i = 0; i < 60; ++i) {
        for (const std::size_t stride : {2U, 14U}) links.push_back({i, (i + stride) % 60, 1 + detail::real(i % 5)});
    }
    const auto exact = [](std::size_t i) { return std::cos(detail::real(i)); };
    std::vector<double> values(60);
    for (const auto& [first, second, weight] : links) {
        values[first] += weight * (exact(first) - exact(second));
        values[second] -= weight * (exact(first) - exact(second));
    }
    std::vector<double> scratch;
    detail::GraphLaplacian(60, links).solve(values, scratch);
    for (std::size_t i = 2; i < 60; ++i) CHECK(std::abs(values[i] - values[i % 2] - exact(i) + exact(i % 2)) < 1e-9);
}

}  // namespace test_flow_algebra
