#pragma once

#include <Eigen/Core>
#include <cmath>
#include <type_traits>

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

template <SmallMatrix M>
inline M& operator+=(M& a, const M& b) {
    for (int i = 0; i < M::SizeAtCompileTime; ++i) a.data()[i] += b.data()[i];
    return a;
}

template <SmallMatrix M>
inline M& operator-=(M& a, const M& b) {
    for (int i = 0; i < M::SizeAtCompileTime; ++i) a.data()[i] -= b.data()[i];
    return a;
}

template <SmallMatrix M>
inline M operator+(const M& a, const M& b) {
    M sum;
    for (int i = 0; i < M::SizeAtCompileTime; ++i) sum.data()[i] = a.data()[i] + b.data()[i];
    return sum;
}

template <SmallMatrix M>
inline M operator-(const M& a, const M& b) {
    M difference;
    for (int i = 0; i < M::SizeAtCompileTime; ++i) difference.data()[i] = a.data()[i] - b.data()[i];
    return difference;
}

template <Number N, SmallMatrix M>
inline M operator*(const N& factor, const M& a) {
    M product;
    for (int i = 0; i < M::SizeAtCompileTime; ++i) product.data()[i] = static_cast<double>(factor) * a.data()[i];
    return product;
}

template <SmallMatrix M, Number N>
inline M operator*(const M& a, const N& factor) {
    return factor * a;
}

template <SmallMatrix M, Number N>
inline M operator/(const M& a, const N& divisor) {
    M quotient;
    for (int i = 0; i < M::SizeAtCompileTime; ++i) quotient.data()[i] = a.data()[i] / static_cast<double>(divisor);
    return quotient;
}

template <SmallMatrix M>
inline M operator-(const M& a) {
    return -1.0 * a;
}

/// A square matrix times a matrix or a vector.
template <SmallMatrix Square, SmallMatrix M>
inline M operator*(const Square& a, const M& b) {
    constexpr int size = M::RowsAtCompileTime;
    static_assert(Square::RowsAtCompileTime == size && Square::ColsAtCompileTime == size);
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
