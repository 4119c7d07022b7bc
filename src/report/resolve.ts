import { leafName } from "../python/names.js";
import type { ResolveResult } from "../resolve/answer.js";
import type { Outcome, Provenance, TraceStep } from "../resolve/trace.js";
import { type Colours, displayPath, plural, printable, widest } from "./style.js";

export interface ResolveView {
  projectDir: string;
  colours: Colours;
  explain: boolean;
}

const OUTCOMES: Record<Outcome, string> = {
  module: "module",
  package: "package",
  "built-in": "built in, which no file can override",
  frozen: "loaded with the interpreter, which no file can override",
  "namespace-portion": "folder with no __init__.py; counts unless a module follows",
  "stub-only": "a stub only; counts unless a module follows",
  absent: "not here",
  "no-such-folder": "no such folder",
  "no-init": "folder with no __init__.py, which Python 2 passes over",
  "other-python": "compiled for another Python",
};

const PROVENANCES: Record<Provenance["kind"], string> = {
  interpreter: "interpreter",
  "script-folder": "the script's folder",
  root: "root",
  "standard-library": "standard library",
  "site-packages": "site-packages",
  "pth-file": "added by",
  "editable-install": "editable install",
  "path-edit": "added at",
  package: "package",
  "own-folder": "the importer's folder",
  "above-package": "beside the top package",
  "conftest-folder": "beside",
};

/** One block for each imported name; `--explain` and misses add the places tried. */
export function renderResults(results: readonly ResolveResult[], view: ResolveView): string {
  const lines: string[] = [];
  let heading = "";
  for (const result of results) {
    const next = headingOf(result, view);
    if (next !== heading) lines.push(...(heading && view.explain ? [""] : []), next);
    heading = next;
    lines.push(`  ${printable(result.binds)} ${view.colours.dim("->")} ${describeOutcome(result, view)}`);
    for (const line of detailsOf(result, view)) lines.push(`    ${line}`);
  }
  return [...lines, ...warningsOf(results, view), ""].join("\n");
}

/** Takes the results of each name under every strategy, in runs of `count`. */
export function renderSideBySide(results: readonly ResolveResult[], count: number, view: ResolveView): string {
  const { colours } = view;
  const width = widest(results.slice(0, count).map(({ strategy }) => strategy));
  const lines: string[] = [];
  for (let index = 0; index < results.length; index += count) {
    const group = results.slice(index, index + count);
    const first = group[0] as ResolveResult;
    const identities = group.map(
      ({ status, file, module, origin }) => `${status} ${origin === "stdlib" ? module : file}`,
    );
    const kinds = new Set(identities).size;
    const verdict = kinds > 1 ? colours.yellow(plural(kinds, "different answer")) : colours.dim("all agree");
    lines.push(
      ...(index ? [""] : []),
      `${headingOf(first, view)}${first.statement.includes(",") ? `: ${printable(first.name)}` : ""}  (${verdict})`,
    );
    for (const [position, result] of group.entries()) {
      const mark = identities[position] === identities[0] ? " " : colours.yellow("≠");
      lines.push(`${mark} ${result.strategy.padEnd(width)}  ${describeOutcome(result, view)}`);
      for (const line of view.explain ? detailsOf(result, view) : []) lines.push(`    ${line}`);
    }
  }
  return [...lines, ...warningsOf(results, view), ""].join("\n");
}

function headingOf({ importer, line, statement }: ResolveResult, { colours, projectDir }: ResolveView): string {
  const place = importer === null ? "" : `${displayPath(projectDir, importer)}${line === null ? "" : `:${line}`}`;
  return `${place && `${colours.dim(place)}  `}${colours.bold(printable(statement))}`;
}

function describeOutcome(result: ResolveResult, { colours, projectDir }: ResolveView): string {
  const { status, file, origin, definition, context, statement, name } = result;
  if (status !== "found") {
    const optional = context.guarded ? colours.dim(" (the ImportError is caught)") : "";
    return `${colours.red(status === "not-found" ? "not found" : "no such name")}: ${printable(result.reason ?? "")}${optional}`;
  }
  const place = file === null ? printable(result.module ?? "") : displayPath(projectDir, file);
  const labels = [
    ...(origin === "project" ? [] : [origin === "stdlib" ? "standard library" : "installed"]),
    ...(file?.endsWith("/") ? ["namespace package"] : []),
  ];
  const isMember = statement.startsWith("from") && name !== "*" && leafName(result.module ?? "") !== name;
  let defined = isMember && file?.endsWith(".py") ? colours.dim(", where the name cannot be traced") : "";
  if (definition && (isMember || definition.file !== file || definition.line > 1)) {
    defined = `, defined at ${displayPath(projectDir, definition.file)}:${definition.line}`;
  }
  return `${colours.green(place)}${labels.length > 0 ? colours.dim(` (${labels.join(", ")})`) : ""}${defined}`;
}

function detailsOf(result: ResolveResult, view: ResolveView): string[] {
  const { colours, projectDir } = view;
  const steps = view.explain ? result.searched : result.status === "found" ? [] : lastSearch(result.searched);
  const shadows = result.shadows.filter((file) => view.explain || file.startsWith("<"));
  return [
    ...describeSteps(steps, view),
    ...shadows.map((file) => `${colours.yellow("shadows")} ${displayPath(projectDir, file)}`),
    ...(result.suggestion ? [`Did you mean ${colours.bold(printable(result.suggestion))}?`] : []),
    ...(result.hint ? [printable(result.hint)] : []),
  ];
}

/** The steps that failed: those after the last match. */
function lastSearch(steps: readonly TraceStep[]): TraceStep[] {
  return steps.slice(steps.findLastIndex(({ outcome }) => outcome === "module" || outcome === "package") + 1);
}

function describeSteps(steps: readonly TraceStep[], { colours, projectDir }: ResolveView): string[] {
  const places = steps.map(({ place, why }) => {
    const source =
      why.file === undefined ? "" : ` ${displayPath(projectDir, why.file)}${why.line ? `:${why.line}` : ""}`;
    return place.startsWith("<") ? place : `${displayPath(projectDir, place)} (${PROVENANCES[why.kind]}${source})`;
  });
  const width = Math.min(widest(places), 90);
  return steps.flatMap(({ name, outcome, file }, index) => {
    const found = file === undefined || file.startsWith("<") ? "" : `: ${displayPath(projectDir, file)}`;
    const paint = ["module", "package", "built-in", "frozen"].includes(outcome) ? colours.green : colours.dim;
    const row = `  ${places[index]?.padEnd(width)}  ${paint(OUTCOMES[outcome] + found)}`;
    return name === steps[index - 1]?.name ? [row] : [`looking for ${printable(name)}`, row];
  });
}

function warningsOf(results: readonly ResolveResult[], { colours, projectDir }: ResolveView): string[] {
  const warnings = results.flatMap((result) => result.warnings);
  return [
    ...new Set(
      warnings.map(
        ({ file, line, message }) =>
          `${colours.yellow("warning")} ${displayPath(projectDir, file)}:${line}: ${printable(message)}`,
      ),
    ),
  ];
}
