"""python -m finwake.plot FOLDER"""

from ._command import main

main("finwake.plot")
