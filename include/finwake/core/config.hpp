#pragma once

// A header `x.hpp` may leave its heavy definitions to `x.ipp`, each marked FINWAKE_INLINE. It then includes that file
// at its end, unless FINWAKE_COMPILED is defined: the sources in finwake/compiled/ have built them once.

// FINWAKE_COLD optimises a function for size, which compiles faster. GCC does the same to all code that must lead to or
// follow a call of it, a user's `main` included, and stops only at a FINWAKE_NOINLINE or FINWAKE_INLINE caller that is
// not marked cold itself. So call it on a rare branch, or from such a function.
// FINWAKE_FLATTEN inlines all that a function calls. In a large program, Eigen's small functions otherwise are not.
#if defined(__clang__)
#define FINWAKE_ALWAYS_INLINE [[gnu::always_inline]] inline
#define FINWAKE_NOINLINE [[gnu::noinline]]
#define FINWAKE_COLD [[gnu::cold]]
#define FINWAKE_FLATTEN [[gnu::flatten]]
#elif defined(__GNUC__)
#define FINWAKE_ALWAYS_INLINE [[gnu::always_inline]] inline
#define FINWAKE_NOINLINE [[gnu::noipa]]
#define FINWAKE_COLD [[gnu::cold]]
#define FINWAKE_FLATTEN [[gnu::flatten]]
#elif defined(_MSC_VER)
#define FINWAKE_ALWAYS_INLINE __forceinline
#define FINWAKE_NOINLINE __declspec(noinline)
#define FINWAKE_COLD
#define FINWAKE_FLATTEN
#else
#define FINWAKE_ALWAYS_INLINE inline
#define FINWAKE_NOINLINE
#define FINWAKE_COLD
#define FINWAKE_FLATTEN
#endif

// Put before a loop of at most `count` rounds, whose values must stay in registers.
#if defined(__GNUC__) || defined(__clang__)
#define FINWAKE_PRAGMA(text) _Pragma(#text)
#define FINWAKE_UNROLL(count) FINWAKE_PRAGMA(GCC unroll count)
#else
#define FINWAKE_UNROLL(count)
#endif

// Asks for the cache line at an address that will soon be written.
#if defined(__GNUC__) || defined(__clang__)
#define FINWAKE_PREFETCH(address) __builtin_prefetch(address, 1)
#else
#define FINWAKE_PREFETCH(address) static_cast<void>(address)
#endif

#ifdef FINWAKE_COMPILED
#define FINWAKE_INLINE
#else
// Inlining these into their callers would cost much compile time, and gain no speed.
#define FINWAKE_INLINE FINWAKE_NOINLINE inline
#endif
