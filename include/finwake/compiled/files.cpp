// Part of finwake::compiled: text files, tables and VTK output.
