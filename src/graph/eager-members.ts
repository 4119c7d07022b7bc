import { runsAtLoad } from "../python/lexer/import-context.js";
import type { Resolver } from "../resolve/resolver.js";
import { isSourcePath } from "../scan/module-files.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { loadEdgesOf } from "./load-edges.js";
import { nodeOfTarget } from "./module-graph.js";

interface Loadable {
  file: string;
  node: PackageNode | undefined;
  loads: Loadable[] | undefined;
  /** The package whose walk last came by. A mark is far cheaper than a set for each of a thousand packages. */
  seenBy: PackageNode | undefined;
}

/** Works out which members a package's `__init__` loads, directly or by way of any other module. */
export class EagerMembers {
  private readonly files = new Map<string, Loadable>();

  constructor(
    private readonly resolver: Resolver,
    private readonly index: TreeIndex,
  ) {}

  of(node: PackageNode): Set<PackageNode> {
    const eager = new Set<PackageNode>();
    if (node.kind !== "package") return eager;
    // The packages around it have started loading already, so importing them runs nothing more.
    for (const { file } of this.index.lineageOf(node)) this.at(file).seenBy = node;
    const pending = [this.at(node.file)];
    for (let next = pending.pop(); next && eager.size < node.children.length; next = pending.pop()) {
      for (const loaded of this.loadsOf(next)) {
        if (loaded.seenBy === node) continue;
        loaded.seenBy = node;
        pending.push(loaded);
        const member = loaded.node && this.index.memberHolding(node, loaded.node);
        if (member) eager.add(member);
      }
    }
    return eager;
  }

  private at(file: string): Loadable {
    let loadable = this.files.get(file);
    if (!loadable) {
      loadable = { file, node: this.index.withFile(file), loads: undefined, seenBy: undefined };
      this.files.set(file, loadable);
    }
    return loadable;
  }

  private loadsOf(loadable: Loadable): Loadable[] {
    if (!loadable.loads) {
      const { file } = loadable;
      const files = new Set<string>();
      if (isSourcePath(file)) {
        for (const { imported } of loadEdgesOf(this.resolver, file)) files.add(imported);
        // Load edges lead to sources only, and a compiled extension is a member too.
        for (const { statement, target } of this.resolver.importsOf(file)) {
          const reached = runsAtLoad(statement.context) ? nodeOfTarget(this.index, target) : undefined;
          if (reached) files.add(reached.file);
        }
        this.resolver.project.sources.get(file).release();
      }
      loadable.loads = [...files].map((each) => this.at(each));
    }
    return loadable.loads;
  }
}
