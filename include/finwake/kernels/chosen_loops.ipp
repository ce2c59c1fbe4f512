#pragma once

#include "finwake/kernels/chosen_loops.hpp"
#include "finwake/kernels/loops/own_table.hpp"

namespace finwake::detail {

FINWAKE_INLINE const WiderLoops* wider_loops() {
#if defined(FINWAKE_WIDER_LOOPS) && !defined(__AVX2__)
    static const WiderLoops* const chosen = []() -> const WiderLoops* {
        __builtin_cpu_init();
        if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return nullptr;
        const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                                __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                                __builtin_cpu_supports("avx512vl");
        return has_avx512 ? &avx512_loops : &avx2_loops;
    }();
    return chosen;
#else
    return nullptr;
#endif
}

FINWAKE_INLINE const Loops& loops() {
    const WiderLoops* wider = wider_loops();
    return wider != nullptr ? *wider->loops : own_loops;
}

}  // namespace finwake::detail
