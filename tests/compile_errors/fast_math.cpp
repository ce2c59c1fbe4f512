// expect: remove the checks for NaN
// flags: -ffast-math
// flags: -Ofast
// flags: -ffinite-math-only
// flags: -D_M_FP_FAST
// cure: -DFINWAKE_ALLOW_FAST_MATH
#include <finwake/core/error.hpp>
