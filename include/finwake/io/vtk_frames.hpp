#pragma once

#include <filesystem>

#include "finwake/flow/field_grid.hpp"
#include "finwake/io/csv_cell.hpp"

namespace finwake {

/// Writes a field as a VTK XML image, whose name should end in `.vti`. Missing folders are made.
void write_vtk(const std::filesystem::path& path, const GridField& field);

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/vtk_frames.ipp"
#endif
