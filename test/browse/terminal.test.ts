import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ENTER, LEAVE } from "../../src/browse/screen.js";
import { BIN, ENV, makeProject } from "../support/project.js";

/** Loaded before the program: it makes the pipes pass for a terminal, and reports the changes of mode. */
const FAKE_TERMINAL = `
require("node:fs").Stats.prototype.isCharacterDevice = () => true;
const setRawMode = (isRaw) => Object.assign(process.stdin, { isRaw }) && process.stderr.write("raw " + isRaw + "\\n");
Object.assign(process.stdin, { isTTY: true, setRawMode });
Object.assign(process.stdout, { isTTY: true, columns: 80, rows: 24 });
const crash = () => { throw new Error("crash"); };
process.on("message", (when) => {
  if (when === "now") crash();
  String.prototype.padEnd = crash;
  process.stdin.push("?");
});
process.channel.unref();
`;

test.skipIf(process.platform === "win32").each([
  ["q", (child) => child.stdin.write("q"), 0],
  ["Ctrl-C", (child) => child.stdin.write("\x03"), "SIGINT"],
  ["SIGTERM", (child) => child.kill("SIGTERM"), "SIGTERM"],
  ["SIGHUP", (child) => child.kill("SIGHUP"), "SIGHUP"],
  ["a crash", (child) => child.send("now"), 1],
  ["a crash while drawing", (child) => child.send("drawing"), 2],
])("the terminal is restored after %s", async (_, end, outcome) => {
  const dir = makeProject({ "a.py": "", "terminal.cjs": FAKE_TERMINAL });
  const child = spawn(process.execPath, ["-r", join(dir, "terminal.cjs"), BIN, "tree", "-i"], {
    cwd: dir,
    env: { ...ENV, TERM: "xterm", CI: "true" },
    stdio: ["pipe", "pipe", "pipe", "ipc"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let [screen, modes, hasEnded] = ["", "", false];
  child.stderr.on("data", (data) => (modes += data));
  child.stdout.on("data", (data) => {
    screen += data;
    if (hasEnded || !screen.includes("0 importers")) return;
    hasEnded = true;
    end(child);
  });
  expect(await new Promise((resolve) => child.on("close", (code, signal) => resolve(signal ?? code)))).toBe(outcome);
  expect([screen.startsWith(ENTER), screen.endsWith(LEAVE)]).toEqual([true, true]);
  expect(modes.match(/raw \w+/g).at(-1)).toBe("raw false");
});
