import { posix } from "node:path";
import { type Entry, lineEntry } from "../../formats/list-entries.js";
import type { Reading } from "../files/reading.js";
import { findPath, folderServedBy } from "../files/written-paths.js";
import { PATTERN_FILES } from "./known-patterns.js";
import { type Pattern, UNSELECTED } from "./selection.js";

const LINE = /^(!?\/?)((?:\\.|[^\s#])+)([^#]*)/;
/** GitLab judges each section of `CODEOWNERS` on its own. */
const SECTION = /^\^?\[[^\]]{2,}\](?:\[\d+\])?(?:\s|$)/;
const SECTION_OWNERS = "those of its section";

/** `.gitignore`, `CODEOWNERS` and their kin. In most, a pattern with no slash before its end matches at any depth. */
export function findInPatternFile(reading: Reading): void {
  const name = posix.basename(reading.file);
  const [, dialect, traits = {}] = PATTERN_FILES.find(([known]) => known.test(name)) ?? [];
  const base = traits.takesOutcomes ? folderServedBy(reading.file) : posix.dirname(reading.file);
  let section = "";
  for (const line of reading.lines) {
    const [whole, lead = "", pattern = "", rest = ""] = LINE.exec(line.text) ?? [];
    if (traits.takesOutcomes && SECTION.test(line.text)) section = line.text;
    if (!whole || line.text === section) continue;
    const word = { start: line.start, end: line.start + lead.length + pattern.length };
    if (traits.isAnchored || `${lead}${pattern}`.slice(0, -1).includes("/"))
      findPath(reading, { start: word.start + lead.length, end: word.end }, [base]);
    reading.settle(word);
    if (!dialect) continue;
    const entry = lineEntry(reading, word, line.start + whole.trimEnd().length);
    const said = rest.trim().replace(/\s+/g, " ");
    const patterns = [
      traits.takesOutcomes ? withOwners(entry, said || (section ? SECTION_OWNERS : UNSELECTED)) : entry,
    ];
    reading.addSelection({ ...traits, name, dialect, base, patterns }, traits.takesOutcomes ? section : said);
  }
}

function withOwners(entry: Entry, outcome: string): Pattern {
  const written = (owners: string) => (owners === SECTION_OWNERS ? "" : ` ${owners}`);
  return {
    ...entry,
    outcome,
    append: (additions) => entry.append(additions.map(({ text, rest }) => ({ text, rest: rest && written(rest) }))),
  };
}
