#pragma once

// The path of release 1.0.
#include "finwake/geometry/bodies/planform.hpp"
