// Part of finwake::compiled: the inner loops for AVX-512. cmake/finwakeCompiled.cmake gives the flags. The linker keeps
// one copy of each inline function, so none that this file compiles may have the name of another file's.
#ifdef FINWAKE_WIDER_LOOPS
#define FINWAKE_WIDTH avx512_width
#define xsimd xsimd_avx512

#include "finwake/kernels/loops/cubic_core_sums.hpp"
#include "finwake/kernels/loops/own_table.hpp"

const finwake::detail::WiderLoops finwake::detail::avx512_loops{"avx512", &own_loops, &own_cubic_loops};
#endif
