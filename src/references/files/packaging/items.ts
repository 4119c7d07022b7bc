import { posix } from "node:path";
import type { Span } from "../../../formats/lines.js";
import type { Scalar } from "../../../formats/setting.js";
import { isIdentifier } from "../../../python/names.js";
import type { BuildFile } from "../../../scan/builds/build-file.js";
import type { Found, NameRole } from "../findings.js";
import { Reading } from "../reading.js";
import { leadingName } from "../written-names.js";
import { meaningOf } from "../written-paths.js";

export type ItemFinder = (reading: Reading, span: Span) => unknown;

/**
 * Looks into one item of a build's setting, which can be nothing else. A bare TOML key, or a Python expression such as
 * `NAME + ".db"`, is read by its value and written anew as one string.
 */
export function findInItem(reading: Reading, { format }: BuildFile, item: Scalar, find: ItemFinder): void {
  if (item.quote || format === "ini" || format === "manifest") find(reading, item);
  else {
    const inner = new Reading(reading.file, item.text, reading.project, reading.setting);
    find(inner, inner.whole);
    const isKeyword = format === "python" && /^\s*=/.test(reading.text.slice(item.end, item.end + 4));
    const rewritten = ({ start, end, text: old }: Found, text: string | undefined) => {
      if (text === undefined || text === old) return text && reading.slice(item);
      const whole = item.text.slice(0, start) + text + item.text.slice(end);
      return isKeyword ? (isIdentifier(whole) ? whole : undefined) : JSON.stringify(whole);
    };
    const { names, paths } = inner.finish();
    for (const found of names)
      reading.addName(item, { ...found, spell: (...name) => rewritten(found, found.spell(...name)) });
    for (const found of paths) {
      const meanings = found.meanings.map((each) => ({
        ...each,
        spell: (path: string) => rewritten(found, each.spell(path)),
      }));
      reading.addPath(item, { ...found, meanings });
    }
  }
  reading.settle(item);
}

interface NameOptions {
  role: NameRole;
  /** The project paths at which the build looks for a name, without a suffix. */
  placesOf(name: string): string[];
  /** Whether the build needs the name to exist, which a pattern need not. */
  isRequired?: boolean;
  /** For a name that is written as a path in the wheel. */
  isPath?: boolean;
}

/** A name counts from the build's own roots, so a namesake elsewhere in the project is not meant. */
export function builtName({ role, placesOf, isRequired, isPath }: NameOptions): ItemFinder {
  return (reading, item) => {
    const text = reading.slice(item);
    const hasSlashes = isPath || text.includes("/");
    const head = hasSlashes
      ? { start: item.start, end: item.start + (/^\w+(?:\/\w+)*(?=\/|$)/.exec(text)?.[0].length ?? 0) }
      : leadingName(reading, item);
    const name = reading.slice(head).replaceAll("/", ".");
    if (name === "") return;
    const { project } = reading;
    const reach = project.name(name);
    const isOwn = reach && placesOf(reach.module).includes(reach.path?.replace(/\.[^/]*$/, "") ?? "");
    const isThere = () => placesOf(name).some((path) => project.exists(path) || project.exists(`${path}.py`));
    if (!isOwn && (reach || !isRequired || head.end < item.end || isThere())) return;
    reading.addName(head, { role, name, reach, spell: (other) => (hasSlashes ? other.replaceAll(".", "/") : other) });
  };
}

interface PathOptions {
  /** Whether the path must stay inside its base. */
  staysInside?: boolean;
  /** Whether a pattern with no slash matches at any depth, and so goes on matching what only changes its folder. */
  floats?: boolean;
}

/** A path or a glob. A leading `/` means the base. */
export function builtPath(base: string, { staysInside, floats }: PathOptions = {}): ItemFinder {
  return (reading, item) => {
    const span = { start: item.start + (/^!?\//.exec(reading.slice(item))?.[0].length ?? 0), end: item.end };
    const written = reading.slice(span);
    const meaning = meaningOf(reading.project, written, base);
    if (!meaning) return;
    const isFloating = floats && !/\/./.test(reading.slice(item));
    const spell = (path: string) => {
      const staysAsItIs =
        (staysInside && /^\.\.?(?:\/|$)/.test(path)) ||
        (isFloating && posix.basename(path) === posix.basename(meaning.target));
      return staysAsItIs ? written : meaning.spell(path);
    };
    reading.addPath(span, { role: "path", meanings: [{ ...meaning, spell }] });
  };
}
