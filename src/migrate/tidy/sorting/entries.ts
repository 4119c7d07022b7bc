import type { ImportedName } from "../../../python/lexer/import-statement.js";
import { boundName } from "../../../python/outline/outline.js";

/** One imported name, with the comments that are its own. */
export interface Member {
  name: string;
  alias: string | undefined;
  written: ImportedName;
  above: string[];
  beside: string[];
}

/** One import statement, apart from how it is laid out. */
export interface Entry {
  /** With its dots. Undefined for a plain import. */
  from: string | undefined;
  isLazy: boolean;
  members: Member[];
  above: string[];
  /** Comments on the statement as a whole. */
  beside: string[];
  hasTrailingComma: boolean;
}

export function memberText({ name, alias }: Member): string {
  return alias === undefined ? name : `${name} as ${alias}`;
}

export function headOf({ from, isLazy }: Entry): string {
  return `${isLazy ? "lazy " : ""}${from === undefined ? "" : `from ${from} `}import `;
}

/** The statement on one line, without comments. */
export function codeOf(entry: Entry): string {
  return headOf(entry) + entry.members.map(memberText).join(", ");
}

/** The module that decides where the statement belongs. */
export function moduleOf({ from, members }: Entry): string {
  return from ?? members[0]?.name ?? "";
}

export function levelOf({ from }: Entry): number {
  return /^\.*/.exec(from ?? "")?.[0].length ?? 0;
}

export function isStar({ members }: Entry): boolean {
  return members[0]?.name === "*";
}

/** The variables that the statement binds. */
export function namesBoundBy({ members }: Entry): string[] {
  return members.map(({ written }) => boundName(written));
}

/** A statement for each name. Comments on the whole go to each, and those above to the first. */
export function apart(entry: Entry): Entry[] {
  return entry.members.map((member, index) => ({ ...entry, members: [member], above: index === 0 ? entry.above : [] }));
}

/** One statement for several with the same head. A comment that all of them have speaks of the whole. */
export function joined(entries: readonly [Entry, ...Entry[]]): Entry {
  const all = entries.flatMap(({ members }) => members);
  const shared = (all[0] as Member).beside.filter(
    (comment) => all.length > 1 && all.every(({ beside }) => beside.includes(comment)),
  );
  const members = new Map<string, Member>();
  for (const member of all) {
    const twin = members.get(memberText(member));
    const beside = new Set([...(twin?.beside ?? []), ...member.beside].filter((comment) => !shared.includes(comment)));
    members.set(memberText(member), {
      ...member,
      above: [...(twin?.above ?? []), ...member.above],
      beside: [...beside],
    });
  }
  return {
    ...entries[0],
    members: [...members.values()],
    above: entries.flatMap(({ above }) => above),
    beside: [...new Set([...entries.flatMap(({ beside }) => beside), ...shared])],
    hasTrailingComma: entries.some(({ hasTrailingComma }) => hasTrailingComma),
  };
}
