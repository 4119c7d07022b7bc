import { locationOf } from "../resolve/module.js";
import { Resolver, type Target } from "../resolve/resolver.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import type { StrategyName } from "../scan/settings.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { CohesionMeter } from "./cohesion.js";
import { hasSource, nodeOfTarget } from "./module-graph.js";

export interface Importer {
  node: PackageNode;
  /** Of its first such import. */
  line: number;
}

/** What the whole project's imports say under one strategy, gathered in steps small enough to run between keys. */
export class StrategySurvey {
  /** Undefined while `scoped-path` finds out what each file inherits. */
  resolver: Resolver | undefined;
  /** Set once every package is measured, so that asking it costs nothing. */
  meter: CohesionMeter | undefined;
  readonly importers = new Map<PackageNode, Importer[]>();
  /** The imports that lead elsewhere than under the baseline: those of a node itself, and with all below it. */
  readonly ownChanges = new Map<PackageNode, number>();
  readonly changes = new Map<PackageNode, number>();
  /** From 0 to 1. */
  progress = 0;
  private readonly steps = this.run();

  constructor(
    private readonly project: Project,
    private readonly index: TreeIndex,
    strategy: StrategyName,
    /** A survey that is finished before this one starts. */
    readonly baseline?: StrategySurvey,
  ) {
    if (strategy !== "scoped-path") this.resolver = new Resolver(project, { strategy });
  }

  get isDone(): boolean {
    return this.meter !== undefined;
  }

  step(): void {
    if (this.baseline?.isDone === false) this.baseline.step();
    else this.steps.next();
  }

  private *run(): Generator<void> {
    const { index, project } = this;
    this.resolver ??= yield* this.scopedResolver();
    const { resolver } = this;
    for (const [done, node] of index.nodes.entries()) {
      if (!hasSource(node)) continue;
      this.record(resolver, node);
      project.sources.get(node.file).release();
      this.progress = done / index.nodes.length;
      yield;
    }
    const meter = new CohesionMeter(resolver, index);
    for (const node of index.nodes) if (meter.cohesionOf(node)) yield;
    this.meter = meter;
    this.progress = 1;
  }

  /** Following `addpack` through the project cannot be done in steps, so it is done only where one is used. */
  private *scopedResolver(): Generator<void, Resolver> {
    const { project } = this;
    const plain = new Resolver(project, { strategy: "scoped-path" });
    const { sources } = scanProject(project);
    for (const file of sources) {
      const facts = project.sources.get(file);
      if (facts.source.bytes.includes("addpack")) return projectResolver(project, sources, "scoped-path");
      facts.release();
      yield;
    }
    return plain;
  }

  private record(resolver: Resolver, node: PackageNode): void {
    const before = this.baseline?.resolver?.importsOf(node.file);
    const changed = new Set<string>();
    for (const [position, { statement, target }] of resolver.importsOf(node.file).entries()) {
      const earlier = before?.[position]?.target;
      if (earlier && placeOf(earlier) !== placeOf(target)) {
        changed.add(`${statement.start}\0${placeOf(earlier)}\0${placeOf(target)}`);
      }
      const imported = nodeOfTarget(this.index, target);
      if (!imported || imported === node) continue;
      const importers = this.importers.get(imported) ?? [];
      if (importers.at(-1)?.node !== node) importers.push({ node, line: statement.line });
      this.importers.set(imported, importers);
    }
    if (changed.size === 0) return;
    this.ownChanges.set(node, changed.size);
    for (const around of this.index.lineageOf(node)) {
      this.changes.set(around, (this.changes.get(around) ?? 0) + changed.size);
    }
  }
}

/** Equal for two targets that are the same module, whichever resolver found them. */
export function placeOf(target: Target): string {
  if (target.status !== "found") return "";
  const { module } = target;
  return module.origin === "stdlib" ? `<${module.name}>` : (locationOf(module) ?? module.name);
}
