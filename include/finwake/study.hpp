#pragma once

// The library with its studies, but for the sweep on MPI ranks (finwake/study/sweep_mpi.hpp), which needs MPI.

#include "finwake/finwake.hpp"
#include "finwake/study/cruise.hpp"
#include "finwake/study/refinement.hpp"
#include "finwake/study/sweep.hpp"
