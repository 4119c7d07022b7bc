import { posix } from "node:path";
import type { Span } from "../../formats/lines.js";
import { topName } from "../../python/names.js";
import type { FoundName, NameRole, Standing } from "./findings.js";
import type { Reading } from "./reading.js";
import type { Reach, Surroundings } from "./surroundings.js";

const LEADING_NAME = /^[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}\p{N}_]+){0,40}/u;
export const FILE_EXTENSION =
  /\.(?:py[icodx]?|pxd|txt|md|rst|json|ya?ml|toml|ini|cfg|conf|log|html?|csv|xml|sh|js|css|[ch]|so|db|pid|sock|service|com|org|net|io)$/;

/** The dotted name that a span starts with. */
export function leadingName(reading: Reading, span: Span): Span {
  return { start: span.start, end: span.start + (LEADING_NAME.exec(reading.slice(span))?.[0].length ?? 0) };
}

/** Like `Surroundings.name`, but `util.txt` is no name. */
export function reachOf(project: Surroundings, name: string): Reach | undefined {
  const reach = name === "" ? undefined : project.name(name);
  return reach?.rest === "unknown" && FILE_EXTENSION.test(name) ? undefined : reach;
}

export type WrittenName = Span & Pick<FoundName, "name" | "reach" | "spell">;

/** The `module`, `module.attr` or `module:attr` that a span starts with. */
export function writtenName(reading: Reading, span: Span): WrittenName {
  const head = leadingName(reading, span);
  const module = reading.slice(head);
  const hasColon = module !== "" && head.end < span.end && reading.text[head.end] === ":";
  const tail = hasColon ? leadingName(reading, { start: head.end + 1, end: span.end }) : undefined;
  const plain = { ...head, name: module, reach: reachOf(reading.project, module), spell: (name: string) => name };
  if (!tail || tail.start === tail.end || (!plain.reach && FILE_EXTENSION.test(module))) return plain;
  const name = `${module}.${reading.slice(tail)}`;
  const reach = reading.project.name(name);
  // What follows the colon is an attribute, even where a submodule has its name.
  if (reach && reach.module.length > module.length) return plain;
  const count = reading.slice(tail).split(".").length;
  const spell = (other: string) => {
    const parts = other.split(".");
    return `${parts.slice(0, -count).join(".")}:${parts.slice(-count).join(".")}`;
  };
  return { start: head.start, end: tail.end, name, reach, spell };
}

export function addWrittenName(reading: Reading, written: WrittenName, role: NameRole, standing?: Partial<Standing>) {
  const { name, reach, spell } = written;
  reading.addName(written, { role, name, reach, spell, ...standing });
}

/** Finds a name where nothing else can stand. False if it reaches nothing. */
export function findName(reading: Reading, span: Span, role: NameRole, folder = posix.dirname(reading.file)): boolean {
  const { start, end, name, reach, spell } = writtenName(reading, span);
  if (name === "" || /^[-/\\]/.test(reading.text.slice(end, span.end))) return false;
  const namesake = namesakeOf(reading.project, folder, name, reach);
  const isWhole = !/^\.?[$%{*]/.test(reading.text.slice(end, end + 2)) && !FILE_EXTENSION.test(name);
  if (reach || (isWhole && !namesake))
    reading.addName({ start, end }, { role, name, reach, spell, namesake, evidence: namesake ? "likely" : "certain" });
  return reach !== undefined;
}

/** A sub-project or an example has modules of its own, which come first for a command that runs there. */
function namesakeOf(project: Surroundings, folder: string, name: string, reach: Reach | undefined): string | undefined {
  const isOwnRoot = reach?.path?.startsWith(`${folder}/`);
  if (folder === "." || folder.startsWith("..") || isOwnRoot || project.exists(`${folder}/__init__.py`))
    return undefined;
  const stem = `${folder}/${(reach?.module ?? name).replaceAll(".", "/")}`;
  return [`${folder}/${topName(name)}.py`, `${stem}.py`, `${stem}/__init__.py`].find((path) => project.exists(path));
}

/** Like `findName`, where a bare word is something else: `class = StreamHandler`. */
export function findMember(reading: Reading, span: Span, folder?: string): boolean {
  const { end, reach } = writtenName(reading, span);
  return end === span.end && reach?.rest === "member" && findName(reading, span, "name", folder);
}
