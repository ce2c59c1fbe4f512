#pragma once

// The whole library, but for the MPI sweep (finwake/study/sweep_mpi.hpp), which needs MPI.

#include "finwake/dynamics/fixed_speed.hpp"
#include "finwake/dynamics/free_body.hpp"
#include "finwake/dynamics/self_propelled.hpp"
#include "finwake/geometry/ellipsoid.hpp"
#include "finwake/geometry/loft.hpp"
#include "finwake/geometry/section_shapes.hpp"
#include "finwake/geometry/wing.hpp"
#include "finwake/io/mesh_file.hpp"
#include "finwake/io/motion_file.hpp"
#include "finwake/io/section_file.hpp"
#include "finwake/kernels/reference_kernels.hpp"
#include "finwake/kinematics/composition.hpp"
#include "finwake/kinematics/motions.hpp"
#include "finwake/simulation/simulation.hpp"
#include "finwake/study/sweep.hpp"
#include "finwake/version.hpp"
