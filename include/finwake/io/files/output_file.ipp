#pragma once

#ifdef _WIN32
#include "finwake/io/files/output_file_windows.ipp"
#else
#include "finwake/io/files/output_file_posix.ipp"
#endif
