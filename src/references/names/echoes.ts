import { HOLE } from "../values/composed-text.js";
import type { Composed, StringName } from "./string-name.js";

const WINDOW = 40;

/**
 * A test that expects a message expects the string in which the message is written. If that string stays, so must the
 * test. Only text that no such string explains can come from a name at run time.
 */
export class Echoes {
  private readonly staying: Composed[] = [];
  private readonly loggers = new Set<string>();

  add(string: Composed): void {
    this.staying.push(string);
  }

  addLogger(name: string): void {
    this.loggers.add(name);
  }

  /** The name as it stands once every string is known: gone if one explains it, and a logger's if one is called so. */
  settle(name: StringName): StringName[] {
    if (!name.unlessEchoed) return [name];
    if (this.loggers.has(name.name)) return [{ ...name, role: "logger" }];
    return this.staying.some((other) => other.node !== name.node && says(other, name)) ? [] : [name];
  }
}

function says({ text: said }: Composed, { name, module, text, span, unlessEchoed }: StringName): boolean {
  // The message may fill in the attribute, as `f"shop.mail.{name} is deprecated"` does.
  const written = [name, `${module.name}.${HOLE}`].find((each) => said.text.includes(each));
  const start = written === undefined ? -1 : said.text.indexOf(written);
  const end = start + (written?.length ?? 0);
  const piece = said.pieceAt(start)?.piece;
  const isFixed = piece?.kind === "literal" || (piece?.kind === "constant" && piece.home?.node.kind === "string");
  if (start < 0 || !isFixed || /^\.?\w/.test(said.text.slice(end, end + 2))) return false;
  const [before, after] = [wordBefore(said.text, start), wordAfter(said.text, end)];
  if (before === "" && after === "") return true;
  const [expectedBefore, expectedAfter] = [wordBefore(text.text, span.start), wordAfter(text.text, span.end)];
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
