#pragma once

// The one place that states the version: CMake reads it from here.
#define FINWAKE_VERSION_MAJOR 1  ///< Changes when the public interface does, incompatibly.
#define FINWAKE_VERSION_MINOR 1  ///< Changes when the public interface grows.
#define FINWAKE_VERSION_PATCH 0  ///< Changes with fixes.
