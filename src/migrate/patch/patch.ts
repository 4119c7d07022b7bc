import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { causeOf, refusal } from "../../errors.js";
import type { ChangeSet, FileChange } from "../../transaction/change-set.js";
import { binaryPatch } from "./binary.js";
import { findHunks } from "./hunks.js";

const LINK_MODE = "120000";
const BYTECODE = /\.py[co]$|(^|\/)__pycache__\//;

/** A patch for `git apply`. It is bytes, because sources need not be UTF-8. */
export function renderPatch(projectDir: string, changes: ChangeSet): Buffer {
  // git takes a deletion to mean the result of earlier sections, and a creation to need its path freed by then.
  const order = ["delete", "relink", "move", "edit", "create"];
  const sections = order.flatMap((kind) =>
    changes.files.filter((change) => change.kind === kind).map((change) => sectionFor(projectDir, change)),
  );
  return Buffer.concat(sections.map((section) => Buffer.from(section, "latin1")));
}

/** The content before and after, of a file that is created or rewritten. */
export function rewriteOf(change: FileChange): { before: Buffer; after: Buffer } | undefined {
  if (change.kind === "create") return { before: Buffer.alloc(0), after: change.content };
  if (change.kind === "move") return change.rewrite;
  return change.kind === "edit" ? change : undefined;
}

/** Sections are Latin-1 strings: one character for each byte. */
function sectionFor(projectDir: string, change: FileChange): string {
  const { path } = change;
  switch (change.kind) {
    case "create": {
      const isExecutable = change.modeOf !== undefined && inspect(projectDir, change.modeOf, gitMode) === "100755";
      const mode = isExecutable ? "100755" : "100644";
      return `${header(path, path)}new file mode ${mode}\n${body(path, path, undefined, change.content)}`;
    }
    case "delete": {
      if (BYTECODE.test(path)) return "";
      const mode = inspect(projectDir, path, gitMode);
      const read = (full: string) => (mode === LINK_MODE ? readlinkSync(full, "buffer") : readFileSync(full));
      const before = change.before ?? inspect(projectDir, path, read);
      return `${header(path, path)}deleted file mode ${mode}\n${body(path, path, before, undefined)}`;
    }
    case "edit":
      return modification(path, path, body(path, path, change.before, change.after));
    case "move": {
      const { to, rewrite } = change;
      return modification(path, to, rewrite ? body(path, to, rewrite.before, rewrite.after) : "");
    }
    case "relink":
      return modification(
        path,
        change.to,
        body(path, change.to, Buffer.from(change.before), Buffer.from(change.after)),
      );
  }
}

/** With no mode given, git keeps the one that the file has. */
function modification(path: string, to: string, changedLines: string): string {
  if (path === to) return changedLines && header(path, to) + changedLines;
  return `${header(path, to)}rename from ${quoted(path)}\nrename to ${quoted(to)}\n${changedLines}`;
}

function header(path: string, to: string): string {
  return `diff --git ${quoted(`a/${path}`)} ${quoted(`b/${to}`)}\n`;
}

function body(path: string, to: string, before: Buffer | undefined, after: Buffer | undefined): string {
  if (before && after?.equals(before)) return "";
  if (before?.includes(0) || after?.includes(0)) return binaryPatch(before, after);
  const hunks = findHunks(patchLines(before), patchLines(after));
  if (hunks.length === 0) return "";
  const names = `--- ${before ? quoted(`a/${path}`) : "/dev/null"}\n+++ ${after ? quoted(`b/${to}`) : "/dev/null"}\n`;
  return names + hunks.map((hunk) => `${hunk.header}\n${[...hunk.lines].join("\n")}\n`).join("");
}

/** To git only LF ends a line. An unended last line carries its marker, which also makes it differ from an ended one. */
function patchLines(content: Buffer | undefined): string[] {
  const lines = (content?.toString("latin1") ?? "").split("\n");
  const unended = lines.pop();
  if (unended) lines.push(`${unended}\n\\ No newline at end of file`);
  return lines;
}

function quoted(path: string): string {
  if (!/[^!-~]|["\\]/.test(path)) return path;
  const escaped = Buffer.from(path)
    .toString("latin1")
    .replace(/["\\]/g, "\\$&")
    .replace(/[^ -~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return `"${escaped}"`;
}

function gitMode(fullPath: string): string {
  const stats = lstatSync(fullPath);
  if (stats.isSymbolicLink()) return LINK_MODE;
  return stats.mode & 0o100 ? "100755" : "100644";
}

function inspect<Result>(projectDir: string, path: string, look: (fullPath: string) => Result): Result {
  try {
    return look(join(projectDir, path));
  } catch (error) {
    throw refusal(`Cannot read ${quoted(path)}: ${causeOf(error)}.`, "Remove the cause, then run the command again.");
  }
}
