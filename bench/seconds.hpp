#pragma once

#include "finwake/core/contention.hpp"

namespace bench {

/// How long a call takes, in s.
template <class Work>
double seconds_of(const Work& work) {
    const double start = finwake::detail::wall_time();
    work();
    return finwake::detail::wall_time() - start;
}

}  // namespace bench
