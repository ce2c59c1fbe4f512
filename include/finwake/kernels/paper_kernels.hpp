#pragma once

#include "finwake/kernels/fast_kernels.hpp"

namespace finwake {

/// As `FastKernels`, but a vortex segment with a core follows the paper's law Γ/4π ∫ s × r/(r³ + δ³) ds.
class PaperKernels : public FastKernels {
public:
    PaperKernels();  ///< It has no options.
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kernels/paper_kernels.ipp"
#endif
