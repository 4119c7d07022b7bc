import { topName } from "../../python/names.js";
import type { Name } from "../../python/parser/syntax.js";
import type { Use } from "../../python/scopes/scopes.js";
import { type Target, targetOfImport } from "../imports/find-imports.js";
import type { Reference } from "../reference.js";
import type { Code } from "../values/code.js";

/** Where code reads a module or one of its names: through an import, a star, or as a global of its own. */
export function findUses(code: Code, isWanted: (target: Target) => boolean): Reference[] {
  const { uses, byString } = code.scopes;
  return uses.flatMap((use): Reference[] => {
    const head = headOf(code, use);
    const target = head && throughModules(code, head, use.chain.slice(1));
    if (!target || !isWanted(target)) return [];
    const [{ start }, { end }] = [
      (byString.has(use) ? use.chain.at(-1) : use.chain[0]) as Name,
      use.chain.at(-1) as Name,
    ];
    const role = use.variable?.bindings.some(({ imported }) => imported) === false ? "own" : undefined;
    return [
      {
        file: code.file,
        line: code.source.lineOf(start),
        start,
        end,
        kind: "use",
        evidence: "certain",
        ...target,
        ...(role && { role }),
      },
    ];
  });
}

function headOf(code: Code, use: Use): Target | undefined {
  const { resolver, importer, file, host } = code;
  const { name } = use.chain[0] as Name;
  if (!use.variable) {
    const member = host ? undefined : resolver.members.throughStars(file, name);
    if (member?.kind === "module") return { module: member.module.name, attributes: [] };
    return member?.kind === "definition"
      ? { module: resolver.importerOf(member.file).name, attributes: [name] }
      : undefined;
  }
  const { imported } = code.bindingsAt(use).findLast((binding) => binding.imported) ?? {};
  if (!imported) return use.variable.scope.parent || host ? undefined : { module: importer.name, attributes: [name] };
  const resolved = code.imports.find((each) => each.name === imported.name);
  const target = resolved && targetOfImport(resolved);
  if (!target || imported.statement.from || imported.name.alias) return target;
  // `import a.b` binds `a`.
  const outer = target.module.split(".").slice(0, 1 - imported.name.name.split(".").length || undefined);
  return { module: outer.join(".") || topName(target.module), attributes: [] };
}

function throughModules({ resolver, importer }: Code, head: Target, chain: readonly Name[]): Target {
  const attributes = [...head.attributes, ...chain.map(({ name }) => name)];
  let module = resolver.findModule(head.module, importer);
  if (!module) return { module: head.module, attributes };
  while (module.kind !== "module" && attributes.length > 0) {
    const member = resolver.members.find(module, attributes[0] as string);
    if (member.kind !== "module" || member.module.parent !== module) break;
    module = member.module;
    attributes.shift();
  }
  return { module: module.name, attributes };
}
