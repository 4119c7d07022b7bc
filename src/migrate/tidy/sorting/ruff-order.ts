import { matchesGlob } from "../../../formats/globs.js";
import { lineage, topName } from "../../../python/names.js";
import { groups } from "../../note.js";
import type { RuffSettings } from "../style/ruff.js";
import type { ToolSettings } from "../style/tool-files.js";
import { apart, codeOf, type Entry, headOf, isStar, joined, levelOf, type Member, moduleOf } from "./entries.js";
import type { Homes } from "./homes.js";
import { inSections, natural, type Sorter, type SortKey, sortedBy, typeRank } from "./sorter.js";

const SECTIONS = ["future", "standard-library", "third-party", "first-party", "local-folder"];

/** Ruff's rule I001. */
export function ruffSorter(ruff: RuffSettings, homes: Homes, file: string): Sorter {
  const settings = ruff.settings("isort");
  const isSingleLine = settings.flag("force-single-line");
  const keepsCommas = settings.flag("split-on-trailing-comma", !isSingleLine);
  const headings = new Map(settings.entries("import-heading").map(([section, [text]]) => [section, `# ${text}`]));
  const order = settings.has("section-order") ? settings.list("section-order") : SECTIONS;
  const linesAfter = settings.number("lines-after-imports") ?? -1;
  return {
    isSingleLine,
    blankBeforeComment: "within-sections",
    headings: [...headings.values()],
    linesAfter: linesAfter < 0 ? undefined : linesAfter,
    layout: {
      width: ruff.settings().number("line-length") ?? 88,
      mode: "hanging",
      trailingComma: true,
      usesBrackets: true,
      isForced: ({ hasTrailingComma, members }) =>
        (keepsCommas && hasTrailingComma) ||
        (settings.flag("force-wrap-aliases") && members.length > 1 && members.some(({ alias }) => alias)),
    },
    arrange: (entries) =>
      inSections(statementsOf(entries, settings), {
        order: [...order, ...settings.list("forced-separate").map((name) => `apart ${name}`)],
        noLinesBefore: settings.list("no-lines-before"),
        linesBetween: 1,
        linesBetweenTypes: settings.number("lines-between-types") ?? 0,
        sectionOf: (entry) => {
          const apartFor = settings.list("forced-separate").find((name) => name === topName(moduleOf(entry)));
          if (apartFor !== undefined) return `apart ${apartFor}`;
          const section = sectionOf(entry, settings, (top) =>
            homes.isStandard(top)
              ? "standard-library"
              : (settings.flag("detect-same-package", true) && homes.packageAround(file) === top) ||
                  homes.liesIn(ruff.sourceFolders, top) ||
                  top === "__main__"
                ? "first-party"
                : undefined,
          );
          return order.includes(section) ? section : (settings.text("default-section") ?? "third-party");
        },
        headingOf: (section) => headings.get(section),
        sort: (section) => sortSection(section, settings),
      }),
  };
}

function sectionOf(entry: Entry, settings: ToolSettings, detect: (top: string) => string | undefined): string {
  const module = moduleOf(entry);
  if (module === "__future__") return "future";
  if (settings.flag("no-sections")) return "first-party";
  if (levelOf(entry) > 0) return "local-folder";
  const known: [string, string[]][] = [
    ...settings.entries("sections"),
    ...["first-party", "third-party", "local-folder"].map((name): [string, string[]] => [
      name,
      settings.list(`known-${name}`),
    ]),
    ["standard-library", settings.list("extra-standard-library")],
  ];
  for (const name of lineage(module).toReversed()) {
    const match = known.find(([, globs]) => globs.some((glob) => matchesGlob(glob, name)));
    if (match) return match[0];
  }
  return detect(topName(module)) ?? "";
}

/** Names of one module share a statement, but for stars, aliases and a project that wants one a line. */
function statementsOf(entries: readonly Entry[], settings: ToolSettings): Entry[] {
  const isIsolated = ({ from }: Entry) =>
    settings.flag("force-single-line") &&
    !settings.list("single-line-exclusions").includes(from?.replace(/^\.+/, "") ?? "");
  const standsAlone = (entry: Entry) =>
    entry.from === undefined ||
    isStar(entry) ||
    isIsolated(entry) ||
    (entry.members[0]?.alias !== undefined && !settings.flag("combine-as-imports"));
  return groups(entries.flatMap(apart), (entry) => (standsAlone(entry) ? codeOf(entry) : headOf(entry)))
    .map(joined)
    .map((entry) => ({
      ...entry,
      hasTrailingComma: entry.hasTrailingComma && !isIsolated(entry),
      members: sortedBy(entry.members, (member) => memberKey(member, settings)),
    }));
}

function sortSection(entries: Entry[], settings: ToolSettings): Entry[][] {
  const sorted = sortedBy(entries, (entry) => moduleKey(entry, settings));
  if (settings.flag("force-sort-within-sections")) return [sorted];
  const runs = [sorted.filter(({ from }) => from === undefined), sorted.filter(({ from }) => from !== undefined)];
  return settings.flag("from-first") || sorted[0]?.from === "__future__" ? runs.toReversed() : runs;
}

function nameKey(name: string, settings: ToolSettings): SortKey {
  return [settings.flag("case-sensitive") ? "" : natural(name.toLowerCase()), natural(name)];
}

function memberKey(member: Member, settings: ToolSettings): SortKey {
  const stated = ["constants", "classes", "variables"].map((key) => settings.list(key));
  return [
    Number(member.name !== "*"),
    settings.flag("order-by-type", true) ? typeRank(member, stated) : 0,
    settings.flag("length-sort") ? member.name.length : 0,
    ...nameKey(member.name, settings),
    natural(member.alias ?? ""),
  ];
}

function moduleKey(entry: Entry, settings: ToolSettings): SortKey {
  const level = levelOf(entry);
  const name = moduleOf(entry).slice(level);
  const isPlain = entry.from === undefined;
  const first = entry.members[0] as Member;
  const byLength = settings.flag("length-sort") || (isPlain && settings.flag("length-sort-straight"));
  return [
    Number(!settings.list("force-to-top").includes(name)),
    byLength ? name.length + level : -1,

    Number(level === 0),
    settings.text("relative-imports-order") === "closest-to-furthest" ? level : -level,
    ...nameKey(name, settings),
    Number(!isPlain),
    ...(isPlain ? [natural(first.alias ?? "")] : memberKey(first, settings)),
  ];
}
