#pragma once

#include <cmath>
#include <span>

#include "finwake/core/simd.hpp"

// Long vectors. Eigen's own reductions make GCC 12 warn falsely with AVX-512, in the user's build too.
namespace finwake::detail {

FINWAKE_NOINLINE inline double dot(std::span<const double> a, std::span<const double> b) {
    using B = Batch<double>;
    B lanes(0.0);
    std::size_t i = 0;
    for (; i + B::size <= a.size(); i += B::size) lanes = mul_add(load(&a[i]), load(&b[i]), lanes);
    std::array<double, B::size> parts{};
    lanes.store_unaligned(parts.data());
    double sum = 0;
    for (const double part : parts) sum += part;
    for (; i < a.size(); ++i) sum += a[i] * b[i];
    return sum;
}

inline double norm(std::span<const double> a) { return std::sqrt(dot(a, a)); }

/// sum += factor × terms
FINWAKE_NOINLINE inline void add_scaled(std::span<double> sum, double factor, std::span<const double> terms) {
    using B = Batch<double>;
    std::size_t i = 0;
    for (; i + B::size <= sum.size(); i += B::size)
        mul_add(B(factor), load(&terms[i]), load(&sum[i])).store_unaligned(&sum[i]);
    for (; i < sum.size(); ++i) sum[i] += factor * terms[i];
}

FINWAKE_NOINLINE inline void scale(std::span<double> values, double factor) {
    for (double& value : values) value *= factor;
}

}  // namespace finwake::detail
