#pragma once

// The path of release 1.0, with all that it brought.
#include "finwake/geometry/surface.hpp"
#include "finwake/kernels/elements.hpp"
#include "finwake/loads/loads.hpp"
#include "finwake/scene/scheme.hpp"
#include "finwake/scene/settings.hpp"
#include "finwake/scene/surface_motion.hpp"
#include "finwake/wake/wake.hpp"
