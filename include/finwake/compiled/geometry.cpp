// Part of finwake::compiled: sections, bodies, motions and couplings.
