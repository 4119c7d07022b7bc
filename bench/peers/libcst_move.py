"""Usage: libcst_move.py MODULE NEW_PACKAGE. Moves a module of the project in the current folder.

LibCST's rename codemod rewrites the references, on every core. It moves no file, so this script does.
"""
import os
import sys

from libcst.codemod import gather_files, parallel_exec_transform_with_prettyprint
from libcst.codemod.commands.rename import RenameCommand

if __name__ == "__main__":
    module, package = sys.argv[1:]
    new_name = f"{package}.{module.rpartition('.')[2]}"
    result = parallel_exec_transform_with_prettyprint(
        RenameCommand,
        gather_files(["."]),
        codemod_args={"old_name": module, "new_name": new_name},
        repo_root=".",
        hide_progress=True,
    )
    folder = package.replace(".", "/")
    os.makedirs(folder)
    open(f"{folder}/__init__.py", "w").close()
    os.rename(module.replace(".", "/") + ".py", new_name.replace(".", "/") + ".py")
    sys.exit(1 if result.failures else 0)
