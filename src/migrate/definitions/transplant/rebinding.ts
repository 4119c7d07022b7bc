import { refusal } from "../../../errors.js";
import type { Edit } from "../../../formats/edit.js";
import { lineStart } from "../../../python/bytes.js";
import { holds, type Site } from "../../../python/outline/outline.js";
import type { Declaration } from "../../../python/parser/syntax.js";
import { targetsOf } from "../../../python/parser/walk.js";
import { gapAround, nextLine } from "../line-edits.js";
import type { Parting } from "./parting.js";

/** Renames the places that bind a name, and turns `global count; count += 1` into `counter.count += 1` away from home. */
export function redirectBindings(parting: Parting): Edit[] {
  const { outline, plan } = parting;
  const declarations = new Map<Declaration, Map<string, string | undefined>>();
  const edits = [...new Set([...plan.exodus.departures.keys(), ...plan.lookups.shared])].flatMap((name) => {
    const owner = parting.ownerOf(name);
    const uses = outline.globalUsesOf(name);
    checkImportsUnderGlobal(parting, name);
    return outline.sitesOf(name).flatMap((site) => {
      const home = parting.homeOf(site.block);
      const isAway = site.owner !== undefined && home !== owner.home;
      if (site.statement.kind === "global") {
        const changes = declarations.get(site.statement) ?? new Map<string, string | undefined>();
        declarations.set(site.statement, changes.set(name, isAway ? undefined : owner.name));
        return [];
      }
      if (uses.some(({ head }) => head === site.name)) return [];
      if (!isAway) return parting.replacement(site.name, owner.name);
      if (!isAssignable(site)) throw cannotShare(parting, name, site.name.start);
      const near = outline.usesIn(site.block).filter(({ head }) => site.owner && holds(site.owner, head.start));
      const module = parting.moduleIn({ name, home, uses: near }, owner.home);
      return parting.replacement(site.name, `${module}.${owner.name}`);
    });
  });
  return [...edits, ...[...declarations].flatMap(([statement, changes]) => redeclare(parting, statement, changes))];
}

function isAssignable({ statement, name }: Site): boolean {
  const isLoop = statement.kind === "compound" && /for|with/.test(statement.keyword);
  const targets = statement.kind === "assign" || (statement.kind === "compound" && isLoop) ? statement.targets : [];
  return targets.some((target) => targetsOf(target).names.includes(name));
}

function checkImportsUnderGlobal(parting: Parting, name: string): void {
  const owner = parting.ownerOf(name);
  for (const { imported, scope } of parting.outline.variable(name)?.bindings ?? []) {
    const isAway = imported && parting.homeOf(parting.outline.blockAt(imported.name.start)) !== owner.home;
    if (imported && scope.parent && (isAway || owner.name !== name))
      throw cannotShare(parting, name, imported.name.start);
  }
}

function cannotShare(parting: Parting, name: string, offset: number): Error {
  const [user] = parting.outline.namesBoundBy(parting.outline.blockAt(offset));
  return refusal(
    `${parting.placeOf(offset)}: ${user} binds the global ${name} in a way that cannot be done from another module`,
    `Keep ${user} and ${name} in one module.`,
  );
}

function redeclare(parting: Parting, statement: Declaration, changes: ReadonlyMap<string, string | undefined>): Edit[] {
  const { source } = parting.outline;
  if ([...changes].every(([from, to]) => from === to)) return [];
  const names = statement.names.flatMap(({ name }) => (changes.has(name) ? (changes.get(name) ?? []) : name));
  if (names.length > 0) return parting.replacement(statement, `global ${names.join(", ")}`);
  const separator = /^\s*;\s*/.exec(source.after(statement.end))?.[0];
  if (separator) return [{ start: statement.start, end: statement.end + separator.length, text: "" }];
  if (source.before(statement.start).trim() !== "") return parting.replacement(statement, "pass");
  const end = gapAround(source, nextLine(source, statement.end)).end;
  return [{ start: lineStart(source.bytes, statement.start), end, text: "" }];
}
