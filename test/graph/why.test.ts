import { expect, test } from "vitest";
import { makeProject, pkgtree } from "../support/project.js";

const APP = {
  "app/__init__.py": "",
  "app/cli.py": "from . import long\nfrom . import short\n",
  "app/long.py": "from . import longer\n",
  "app/longer.py": "import app.db.core\n",
  "app/short.py": "\ndef f():\n    from .db.core import other, connect as c\n",
  "app/db/__init__.py": "",
  "app/db/core.py": "import json\nfrom requests.auth import x\n",
  "bin/run": "#!/usr/bin/env python\nimport app.cli\n",
};

const routeOf = (dir, from, to) => pkgtree(dir, "why", from, to).stdout.split("\n")[0];

test("it prints the shortest chain with lines", () => {
  expect(pkgtree(makeProject(APP), "why", "app.cli", "app/db/core.py")).toMatchObject({
    status: 0,
    stdout: `app.cli -> app.short -> app.db.core
  app/cli.py:2    from . import short
  app/short.py:3  from .db.core import other  (in a function)
`,
  });
});

test("the ends may be packages, scripts and modules outside the project", () => {
  const dir = makeProject(APP);
  expect(routeOf(dir, "app.cli", "app.db")).toBe("app.cli -> app.short -> app.db.core");
  expect(routeOf(dir, "app", "app/db")).toBe("app.longer -> app.db.core");
  expect(routeOf(dir, "bin/run", "app.long")).toBe("bin.run -> app.cli -> app.long");
  expect(routeOf(dir, "app.short", "json")).toBe("app.short -> app.db.core -> json");
  expect(routeOf(dir, "app.db", "requests")).toBe("app.db.core -> requests.auth");
});

test("no chain is a finding, and a name that is nowhere is bad input", () => {
  const dir = makeProject(APP);
  const none = pkgtree(dir, "why", "app.db", "app.cli", "--json");
  expect([none.status, JSON.parse(none.stdout)]).toEqual([
    1,
    { schema: 1, from: "app.db", to: "app.cli", chain: null },
  ]);
  expect(pkgtree(dir, "why", "app.cli", "socket").status).toBe(1);
  expect(pkgtree(dir, "why", "app.cli", "app.shrot")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean app.short?"),
  });
});

test("a ring of 10,000 modules is followed all the way round", () => {
  const ring = Array.from({ length: 10_000 }, (_, n) => [`p/m${n}.py`, `from . import m${(n + 1) % 10_000}\n`]);
  const dir = makeProject({ "p/__init__.py": "from . import m0\n", ...Object.fromEntries(ring) });
  expect(JSON.parse(pkgtree(dir, "why", "p.m0", "p.m0", "--json").stdout).chain).toHaveLength(10_000);
  expect(JSON.parse(pkgtree(dir, "graph", "--json").stdout).loadCycles[0]).toHaveLength(10_000);
  expect(JSON.parse(pkgtree(dir, "tree", "p", "--json").stdout).tree.cohesion.eager).toBe(10_000);
});
