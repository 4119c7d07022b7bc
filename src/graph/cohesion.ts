import type { ResolvedImport, Resolver } from "../resolve/resolver.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { EagerMembers } from "./eager-members.js";
import { hasSource, nodeOfTarget } from "./module-graph.js";
import { type Cohesion, judgePackage, type Links } from "./package-kind.js";

/** Tests import everything and nothing imports them, so they say nothing about the package. */
const NOT_A_MEMBER = /^(?:tests?|test_.*|.*_tests?|conftest|__main__)$/;

/** Measures packages when asked, and reads only the files that each answer needs. */
export class CohesionMeter {
  private readonly eagerMembers: EagerMembers;
  private readonly measured = new Map<PackageNode, { cohesion: Cohesion; eager: Set<PackageNode> }>();

  constructor(
    private readonly resolver: Resolver,
    private readonly index: TreeIndex,
  ) {
    this.eagerMembers = new EagerMembers(resolver, index);
  }

  cohesionOf(node: PackageNode): Cohesion | undefined {
    return node.kind === "package" || node.kind === "namespace" ? this.measure(node).cohesion : undefined;
  }

  /** Whether the `__init__` of the package around a node loads it. Undefined where there is no `__init__`. */
  loadingOf(node: PackageNode): "eager" | "deferred" | undefined {
    const parent = this.index.parentOf(node);
    if (parent?.kind !== "package") return undefined;
    return this.measure(parent).eager.has(node) ? "eager" : "deferred";
  }

  private measure(node: PackageNode) {
    let result = this.measured.get(node);
    if (!result) {
      const eager = this.eagerMembers.of(node);
      result = { cohesion: judgePackage(this.linksWithin(node), eager), eager };
      this.measured.set(node, result);
    }
    return result;
  }

  private linksWithin(node: PackageNode): Links<PackageNode> {
    // In a package of tests, the tests are the members.
    const isTests = this.index.lineageOf(node).some(({ label }) => NOT_A_MEMBER.test(label));
    const membersOf = ({ children }: PackageNode) =>
      children.filter(({ label }) => isTests || !NOT_A_MEMBER.test(label));
    const links = new Map(membersOf(node).map((member) => [member, new Set<PackageNode>()]));
    const reExports = new Map(this.importsOf(node).map(({ name, target }) => [name.alias ?? name.name, target]));
    for (const [member, imported] of links.size > 1 ? links : []) {
      const pending = [member];
      for (const inner of pending) {
        for (const child of membersOf(inner)) pending.push(child);
        for (const { name, target } of this.importsOf(inner)) {
          let reached = nodeOfTarget(this.index, target);
          // `from package import Name` relies on the member from which `__init__` took the name.
          if (reached === node) reached = nodeOfTarget(this.index, reExports.get(name.name) ?? target);
          const other = reached && this.index.memberHolding(node, reached);
          if (other && other !== member && links.has(other)) imported.add(other);
        }
      }
    }
    return links;
  }

  private importsOf(node: PackageNode): ResolvedImport[] {
    if (!hasSource(node)) return [];
    const imports = this.resolver.importsOf(node.file);
    this.resolver.project.sources.get(node.file).release();
    return imports.filter(({ statement }) => !statement.context.mainOnly);
  }
}
