import { isNameByte, isWord } from "../bytes.js";
import type { Source } from "../source.js";
import type { ImportStatement } from "./import-statement.js";

const MENTIONS_EDIT = /\bpath\s*(?:\.\s*(?:insert|append|extend|remove|pop)\b|\+?=[^=]|\[)|addsitedir/;

/** Where a file may first touch `sys.path`, or infinity. It spares most files the parse. */
export function firstSysPathMention(source: Source, imports: readonly ImportStatement[]): number {
  let spelling: string | undefined;
  for (const { from, names } of imports) {
    if (from && from.module !== "sys" && from.module !== "site") continue;
    for (const { name, alias } of names) {
      const module = from ? from.module : name;
      if (module === "site" || (module === "sys" && (name === "path" || name === "*"))) {
        if (alias || MENTIONS_EDIT.test(source.text)) return 0;
      }
      if (module === "sys" && !from) spelling = `${alias ?? name}.path`;
      else if (name === "os" && !alias) spelling ??= "sys.path";
    }
  }
  return spelling === undefined ? Number.POSITIVE_INFINITY : firstPossibleEdit(source.bytes, spelling);
}

export function mentionsSysOrSite({ bytes }: Source): boolean {
  const mentions = (word: string) => {
    let at = bytes.indexOf(word);
    while (at >= 0 && (isNameByte(bytes[at - 1]) || !isWord(bytes, at, word))) at = bytes.indexOf(word, at + 1);
    return at >= 0;
  };
  return mentions("sys") || mentions("site");
}

export function mayEditPackagePath(source: Source): boolean {
  return (
    firstPossibleEdit(source.bytes, "__path__") < Number.POSITIVE_INFINITY || source.bytes.includes("declare_namespace")
  );
}

/** With NUL for the list: it is part of a longer name, is only looked at, or is quoted in prose. */
const ONLY_READS = /\0\w|(?:\bin |\bjoin\(|\blen\(|": )\0[,:)]|\0\[\d+\]\)|[`'"]\0[`'"]|\{\0\}/;
const WINDOW = 8;

function firstPossibleEdit(bytes: Buffer, list: string): number {
  // The search stops at each first letter, and `s` and `_` are the commonest.
  const tail = list.startsWith("sys") ? list.slice(1) : list === "__path__" ? list.slice(2) : list;
  for (let at = bytes.indexOf(tail); at >= 0; at = bytes.indexOf(tail, at + 1)) {
    const end = at + Buffer.byteLength(tail);
    const start = Math.max(0, at - (list.length - tail.length));
    const before = bytes.toString("latin1", Math.max(0, start - WINDOW), start);
    if (!ONLY_READS.test(`${before}\0${bytes.toString("latin1", end, end + WINDOW)}`)) return start;
  }
  return Number.POSITIVE_INFINITY;
}
