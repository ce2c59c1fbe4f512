#pragma once

#include <Eigen/Core>
#include <cmath>
#include <type_traits>

#include "finwake/core/config.hpp"

// Eigen instantiates some hundred functions for every new expression, and that was half of a user's build time. Within
// `detail`, these take precedence for small matrices, and give a plain matrix at once.
namespace finwake::detail {

template <class T>
inline constexpr bool is_small_matrix = false;

template <int Rows, int Columns, int Options>
inline constexpr bool is_small_matrix<Eigen::Matrix<double, Rows, Columns, Options, Rows, Columns>> =
    Rows > 0 && Columns > 0;

template <class T>
concept SmallMatrix = is_small_matrix<T>;

template <class T>
concept Number = std::is_arithmetic_v<T>;

/// Where an entry is stored. EIGEN_DEFAULT_TO_ROW_MAJOR changes the order.
template <SmallMatrix M>
constexpr int storage_index(int row, int column) {
    return M::IsRowMajor ? row * M::ColsAtCompileTime + column : column * M::RowsAtCompileTime + row;
}

/// The matrix that stores `entry(0)`, `entry(1)` and so on. A short vector takes no loop, which the optimiser would
/// have to unroll again at every use.
template <SmallMatrix M, class Entry>
FINWAKE_ALWAYS_INLINE M of_entries(const Entry& entry) {
    if constexpr (M::IsVectorAtCompileTime && M::SizeAtCompileTime == 2) {
        return M(entry(0), entry(1));
    } else if constexpr (M::IsVectorAtCompileTime && M::SizeAtCompileTime == 3) {
        return M(entry(0), entry(1), entry(2));
    } else {
        M result;
        for (int i = 0; i < M::SizeAtCompileTime; ++i) result.data()[i] = entry(i);
        return result;
    }
}

template <SmallMatrix M>
FINWAKE_ALWAYS_INLINE M operator+(const M& a, const M& b) {
    return of_entries<M>([&](int i) { return a.data()[i] + b.data()[i]; });
}

template <SmallMatrix M>
FINWAKE_ALWAYS_INLINE M operator-(const M& a, const M& b) {
    return of_entries<M>([&](int i) { return a.data()[i] - b.data()[i]; });
}

template <SmallMatrix M>
FINWAKE_ALWAYS_INLINE M& operator+=(M& a, const M& b) {
    if constexpr (M::SizeAtCompileTime == 3) {
        a.data()[0] += b.data()[0];
        a.data()[1] += b.data()[1];
        a.data()[2] += b.data()[2];
    } else {
        for (int i = 0; i < M::SizeAtCompileTime; ++i) a.data()[i] += b.data()[i];
    }
    return a;
}

template <Number N, SmallMatrix M>
FINWAKE_ALWAYS_INLINE M operator*(const N& factor, const M& a) {
    return of_entries<M>([&](int i) { return static_cast<double>(factor) * a.data()[i]; });
}

template <SmallMatrix M, Number N>
FINWAKE_ALWAYS_INLINE M operator*(const M& a, const N& factor) {
    return factor * a;
}

template <SmallMatrix M, Number N>
FINWAKE_ALWAYS_INLINE M operator/(const M& a, const N& divisor) {
    return of_entries<M>([&](int i) { return a.data()[i] / static_cast<double>(divisor); });
}

template <SmallMatrix M>
FINWAKE_ALWAYS_INLINE M operator-(const M& a) {
    return -1.0 * a;
}

template <SmallMatrix M>
FINWAKE_ALWAYS_INLINE M& operator-=(M& a, const M& b) {
    return a += -b;
}

/// Too long to gain from inlining.
template <SmallMatrix Square, SmallMatrix M>
FINWAKE_NOINLINE M long_product(const Square& a, const M& b) {
    constexpr int size = M::RowsAtCompileTime;
    M product;
    for (int j = 0; j < M::ColsAtCompileTime; ++j) {
        for (int i = 0; i < size; ++i) {
            double sum = 0;
            for (int k = 0; k < size; ++k)
                sum += a.data()[storage_index<Square>(i, k)] * b.data()[storage_index<M>(k, j)];
            product.data()[storage_index<M>(i, j)] = sum;
        }
    }
    return product;
}

/// A square matrix times a matrix or a vector.
template <SmallMatrix Square, SmallMatrix M>
inline M operator*(const Square& a, const M& b) {
    constexpr int size = M::RowsAtCompileTime;
    static_assert(Square::RowsAtCompileTime == size && Square::ColsAtCompileTime == size);
    if constexpr (M::SizeAtCompileTime == 3) {
        return of_entries<M>([&](int i) {
            const auto term = [&](int k) { return a.data()[storage_index<Square>(i, k)] * b.data()[k]; };
            return term(0) + term(1) + term(2);
        });
    } else {
        return long_product(a, b);
    }
}

template <SmallMatrix M>
inline M transposed(const M& a) {
    constexpr int size = M::RowsAtCompileTime;
    static_assert(M::ColsAtCompileTime == size);
    M result;
    for (int i = 0; i < size * size; ++i) result.data()[i] = a.data()[i % size * size + i / size];
    return result;
}

/// Entry by entry.
template <SmallMatrix M>
inline M masked(const M& mask, const M& a) {
    M result;
    for (int i = 0; i < M::SizeAtCompileTime; ++i) result.data()[i] = mask.data()[i] * a.data()[i];
    return result;
}

template <SmallMatrix M>
inline bool is_finite(const M& a) {
    bool finite = true;
    for (int i = 0; i < M::SizeAtCompileTime; ++i) finite = finite && std::isfinite(a.data()[i]);
    return finite;
}

/// a bᵀ
inline Eigen::Matrix3d outer(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
    Eigen::Matrix3d product;
    for (int i = 0; i < 9; ++i)
        product.data()[storage_index<Eigen::Matrix3d>(i % 3, i / 3)] = a.data()[i % 3] * b.data()[i / 3];
    return product;
}

}  // namespace finwake::detail
