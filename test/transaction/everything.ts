import { changeSet, create, edit, move, type Tree } from "./project.js";

/** One migration with every kind of change. fixtures/journal-v1 is a record of it. */
export const BEFORE: Tree = {
  "main.py": { content: "import util\r\n", mode: 0o755 },
  "util.py": { content: "# caf\xe9\nimport left\n", mode: 0o640 },
  "left.py": "left\n",
  "right.py": "right\n",
  "old/": { mode: 0o750 },
  "old/mod.py": "mod\n",
  "old/empty/": { mode: 0o700 },
  "alias.py": { link: "util.py" },
  tool: { content: "#!/bin/sh\n", mode: 0o755 },
  "data/only.txt": "only\n",
  "gone.py": "gone\n",
};

export const CHANGES = changeSet(
  [
    edit("main.py", "import util\r\n", "from app import util\r\n"),
    move("util.py", "app/util.py", "# caf\xe9\nimport left\n", "# caf\xe9\nimport right\n"),
    create("util.py", "shim\n", "util.py"),
    create("app/__init__.py", ""),
    move("left.py", "right.py"),
    move("right.py", "left.py"),
    move("old/mod.py", "app/new/mod.py"),
    { kind: "relink", path: "alias.py", to: "alias.py", before: "util.py", after: "app/util.py" },
    move("tool", "tool/run"),
    move("data/only.txt", "data"),
    { kind: "delete", path: "gone.py" },
  ],
  {
    title: "every kind of change",
    createdFolders: [
      { path: "app/new", modeOf: "old" },
      { path: "app/new/empty", modeOf: "old/empty" },
    ],
    removedFolders: ["old", "old/empty", "data"],
  },
);

export const AFTER: Tree = {
  "main.py": { content: "from app import util\r\n", mode: 0o755 },
  "app/util.py": { content: "# caf\xe9\nimport right\n", mode: 0o640 },
  "util.py": { content: "shim\n", mode: 0o640 },
  "app/__init__.py": "",
  "left.py": "right\n",
  "right.py": "left\n",
  "app/new/": { mode: 0o750 },
  "app/new/mod.py": "mod\n",
  "app/new/empty/": { mode: 0o700 },
  "alias.py": { link: "app/util.py" },
  "tool/run": { content: "#!/bin/sh\n", mode: 0o755 },
  data: "only\n",
};
