import { parentName } from "../../../../python/names.js";
import type { RenamedName } from "../renames.js";

/** The lexer would be stricter than such text is: it is often a template, or part of a shell command. */
const IMPORT =
  /(?<=^|[\n\r;:'"`])[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import\b[ \t]*(?:\(([^()]*)|((?:\\\r?\n|[^\r\n;#'"`]){0,2000}))/g;
const LISTED_NAME = /^([\w.]+)(?:\s+as\s+\w+)?$/;

/** Some text, and the dotted names in it that may be modules. */
export interface NamingText {
  start: number;
  text: string;
  names: string[];
}

/** What reads like import statements in text that cannot be taken for Python. */
export function importsInText(text: string): NamingText[] {
  if (!text.includes("import")) return [];
  return [...text.matchAll(IMPORT)].map(({ index, 0: whole, 1: from, 2: bracketed, 3: bare }) => {
    const items = (bracketed?.replace(/#.*/g, "") ?? bare ?? "").replaceAll("\\", "").split(",");
    const listed = items.flatMap((item) => LISTED_NAME.exec(item.trim())?.[1] ?? []);
    const names = from ? [from, ...listed.map((name) => `${from}.${name}`)] : listed;
    return { start: index, text: whole, names };
  });
}

/** `from p import q` needs one note, not two, when all of `p` moves. */
export function outermostModules(found: readonly RenamedName[]): RenamedName[] {
  const byModule = new Map(found.map((name) => [name.module, name]));
  return [...byModule.values()].filter(({ module }) => !byModule.has(parentName(module)));
}
