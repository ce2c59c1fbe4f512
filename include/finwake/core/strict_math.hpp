#pragma once

// A compiler that may assume every number finite removes the tests for those that are not. Bad input and a diverged
// step would then give numbers in place of an error.
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#ifndef FINWAKE_ALLOW_FAST_MATH
#error finwake: -ffast-math, -Ofast, -ffinite-math-only and /fp:fast remove the checks for NaN and infinity, so that \
a failed run would pass for a result. Drop the flag, or define FINWAKE_ALLOW_FAST_MATH to do without the checks.
#endif
#endif
