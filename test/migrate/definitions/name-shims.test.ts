import { expect, test } from "vitest";
import { migrate, removeShims } from "../../../src/api/migrate.js";
import { checkProject } from "../../../src/check/check.js";
import { openProject } from "../../../src/scan/project.js";
import { makeProject, read, writeFiles } from "../../support/project.js";
import { moved } from "./moved.js";

const FILES = { "p/__init__.py": "", "p/models.py": "class Job: pass\nclass Other: pass\nLIMIT = 3\n" };
const shimmed = (files = FILES) => moved(files, ["p.models:Job=p.jobs:Task", "p.models:LIMIT=limits"], { shims: true });
const USE = "from p.models import Job, LIMIT; print(Job.__module__, LIMIT)";

test("an old name works, and warns where it is used", async () => {
  const { python } = await shimmed();
  const { stdout, stderr } = python("-c", USE);
  expect(stdout.trim()).toBe("p.jobs 3");
  expect(stderr).toContain("<string>:1: DeprecationWarning: p.models.Job has moved to p.jobs.Task");
  expect(python("-c", "import p.models; p.models.nothing").stderr).toContain("AttributeError");
});

test("a star from outside still brings a name that __all__ listed, until the shim goes", async () => {
  const { directory, python, text } = await shimmed({
    ...FILES,
    "p/models.py": `__all__ = ["Job", "Other"]\n${FILES["p/models.py"]}`,
  });
  expect(python("-c", "from p.models import *; print(Job.__name__)").stdout.trim()).toBe("Task");
  await removeShims({ directory });
  expect(text("p/models.py")).not.toContain("Job");
});

test("a module's own __getattr__ still answers", async () => {
  const { python } = await shimmed({
    ...FILES,
    "p/models.py": `${FILES["p/models.py"]}def __getattr__(name): return name\n`,
  });
  expect(python("-c", "import p.models as m; print(m.LIMIT, m.any)").stdout.trim()).toBe("3 any");
});

test("later moves of the definition and of its module keep the shim true, and add to it", async () => {
  const { directory, python, text } = await shimmed();
  await migrate({ directory, write: true, moves: ["p.jobs:Task=p.work", "limits=p.limits"] });
  await migrate({ directory, write: true, shims: true, moves: ["p.models:Other=p.work"] });
  expect(python("-c", `${USE}; from p.models import Other`).stdout.trim()).toBe("p.work 3");
  expect(text("p/models.py").match(/def __getattr__/g)).toHaveLength(1);
});

test("check lists the remaining uses, which stop the removal until they are gone", async () => {
  const { directory, text } = await shimmed();
  const late =
    'from p.models import Job\nfrom p import models\nfrom unittest import mock\nJob()\nmodels.LIMIT\nmock.patch("p.models.LIMIT")\nmodels.Other\n';
  writeFiles(directory, { "late.py": late });
  const { findings } = checkProject(openProject({ directory, python: "none" }), {});
  expect(findings.map(({ line, rule }) => `${line} ${rule}`)).toEqual(["1 old-name", "5 old-name", "6 old-name"]);
  await expect(removeShims({ directory })).rejects.toThrow("late.py:1: p.models:Job is now p.jobs:Task");
  writeFiles(directory, { "late.py": "" });
  expect(await removeShims({ directory })).toHaveLength(2);
  expect(text("p/models.py")).toBe("class Other: pass\n");
});

test("code that was added to a definition's shim stops the removal", async () => {
  const { directory, text } = await shimmed();
  writeFiles(directory, {
    "p/models.py": text("p/models.py").replace("    return getattr", "    log(name)\n    return getattr"),
  });
  await expect(removeShims({ directory })).rejects.toThrow(/p\/models.py:\d+ is code that was added to a shim/);
});

test.each([
  ["util.py", "util=app.util"],
  ["pkg/__init__.py", "pkg=app.pkg"],
])("so does code in the shim %s, but not a comment or a formatter", async (shim, move) => {
  const directory = makeProject({ [shim]: "" });
  await migrate({ directory, write: true, shims: true, moves: [move] });
  const written = read(directory, shim);
  for (const added of [
    "VERSION = 2\n",
    "def helper(): pass\n",
    "import sys\n",
    'sys.modules["x"] = importlib.import_module(_NEW)\n',
  ]) {
    writeFiles(directory, { [shim]: written + added });
    await expect(removeShims({ directory })).rejects.toThrow(/is code that was added to a shim/);
  }
  writeFiles(directory, {
    [shim]: `${written.replaceAll("stacklevel=2)", "\n        stacklevel=2,\n    )").replace('"%s has moved to %s"', "'%s has moved to %s'")}# Until May.\n`,
  });
  expect(await removeShims({ directory })).toHaveLength(1);
});
