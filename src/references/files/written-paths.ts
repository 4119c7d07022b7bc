import { posix } from "node:path";
import type { Span } from "../../formats/lines.js";
import type { Meaning, PathRole, Standing } from "./findings.js";
import type { Reading } from "./reading.js";
import type { Surroundings } from "./surroundings.js";

type Files = Pick<Surroundings, "exists">;

const MAX_PATH_LENGTH = 1024;
/** Ways to say "this folder" or "the project". */
const LEAD =
  /^!?(?:(?:\{(?:toxinidir|tox_root|root)\}|%\(here\)s|\$[({]{0,2} ?(?:PWD|pwd|CURDIR|GITHUB_WORKSPACE|github\.workspace|CI_PROJECT_DIR|workspaceFolder|workspaceRoot|MYPY_CONFIG_FILE_DIR) ?[)}]{0,2}|\.)\/)?/;
/** A glob's first component, a line number, a pytest node, or an anchor. */
const TAIL = /(?:^|\/)[^/*?[{$%:#]*[*?[{$%]|\/?[:#]|\/$/;

/** The folders from which a path in a script or a document may count. */
export function likelyBases(file: string): string[] {
  const folder = posix.dirname(file);
  return folder === "." ? ["."] : [folder, "."];
}

export function meaningOf(files: Files, written: string, base: string): Meaning | undefined {
  if (written.length > MAX_PATH_LENGTH) return undefined;
  const separator = written.includes("/") ? "/" : (/\\+/.exec(written)?.[0] ?? "/");
  const slashed = written.replaceAll(separator, "/");
  const lead = LEAD.exec(slashed)?.[0] ?? "";
  const rest = slashed.slice(lead.length);
  const literal = rest.slice(0, TAIL.exec(rest)?.index);
  const target = posix.join(base, literal);
  if (literal === "" || literal.startsWith("/") || target.startsWith("..")) return undefined;
  const exists = files.exists(target);
  if (!exists && [".", base].includes(nearestFolder(files, target))) return undefined;
  const spell = (relative: string) =>
    posix.join(literal) === relative
      ? written
      : (lead + relative + rest.slice(literal.length)).replaceAll("/", separator);
  return { target, base, exists, spell };
}

/** The path itself, or else the closest folder around it that exists. */
export function nearestFolder(files: Files, path: string): string {
  let at = path;
  while (at !== "." && at !== "/" && !files.exists(at)) at = posix.dirname(at);
  return at;
}

/** What a path may mean from each base. What exists outranks what does not. */
export function meaningsOf(files: Files, written: string, bases: string[]): Meaning[] {
  const meanings = bases.flatMap((base) => meaningOf(files, written, base) ?? []);
  return meanings.some(({ exists }) => exists) ? meanings.filter(({ exists }) => exists) : meanings;
}

/** A path that counts from somewhere unknown: `/srv/site/util.py`, `$HERE/util.py`, or `p/q.py` for `src/p/q.py`. */
export function meaningsByEnding(project: Surroundings, written: string, isOpen: boolean): Meaning[] {
  if (written.length > MAX_PATH_LENGTH || /-packages\/|\/lib\/python/.test(written)) return [];
  const [lead = ""] = /^[*./]*/.exec(written) ?? [];
  const ending = written.slice(lead.length).replace(/\/\*{0,2}$/, "");
  const tail = written.slice(lead.length + ending.length);
  return project.pathsNamed(posix.basename(ending)).flatMap((target): Meaning[] => {
    if (!target.includes("/") && !target.includes(".")) return [];
    if (`/${target}`.endsWith(`/${ending}`)) {
      const base = target.slice(0, -ending.length - 1) || ".";
      const spell = (path: string) => {
        if (lead.startsWith("*") && path.endsWith(`/${ending}`)) return written;
        return path.startsWith("../") ? undefined : lead + path + tail;
      };
      return [{ target, base, exists: true, spell }];
    }
    if (!isOpen || !written.endsWith(`/${target}`)) return [];
    return [{ target, base: ".", exists: true, spell: (path) => written.slice(0, -target.length) + path }];
  });
}

/** Finds a path or a glob where nothing else can stand. */
export function findPath(
  reading: Reading,
  span: Span,
  bases = [posix.dirname(reading.file)],
  role: PathRole = "path",
  standing?: Partial<Standing>,
): boolean {
  const meanings = meaningsOf(reading.project, reading.slice(span), bases);
  if (meanings.length > 0) reading.addPath(span, { role, meanings, ...standing });
  return meanings.length > 0;
}

/** The folder that a tool's file speaks for: its own, or the one around a folder such as `.github`. */
export function folderServedBy(file: string): string {
  const served = /^(.*?)\/?(?<![^/])(?:\.(?:github|gitlab|circleci|azure-pipelines)\/|docs\/CODEOWNERS$)/.exec(
    file,
  )?.[1];
  return served === undefined ? posix.dirname(file) : served || ".";
}

/** A word that is wholly the path of a Python file which exists is that file, whatever takes it. */
export function findSourcePath(reading: Reading, span: Span, bases: string[]): void {
  const written = reading.slice(span);
  const meanings = /^[\w./-]+\.py[ix]?$/.test(written) ? meaningsOf(reading.project, written, bases) : [];
  if (meanings[0]?.exists && reading.setting === "configuration") reading.addPath(span, { role: "path", meanings });
}
