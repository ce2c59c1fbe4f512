// Part of finwake::compiled: text files, tables and VTK output.
#include "finwake/core/memory.hpp"
#include "finwake/core/memory.ipp"
#include "finwake/io/files/output_file.hpp"
#include "finwake/io/files/output_file.ipp"
