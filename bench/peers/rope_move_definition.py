"""Usage: rope_move_definition.py MODULE NAME NEW_MODULE. Moves a function or class of the project in the current folder."""
import re
import sys

from rope.base.project import Project
from rope.refactor.move import create_move

module, name, new_module = sys.argv[1:]
path = new_module.replace(".", "/") + ".py"
open(path, "w").close()

project = Project(".", ropefolder=None)
source = project.find_module(module)
offset = re.search(rf"^(?:def|class) ({name})\b", source.read(), re.M).start(1)
project.do(create_move(project, source, offset).get_changes(project.get_file(path)))
