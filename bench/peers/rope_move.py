"""Usage: rope_move.py MODULE NEW_PACKAGE. Moves a module of the project in the current folder."""
import os
import sys

from rope.base.project import Project
from rope.refactor.move import create_move

module, package = sys.argv[1:]
folder = package.replace(".", "/")
os.makedirs(folder)
open(f"{folder}/__init__.py", "w").close()

project = Project(".", ropefolder=None)
move = create_move(project, project.find_module(module))
project.do(move.get_changes(project.get_folder(folder)))
