import fc from "fast-check";
import type { ChangeSet, FileChange } from "../../src/transaction/change-set.js";
import { parentOf, withAncestors } from "../../src/transaction/safe-paths.js";
import { changeSet, create, move, type Tree } from "./project.js";

// So few names and contents that swaps, chains, twins, and files that trade places with folders are all common.
const path = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 }).map((names) => names.join("/"));
const content = fc.constantFrom("", "x\n", "y\n", "x\ny");
const side = fc.option(fc.record({ path, content }), { nil: undefined });
const candidates = fc.array(fc.tuple(side, side, fc.boolean()), { minLength: 3, maxLength: 10 });

const fits = (tree: Tree, wanted: string) =>
  Object.keys(tree).every((taken) => !`${taken}/`.startsWith(`${wanted}/`) && !wanted.startsWith(`${taken}/`));
const foldersOf = (tree: Tree) => withAncestors(Object.keys(tree).map(parentOf));

export function randomMigrations(count: number): { before: Tree; changes: ChangeSet; after: Tree }[] {
  return fc.sample(candidates, { seed: 1, numRuns: count }).map((list) => {
    const [before, after]: [Tree, Tree] = [{}, { new: "" }];
    const files: FileChange[] = [create("new", "")];
    for (const [from, to, isRewritten] of list) {
      if ((from && !fits(before, from.path)) || (to && !fits(after, to.path))) continue;
      if (from) before[from.path] = from.content;
      if (to) after[to.path] = from && !isRewritten ? from.content : to.content;
      if (from && to) files.push(move(from.path, to.path, isRewritten ? from.content : undefined, to.content));
      else if (from) files.push({ kind: "delete", path: from.path });
      else if (to) files.push(create(to.path, to.content));
    }
    const removedFolders = foldersOf(before).filter((folder) => !foldersOf(after).includes(folder));
    return { before, changes: changeSet(files, { removedFolders }), after };
  });
}
