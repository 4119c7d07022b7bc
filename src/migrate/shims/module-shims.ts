import { posix } from "node:path";
import { refusal } from "../../errors.js";
import { isDottedName, isWithinName, lineage, parentName } from "../../python/names.js";
import { NO_IMPORTER } from "../../resolve/importer.js";
import { isInitFile } from "../../scan/module-files.js";
import { parentPath } from "../../scan/paths.js";
import type { FileChange } from "../../transaction/change-set.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Rule } from "../moves/move-rule.js";
import type { Context } from "../rewrite/context.js";
import { mapDottedName } from "../rewrite/names/map-name.js";
import { readShimTable, type ShimTable, shimText } from "./shim-text.js";

/** The shim of a package serves all that was inside it, so only the outermost old names get a file. */
function outermost(rules: readonly Rule[]): Rule[] {
  const renamed = rules.filter(({ from, to }) => from !== to);
  const moved = new Set(renamed.map(({ from }) => from));
  return renamed.filter(({ from }) => !lineage(parentName(from)).some((ancestor) => moved.has(ancestor)));
}

export function checkRoomForShims(rules: readonly Rule[]): void {
  const arriving = new Map(rules.flatMap((rule) => lineage(rule.to).map((name) => [name, rule] as const)));
  for (const { from } of outermost(rules)) {
    const rival = arriving.get(from);
    if (rival)
      throw refusal(
        `no shim can stand at ${from}, because ${rival.from} becomes ${rival.to}`,
        "Choose another name, or leave out --shims.",
      );
    if (!isDottedName(from))
      throw refusal(`no shim can stand at ${from}, which is not a module name`, "Leave out --shims.");
  }
}

export function shimChanges(map: ModuleMap): FileChange[] {
  const { rules } = map.relocation;
  return outermost(rules).map((rule): FileChange => {
    const { module } = rule;
    const isPackage = module.kind !== "module";
    const path = isPackage ? `${module.portions[0]}/__init__.py` : (module.file as string).replace(/\.[^/]*$/, ".py");
    const inner = isPackage ? rules.filter((other) => other !== rule && isWithinName(other.from, rule.from)) : [];
    // `from old import child` asks the new package for its child, so that name needs an answer too.
    const strays = inner.flatMap(({ from, to, module: child }): ShimTable => {
      const asked = `${map.newName(child.parent ?? module)}${from.slice(from.lastIndexOf("."))}`;
      return map.after.findModule(asked)
        ? [[from, to]]
        : [
            [from, to],
            [asked, to],
          ];
    });
    const isSource = module.file?.endsWith(".py") ?? false;
    const firstLine =
      isSource && !isPackage ? map.before.project.sources.get(module.file as string).source.after(0) : "";
    const content = shimText({
      table: [[rule.from, rule.to], ...strays],
      isPackage,
      shebang: /^#![ -~]*$/.test(firstLine) && !firstLine.includes("coding") ? firstLine : undefined,
      toRoot: posix.relative(`/${parentPath(path)}`, `/${map.after.findModule(rule.to)?.base ?? ""}`),
    });
    return { kind: "create", path, content: Buffer.from(content), ...(isSource && { modeOf: module.file as string }) };
  });
}

/** Points a shim of an earlier migration at where its module goes now. Undefined if it stays right. */
export function retargetShim(context: Context, file: string, text: string): string | undefined {
  const table = readShimTable(text);
  if (!table) return undefined;
  const rename = (name: string) => mapDottedName(context, NO_IMPORTER, name)?.renamed ?? name;
  const leavers = table.flatMap(([oldName, newName]) =>
    context.map.relocation.rules
      .filter(({ from }) => isInitFile(file) && from.startsWith(`${newName}.`))
      .map(({ from, to }): ShimTable[number] => [oldName + from.slice(newName.length), to]),
  );
  const updated = new Map([
    ...table.map(([oldName, newName]): ShimTable[number] => [oldName, rename(newName)]),
    ...leavers,
  ]);
  const entries = [...updated].map(([oldName, newName]) => `${JSON.stringify(oldName)}: ${JSON.stringify(newName)}`);
  const result = text
    .replace(/^(# pkgtree shim 1: \S+ -> )(\S+)/m, (_, head: string, name: string) => head + rename(name))
    .replace(/^_MOVED = .*$/m, () => `_MOVED = {${entries.join(", ")}}`);
  return result === text ? undefined : result;
}
