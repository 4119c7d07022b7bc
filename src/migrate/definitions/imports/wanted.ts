import { isWithinName, joinNames, leafName, parentName, topName } from "../../../python/names.js";
import type { Imported } from "../../../python/outline/outline.js";
import { isScript } from "../../../resolve/importer.js";
import type { Resolver } from "../../../resolve/resolver.js";
import type { Style } from "../../../scan/settings.js";
import type { Address, ModuleNames } from "../addresses.js";

/** How an import spells its module. */
export interface Manner {
  /** The most leading dots that it may have. */
  dots: number;
  /** The package that it leaves out, as a script does for the modules beside it. */
  omits: string;
}

/** An import that is yet to be written, by absolute names. */
export interface Wanted {
  /** Undefined for a plain import. */
  from: string | undefined;
  name: string;
  alias?: string | undefined;
  manner: Manner;
  /** With the blanks before it. */
  comment?: string | undefined;
  isLazy?: boolean;
}

export const ABSOLUTE: Manner = { dots: 0, omits: "" };

/** For an import that nothing in its own file uses. */
export const UNUSED = "  # noqa: F401";

export function localOf({ name, alias }: Wanted): string {
  return alias ?? topName(name);
}

export function mannerOf(names: ModuleNames, file: string, imported: Imported): Manner {
  const { statement, name } = imported;
  if (statement.from?.level) return { dots: statement.from.level, omits: "" };
  const written = statement.from?.module ?? name.name;
  const module = statement.from ? names.fromOf(file, statement) : names.plainOf(file, imported);
  return { dots: 0, omits: module.endsWith(`.${written}`) ? module.slice(0, -written.length - 1) : "" };
}

/** How the first of some files, or else their package, imports from its own top package, unless a style is set. */
export function habitOf(resolver: Resolver, files: readonly string[], style: Style | undefined): Manner {
  if (style === "absolute" || style === "relative") return { dots: style === "absolute" ? 0 : Infinity, omits: "" };
  const isRun = files.some((file) => isScript(resolver.project, file));
  const inits = (isRun ? [] : files).flatMap((file) => resolver.moduleAt(file).parent?.file ?? []);
  for (const file of [...files, ...inits]) {
    const top = resolver.importerOf(file).packageParts[0];
    const levels = resolver.project.sources
      .get(file)
      .imports.filter(({ from, names }) => from?.level || topName(from?.module ?? names[0]?.name ?? "") === top)
      .map(({ from }) => from?.level ?? 0);
    const dots = levels.filter(Boolean).length * 2 >= levels.length ? Math.max(...levels) : 0;
    if (levels.length > 0) return { dots, omits: "" };
  }
  return ABSOLUTE;
}

/** An import that exists, so that another file can repeat it. */
export function wantedLike(names: ModuleNames, file: string, imported: Imported): Wanted {
  const { statement, name } = imported;
  return {
    from: statement.from && names.fromOf(file, statement),
    name: statement.from ? name.name : names.plainOf(file, imported),
    alias: name.alias,
    manner: mannerOf(names, file, imported),
    isLazy: statement.context.lazy,
  };
}

export function wantedName({ module, name }: Address, manner: Manner): Wanted {
  return { from: module, name, manner };
}

/** Binds a module to the last part of its name. */
export function wantedModule(module: string, manner: Manner): Wanted {
  const isTop = ["", manner.omits].includes(parentName(module));
  return isTop
    ? { from: undefined, name: module, manner }
    : { from: parentName(module), name: leafName(module), manner };
}

export function withLocal(wanted: Wanted, local: string): Wanted {
  const isPlain = wanted.from === undefined ? omitting(wanted.name, wanted.manner) === local : wanted.name === local;
  return { ...wanted, alias: isPlain ? undefined : local };
}

export function omitting(module: string, { omits }: Manner): string {
  return omits && module.startsWith(`${omits}.`) ? module.slice(omits.length + 1) : module;
}

/** What stands between `from` and `import` in a file. */
export function spellModule(resolver: Resolver, file: string, module: string, manner: Manner): string {
  const { packageParts } = resolver.importerOf(file);
  for (let dots = 1; dots <= Math.min(manner.dots, packageParts.length); dots++) {
    const around = packageParts.slice(0, packageParts.length - dots + 1).join(".");
    if (isWithinName(module, around)) return ".".repeat(dots) + module.slice(around.length + 1);
  }
  return omitting(module, manner);
}

/** The parts of an import as a file spells it. */
export function spelled(resolver: Resolver, file: string, wanted: Wanted): Pick<Wanted, "from" | "name" | "alias"> {
  const { from, name, alias, manner } = wanted;
  return from === undefined
    ? { from, name: omitting(name, manner), alias }
    : { from: spellModule(resolver, file, from, manner), name, alias };
}

export function itemText({ name, alias }: Pick<Wanted, "name" | "alias">): string {
  return alias === undefined ? name : `${name} as ${alias}`;
}

/** One line for some imports, which must share their `from`. */
export function importText(resolver: Resolver, file: string, imports: readonly Wanted[]): string {
  const [first] = imports as [Wanted];
  const parts = imports.map((wanted) => spelled(resolver, file, wanted));
  const from = parts[0]?.from === undefined ? "" : `from ${parts[0].from} `;
  return `${first.isLazy ? "lazy " : ""}${from}import ${parts.map(itemText).join(", ")}${first.comment ?? ""}`;
}

/** The same for two imports that bind the same thing. */
export function targetOf({ from, name, alias }: Wanted): string {
  return from === undefined && alias === undefined ? topName(name) : joinNames(from ?? "", name);
}
