import { HOLE } from "../values/composed-text.js";
import type { Meanings } from "../values/meanings.js";
import { comparedWith } from "./comparisons.js";
import { ownsAsset, reachName } from "./dotted-name.js";
import { namingComparison, namingUse } from "./evidence.js";
import { isClassName, isTestFile, type Spelling, spellingOf } from "./name-strength.js";
import { type Composed, type Grounds, isPosition, type StringEnding, type StringName } from "./string-name.js";

/** In a regular expression the dots may be escaped. */
const DOTTED =
  /(?<![\p{L}\p{N}_./-]|\w@|(?<!\\)\\)[\p{L}_][\p{L}\p{N}_]*(?:(?:\\?\.|\[\.\])[\p{L}_][\p{L}\p{N}_]*){0,40}(?![\p{L}\p{N}_/-])/gu;
const PICKLED = /(?<![\w.])[ci]([\w.]+)\n\w+\n/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they mark binary data
const BINARY = /[\x01-\x06\x80-\x9f]/;
const WINDOW = 60;

const RUN_AS_MODULE = new RegExp(`(?:\\bpython[\\d.]*|\\bcoverage run|${HOLE})["']? +(?:-\\w+ +)*-m +$`);
const WARNING_FILTER = /(?:^|[\s=])(?:ignore|error|always|default|once|module):[^:\n]*:(?:[\w.]*:)?$/;
const LOG_LEVEL = /\b(?:DEBUG|INFO|WARNING|ERROR|CRITICAL)(?::| +)$/;
const ENTRY_POINT = /^\s*[\w.-]+ ?= ?$/m;
const SETTING = /(?:^|\n)[ \t]*[\w.-]+ ?= ?$/;
/** What stands before a module's name, or before that of a class, where Python itself prints it. */
const PRINTED_MODULE = /(?:\bmodule(?: named)?|' from) \\?['"]$/i;
const AFTER_MODULE = /^(?: has no attribute|$)/;
const PRINTED_CLASS = /(?:<(?:(?:class|type|enum) \\?')?|(?:^|\n|\[|, )\s*)$/;

const CERTAIN_NAME: Grounds = { evidence: "certain", role: "name" };

interface Mention {
  before: string;
  after: string;
  spelling: Spelling;
  attribute: string | undefined;
}

/** The names that stand among other text: in a command, a pattern, a pickle, a message, or what a test expects. */
export function namesInText(
  meanings: Meanings,
  string: Composed,
  isWanted: (name: string) => boolean,
  endingsOf: () => StringEnding[],
): StringName[] {
  const { code, text } = string;
  const isBinary = BINARY.test(text.text);
  const pickled = [...text.text.matchAll(PICKLED)].map((match) => ({
    written: match[1] as string,
    start: match.index + 1,
  }));
  const plain = [...text.text.matchAll(DOTTED)].map((match) => ({ written: match[0], start: match.index }));
  return (pickled.length > 0 ? pickled : plain).flatMap(({ written, start }): StringName[] => {
    const name = written.replace(/\\\.|\[\.\]/g, ".");
    const reached = isWanted(name) ? reachName(code.resolver, code.importer, name) : undefined;
    if (!reached || text.pieceAt(start)?.piece.kind !== "literal") return [];
    const span = { start, end: start + written.length };
    const mention = {
      before: text.text.slice(Math.max(0, start - WINDOW), start),
      after: text.text.slice(span.end, span.end + WINDOW),
      spelling: spellingOf(code.resolver, reached, name),
      attribute: reached.attributes[0],
    };
    const isStored = pickled.length > 0 || (isBinary && mention.spelling !== "word");
    const asAsset = ownsAsset(code.resolver, reached, mention.after) ? CERTAIN_NAME : undefined;
    const grounds: Grounds | undefined = isStored
      ? { evidence: "likely", role: "pickle" }
      : (asAsset ?? byContext(mention, code.file) ?? byUse(meanings, mention, code.file, endingsOf));
    return grounds ? [{ ...string, ...reached, ...grounds, span, name, isOpen: false }] : [];
  });
}

function byContext({ before, after, spelling, attribute }: Mention, file: string): Grounds | undefined {
  if (isTestFile(file) && LOG_LEVEL.test(before) && after.startsWith(":"))
    return { evidence: "certain", role: "logger" };
  const isFilter = WARNING_FILTER.test(before) && (spelling !== "word" || /Warning:$/.test(before));
  const isEntryPoint =
    ENTRY_POINT.test(before) && /^:[A-Za-z_][\w.]*[ \t]*(?:$|\[)/m.test(after) && spelling === "module";
  const isSetting =
    SETTING.test(before) && /^[ \t]*(?:$|[\r\n])/.test(after) && spelling === "member" && isClassName(attribute);
  return RUN_AS_MODULE.test(before) || isFilter || isEntryPoint || isSetting ? CERTAIN_NAME : undefined;
}

function byUse(
  meanings: Meanings,
  mention: Mention,
  file: string,
  endingsOf: () => StringEnding[],
): Grounds | undefined {
  const { before, after, spelling, attribute } = mention;
  const startsItem = /(?:^\^?\(*(?:\?:)?|[,|]\s*)$/.test(before);
  const isPrinted = attribute === undefined || spelling === "word" ? isPrintedModule(mention) : isPrintedClass(mention);
  if (spelling === "word" && !startsItem && !isPrinted) return undefined;
  const endings = endingsOf();
  const isItem = startsItem && /^(?:$|[,|:($)\\.])/.test(after);
  const known = isItem ? (namingUse(endings) ?? namingComparison(meanings, endings)) : undefined;
  if (known) return known;
  const isConstructed =
    spelling === "member" && /^<?$/.test(before) && endings.some((ending) => isPosition(ending, "nested"));
  if (isConstructed) return CERTAIN_NAME;
  const isQualified =
    spelling === "module" || spelling === "member" || (spelling === "open" && /^_*[A-Z]/.test(attribute ?? ""));
  const isExpected = isTestFile(file) || endings.some((ending) => comparedWith(ending) !== false);
  if (isExpected && (isPrinted || isQualified) && !endings.some((ending) => isPosition(ending, "label"))) {
    return { evidence: "certain", role: "compared", unlessEchoed: "part" };
  }
  if (spelling === "short" && isTestFile(file)) return { evidence: "likely", role: "compared", isPassedOn: true };
  return isQualified || isPrinted ? { evidence: "likely", role: "prose" } : undefined;
}

/** `No module named 'a'`, `module a has no attribute`, and `f"<a.{name} object"`. */
function isPrintedModule({ before, after }: Mention): boolean {
  const opensClass = /<(?:class \\?')?$/.test(before) && after.startsWith(`.${HOLE}`);
  return opensClass || PRINTED_MODULE.test(before) || (/\bmodule $/.test(before) && AFTER_MODULE.test(after));
}

/** `<class 'a.B'>`, `<a.B object`, and `a.B: message` at the foot of a traceback. */
function isPrintedClass({ before, after, attribute }: Mention): boolean {
  if (PRINTED_MODULE.test(before)) return true;
  return (
    PRINTED_CLASS.test(before) && (/<[^\s<]*$|'$/.test(before) || (isClassName(attribute) && /^(?::|\])/.test(after)))
  );
}
