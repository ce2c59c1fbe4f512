// Part of finwake::compiled: the way from polygons to a surface.
#include "finwake/geometry/import/make_surface.ipp"
