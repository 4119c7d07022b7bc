import type { Load, Loads } from "../resolve/loads.js";
import type { ResolveView } from "./resolve.js";
import { displayPath, plural, printable, widest } from "./style.js";

/** Deeper imports are not indented further, so that a long chain stays on the screen. */
const DEEPEST_INDENT = 16;
const WIDEST_COLUMN = 60;

export function renderLoads({ loads, deferred }: Loads, view: ResolveView): string {
  const { bold } = view.colours;
  const lines = [bold(`Loads ${plural(loads.length, "module")}, in this order:`), ...rowsOf(loads, view)];
  if (deferred.length > 0) {
    lines.push("", bold(`Defers ${plural(deferred.length, "module")} until a function is called:`));
  }
  return [...lines, ...rowsOf(deferred, view), ""].join("\n");
}

function rowsOf(loads: readonly Load[], { colours, projectDir }: ResolveView): string[] {
  const names = loads.map(({ module, depth }) => "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + printable(module));
  const places = loads.map(({ file, origin }) =>
    origin === "project" && file !== null
      ? displayPath(projectDir, file)
      : `(${origin === "stdlib" ? "standard library" : "installed"})`,
  );
  const [nameWidth, placeWidth] = [names, places].map((column) => Math.min(widest(column), WIDEST_COLUMN));
  return loads.map(({ importer, line, conditional, origin }, index) => {
    const name = names[index]?.padEnd(nameWidth ?? 0) ?? "";
    const place = places[index]?.padEnd(importer === null ? 0 : (placeWidth ?? 0));
    const cause = importer === null ? "" : `  ${colours.dim(`from ${displayPath(projectDir, importer)}:${line}`)}`;
    const mark = conditional ? colours.yellow(" (in a branch)") : "";
    return `  ${origin === "project" ? colours.green(name) : name}  ${place}${cause}${mark}`;
  });
}
