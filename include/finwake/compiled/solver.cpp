// Part of finwake::compiled: the flow solver, schools and checkpoints.
#include "finwake/flow/field.ipp"
#include "finwake/flow/flow_solver.ipp"
#include "finwake/io/checkpoint.ipp"
#include "finwake/simulation/school.ipp"
#include "finwake/simulation/step.ipp"
