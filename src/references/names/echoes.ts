import { HOLE } from "../values/composed-text.js";
import { isTestFile } from "./name-strength.js";
import type { Composed, StringName } from "./string-name.js";

const WINDOW = 40;

/**
 * A test that expects a message expects the string in which the message is written. If that string stays, so must the
 * test. Only text that no such string explains can come from a name at run time.
 */
export class Echoes {
  private readonly staying: Composed[] = [];
  private readonly loggers = new Set<string>();
  private readonly certain = new Set<string>();

  add(string: Composed): void {
    this.staying.push(string);
  }

  addName({ role, name, code, text, evidence, unlessEchoed, attributes, module }: StringName): void {
    if (role === "logger" && !isTestFile(code.file)) this.loggers.add(name);
    const isQualified = attributes.length > 0 || module.parent !== undefined;
    if (role !== "logger" && evidence === "certain" && !unlessEchoed && isQualified) this.certain.add(text.text);
  }

  /** The name as it stands once every string is known: certain if its twin is, gone if one explains it, and a logger's if one is called so. */
  settle(name: StringName): StringName[] {
    // Two strings of one text that the program may bring together must go the same way.
    const isAsking = name.isPassedOn || (name.unlessEchoed === "whole" && name.role === "compared");
    const hasTwin = isAsking && [name.text.text, name.name].some((text) => this.certain.has(text));
    const isEchoed = () => this.staying.some((other) => other.node !== name.node && says(other, name));
    const isKey = () => name.code.parentOf(name.node)?.kind === "dict";
    if (hasTwin && !(isKey() && isEchoed())) return [{ ...name, evidence: "certain" }];
    if (!name.unlessEchoed) return name.evidence === "likely" && name.role === "compared" ? [] : [name];
    if (this.loggers.has(name.name)) return [{ ...name, role: "logger" }];
    if (!isEchoed()) return [name];
    return name.role === "compared" || isTestFile(name.code.file) ? [] : [{ ...name, evidence: "likely" }];
  }
}

function says({ text: said }: Composed, { name, module, text, span, unlessEchoed }: StringName): boolean {
  // The message may fill in the attribute, as `f"shop.mail.{name} is deprecated"` does.
  const spelled = text.text.slice(span.start, span.end);
  const written = [name, ...(spelled.includes(":") ? [spelled] : []), `${module.name}.${HOLE}`].find((each) =>
    said.text.includes(each),
  );
  const start = written === undefined ? -1 : said.text.indexOf(written);
  const end = start + (written?.length ?? 0);
  const piece = said.pieceAt(start)?.piece;
  const isFixed = piece?.kind === "literal" || (piece?.kind === "constant" && piece.home?.node.kind === "string");
  if (start < 0 || !isFixed || /^\.?\w/.test(said.text.slice(end, end + 2))) return false;
  const [before, after] = [wordBefore(said.text, start), wordAfter(said.text, end)];
  const [expectedBefore, expectedAfter] = [wordBefore(text.text, span.start), wordAfter(text.text, span.end)];
  // A lone word is also the name of the distribution, of a command and of much else. No label prints `<class`.
  if (before === "" && after === "")
    return name.includes(".") && !/<(?:class )?\\?'?$/.test(text.text.slice(0, span.start));
  if (unlessEchoed === "whole") return false;
  return expectedBefore === "" ? expectedAfter === "" || expectedAfter === after : expectedBefore === before;
}

/** The bracket of a `repr` counts as a word. */
function wordBefore(text: string, offset: number): string {
  return /(\w+|<)[^\w<]*$/.exec(text.slice(Math.max(0, offset - WINDOW), offset))?.[1] ?? "";
}

function wordAfter(text: string, offset: number): string {
  return /^\W*(\w+)/.exec(text.slice(offset, offset + WINDOW))?.[1] ?? "";
}
