/** Old dotted name to new. The first entry is the shim's own; a package's shim lists those that left it too. */
export type ShimTable = [oldName: string, newName: string][];

export interface ShimOptions {
  table: ShimTable;
  isPackage: boolean;
  /** The first line of the module that moved, if it is a shebang. */
  shebang: string | undefined;
  /** The way from the shim's folder to the root that holds the new name; empty if they are the same. */
  toRoot: string;
}

/** Names are identifiers and paths are escaped as JSON, so no text from the project can become code. */
const literal = (text: string) => JSON.stringify(text);

/** The source of a shim. It must run on Python 2.7 and on every Python 3. */
export function shimText({ table, isPackage, shebang, toRoot }: ShimOptions): string {
  const [oldName, newName] = table[0] as ShimTable[number];
  return `${shebang ? `${shebang}\n` : ""}# pkgtree shim 1: ${oldName} -> ${newName}
"""An old name for a module that has moved. \`pkgtree migrate --remove-shims\` deletes this file."""
from __future__ import absolute_import

import importlib
${isPackage ? "import pkgutil\n" : ""}import sys
import warnings

_MOVED = {${table.map(([from, to]) => `${literal(from)}: ${literal(to)}`).join(", ")}}
_NEW = _MOVED[${literal(oldName)}]

${isPackage ? PACKAGE_BODY : moduleBody(toRoot)}`;
}

export function readShimTable(text: string): ShimTable | undefined {
  try {
    return Object.entries(JSON.parse(/^_MOVED = (.*)$/m.exec(text)?.[1] ?? ""));
  } catch {
    return undefined;
  }
}

function moduleBody(toRoot: string): string {
  const findRoot = `    import os
    sys.path.insert(0, os.path.join(os.path.dirname(os.path.abspath(__file__)), ${literal(toRoot)}))
`;
  return `if __name__ == "__main__":
${toRoot ? findRoot : ""}    import runpy
    runpy.run_module(_NEW, run_name="__main__", alter_sys=True)
else:
    warnings.warn("%s has moved to %s" % (__name__, _NEW), DeprecationWarning, stacklevel=2)
    sys.modules[__name__] = importlib.import_module(_NEW)
`;
}

const PACKAGE_BODY = `
class _Aliases(object):
    """Answers for the old names of submodules, so that none is loaded twice."""

    # Python 2 clears a module's globals once nothing refers to it.
    shim = sys.modules[__name__]

    def new_name(self, name):
        for old in sorted(_MOVED, key=len, reverse=True):
            if (name + ".").startswith(old + "."):
                return _MOVED[old] + name[len(old):]

    def find_spec(self, name, path=None, target=None):
        from importlib import util
        new = self.new_name(name)
        spec = new and util.find_spec(new)
        if spec:
            is_package = spec.submodule_search_locations is not None
            return util.spec_from_loader(name, self, origin=spec.origin, is_package=is_package)

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        self.load_module(module.__name__)

    def get_code(self, name):
        from importlib import util
        new = self.new_name(name)
        return util.find_spec(new).loader.get_code(new)

    def find_module(self, name, path=None):
        new = self.new_name(name)
        if new and sys.version_info[0] == 2 and pkgutil.find_loader(new):
            return self

    def load_module(self, name):
        module = sys.modules[name] = importlib.import_module(self.new_name(name))
        return module


warnings.warn("%s has moved to %s" % (__name__, _NEW), DeprecationWarning, stacklevel=2)
sys.meta_path.insert(0, _Aliases())
sys.modules[__name__] = importlib.import_module(_NEW)
`;
