#pragma once

// A header `x.hpp` may leave its heavy definitions to `x.ipp`, each marked FINWAKE_INLINE. It then includes that file
// at its end, unless FINWAKE_COMPILED is defined: the sources in finwake/compiled/ have built them once.

#if defined(__GNUC__) || defined(__clang__)
#define FINWAKE_ALWAYS_INLINE [[gnu::always_inline]] inline
#define FINWAKE_NOINLINE [[gnu::noinline]]
#define FINWAKE_COLD [[gnu::cold]]
#elif defined(_MSC_VER)
#define FINWAKE_ALWAYS_INLINE __forceinline
#define FINWAKE_NOINLINE __declspec(noinline)
#define FINWAKE_COLD
#else
#define FINWAKE_ALWAYS_INLINE inline
#define FINWAKE_NOINLINE
#define FINWAKE_COLD
#endif

// Put before a loop of at most `count` rounds, whose values must stay in registers.
#if defined(__GNUC__) || defined(__clang__)
#define FINWAKE_PRAGMA(text) _Pragma(#text)
#define FINWAKE_UNROLL(count) FINWAKE_PRAGMA(GCC unroll count)
#else
#define FINWAKE_UNROLL(count)
#endif

#ifdef FINWAKE_COMPILED
#define FINWAKE_INLINE
#else
// Inlining these into their callers would cost much compile time, and gain no speed.
#define FINWAKE_INLINE FINWAKE_NOINLINE inline
#endif
