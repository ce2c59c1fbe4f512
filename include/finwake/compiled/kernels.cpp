// Part of finwake::compiled: the influence kernels and the boundary layers.
#include "finwake/kernels/chosen_loops.ipp"
#include "finwake/kernels/fast_kernels.ipp"
#include "finwake/kernels/influence_matrix.ipp"
#include "finwake/kernels/paper_kernels.ipp"
#include "finwake/kernels/reference_kernels.ipp"
#include "finwake/viscous/integral_boundary_layer.ipp"
#include "finwake/viscous/paper_boundary_layer.ipp"
#include "finwake/viscous/transition.ipp"
