import type { ImportedName } from "../../../python/lexer/import-statement.js";
import { leafName } from "../../../python/names.js";
import type { Use } from "../../../python/scopes/scopes.js";
import { bindsDunder } from "../../../references/uses/bound-names.js";
import type { ResolvedImport } from "../../../resolve/resolver.js";
import { splitPrefix } from "../../../resolve/strategies/strategy.js";
import type { Unit } from "../unit.js";
import { outerReach, type Reach, reachOf, reachOfName } from "./reach.js";
import { absoluteName, relativeName, type Site, siteOf } from "./spelling.js";

/** A dotted name through which an import can be used, and the module at each of its components. */
interface Path {
  names: string[];
  reaches: (Reach | undefined)[];
}

/** One name of a plain `import` with no alias. It binds only its first component, so its uses spell the rest. */
export interface PlainImport {
  name: ImportedName;
  site: Site;
  reach: Reach;
  paths: Path[];
  /** Whether its uses may have to change. A name of one component mostly stays bound, so that its uses need not. */
  changes: boolean;
}

export function readPlainImports(unit: Unit): Map<ImportedName, PlainImport> {
  const plain = new Map<ImportedName, PlainImport>();
  for (const [statement, names] of unit.imports) {
    for (const resolved of statement.from ? [] : names) {
      const entry = resolved.name.alias === undefined ? readPlainImport(unit, resolved) : undefined;
      if (entry) plain.set(resolved.name, entry);
    }
  }
  if (unit.host || plain.size === 0) return plain;
  const evaluates = evaluatesRepr(unit);
  const changing = [...plain.values()].flatMap(({ changes, name }) => (changes ? name.name : []));
  const dotted = [...new Set(changing)].map((name) => name.split("."));
  for (const entry of plain.values()) {
    const { name } = entry.name;
    const isNested = () => !name.includes(".") && absoluteName(entry.site, entry.reach).includes(".");
    entry.changes ||= isNested() && (evaluates || isOnlyForMembers(unit, name, dotted));
  }
  return plain;
}

/** A `repr` may spell a module by its old name or by its new one, so for `eval` both must be bound. */
export function evaluatesRepr({ source }: Unit): boolean {
  return source.bytes.includes("eval(") && /(?<![\w.])eval\(/.test(source.text) && /\brepr\(/.test(source.text);
}

/** `import lib` beside `import lib.db`, where every use goes on to `db`. As `from app import lib` it would lie unused. */
function isOnlyForMembers(unit: Unit, name: string, dotted: readonly string[][]): boolean {
  const members = dotted.flatMap(([head, member]) => (head === name && member ? member : []));
  return members.length > 0 && unit.code.usesNamed(name).every(({ chain }) => members.includes(chain[1]?.name ?? ""));
}

function readPlainImport(unit: Unit, resolved: ResolvedImport): PlainImport | undefined {
  const { statement, name } = resolved;
  const reach = reachOfName(resolved);
  if (!reach) return undefined;
  const { before } = unit.context.map;
  const site = siteOf(unit, statement, name.name, reach);
  const pathOf = (dotted: string): Path => {
    const names = dotted.split(".");
    const climbs = splitPrefix(dotted).count;
    const reaches = names.map((_, index) => {
      if (index >= climbs - 1) return outerReach(reach, names.length - 1 - index);
      return reachOf(before.enclosingPackage(unit.importer, index));
    });
    return { names, reaches };
  };
  const binds = before.bindsOf(unit.importer, statement, name);
  const paths = [pathOf(binds), ...(bindsDunder(before, name) ? [pathOf(name.name)] : [])];
  const isDotted = binds.includes(".") || paths.length > 1;
  const isRenamed = absoluteName(site, reach) !== name.name || unit.context.map.isInMovedPackage(reach.module);
  const changes = isDotted && (isRenamed || relativeName(site, reach, true) !== undefined);
  return { name, site, reach, paths, changes };
}

/** The deepest module of an import that a use spells, and how many components that takes. */
export function anchorOf(unit: Unit, { paths }: PlainImport, use: Use): { reach: Reach; depth: number } | undefined {
  const path = paths.find(({ names }) => names[0] === use.chain[0]?.name);
  const readLength = use.chain.length - (use.stores ? 1 : 0);
  let anchor: { reach: Reach; depth: number } | undefined;
  for (let index = 0; path && index < readLength && path.names[index] === use.chain[index]?.name; index++) {
    const reach = path.reaches[index];
    if (reach && index > 0 && path.names[index] !== "__" && isHiddenInParent(unit, reach)) break;
    if (reach) anchor = { reach, depth: index + 1 };
  }
  return anchor;
}

/** After `from .clock import clock` in its package, `lib.clock` is the function even where the module was imported. */
function isHiddenInParent({ context }: Unit, { module, rest }: Reach): boolean {
  if (rest.length > 0 || module.parent?.origin !== "project") return false;
  const member = context.map.before.members.find(module.parent, leafName(module.name));
  const isOther = member.kind === "definition" || (member.kind === "module" && member.module !== module);
  // If the package does not load it, this very import does, and so takes the name back.
  return isOther && (!module.file || context.loading.loads(module.parent.file ?? "", module.file));
}
