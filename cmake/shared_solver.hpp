// Put before each of the project's own programs, which then share one build of the solver. Users need none of this.
#pragma once

#include <finwake/finwake.hpp>

extern template class finwake::FlowSolver<finwake::DefaultMethod>;
extern template class finwake::FlowSolver<finwake::PaperMethod>;
extern template class finwake::School<finwake::DefaultMethod>;
extern template class finwake::School<finwake::PaperMethod>;
