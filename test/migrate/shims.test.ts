import { describe, expect, test } from "vitest";
import { makeProject, pkgtree, read, run, snapshot, writeFiles } from "../support/project.js";
import { PYTHON2, PYTHON3 } from "../support/python.js";

const FILES = {
  "util.py": 'print("loading util")\nclass Thing(object): pass\nif __name__ == "__main__":\n    print("as a script")\n',
  "lib/__init__.py": "",
  "lib/db.py": 'print("loading db")\nclass Row(object): pass\nif __name__ == "__main__":\n    print("as a module")\n',
  "lib/deep/__init__.py": "",
  "lib/deep/net.py": "",
  "main.py": "import util\nimport lib.db\n",
};
const MOVES = ["--move", "util=app.tools", "--move", "lib=app.lib", "--move", "lib.deep.net=app.net"];

function shimmed() {
  const dir = makeProject(FILES);
  expect(pkgtree(dir, "migrate", ...MOVES, "--shims", "--write").status).toBe(0);
  return dir;
}

describe.each([PYTHON3, PYTHON2].filter(Boolean).map((python, index) => [3 - index, python]))(
  "on Python %i",
  (_, python) => {
    const printed = (dir, code) => run(python, ["-c", code], dir).stdout;

    test("an old name is the new module, loaded once", () => {
      const code = `
import util, lib.db, lib.deep.net as net, app.tools, app.lib.db, app.net
from lib.deep import net as same
print(util is app.tools and lib is app.lib and lib.db is app.lib.db and net is same is app.net)
print(lib.db.__name__)`;
      expect(printed(shimmed(), code)).toBe("loading util\nloading db\nTrue\napp.lib.db\n");
    });

    test("the warning points at the importer", () => {
      const dir = shimmed();
      writeFiles(dir, { "outside.py": "\nimport util\nimport lib.db\n" });
      const { stderr } = run(python, ["-W", "always", "outside.py"], dir);
      expect(stderr).toMatch(/outside.py:2: DeprecationWarning: util has moved to app.tools/);
      expect(stderr).toMatch(/outside.py:3: DeprecationWarning: lib has moved to app.lib/);
    });

    test("old pickles, scripts and -m keep working", () => {
      const dir = shimmed();
      const code =
        'import pickle\nfor old in b"cutil\\nThing\\n.", b"clib.db\\nRow\\n.": print(pickle.loads(old).__module__)';
      expect(printed(dir, code)).toBe("loading util\napp.tools\nloading db\napp.lib.db\n");
      expect(run(python, ["util.py"], dir).stdout).toBe("loading util\nas a script\n");
      expect(run(python, ["-m", "lib.db"], dir).output).toBe("loading db\nas a module\n");
    });

    test("a shim follows its module through a second migration", () => {
      const dir = shimmed();
      const again = ["--move", "app.tools=base.tools", "--move", "app.lib.db=base.db"];
      expect(pkgtree(dir, "migrate", ...again, "--write").status).toBe(0);
      const code =
        "import util, lib.db as db\nfrom lib import db as same\nprint(util.__name__ + db.__name__ + same.__name__)";
      expect(printed(dir, code)).toBe("loading util\nloading db\nbase.toolsbase.dbbase.db\n");
    });
  },
);

test("--remove-shims waits until no old name is used, and can be undone", () => {
  const dir = shimmed();
  writeFiles(dir, { "late.py": "import os\nfrom lib import db\n" });
  expect(pkgtree(dir, "check").stdout).toMatch(/late.py:2.*lib/);
  expect(pkgtree(dir, "migrate", "--remove-shims")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("late.py:2"),
  });

  writeFiles(dir, { "late.py": "from app.lib import db\n" });
  const before = snapshot(dir);
  expect(pkgtree(dir, "migrate", "--remove-shims").status).toBe(0);
  expect(Object.keys(snapshot(dir)).filter((path) => /^(util|lib)/.test(path))).toEqual([]);
  expect(run(PYTHON3, ["main.py"], dir).output).toBe("loading util\nloading db\n");
  expect(pkgtree(dir, "migrate", "--undo").status).toBe(0);
  expect(snapshot(dir)).toEqual(before);
  expect(read(dir, "util.py")).toMatch(/^# pkgtree shim 1: util -> app.tools\n/);
});
