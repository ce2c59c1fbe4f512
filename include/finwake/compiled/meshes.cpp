// Part of finwake::compiled: mesh files.
#include "finwake/io/mesh_file.ipp"
