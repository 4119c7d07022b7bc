import { leafName, topName } from "../../../python/names.js";
import type { Name } from "../../../python/parser/syntax.js";
import type { Use } from "../../../python/scopes/scopes.js";
import type { CodeScopes } from "../../../references/uses/code-scopes.js";
import { type Module, sourceFileOf } from "../../../resolve/module.js";
import { isInitFile } from "../../../scan/module-files.js";
import type { Unit } from "../unit.js";
import { demandBinding, isBroken, isLoadedByParent, type Walk, walkAttributes } from "./attributes.js";
import type { Head, Holding, Holdings } from "./held-modules.js";
import { lostLoads } from "./lost-loads.js";
import { reachOf } from "./reach.js";
import type { Needs } from "./required-imports.js";

export function reportUse(unit: Unit, use: Use, depth: number, module: Module): void {
  const spelled = use.chain
    .slice(0, depth)
    .map(({ name }) => name)
    .join(".");
  const name = unit.context.map.newName(module);
  const message = `${spelled} may be the module that becomes ${name}, and was left as it is`;
  for (const start of unit.code.startsOf(use))
    unit.note(start, "ambiguous-use", message, `if it is, import ${name} and use that`);
}

/**
 * Importing `p.q` anywhere binds `q` in `p`, so code can use a submodule that it never imported. These are such
 * uses, of submodules that now leave: through `p`, an alias of it, a star import, or by bare name in its `__init__`.
 */
export class BorrowedUses {
  /** Packages that stay where they are, and that the file's imports no longer load. */
  readonly lost: Module[];

  constructor(
    private readonly unit: Unit,
    private readonly scopes: CodeScopes,
    private readonly needs: Needs,
  ) {
    this.lost = unit.host ? [] : lostLoads(unit.context, unit.file);
  }

  /** `depth` components of the use spell the module held. True if the use is now respelled. */
  throughModule(use: Use, holding: Holding, depth: number, head: Pick<Head, "plain" | "isSettled">): boolean {
    const { context } = this.unit;
    const walk = walkAttributes(
      context,
      holding.module,
      use.chain.slice(depth).map(({ name }) => name),
    );
    if (walk.broken === 0) return this.throughLostLoad(use, holding, depth, walk, head.isSettled);
    const child = walk.modules[walk.broken] as Module;
    const end = depth + walk.broken;
    // The object of `getattr(p.q, "name")` is also a use of its own.
    if (this.scopes.byString.has(use) && end < use.chain.length) return false;
    const isAssigned = use.stores && end === use.chain.length;
    const canRespell = head.isSettled && !isAssigned && !this.scopes.byString.has(use);
    if (canRespell && this.keepsTop(use, head, holding, child)) {
      this.needs.respell(use, end, context.map.newName(child));
      return true;
    }
    const isOnlyBreak = walk.modules.slice(1, walk.broken).every((module) => !context.map.leavesParent(module));
    if (!isAssigned && isOnlyBreak && isLoadedByParent(context, child) && demandBinding(context, child)) return false;
    if (canRespell)
      this.needs.borrow(holding.statement, reachOf(child), { use, depth: end }, this.isLoadedBy(walk, child));
    else reportUse(this.unit, use, end, child);
    return canRespell;
  }

  private throughLostLoad(use: Use, holding: Holding, depth: number, { modules }: Walk, isSettled: boolean): boolean {
    const last = modules.at(-1) as Module;
    if (modules.length < 2 || !this.lost.includes(last)) return false;
    const end = depth + modules.length - 1;
    const canRespell = isSettled && !this.scopes.byString.has(use) && !(use.stores && end === use.chain.length);
    if (canRespell) this.needs.borrow(holding.statement, reachOf(last), { use, depth: end }, true);
    return canRespell;
  }

  /** A name that nothing in the file binds. */
  unbound(use: Use): void {
    const { unit } = this;
    const { before } = unit.context.map;
    const { name } = use.chain[0] as Name;
    if (unit.host) {
      if (!unit.host.binds(name)) this.unimported(use);
      return;
    }
    const own =
      isInitFile(unit.file) && unit.importer.packageName ? before.enclosingPackage(unit.importer, 0) : undefined;
    const member =
      own && sourceFileOf(own) === unit.file
        ? before.members.find(own, name)
        : before.members.throughStars(unit.file, name);
    if (member.kind !== "module") return;
    const star = unit.facts.starImports.at(-1);
    if (isBroken(unit.context, member, name)) {
      const belongsInParent = member.module.parent === own || isLoadedByParent(unit.context, member.module) || !star;
      const isKept = belongsInParent && demandBinding(unit.context, member.module);
      if (!isKept && star) this.needs.bindAfter(star, reachOf(member.module), name);
    } else if (star && member.boundIn === undefined && this.lost.includes(member.module)) {
      this.needs.bindAfter(star, reachOf(member.module), name);
    }
    const statement = star ?? unit.facts.imports[0];
    if (statement) this.throughModule(use, { module: member.module, statement }, 1, { plain: [], isSettled: true });
  }

  /**
   * `self.lib.db` or `handle(lib)` cannot be followed. If the file both passes a package around and reads an attribute
   * named like a submodule that leaves it, the two may well meet.
   */
  throughValues(untraced: readonly Use[], holdings: Holdings): void {
    const { context } = this.unit;
    const leavers = new Map<string, Module[]>();
    for (const { module } of untraced.length > 0 ? context.map.relocation.rules : []) {
      if (module.parent) leavers.set(leafName(module.name), [...(leavers.get(leafName(module.name)) ?? []), module]);
    }
    let passed: Set<Module | undefined> | undefined;
    for (const use of untraced) {
      for (const [index, { name }] of use.chain.entries()) {
        // `self.config` is an attribute of an instance, which is no package.
        const first = /^(?:self|cls)$/.test(use.chain[0]?.name ?? "") ? 2 : 1;
        for (const child of index >= first ? (leavers.get(name) ?? []) : []) {
          passed ??= new Set(
            this.scopes.uses.map((other) =>
              other.variable?.bindings[0]?.imported ? holdings.moduleOf(other) : undefined,
            ),
          );
          const isHeld = passed.has(child.parent) || (index === 1 && this.importedByCall(use) === child.parent?.name);
          if (!isHeld || (isLoadedByParent(context, child) && demandBinding(context, child))) continue;
          reportUse(this.unit, use, index + 1, child);
        }
      }
    }
  }

  /** `lib = pytest.importorskip("lib")` */
  private importedByCall({ variable }: Use): string | undefined {
    const { code } = this.unit;
    const value = variable?.bindings[0]?.value;
    const isImport = value?.kind === "call" && /import/.test(code.text(value.callee));
    return isImport ? code.constant(value.args[0]?.value) : undefined;
  }

  /** `import p` serves `p.new.place` as well as it served `p.old`. */
  private keepsTop(use: Use, { plain }: Pick<Head, "plain">, { statement }: Holding, child: Module): boolean {
    const { map } = this.unit.context;
    const head = (use.chain[0] as Name).name;
    const staysBound = plain.some(({ changes, paths }) => {
      const top = paths[0]?.reaches[0];
      return !changes && top && map.newName(top.module) === head;
    });
    return staysBound && topName(map.newName(child)) === head && this.needs.canSpellDotted(reachOf(child), statement);
  }

  private isLoadedBy({ modules, broken }: Walk, { file: childFile }: Module): boolean {
    const { loading } = this.unit.context;
    return modules
      .slice(0, broken)
      .some(({ file }) => file !== undefined && childFile !== undefined && loading.loads(file, childFile));
  }

  /** Documentation often spells a module in full without importing it. */
  private unimported(use: Use): void {
    const { map } = this.unit.context;
    const [head, ...attributes] = use.chain.map(({ name }) => name);
    const top = map.before.findModule(head as string);
    const walk = top?.origin === "project" ? walkAttributes(this.unit.context, top, attributes) : undefined;
    if (!walk || walk.broken === 0) return;
    const child = walk.modules[walk.broken] as Module;
    if (topName(map.newName(child)) === head) this.needs.respell(use, walk.broken + 1, map.newName(child));
    else reportUse(this.unit, use, walk.broken + 1, child);
  }
}
