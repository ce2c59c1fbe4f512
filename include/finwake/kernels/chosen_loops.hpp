#pragma once

#include "finwake/kernels/loops/table.hpp"

namespace finwake::detail {

/// The widest loops that the program holds and the processor can run, or null if those are the build's own.
const WiderLoops* wider_loops();

const Loops& loops();

template <class Real>
const LoopsIn<Real>& loops_in() {
    return loops();
}

}  // namespace finwake::detail

#ifndef FINWAKE_COMPILED
#include "finwake/kernels/chosen_loops.ipp"
#endif
