// Part of finwake::compiled: the flow solver, schools and checkpoints.
