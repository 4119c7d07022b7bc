import os
import sys

from pkgtree import main

# `python -m` puts the user's project first on the path, where it could stand in for a standard module.
if sys.path[0] in ("", os.getcwd()):
    del sys.path[0]
sys.exit(main())
