import { posix } from "node:path";
import { matchesGlob } from "../../../formats/globs.js";
import { lineage, topName } from "../../../python/names.js";
import { groups } from "../../note.js";
import type { ToolSettings } from "../style/tool-files.js";
import { apart, codeOf, type Entry, headOf, isStar, joined, levelOf, type Member, moduleOf } from "./entries.js";
import type { Homes } from "./homes.js";
import { inSections, natural, type Sorter, type SortKey, sortedBy, typeRank, type WrapMode } from "./sorter.js";

const SECTIONS = ["FUTURE", "STDLIB", "THIRDPARTY", "FIRSTPARTY", "LOCALFOLDER"];
const KNOWN_KEYS: Record<string, string[]> = {
  FUTURE: ["known-future-library"],
  STDLIB: ["known-standard-library", "extra-standard-library"],
  THIRDPARTY: ["known-third-party"],
  FIRSTPARTY: ["known-first-party"],
  LOCALFOLDER: ["known-local-folder"],
};
const MODES: [name: string, mode: WrapMode][] = [
  ["GRID", "grid"],
  ["VERTICAL", "vertical"],
  ["HANGING_INDENT", "backslash"],
  ["VERTICAL_HANGING_INDENT", "hanging"],
  ["VERTICAL_GRID", "hanging-grid"],
  ["VERTICAL_GRID_GROUPED", "grouped-grid"],
  ["VERTICAL_GRID_GROUPED_NO_COMMA", "grouped-grid"],
  ["NOQA", "noqa"],
];

export function isortSorter(settings: ToolSettings, homes: Homes): Sorter {
  const order = settings.has("sections") ? settings.list("sections") : SECTIONS;
  const mode = settings.text("multi-line-output") ?? "0";
  const headingOf = (section: string) => {
    const text = settings.text(`import-heading-${section.toLowerCase().replaceAll("_", "-")}`);
    return text && `# ${text}`;
  };
  const gridFrom = settings.number("force-grid-wrap") || Number.POSITIVE_INFINITY;
  const linesAfter = settings.number("lines-after-imports") ?? -1;
  return {
    isSingleLine: settings.flag("force-single-line"),
    blankBeforeComment: settings.flag("ensure-newline-before-comments") ? "always" : "never",
    headings: order.flatMap((section) => headingOf(section) ?? []),
    linesAfter: linesAfter < 0 ? undefined : linesAfter,
    layout: {
      width: settings.number("line-length") ?? 79,
      mode: MODES.find(([name], index) => mode === name || mode === String(index))?.[1] ?? "hanging",
      trailingComma: settings.flag("include-trailing-comma"),
      usesBrackets: settings.flag("use-parentheses"),
      isForced: ({ hasTrailingComma, members }) =>
        members.length >= gridFrom || (hasTrailingComma && settings.flag("split-on-trailing-comma")),
    },
    arrange: (entries) =>
      inSections(entries.flatMap(apart), {
        order: [...order, ...settings.list("forced-separate")],
        noLinesBefore: settings.list("no-lines-before"),
        linesBetween: settings.number("lines-between-sections") ?? 1,
        linesBetweenTypes: settings.number("lines-between-types") ?? 0,
        sectionOf: (entry) => sectionOf(entry, order, settings, homes),
        headingOf,
        sort: (members, section) => new SectionOrder(settings, section).sort(members),
      }),
  };
}

function sectionOf(entry: Entry, order: readonly string[], settings: ToolSettings, homes: Homes): string {
  const module = moduleOf(entry);
  if (module === "__future__") return "FUTURE";
  if (settings.flag("no-sections")) return "FIRSTPARTY";
  const apartFor = settings
    .list("forced-separate")
    .find((glob) => matchesGlob(`${glob}*`, module) || matchesGlob(`.${glob}*`, module));
  if (apartFor !== undefined || levelOf(entry) > 0) return apartFor ?? "LOCALFOLDER";
  for (const name of lineage(module).toReversed()) {
    const known = order.findLast(
      (section) =>
        (KNOWN_KEYS[section] ?? [`known-${section.toLowerCase().replaceAll("_", "-")}`]).some((key) =>
          settings.list(key).some((glob) => matchesGlob(glob, name)),
        ) ||
        (section === "STDLIB" && name === topName(module) && homes.isStandard(name)),
    );
    if (known) return known;
  }
  const sources = (settings.has("src-paths") ? settings.list("src-paths") : ["src", "."]).map((path) =>
    posix.join(settings.folder, path, ".").replace(/^\.$/, ""),
  );
  return homes.liesIn(sources, topName(module)) ? "FIRSTPARTY" : (settings.text("default-section") ?? "THIRDPARTY");
}

/** isort sorts by keys that are text, in which a number comes before any other character. */
const textKey = (text: string) => natural(text, "\0");

class SectionOrder {
  constructor(
    private readonly settings: ToolSettings,
    private readonly section: string,
  ) {}

  /** Each entry has one name. */
  sort(entries: readonly Entry[]): Entry[][] {
    const { settings } = this;
    const distinct = groups(entries, codeOf).map(joined);
    const plain = this.sorted(
      distinct.filter(({ from }) => from === undefined),
      (entry) => [...this.keyOf(moduleOf(entry), undefined, true), textKey(entry.members[0]?.alias ?? "")],
    );
    const modules = this.sorted(
      groups(
        distinct.filter(({ from }) => from !== undefined),
        headOf,
      ),
      (names) => [Number(!(settings.flag("star-first") && names.some(isStar))), ...this.keyOf(moduleOf(names[0]))],
    );
    const froms = modules.flatMap((names) => this.statementsOf(names));
    const runs = settings.flag("from-first") || this.section === "FUTURE" ? [froms, plain] : [plain, froms];
    if (!settings.flag("force-sort-within-sections")) return runs;
    return [sortedBy(runs.flat(), (entry) => this.lineKey(entry))];
  }

  private sorted<Item>(items: readonly Item[], keyOf: (item: Item) => SortKey): Item[] {
    if (this.settings.flag("only-sections")) return [...items];
    return this.settings.flag("reverse-sort") ? sortedBy(items, keyOf).reverse() : sortedBy(items, keyOf);
  }

  /** An alias has a statement of its own, at its place in the order, and so has a name with a comment. */
  private statementsOf(unsorted: [Entry, ...Entry[]]): Entry[] {
    const { settings } = this;
    const memberOf = (entry: Entry) => entry.members[0] as Member;
    const isSingle =
      settings.flag("force-single-line") && !settings.list("single-line-exclusions").includes(moduleOf(unsorted[0]));
    const names =
      settings.flag("no-inline-sort") && !isSingle
        ? unsorted
        : this.sorted(unsorted, (entry) => [
            ...this.keyOf(memberOf(entry).name, memberOf(entry)),
            textKey(memberOf(entry).alias ?? ""),
          ]);
    const aliased = new Set(names.flatMap((entry) => (memberOf(entry).alias ? memberOf(entry).name : [])));
    const isAlone = (entry: Entry) =>
      isSingle || (!settings.flag("combine-as-imports") && aliased.has(memberOf(entry).name));
    const rest = names.filter((entry) => !isStar(entry));
    const commented = rest.filter((entry) => !isAlone(entry) && memberOf(entry).beside.length > 0);
    const leading = rest.slice(0, rest.findIndex((entry) => !isAlone(entry)) >>> 0);
    const hasTrailingComma = names.some((entry) => entry.hasTrailingComma);
    const statements = [...names.filter(isStar), ...leading, ...commented].map((entry) => ({
      ...entry,
      hasTrailingComma: false,
    }));
    let run = 0;
    const others = rest.slice(leading.length).filter((entry) => !commented.includes(entry));
    for (const group of groups(others, (entry) => (isAlone(entry) ? `${run++} alone` : `${run}`))) {
      const isFirst = leading.length === 0 && group[0] === others[0];
      statements.push({ ...joined(group), hasTrailingComma: hasTrailingComma && isFirst });
    }
    const above = statements.flatMap((entry) => entry.above);
    return statements.map((entry, index) => ({ ...entry, above: index === 0 ? above : [] }));
  }

  private keyOf(written: string, member?: Member, isPlain = false): SortKey {
    const { settings } = this;
    const ignoresCase = member !== undefined && settings.flag("force-alphabetical-sort-within-sections");
    const dotted = written.replace(/^\.+/, (dots) => dots + (settings.flag("reverse-relative") ? " " : "_"));
    const typed = ignoresCase ? dotted.toLowerCase() : dotted;
    const name = settings.flag("case-sensitive") ? typed : typed.toLowerCase();
    const stated = ["constants", "classes", "variables"].map((key) => settings.list(key));
    const byLength =
      settings.flag("length-sort") ||
      (isPlain && settings.flag("length-sort-straight")) ||
      settings.list("length-sort-sections").includes(this.section.toLowerCase());
    return [
      Number(!settings.list("force-to-top").includes(name)),
      member && settings.flag("order-by-type", true) ? typeRank({ ...member, name: typed }, stated) : 0,
      byLength ? name.length : 0,
      textKey(name),
    ];
  }

  /** Under `force_sort_within_sections`, whole lines are compared. */
  private lineKey(entry: Entry): SortKey {
    const { settings } = this;
    const sortsRelative = settings.flag("sort-relative-in-force-sorted-sections");
    const isReversed = settings.flag("reverse-relative");
    let line = codeOf(entry).replace(/^(?:lazy )?(?:from|import) /, "");
    if (settings.flag("group-by-package")) line = line.split(" import ")[0] as string;
    if (settings.flag("lexicographical")) line = line.replace(" import ", ".");
    if (sortsRelative || isReversed) line = line.replace(/^\.+/, (dots) => dots + (isReversed ? " " : "_"));
    const [module = "", names] = line.split(" import ");
    const [byCase, byType] = [settings.flag("case-sensitive"), settings.flag("order-by-type", true)];
    const cased = (text: string, keeps: boolean) => (keeps ? text : text.toLowerCase());
    const key = settings.flag("honor-case-in-force-sorted-sections")
      ? cased(module, byCase) + (names === undefined ? "" : ` import ${cased(names, byType)}`)
      : cased(line, byType);
    return [
      Number(!settings.list("force-to-top").includes(line.split(" ")[0] as string)),
      settings.flag("length-sort") ? key.length : 0,
      textKey(key),
    ];
  }
}
