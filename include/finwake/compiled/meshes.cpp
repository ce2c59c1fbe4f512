// Part of finwake::compiled: the import of meshes, and their files.
