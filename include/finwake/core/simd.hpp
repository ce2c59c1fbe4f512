#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <type_traits>
#include <xsimd/xsimd.hpp>

#include "finwake/core/config.hpp"
#include "finwake/core/strict_math.hpp"

#if XSIMD_VERSION_MAJOR < 8 || (XSIMD_VERSION_MAJOR == 8 && XSIMD_VERSION_MINOR < 1)
#error finwake: this xsimd is too old; it must be version 8.1 or newer.
#endif

// All code on batches lives in this namespace, so that one program can hold it at several vector widths.
#ifndef FINWAKE_WIDTH
#define FINWAKE_WIDTH own_width
#endif

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// As many numbers as the widest vector register of the build holds.
template <class Real>
using Batch = xsimd::batch<Real>;

template <class Real>
inline constexpr bool is_single = std::is_same_v<Real, float>;

template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> load(const Real* from) {
    return Batch<Real>::load_unaligned(from);
}

FINWAKE_ALWAYS_INLINE Batch<double> load_as_double(const double* from) { return load(from); }

// xsimd converts through memory, which is several times slower than the instruction.
FINWAKE_ALWAYS_INLINE Batch<double> load_as_double(const float* from) {
#if XSIMD_WITH_AVX512F
    return _mm512_maskz_cvtps_pd(0xFF, _mm256_loadu_ps(from));
#elif XSIMD_WITH_AVX
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
    return Batch<double>::load_unaligned(from);
#endif
}

/// Rounds the lanes of two batches into one.
FINWAKE_ALWAYS_INLINE Batch<float> to_single(const Batch<double>& low, const Batch<double>& high) {
#if XSIMD_WITH_AVX512DQ
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_maskz_cvtpd_ps(0xFF, low)),
                              _mm512_maskz_cvtpd_ps(0xFF, high), 1);
#elif XSIMD_WITH_AVX && !XSIMD_WITH_AVX512F
    return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
#else
    std::array<float, Batch<float>::size> both{};
    low.store_unaligned(both.data());
    high.store_unaligned(both.data() + Batch<double>::size);
    return load(both.data());
#endif
}

template <class Real>
FINWAKE_ALWAYS_INLINE void add_to(Real* sums, const Batch<Real>& terms) {
    (load(sums) + terms).store_unaligned(sums);
}

// The AVX-512 intrinsics behind xsimd's sqrt, min, max, shifts and sums have an operand that is undefined on purpose,
// and GCC 12 warns of it. A pragma would depend on the order of includes, and is lost in a precompiled header. The
// forms with a full mask have no such operand and give the same instructions, so use these functions, not xsimd's.

template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> lane_sqrt(const Batch<Real>& x) {
#if XSIMD_WITH_AVX512F
    if constexpr (is_single<Real>) {
        return _mm512_maskz_sqrt_ps(0xFFFF, x);
    } else {
        return _mm512_maskz_sqrt_pd(0xFF, x);
    }
#else
    return xsimd::sqrt(x);
#endif
}

template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> lane_min(const Batch<Real>& a, const Batch<Real>& b) {
#if XSIMD_WITH_AVX512F
    if constexpr (is_single<Real>) {
        return _mm512_maskz_min_ps(0xFFFF, a, b);
    } else {
        return _mm512_maskz_min_pd(0xFF, a, b);
    }
#else
    return xsimd::min(a, b);
#endif
}

template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> lane_max(const Batch<Real>& a, const Batch<Real>& b) {
#if XSIMD_WITH_AVX512F
    if constexpr (is_single<Real>) {
        return _mm512_maskz_max_ps(0xFFFF, a, b);
    } else {
        return _mm512_maskz_max_pd(0xFF, a, b);
    }
#else
    return xsimd::max(a, b);
#endif
}

template <int places, std::unsigned_integral Word>
FINWAKE_ALWAYS_INLINE Batch<Word> shifted_right(const Batch<Word>& bits) {
#if XSIMD_WITH_AVX512F
    if constexpr (sizeof(Word) == 4) {
        return _mm512_maskz_srli_epi32(0xFFFF, bits, places);
    } else {
        return _mm512_maskz_srli_epi64(0xFF, bits, places);
    }
#else
    return bits >> places;
#endif
}

template <class Real>
FINWAKE_ALWAYS_INLINE Real sum_of_lanes(const Batch<Real>& lanes) {
#if XSIMD_WITH_AVX512F
    using Half = xsimd::batch<Real, xsimd::avx2>;
    const auto halves = std::bit_cast<std::array<Half, 2>>(lanes);
    const Half terms = halves[0] + halves[1];
#else
    const Batch<Real>& terms = lanes;
#endif
#if XSIMD_VERSION_MAJOR < 9
    return xsimd::hadd(terms);
#else
    return xsimd::reduce_add(terms);
#endif
}

/// a b + c. xsimd 8 has no fused form for AVX-512, and Clang does not fuse across its operators.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> mul_add(const Batch<Real>& a, const Batch<Real>& b, const Batch<Real>& c) {
#if XSIMD_WITH_AVX512F
    if constexpr (is_single<Real>) {
        return _mm512_fmadd_ps(a, b, c);
    } else {
        return _mm512_fmadd_pd(a, b, c);
    }
#else
    return xsimd::fma(a, b, c);
#endif
}

/// GCC and Clang fold their own minus into a fused instruction, but not xsimd's. MSVC has none for vector registers.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> negated(const Batch<Real>& x) {
#if defined(__GNUC__) || defined(__clang__)
    return Batch<Real>(-x.data);
#else
    return -x;
#endif
}

/// a b - c.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> mul_sub(const Batch<Real>& a, const Batch<Real>& b, const Batch<Real>& c) {
    return mul_add(a, b, negated(c));
}

/// c - a b.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> neg_mul_add(const Batch<Real>& a, const Batch<Real>& b, const Batch<Real>& c) {
    return mul_add(negated(a), b, c);
}

/// A vector in each lane.
template <class Real>
struct Batch3 {
    Batch<Real> x = Batch<Real>(Real{0});
    Batch<Real> y = Batch<Real>(Real{0});
    Batch<Real> z = Batch<Real>(Real{0});

    FINWAKE_ALWAYS_INLINE static Batch3 all(Real x, Real y, Real z) {
        return {Batch<Real>(x), Batch<Real>(y), Batch<Real>(z)};
    }

    /// The same vector in every lane.
    template <class Vector>
    FINWAKE_ALWAYS_INLINE static Batch3 all(const Vector& v) {
        return all(static_cast<Real>(v[0]), static_cast<Real>(v[1]), static_cast<Real>(v[2]));
    }

    FINWAKE_ALWAYS_INLINE Batch3 operator+(const Batch3& b) const { return {x + b.x, y + b.y, z + b.z}; }
    FINWAKE_ALWAYS_INLINE Batch3 operator-(const Batch3& b) const { return {x - b.x, y - b.y, z - b.z}; }
    FINWAKE_ALWAYS_INLINE Batch3 operator*(const Batch<Real>& b) const { return {x * b, y * b, z * b}; }

    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch<Real> dot(const Batch3& b) const {
        return mul_add(x, b.x, mul_add(y, b.y, z * b.z));
    }

    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch<Real> dot_plus(const Batch3& b, const Batch<Real>& term) const {
        return mul_add(x, b.x, mul_add(y, b.y, mul_add(z, b.z, term)));
    }

    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch3 cross(const Batch3& b) const {
        return {mul_sub(y, b.z, z * b.y), mul_sub(z, b.x, x * b.z), mul_sub(x, b.y, y * b.x)};
    }

    FINWAKE_ALWAYS_INLINE void add_scaled(const Batch<Real>& factor, const Batch3& b) {
        x = mul_add(factor, b.x, x);
        y = mul_add(factor, b.y, y);
        z = mul_add(factor, b.z, z);
    }
};

/// Whether the processor's estimate of 1/√x is good enough for one Newton step to reach single precision.
template <class Real>
inline constexpr bool has_root_estimate = is_single<Real>&& XSIMD_WITH_SSE2;

// xsimd 8's estimate for AVX-512 names an instruction that does not exist.
FINWAKE_ALWAYS_INLINE Batch<float> root_estimate(const Batch<float>& x) {
#if XSIMD_WITH_AVX512F
    return _mm512_maskz_rsqrt14_ps(0xFFFF, x);
#else
    return xsimd::rsqrt(x);
#endif
}

/// 1/√x for positive x.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> inverse_root(const Batch<Real>& x) {
    using B = Batch<Real>;
    if constexpr (has_root_estimate<Real>) {
        const B estimate = root_estimate(x);
        return estimate * mul_add(x * estimate, B(-0.5F) * estimate, B(1.5F));
    } else {
        return B(1) / lane_sqrt(x);
    }
}

/// 2/√x for positive x. The factor saves a multiplication in the Newton step.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> twice_inverse_root(const Batch<Real>& x) {
    using B = Batch<Real>;
    if constexpr (has_root_estimate<Real>) {
        const B estimate = root_estimate(x);
        return estimate * neg_mul_add(x * estimate, estimate, B(3.0F));
    } else {
        return B(2) / lane_sqrt(x);
    }
}

/// 2/(3√x³) for positive x. The factor saves a multiplication in the Newton step.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> two_thirds_inverse_root_cubed(const Batch<Real>& x) {
    using B = Batch<Real>;
    if constexpr (has_root_estimate<Real>) {
        const B estimate = root_estimate(x);
        const B squared = estimate * estimate;
        return squared * estimate * neg_mul_add(x, squared, B(5.0F / 3));
    } else {
        return B(Real{2} / 3) / (x * lane_sqrt(x));
    }
}

/// 1 + x/3 + x²/5 + ..., by default to rounding for |x| < 0.042. It gives atanh(t)/t at t², and atan(t)/t at -t².
template <class Real, int terms = is_single<Real> ? 5 : 11>
FINWAKE_ALWAYS_INLINE Batch<Real> odd_reciprocal_series(const Batch<Real>& x) {
    Batch<Real> sum(Real{1} / (2 * terms - 1));
    FINWAKE_UNROLL(10)
    for (int k = terms - 2; k >= 0; --k) sum = mul_add(sum, x, Batch<Real>(Real{1} / static_cast<Real>(2 * k + 1)));
    return sum;
}

/// log(1 + excess/base) for excess ≥ 0 and base > 0, with one division.
/// xsimd 8's own logarithm does not compile for AVX-512 without optimisation.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> log1p_ratio(const Batch<Real>& excess, const Batch<Real>& base) {
    using B = Batch<Real>;
    using Word = std::conditional_t<is_single<Real>, std::uint32_t, std::uint64_t>;
    using Bits = Batch<Word>;
    constexpr int mantissa = std::numeric_limits<Real>::digits - 1;
    constexpr Word unit = Word{1} << mantissa;
    // A number's bits are nearly its binary logarithm, so their difference gives the power of two nearest the ratio.
    const Bits base_bits = std::bit_cast<Bits>(base);
    const Bits power = (std::bit_cast<Bits>(base + excess) - base_bits + Bits(unit / 2)) & Bits(~(unit - 1));
    const B scaled = std::bit_cast<B>(base_bits + power);
    const B whole(static_cast<Real>(unit));
    const B exponent = std::bit_cast<B>(shifted_right<mantissa>(power) | std::bit_cast<Bits>(whole)) - whole;
    const B t = (excess + (base - scaled)) / (excess + (base + scaled));
    return mul_add(t + t, odd_reciprocal_series(t * t), exponent * B(std::numbers::ln2_v<Real>));
}

/// The argument of x + iy, between -π/2 and 3π/2. That of zero is zero.
template <class Real>
FINWAKE_ALWAYS_INLINE Batch<Real> argument(const Batch<Real>& x, const Batch<Real>& y) {
    using B = Batch<Real>;
    constexpr Real half_turn = std::numbers::pi_v<Real>;
    const B zero(Real{0});
    const B across = xsimd::abs(x);
    const B up = xsimd::abs(y);
    const B low = lane_min(across, up);
    const B high = lane_max(across, up) + B(std::numeric_limits<Real>::min());
    // Turn back by the nearest multiple of π/8. The bounds are tan(π/16) and tan(3π/16).
    const auto once = low > high * B(static_cast<Real>(0.1989));
    const auto twice = low > high * B(static_cast<Real>(0.6682));
    const B slope =
        xsimd::select(twice, B(1), xsimd::select(once, B(static_cast<Real>(std::numbers::sqrt2 - 1)), zero));
    const B turned = xsimd::select(twice, B(half_turn / 4), xsimd::select(once, B(half_turn / 8), zero));
    const B t = (low - slope * high) / mul_add(slope, low, high);
    B angle = mul_add(t, odd_reciprocal_series(zero - t * t), turned);
    angle = xsimd::select(up > across, B(half_turn / 2) - angle, angle);
    angle = xsimd::select(y < zero, zero - angle, angle);
    return xsimd::select(x < zero, B(half_turn) - angle, angle);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
