import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { unfinishedWork } from "../../src/transaction/status.js";
import { writeChanges } from "../../src/transaction/write.js";
import { AFTER, BEFORE, CHANGES } from "./everything.js";
import { project, refusalOf, snapshot } from "./project.js";

test("the command runs in the changed project, under the lock", async () => {
  const root = project(BEFORE);
  let output = "";
  const onVerifyOutput = (chunk: string) => {
    output += `${chunk}${unfinishedWork(root)?.running}`;
  };
  await writeChanges(root, CHANGES, { verify: "cat app/new/mod.py", onVerifyOutput });
  expect(output).toBe("mod\ntrue");
  expect(snapshot(root)).toEqual(snapshot(project(AFTER)));
});

test("a failure puts everything back, bytecode and all", async () => {
  const root = project(BEFORE);
  let output = "";
  const verify = "mkdir app/__pycache__; touch app/__pycache__/util.cpython-312.pyc; echo broken >&2; exit 3";
  const message = await refusalOf(writeChanges(root, CHANGES, { verify, onVerifyOutput: (text) => (output += text) }));
  expect(message).toContain("failed with exit code 3. Everything was put back.");
  expect(output).toBe("broken\n");
  expect(snapshot(root)).toEqual(snapshot(project(BEFORE)));
});

test("what a failing command wrote is kept, and named", async () => {
  const root = project(BEFORE);
  const verify = "echo formatted > main.py; echo late > gone.py; echo more >> app/new/mod.py; rm app/util.py; false";
  const message = await refusalOf(writeChanges(root, CHANGES, { verify }));
  const setAside = (path: string) =>
    readFileSync(join(root, message.split(`${path} is now `)[1]?.split("\n")[0] ?? ""));
  expect([setAside("main.py"), setAside("gone.py")].map(String)).toEqual(["formatted\n", "late\n"]);
  expect(message).toMatch(/except for .*\n {2}old\/mod.py/);
  expect(snapshot(root)).toEqual(snapshot(project({ ...BEFORE, "old/mod.py": "mod\nmore\n" })));
});

test("a command that deletes the journal is not reported as rolled back", async () => {
  const message = await refusalOf(writeChanges(project(BEFORE), CHANGES, { verify: "rm -r .pkgtree; false" }));
  expect(message).toContain("Nothing can be put back");
});

function isRunning(pid: number): boolean {
  try {
    return !readFileSync(`/proc/${pid}/stat`, "latin1").includes(") Z ");
  } catch {
    return false;
  }
}

test.runIf(process.platform === "linux").each([
  ["Interrupted", "trap '' TERM; sleep 300 & echo $!; wait"],
  ["failed", "sleep 300 & echo $!; false"],
])("no process of the command outlives the rollback: %s", async (outcome, verify) => {
  const root = project(BEFORE);
  const abort = new AbortController();
  let child = 0;
  const onVerifyOutput = (chunk: string) => {
    child ||= Number(chunk);
    if (outcome === "Interrupted") abort.abort();
  };
  const message = await refusalOf(writeChanges(root, CHANGES, { verify, onVerifyOutput, signal: abort.signal }));
  expect(message).toContain(outcome);
  expect(snapshot(root)).toEqual(snapshot(project(BEFORE)));
  await vi.waitFor(() => expect(isRunning(child)).toBe(false), 10_000);
});

test("a process that the command leaves holding its output does not hang the write", async () => {
  let child = 0;
  const onVerifyOutput = (chunk: string) => (child ||= Number(chunk));
  await writeChanges(project(BEFORE), CHANGES, { verify: "sleep 300 & echo $!", onVerifyOutput });
  expect(child).toBeGreaterThan(0);
  process.kill(child);
});
