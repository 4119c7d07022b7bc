import { posix } from "node:path";
import type { Span } from "../../../formats/lines.js";
import type { Draft } from "./embedded/draft.js";
import type { MovedModule, Renames } from "./renames.js";

/** A path as written, traced to the file or folder that it means. */
export interface TracedPath {
  /** Relative to the project, without the glob or other tail. */
  target: string;
  /** The folder that it counts from. */
  base: string;
  exists: boolean;
  /** How it must be written afterwards. */
  respelled: string;
}

const MAX_PATH_LENGTH = 1024;
/** Ways to say "this folder" or "the project". */
const LEAD =
  /^!?(?:(?:\{(?:toxinidir|tox_root|root)\}|%\(here\)s|\$[({]{0,2} ?(?:PWD|pwd|CURDIR|GITHUB_WORKSPACE|github\.workspace|CI_PROJECT_DIR|workspaceFolder|workspaceRoot|MYPY_CONFIG_FILE_DIR) ?[)}]{0,2}|\.)\/)?/;
/** A glob's first component, a line number, a pytest node, or an anchor. */
const TAIL = /(?:^|\/)[^/*?[{$%:#]*[*?[{$%]|\/?[:#]|\/$/;

/** The folders from which a path in a script or a document may count. */
export function likelyBases(draft: Draft): string[] {
  const folder = posix.dirname(draft.file);
  return folder === "." ? ["."] : [folder, "."];
}

/** Also follows a file that does not exist yet, such as a generated one, in a folder that moves. */
function newPlace(renames: Renames, path: string): string | undefined {
  if (path === ".") return undefined;
  if (renames.exists(path)) return renames.path(path);
  const parent = posix.dirname(path);
  const moved = parent === "." || parent === path ? undefined : newPlace(renames, parent);
  return moved && `${moved}/${posix.basename(path)}`;
}

export function tracePath(draft: Draft, written: string, base: string): TracedPath | undefined {
  if (written.length > MAX_PATH_LENGTH) return undefined;
  const separator = written.includes("/") ? "/" : (/\\+/.exec(written)?.[0] ?? "/");
  const slashed = written.replaceAll(separator, "/");
  const lead = LEAD.exec(slashed)?.[0] ?? "";
  const rest = slashed.slice(lead.length);
  const literal = rest.slice(0, TAIL.exec(rest)?.index);
  const target = posix.join(base, literal);
  if (literal === "" || literal.startsWith("/") || target.startsWith("..")) return undefined;

  const { renames, file } = draft;
  const newBase =
    base === posix.dirname(file) ? posix.dirname(renames.path(file) ?? file) : (newPlace(renames, base) ?? base);
  const exists = renames.exists(target);
  const newTarget = newPlace(renames, target) ?? (exists ? target : undefined);
  if (newTarget === undefined) return undefined;
  if (posix.join(newBase, literal) === newTarget) return { target, base, exists, respelled: written };
  const respelled = lead + (posix.relative(`/${newBase}`, `/${newTarget}`) || ".") + rest.slice(literal.length);
  return { target, base, exists, respelled: respelled.replaceAll("/", separator) };
}

/** What a path may mean from each base. What exists outranks what does not. */
export function tracePaths(draft: Draft, written: string, bases: string[]): TracedPath[] {
  const traced = bases.flatMap((base) => tracePath(draft, written, base) ?? []);
  return traced.some((path) => path.exists) ? traced.filter((path) => path.exists) : traced;
}

/** Rewrites a path or a glob where nothing else can stand. */
export function rewritePath(draft: Draft, span: Span, bases = [posix.dirname(draft.file)]): boolean {
  const traced = tracePaths(draft, draft.slice(span), bases);
  const [first] = traced;
  if (!first) return false;
  if (traced.every((path) => path.respelled === first.respelled)) draft.replace(span, first.respelled);
  else reportPath(draft, span, bases);
  return true;
}

export function reportPath(draft: Draft, span: Span, bases: string[], advice?: string): void {
  const written = draft.slice(span);
  const moved = tracePaths(draft, written, bases).find((path) => path.respelled !== written);
  const destination = moved && newPlace(draft.renames, moved.target);
  if (!moved || !destination) return;
  const message = `${moved.target} moves to ${destination}`;
  draft.report(span, "path-mention", message, advice ?? `write ${moved.respelled} if this means it`);
}

/** The folder on the import path under which a module's file or folder lies. */
export function importRoot(name: string, path: string): string {
  return path.split("/").slice(0, -name.split(".").length).join("/") || ".";
}

/** The moved module that running a file or folder executes. */
export function moduleAt(renames: Renames, path: string): MovedModule | undefined {
  const runnable = path.replace(/\/__main__\.py$/, "");
  return renames.modules.find((module) => module.fromPath === runnable);
}
