// Part of finwake::compiled: the influence kernels and the boundary layers.
