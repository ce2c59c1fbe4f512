#pragma once

#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/vtk/frames.hpp"
#include "finwake/io/vtk_frames.hpp"

namespace finwake {

FINWAKE_INLINE void write_vtk(const std::filesystem::path& path, const GridField& field) {
    detail::write_atomically(path, detail::image_bytes(field));
}

}  // namespace finwake
