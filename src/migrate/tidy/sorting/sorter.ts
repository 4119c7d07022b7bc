import type { Entry, Member } from "./entries.js";

/** isort's `multi_line_output`. Formatters and ruff write `hanging`. */
export type WrapMode = "grid" | "vertical" | "backslash" | "hanging" | "hanging-grid" | "grouped-grid" | "noqa";

/** How a `from` import that does not fit is laid out. */
export interface ImportLayout {
  width: number;
  mode: WrapMode;
  trailingComma: boolean;
  /** For a single name, in the modes that would otherwise use a backslash. */
  usesBrackets: boolean;
  /** Whether it takes several lines although it would fit. */
  isForced(entry: Entry): boolean;
}

/** Statements that stand together, with no blank line between them unless a comment asks for one. */
export interface Paragraph {
  blankLines: number;
  opensSection: boolean;
  heading: string | undefined;
  entries: Entry[];
}

/** What ruff or isort, with a project's settings, makes of a block of imports. */
export interface Sorter {
  layout: ImportLayout;
  isSingleLine: boolean;
  blankBeforeComment: "always" | "within-sections" | "never";
  /** The comments that it writes above sections. */
  headings: readonly string[];
  linesAfter: number | undefined;
  arrange(entries: readonly Entry[]): Paragraph[];
}

export type SortKey = readonly (string | number)[];

export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => SortKey): Item[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => {
      const at = a.key.findIndex((part, index) => part !== b.key[index]);
      return at < 0 ? 0 : (a.key[at] as string) < (b.key[at] as string) ? -1 : 1;
    })
    .map(({ item }) => item);
}

/** Compares as text does, but with runs of digits by their value. `mark` places them among the other characters. */
export function natural(text: string, mark = ""): string {
  return text.replace(/\d+/g, (digits) => mark + digits.padStart(16, "0"));
}

/** Constants, then classes, then the rest. `stated` has the names that the settings place, in that order. */
export function typeRank({ name }: Member, stated: readonly (readonly string[])[]): number {
  const rank = stated.findIndex((names) => names.includes(name));
  if (rank >= 0) return rank;
  if (name.length > 1 && name === name.toUpperCase() && name !== name.toLowerCase()) return 0;
  return /^\p{Lu}/u.test(name) ? 1 : 2;
}

export interface SectionRules {
  order: readonly string[];
  noLinesBefore: readonly string[];
  linesBetween: number;
  linesBetweenTypes: number;
  sectionOf(entry: Entry): string;
  headingOf(section: string): string | undefined;
  /** The section's statements in order: one list, or the plain and the `from` imports apart. */
  sort(entries: Entry[], section: string): Entry[][];
}

export function inSections(entries: readonly Entry[], rules: SectionRules): Paragraph[] {
  const sections = entries.map(rules.sectionOf);
  const paragraphs: Paragraph[] = [];
  let isApart = false;
  for (const section of new Set([...rules.order, ...sections])) {
    isApart ||= !rules.noLinesBefore.includes(section);
    const members = entries.filter((_, index) => sections[index] === section);
    const runs = [false, true]
      .flatMap((isLazy) =>
        rules.sort(
          members.filter((entry) => entry.isLazy === isLazy),
          section,
        ),
      )
      .filter((run) => run.length > 0);
    for (const [index, run] of runs.entries()) {
      const blankLines = index > 0 ? rules.linesBetweenTypes : isApart ? rules.linesBetween : 0;
      paragraphs.push({
        blankLines,
        opensSection: index === 0,
        heading: index === 0 ? rules.headingOf(section) : undefined,
        entries: run,
      });
      isApart = false;
    }
  }
  return paragraphs;
}
