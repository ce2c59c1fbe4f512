#pragma once

#include "finwake/kernels/chosen_loops.hpp"
#include "finwake/kernels/loops/cubic_core_sums.hpp"
#include "finwake/kernels/paper_kernels.hpp"

namespace finwake {

FINWAKE_INLINE PaperKernels::PaperKernels()
    : FastKernels(detail::wider_loops() != nullptr ? *detail::wider_loops()->cubic_loops : detail::own_cubic_loops) {}

}  // namespace finwake
