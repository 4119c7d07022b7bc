import { type Span, spansOf } from "../../formats/lines.js";
import { wordBreakAt } from "../../formats/shell.js";
import type { Reading } from "./reading.js";
import { findMember, findName } from "./written-names.js";
import { findPath, meaningOf, meaningsByEnding, meaningsOf } from "./written-paths.js";

/** `bases` are the folders that a path may count from. */
type Finder = (reading: Reading, span: Span, bases: string[]) => unknown;

/** What a setting's value or a command's argument can be known to be. */
const FINDERS = {
  /** `module`, `module.attr` or `module:attr` */
  name: (reading, span, [folder]) => findName(reading, span, "name", folder),
  module: (reading, span, [folder]) => findName(reading, span, "module", folder),
  /** Like `name`, where a bare word is something else: `class = StreamHandler` */
  member: (reading, span, [folder]) => findMember(reading, span, folder),
  /** A package with all inside it, or a pattern such as `p.*` */
  scope: (reading, span) => findName(reading, span, "scope"),
  "top-name": (reading, span) => findName(reading, span, "top-name", "."),
  logger: (reading, span) => findName(reading, span, "logger", "."),
  path: (reading, span, bases) => findPath(reading, span, bases),
  /** A path in the manner of `.gitignore`, where a leading `/` means this folder */
  "rooted-path": (reading, { start, end }, bases) =>
    findPath(reading, { start: reading.text[start] === "/" ? start + 1 : start, end }, bases),
  "name-or-path": (reading, span, bases) => findName(reading, span, "name", bases[0]) || findPath(reading, span, bases),
  "scope-or-path": (reading, span, bases) => findName(reading, span, "scope") || findPath(reading, span, bases),
  /** A file that Python runs, where `-m` may stand instead */
  script: (reading, span, bases) => findScript(reading, span, bases, "script"),
  launched: (reading, span, bases) => findScript(reading, span, bases, "launched"),
  copied: (reading, span, bases) => findPath(reading, span, bases, "copied"),
  /** A member, or a serverless function's `folder/module.function` */
  handler: (reading, span, bases) => findMember(reading, span, bases[0]) || findHandler(reading, span, bases),
  /** Known to be no reference */
  other: (reading, span) => reading.settle(span),
} satisfies Record<string, Finder>;

export type Role = keyof typeof FINDERS;

const ITEM = /[^\s,"']+/g;

/** Finds each item of a value that commas or white space divide. */
export function findItems(reading: Reading, span: Span, role: Role, bases: string[]): void {
  for (const item of spansOf(ITEM, reading.text, span)) findAs(reading, item, role, bases);
}

export function findAs(reading: Reading, span: Span, role: Role, bases: string[]): void {
  if (!reading.isSettled(span)) FINDERS[role](reading, span, bases);
}

function findScript(reading: Reading, span: Span, bases: string[], role: "script" | "launched"): void {
  const written = reading.slice(span);
  const meanings = meaningsOf(reading.project, written, bases);
  if (meanings.length > 0) {
    const wordBreak = role === "script" ? wordBreakAt(reading.text, span.start) : undefined;
    const asModule = wordBreak === undefined ? undefined : (name: string) => `-m${wordBreak}${name}`;
    reading.addPath(span, { role, meanings, asModule });
  } else if (written.endsWith(".py")) {
    const guessed = meaningsByEnding(reading.project, written, /^[/$]/.test(written));
    if (guessed.length > 0) reading.addPath(span, { role, meanings: guessed, evidence: "likely" });
  }
}

/** The runtime reads dots and slashes alike, and counts from the folder that was uploaded. */
export function findHandler(reading: Reading, span: Span, bases: string[]): void {
  const module = /^[\w./-]+(?=\.\w+$)/.exec(reading.slice(span))?.[0] ?? "";
  const separator = module.includes(".") && !module.includes("/") ? "." : "/";
  for (const base of bases) {
    const meaning = meaningOf(reading.project, `${module.replaceAll(separator, "/")}.py`, base);
    if (!meaning?.exists) continue;
    const spell = (path: string) =>
      path.startsWith("../") ? undefined : path.replace(/(?:\/__init__)?\.py$/, "").replaceAll("/", separator);
    const place = { start: span.start, end: span.start + module.length };
    reading.addPath(place, { role: "path", meanings: [{ ...meaning, spell }] });
    return;
  }
}
