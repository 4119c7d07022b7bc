import { refusal } from "../../errors.js";
import { lineEndOf, splitLines } from "../../formats/lines.js";
import { GitView } from "../../scan/git/git-view.js";
import { baseName, foldersAbove, isWithin, joinPath, parentPath, pathWithin } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { optionalText } from "../../scan/text-file.js";
import { type FileTree, isLink, kindOf } from "../../scan/tree.js";
import { literalPattern } from "../../scan/wildcards.js";
import { withContents } from "../../transaction/amend.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { PlannedTree } from "../moves/planned-tree.js";
import type { Note } from "../note.js";
import { checkoutNotes } from "./checkouts.js";
import type { Guarantee, Upheld } from "./guarantee.js";

/** For each file by its path afterwards, whether git must ignore it. */
type Wanted = Map<string, boolean>;

/** A rule for a folder can call for one inside it, and so on down. */
const MAX_ROUNDS = 64;
const MAX_NAMED = 10;

/** Git ignores each file afterwards exactly if it did before. Rules are added to `.gitignore` until it does. */
export const keepIgnored: Guarantee = (map, changes) => holdIgnored(map.before.project, changes);

export function holdIgnored(project: Project, planned: ChangeSet): Upheld {
  const before = new GitView(project.dir, project.tree, true);
  let changes = planned;
  let tree = new PlannedTree(project.tree, changes);
  let after = new GitView(project.dir, tree, true);
  const wanted = wantedOfArrivals(project, before, changes);
  const proved = { ignored: wanted.size };
  const reasons = new Map<string, Note>();
  for (let round = 0; ; round++) {
    const changesRules = changes.files.some(({ path }) => baseName(path) === ".gitignore");
    if (changesRules) addBystanders(wanted, tree, before, after, "");
    const wrong = [...wanted].flatMap(([path, isIgnored]) => (after.ignores(path) === isIgnored ? [] : path));
    if (wrong.length === 0)
      return { changes, notes: [...reasons.values(), ...checkoutNotes(before, after, changes)], proved };

    const contents = withLines(tree, new RuleWriter(project.tree, tree, after, wanted).linesFor(wrong));
    if (contents.size === 0 || round === MAX_ROUNDS) throw unrepairable(wrong, tree, before, after);
    for (const file of contents.keys()) if (!reasons.has(file)) reasons.set(file, reasonFor(file, tree, wrong, wanted));
    changes = withContents(project.tree, changes, contents);
    tree = new PlannedTree(project.tree, changes);
    after = new GitView(project.dir, tree, true);
  }
}

/** A shim or an offshoot is treated as the file that it stems from. Another new file must be seen if anything near it is. */
function wantedOfArrivals({ tree }: Project, before: GitView, changes: ChangeSet): Wanted {
  const wanted: Wanted = new Map();
  for (const change of changes.files) {
    if ("to" in change) wanted.set(change.to, before.ignores(change.path));
    else if (change.kind === "create" && change.modeOf) wanted.set(change.path, before.ignores(change.modeOf));
  }
  const holders = (isIgnored: boolean) =>
    new Set([...wanted].flatMap(([path, value]) => (value === isIgnored ? foldersAbove(path) : [])));
  const [holdsSeen, holdsIgnored] = [holders(false), holders(true)];
  for (const { kind, path } of changes.files) {
    if (kind !== "create" || wanted.has(path)) continue;
    const folder = parentPath(path);
    if (kindOf(tree, path)) wanted.set(path, before.ignores(path));
    else if (holdsSeen.has(folder) || !holdsIgnored.has(folder)) wanted.set(path, false);
  }
  return wanted;
}

/** Adds the files that stay where they are, and that the new rules treat differently. */
function addBystanders(wanted: Wanted, tree: PlannedTree, before: GitView, after: GitView, folder: string): void {
  const listing = tree.list(folder);
  for (const [name, kind] of listing?.entries ?? []) {
    const path = joinPath(folder, name);
    if (name === ".git" || name === ".pkgtree" || wanted.has(path)) continue;
    const isFolder = kind === "folder" && !listing?.links?.has(name);
    const [was, is] = [before.ignores(path, isFolder), after.ignores(path, isFolder)];
    if (isFolder && !(was && is)) addBystanders(wanted, tree, before, after, path);
    else if (was !== is && tree.unchangedFrom(path) === path) wanted.set(path, was);
  }
}

/** Chooses the rules that set some files right: one for a whole folder where that is exact. */
class RuleWriter {
  private readonly lines = new Map<string, Set<string>>();

  constructor(
    private readonly original: FileTree,
    private readonly tree: PlannedTree,
    private readonly git: GitView,
    private readonly wanted: Wanted,
  ) {}

  /** By the `.gitignore` that they go into. */
  linesFor(wrong: string[]): Map<string, Set<string>> {
    const isAllIgnored = new Map<string, boolean>();
    const holdsOnlyIgnored = (folder: string) => {
      if (!isAllIgnored.has(folder)) isAllIgnored.set(folder, this.holdsOnlyIgnored(folder));
      return isAllIgnored.get(folder);
    };
    for (const path of wrong) {
      const ignores = this.wanted.get(path);
      const folder = foldersAbove(path).find(ignores ? holdsOnlyIgnored : (above) => this.git.folder(above).hiddenBy);
      if (!ignores) this.reveal(folder ?? path, folder !== undefined);
      // No rule hides a path that git tracks.
      else if (!this.git.ruleAgainst(path)) this.add(folder ?? path, "", folder ? "/" : "");
    }
    return this.lines;
  }

  /** What an ignored folder held before stays hidden when the folder is opened. */
  private reveal(path: string, isFolder: boolean): void {
    this.add(path, "!", isFolder ? "/" : "");
    if (isFolder && this.original.list(path)) this.add(path, "", "/*");
  }

  private holdsOnlyIgnored(folder: string): boolean {
    const names = [...(this.tree.list(folder)?.entries ?? [])];
    return names.every(([name, kind]) => {
      const path = joinPath(folder, name);
      return kind === "folder" && !isLink(this.tree, path) ? this.holdsOnlyIgnored(path) : this.wanted.get(path);
    });
  }

  /** The innermost file has the last word, and so has its last line. */
  private add(path: string, prefix: string, suffix: string): void {
    const { checkout } = this.git.folder(parentPath(path));
    const hasRules = (folder: string) => isWithin(folder, checkout) && kindOf(this.tree, `${folder}/.gitignore`);
    const home = foldersAbove(path).findLast(hasRules) ?? checkout;
    const file = joinPath(home, ".gitignore");
    const pattern = literalPattern(pathWithin(path, home)).replace(/\\| $/g, "\\$&");
    this.lines.set(file, (this.lines.get(file) ?? new Set<string>()).add(`${prefix}/${pattern}${suffix}`));
  }
}

/** Git reads neither a link nor UTF-16, so such a file is left out. */
function withLines(tree: FileTree, lines: Map<string, Set<string>>): Map<string, Buffer> {
  const contents = new Map<string, Buffer>();
  for (const [file, added] of lines) {
    const kind = kindOf(tree, file);
    const old = kind === "file" ? tree.read(file) : Buffer.alloc(0);
    if (isLink(tree, file) || (kind && kind !== "file") || old.includes(0)) continue;
    const text = old.toString("latin1");
    const end = lineEndOf(text);
    const opening = text === "" || text.endsWith(end) ? "" : end;
    contents.set(file, Buffer.concat([old, Buffer.from(opening + [...added].join(end) + end)]));
  }
  return contents;
}

function reasonFor(file: string, tree: PlannedTree, wrong: string[], wanted: Wanted): Note {
  const path =
    wrong.find((each) => isWithin(each, parentPath(file)) && baseName(each) !== "__init__.py") ?? wrong[0] ?? "";
  const message = `so that git ${wanted.get(path) ? "still ignores" : "does not ignore"} ${path}`;
  const line = splitLines(optionalText(tree, file) ?? "").length + 1;
  return { kind: "extended", file: tree.origins.get(file) ?? file, line, message, advice: "" };
}

function unrepairable(wrong: string[], tree: PlannedTree, before: GitView, after: GitView): Error {
  const lines = wrong.slice(0, MAX_NAMED).map((path) => {
    const old = tree.origins.get(path) ?? path;
    const isDropped = after.ignores(path);
    const rule = isDropped ? after.ruleAgainst(path) : before.ruleAgainst(old);
    const harm = isDropped ? `would hide ${path} from git` : `hides ${old}, which git would commit as ${path}`;
    return `  ${rule?.file}:${rule?.line} ${harm}`;
  });
  return refusal(
    `git would not keep the same files, and no rule can be added to make it:\n${lines.join("\n")}`,
    "Choose another name, or change that rule first. If git tracks the new path already, git rm --cached it.",
  );
}
