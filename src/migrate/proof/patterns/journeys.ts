import type { Candidate } from "../../../references/patterns/selection.js";
import { Sieve } from "../../../references/patterns/sieve.js";
import { isSourcePath } from "../../../scan/module-files.js";
import type { Naming } from "../../../scan/naming.js";
import { scanProject } from "../../../scan/scan.js";
import type { FileTree } from "../../../scan/tree.js";
import type { ChangeSet } from "../../../transaction/change-set.js";
import type { ModuleMap } from "../../moves/module-map.js";
import { PlannedTree } from "../../moves/planned-tree.js";

/** One file before and after the migration. */
export interface Journey {
  was: Candidate;
  is: Candidate;
}

/** Where each of the project's files is before and after. A module split off another counts as that one's copy. */
export class Journeys {
  readonly moved: Journey[];
  readonly tree: FileTree;
  readonly planned: PlannedTree;
  readonly sieve: Sieve;
  private readonly namingAfter: Naming;
  private cachedStaying: Journey[] | undefined;

  constructor(
    private readonly map: ModuleMap,
    changes: ChangeSet,
  ) {
    this.tree = map.before.project.tree;
    this.planned = new PlannedTree(this.tree, changes);
    const pairs = changes.files.flatMap((change): [string, string][] => {
      if (change.kind === "move") return [[change.path, change.to]];
      const origin = change.kind === "create" ? change.modeOf : undefined;
      return origin && origin !== change.path && isSourcePath(origin) ? [[origin, change.path]] : [];
    });
    this.namingAfter = map.resolverOver(this.planned).naming;
    this.moved = pairs.map(([from, to]) => this.journey(from, to));
    this.sieve = new Sieve(
      pairs.flat(),
      pairs.flatMap(([from, to]) => namesThatDiffer(from, to)),
    );
  }

  get staying(): Journey[] {
    const { sources, others } = scanProject(this.map.before.project);
    this.cachedStaying ??= [...sources, ...others]
      .filter((file) => !this.map.relocation.files.has(file))
      .map((file) => this.journey(file, file));
    return this.cachedStaying;
  }

  private journey(from: string, to: string): Journey {
    return { was: candidateAt(this.map.before.naming, from), is: candidateAt(this.namingAfter, to) };
  }
}

function candidateAt(naming: Naming, path: string): Candidate {
  return { path, module: isSourcePath(path) ? naming.ofFile(path).name : undefined };
}

function namesThatDiffer(from: string, to: string): string[] {
  const [one, other] = [from.split("/"), to.split("/")];
  const same = one.findIndex((name, index) => name !== other[index]);
  return [...one.slice(same), ...other.slice(same)];
}
