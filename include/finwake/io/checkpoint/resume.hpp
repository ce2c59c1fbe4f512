#pragma once

namespace finwake {

/// Which runs may take up a checkpoint.
enum class Resume {
    same_case,  ///< Only one with the same mesh, settings, method, kinematics, mass and coupling.
    same_mesh   ///< Any with the same bodies, to go on with another motion, load or time step.
};

}  // namespace finwake
