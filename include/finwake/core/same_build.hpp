#pragma once

#include <Eigen/Core>

#include "finwake/version.hpp"

// A program and its finwake::compiled hand Eigen's types to each other, and -march and Eigen's macros change how those
// are laid out and allocated. A mismatch would corrupt memory, so it is made a link error that says what to do.
namespace finwake::detail {

template <int... facts>
struct Build {};

using ThisBuild =
    Build<FINWAKE_VERSION_MAJOR, FINWAKE_VERSION_MINOR, FINWAKE_VERSION_PATCH, EIGEN_MAX_STATIC_ALIGN_BYTES,
          EIGEN_DEFAULT_ALIGN_BYTES, Eigen::Matrix3d::IsRowMajor, sizeof(Eigen::Index)>;

#ifdef FINWAKE_COMPILED
bool link_to_finwake_compiled_with_the_same_march_and_eigen_macros(ThisBuild build);
inline const bool same_build = link_to_finwake_compiled_with_the_same_march_and_eigen_macros({});
#endif

}  // namespace finwake::detail
