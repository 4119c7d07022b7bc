import { expect, test } from "vitest";
import { findLoads } from "../../src/resolve/loads.js";
import { open } from "../support/in-process.js";
import { run } from "../support/project.js";

test("modules are listed in the order in which Python starts them", () => {
  const sources = {
    "app/__init__.py": "from .db import *",
    "app/db/__init__.py": '__all__ = ["models", "engine"]',
    "app/db/engine.py": "import app.db.models, app.log",
    "app/db/models.py": "class Model:\n    import app.fields",
    "app/fields.py": "try:\n    import app.log\nexcept ImportError:\n    import app.never",
    "app/log.py": "import sys\nif sys.version_info < (3,):\n    import app.never",
    "app/never.py": "",
    "app/web/__init__.py": "",
    "app/web/views.py": 'from app import db\nif __name__ == "__main__":\n    import app.never',
  };
  const project = open(
    Object.fromEntries(Object.entries(sources).map(([file, code]) => [file, `print(__name__)\n${code}\n`])),
  );
  const started = run("python3", ["-c", "import app.web.views"], project.dir).stdout.trim().split(/\s+/);
  const { loads } = findLoads(project, ["app.web.views"]);
  expect(started).toHaveLength(8);
  expect(loads.filter(({ origin }) => origin === "project").map(({ module }) => module)).toEqual(started);
});

test("imports in functions are deferred, those in branches marked, and those for type checkers left out", () => {
  const project = open({
    "main.py": "import a\nif DEBUG:\n    import b\nif TYPE_CHECKING:\n    import c\ndef f():\n    import a, d\n",
    ...Object.fromEntries(["a", "b", "c", "d"].map((name) => [`${name}.py`, ""])),
  });
  expect(findLoads(project, ["main.py"])).toMatchObject({
    loads: [{ module: "main" }, { module: "a", conditional: false }, { module: "b", conditional: true }],
    deferred: [{ module: "d", importer: "main.py", line: 7 }],
  });
});
