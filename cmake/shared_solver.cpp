#include "shared_solver.hpp"

template class finwake::FlowSolver<finwake::DefaultMethod>;
template class finwake::FlowSolver<finwake::PaperMethod>;
template class finwake::School<finwake::DefaultMethod>;
template class finwake::School<finwake::PaperMethod>;
