import type { Span } from "../../../python/source.js";
import { adviceOnMention, type NoteKind } from "../../note.js";
import { importsInText, type NamingText, outermostModules } from "../files/embedded/import-text.js";
import type { Unit } from "../unit.js";
import { type MappedName, mapDottedName } from "./dotted-strings.js";

const RUN_AS_MODULE = /\bpython[\d.]* +-m +([\w.]+)/g;
const PICKLED_NAME = /(?<![\w.])[ci]([\w.]+)\n\w+\n/g;
const DOTTED_NAME = /(?<![\w./\\-]|\w@)(\w+\.[\w.]*\w)/g;

type Wording = (module: string, renamed: string) => [kind: NoteKind, message: string, advice: string];

const AS_CODE: Wording = (module, renamed) => [
  "likely-string",
  `code in a string uses ${module}`,
  `if it is run, make it ${renamed}`,
];
const AS_PICKLE: Wording = (module) => [
  "stored-name",
  `a pickle names ${module}`,
  "keep the old name importable with --shims",
];
const mentionIn =
  (place: string): Wording =>
  (module, renamed) => ["mention", `${place} mentions ${module}`, adviceOnMention(module, renamed)];

/** A short name such as `util.go` stays true after `from app import util`. */
const isQualified = ({ module, rest }: MappedName) => module.includes(".") && rest !== "unknown";

/** Reports the moved modules that a string names among other text: in code, in a pickle, or in a message. */
export function noteNamesInString(unit: Unit, literal: Span, text: string): void {
  const note = noterFor(unit, literal);
  note(importsInText(text), AS_CODE);
  note(matchesOf(RUN_AS_MODULE, text), AS_CODE);
  note(matchesOf(PICKLED_NAME, text), AS_PICKLE);
  note(matchesOf(DOTTED_NAME, text), mentionIn("a string"), isQualified);
}

function* matchesOf(pattern: RegExp, text: string): Iterable<NamingText> {
  for (const match of text.matchAll(pattern)) yield { start: match.index, text: match[0], names: [match[1] ?? ""] };
}

/** It notes a module once for each line, in the first wording that finds it. */
function noterFor(unit: Unit, span: Span) {
  const moved = (name: string) => mapDottedName(unit.context, unit.importer, name);
  const noted = new Set<string>();
  return (pieces: Iterable<NamingText>, wording: Wording, counts = (_: MappedName) => true): void => {
    const locate = locatorIn(unit, span);
    for (const { text, names } of pieces) {
      const found = names.flatMap((name) => moved(name) ?? []).filter(counts);
      const offset = found.length > 0 ? locate(text) : span.start;
      for (const { module, renamedModule } of outermostModules(found)) {
        const place = `${unit.source.lineOf(offset)} ${module}`;
        if (!noted.has(place)) unit.note(offset, ...wording(module, renamedModule));
        noted.add(place);
      }
    }
  };
}

/** Finds successive pieces of a string's value in its source. Where an escape hides one, the rest count as at its start. */
function locatorIn({ source }: Unit, { start, end }: Span): (piece: string) => number {
  let rest: number | undefined = start;
  return (piece) => {
    const [firstLine = ""] = piece.trimStart().split("\n", 1);
    const found: number = rest === undefined ? -1 : source.bytes.subarray(rest, end).indexOf(firstLine);
    const offset = rest === undefined || found < 0 ? undefined : rest + found;
    rest = offset === undefined ? undefined : offset + 1;
    return offset ?? start;
  };
}
