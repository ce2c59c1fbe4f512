// Part of finwake::compiled: the inner loops for AVX2. cmake/finwakeCompiled.cmake gives the flags. The linker keeps
// one copy of each inline function, so none that this file compiles may have the name of another file's.
#ifdef FINWAKE_WIDER_LOOPS
#define FINWAKE_WIDTH avx2_width
#define xsimd xsimd_avx2

#include "finwake/kernels/loops/cubic_core_sums.hpp"
#include "finwake/kernels/loops/own_table.hpp"

const finwake::detail::WiderLoops finwake::detail::avx2_loops{"avx2", &own_loops, &own_cubic_loops};
#endif
