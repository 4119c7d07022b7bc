import { compareWithBaseline, entryOf } from "../check/baseline/accepted.js";
import { type Entry, formatBaseline, isBaseline, parseBaseline } from "../check/baseline/baseline-file.js";
import { runRules } from "../check/check.js";
import type { RuledProblem } from "../check/finding.js";
import { CheckContext } from "../check/rule.js";
import { RULE_NAMES } from "../check/rule-names.js";
import { isPkgtreeError } from "../errors.js";
import { isWithinName } from "../python/names.js";
import { isSourcePath } from "../scan/module-files.js";
import { isOutside, isWithin, toProjectPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import { readSettings } from "../scan/settings.js";
import { Sources } from "../scan/sources.js";
import { isLink, kindOf, namesIn } from "../scan/tree.js";
import { withContents } from "../transaction/amend.js";
import type { Migration } from "./migration.js";
import { PlannedTree } from "./moves/planned-tree.js";
import type { Note } from "./note.js";

/** A baseline that no setting names is known by its first line, and is looked for under these paths. */
const MAY_BE_BASELINE = /\.json$|baseline|pkgtree|^[^/]*(?:\/[^/]*)?$(?<!\.(?:md|rst|png|jpg|svg|gz|zip|csv|html|js))/i;

/** Rewrites each baseline of `check`, so that it accepts the same findings under their new names. */
export function keepBaselines(project: Project, migration: Migration): Migration {
  const renaming = new Renaming(project, migration);
  const contents = new Map<string, Buffer>();
  const notes: Note[] = [];
  for (const [file, bytes] of findBaselines(project)) {
    try {
      const entries = parseBaseline(file, bytes);
      const current = matchedAnew(
        project,
        migration,
        entries.map((entry) => renaming.ofEntry(entry)),
      );
      const content = formatBaseline(current, bytes);
      if (!content.equals(formatBaseline(entries, bytes))) contents.set(renaming.ofPath(file), content);
    } catch (error) {
      if (!isPkgtreeError(error)) throw error;
      const advice = "mend it, and run pkgtree check --update-baseline";
      notes.push({
        kind: "unreadable",
        file,
        line: 1,
        message: `this baseline stays as it is: ${error.message}`,
        advice,
      });
    }
  }
  const changes = contents.size > 0 ? withContents(project.tree, migration.changes, contents) : migration.changes;
  return { ...migration, changes, notes: [...migration.notes, ...notes] };
}

function findBaselines(project: Project): [file: string, bytes: Buffer][] {
  const { dir, tree, settings } = project;
  const stated = settings.values.baseline === undefined ? [] : [toProjectPath(dir, settings.values.baseline)];
  const others = [...namesIn(tree, ""), ...scanProject(project).others].filter(
    (file) => MAY_BE_BASELINE.test(file) && !isSourcePath(file),
  );
  return [...new Set([...stated, ...others])].flatMap((file) => {
    try {
      const bytes = kindOf(tree, file) === "file" && !isOutside(file) && !isLink(tree, file) && tree.read(file);
      return bytes && isBaseline(bytes) ? [[file, bytes]] : [];
    } catch (error) {
      // It is reported when it is read for references.
      if (isPkgtreeError(error)) return [];
      throw error;
    }
  });
}

/** The new path or name of what an entry is about. Where moves are followed, an entry may be up to date already. */
class Renaming {
  constructor(
    private readonly project: Project,
    private readonly migration: Migration,
  ) {}

  ofEntry({ file, about, ...rest }: Entry): Entry {
    const renamed = about.map((each) => (/\/|\.py$/.test(each) ? this.ofPath(each) : this.ofName(each)));
    return { ...(file !== undefined && { file: this.ofPath(file) }), ...rest, about: renamed };
  }

  ofPath(path: string): string {
    const { moves, followed } = this.migration;
    const move = longest(
      moves.filter(({ fromPath }) => isWithin(path, fromPath)),
      ({ fromPath }) => fromPath,
    );
    if (!move || (followed && kindOf(this.project.tree, path))) return path;
    return move.toPath + path.slice(move.fromPath.length);
  }

  private ofName(name: string): string {
    const { moves, definitions, followed } = this.migration;
    const definition = definitions.find(({ from }) => isWithinName(name, from));
    if (definition) return definition.to + name.slice(definition.from.length);
    const [module = ""] = name.split(":");
    const move = longest(
      moves.filter(({ from }) => isWithinName(module, from)),
      ({ from }) => from,
    );
    return !move || (followed && isWithinName(module, move.to)) ? name : move.to + name.slice(move.from.length);
  }
}

function longest<Item>(items: Item[], textOf: (item: Item) => string): Item | undefined {
  return items.sort((a, b) => textOf(b).length - textOf(a).length)[0];
}

/** A finding may also travel with a definition, or be spelled anew. So the planned tree is checked, and has the last word. */
function matchedAnew(project: Project, { changes, projectAfter }: Migration, entries: Entry[]): Entry[] {
  const rules = RULE_NAMES.filter((rule) => entries.some((entry) => entry.rule === rule));
  if (rules.length === 0) return entries;
  const tree = new PlannedTree(project.tree, changes);
  const after = { ...projectAfter, tree, sources: new Sources(tree), settings: readSettings(tree) };
  const { fresh, unused } = compareWithBaseline(
    runRules(new CheckContext(after, { scopes: [], requested: [] }), rules),
    entries,
  );
  const touched = new Set(changes.files.map((change) => ("to" in change ? change.to : change.path)));
  const created = new Set(changes.files.flatMap(({ kind, path }) => (kind === "create" ? [path] : [])));
  const successors = new Map<Entry, Entry>();
  for (const problem of fresh.filter(({ file, isProjectWide }) => isProjectWide || touched.has(file))) {
    const earlier = unused.find((entry) => !successors.has(entry) && isSuccessor(problem, entry, created));
    if (earlier) successors.set(earlier, entryOf(problem));
  }
  return entries.map((entry) => successors.get(entry) ?? entry);
}

function isSuccessor(problem: RuledProblem, entry: Entry, created: ReadonlySet<string>): boolean {
  if (problem.rule !== entry.rule || problem.contract !== entry.contract || problem.severity !== entry.severity)
    return false;
  const endOf = (subject: string) => /\w+(?=(?:\.py)?$)/.exec(subject)?.[0];
  const ends = new Set(entry.about.map(endOf));
  return problem.about.every((subject) => ends.has(endOf(subject)) || created.has(subject));
}
