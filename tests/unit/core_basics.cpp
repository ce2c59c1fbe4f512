#include <doctest/doctest.h>

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/core/buffer.hpp"
#include "finwake/core/scratch.hpp"

namespace core_basics {

using namespace finwake;

template <class Matrix>
Matrix sample(double seed) {
    Matrix matrix;
    for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
        for (Eigen::Index j = 0; j < matrix.cols(); ++j) matrix(i, j) = seed + static_cast<double>(i * i - 3 * j);
    }
    return matrix;
}

TEST_CASE("a message joins text, numbers and points") {
    const std::string text = "ab";
    CHECK(detail::join("x", text, std::string_view(text).substr(1), std::string_view()) == "xabb");
    CHECK(detail::join(-3, " ", std::numeric_limits<std::uint64_t>::max()) == "-3 18446744073709551615");
    CHECK(detail::join(1.0 / 3, " ", 0.5F, " ", Vec3(1, -2, 1e-9)) == "0.333333 0.5 (1, -2, 1e-09)");
    CHECK_THROWS_WITH_AS(detail::fail("it is ", 2), "it is 2", Error);
}

// Whole numbers, so that both ways are exact.
TEST_CASE("the eager operators agree with Eigen's") {
    const auto a = sample<Mat3>(1);
    const auto b = sample<Mat3>(-4);
    const auto u = sample<Vec3>(2);
    const auto v = sample<Vec3>(7);
    const auto wide = sample<Mat6>(3);
    const auto both = sample<Vec6>(5);
    CHECK(detail::operator*(a, b) == Mat3(a * b));
    CHECK(detail::operator*(a, u) == Vec3(a * u));
    CHECK(detail::operator*(wide, both) == Vec6(wide * both));
    CHECK(detail::operator-(u, v) == Vec3(u - v));
    CHECK(detail::transposed(a) == Mat3(a.transpose()));
    CHECK(detail::outer(u, v) == Mat3(u * v.transpose()));
}

TEST_CASE("an archive stores a matrix column by column") {
    auto matrix = sample<Eigen::Matrix<double, 2, 3>>(1);
    Archive written;
    written(matrix);

    Archive numbers(written.bytes());
    for (Eigen::Index i = 0; i < matrix.size(); ++i) {
        double entry = 0;
        numbers(entry);
        CHECK(entry == matrix(i % 2, i / 2));
    }
    auto read = sample<Eigen::Matrix<double, 2, 3>>(100);
    Archive(written.bytes())(read);
    CHECK(read == matrix);
}

TEST_CASE("a buffer keeps its elements as it grows, and a copy has its own") {
    detail::Buffer<std::vector<int>> buffer;
    for (int i = 0; i < 20; ++i) buffer.push_back({i});
    const auto copy = buffer;
    buffer.reset(30);
    REQUIRE(copy.size() == 20);
    for (std::size_t i = 0; i < copy.size(); ++i) CHECK(copy[i] == std::vector{static_cast<int>(i)});
    CHECK(buffer.size() == 30);
    for (const auto& element : buffer) CHECK(element.empty());
}

TEST_CASE("a workspace is moved, but never copied") {
    detail::Scratch<std::string> first;
    first.get() = "kept";
    auto copy = first;
    CHECK(copy.get().empty());
    first = copy;
    auto moved = std::move(first);
    CHECK(moved.get() == "kept");
}

}  // namespace core_basics
