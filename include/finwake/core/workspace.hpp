#pragma once

namespace finwake::detail {

/// A `T` that only holds storage for its next use, so that a copy may start empty.
template <class T>
struct Workspace : T {
    Workspace() = default;
    Workspace(const Workspace& /*other*/) : T() {}
    Workspace& operator=(const Workspace& /*other*/) { return *this; }
    ~Workspace() = default;
};

}  // namespace finwake::detail
