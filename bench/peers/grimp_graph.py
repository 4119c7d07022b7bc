"""Usage: grimp_graph.py PACKAGE. Prints what each module of a package in the current folder imports."""
import json
import os
import sys

import grimp

sys.path.insert(0, os.getcwd())
graph = grimp.build_graph(sys.argv[1], cache_dir=None)
print(json.dumps({module: sorted(graph.find_modules_directly_imported_by(module)) for module in graph.modules}))
