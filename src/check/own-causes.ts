import { describeImport, type ImportStatement } from "../python/lexer/import-statement.js";
import { leafName } from "../python/names.js";
import { isScript } from "../resolve/importer.js";
import { explainMiss, nearbyFolderWith } from "../resolve/misses.js";
import type { Miss, Module } from "../resolve/module.js";
import type { ResolvedImport } from "../resolve/resolver.js";
import { isWithin, parentPath } from "../scan/paths.js";
import { isStandardAnywhere } from "../scan/standard-library.js";
import { shellWord } from "../wording.js";
import { findMoved } from "./moved-modules.js";
import type { CheckContext } from "./rule.js";

export type NamedMiss = Extract<Miss, { name: string }>;

/** An explanation for a missing module, other than that nobody has installed it. */
export interface OwnCause {
  /** The module that was probably meant has what the import asks for. */
  isConfirmed: boolean;
  /** Undefined when the resolver's own hint says it. */
  fix: string | undefined;
  /** The same for the summary, where many imports may share it. */
  shared?: string | undefined;
}

/** A name that more files than this agree on is not a slip of the fingers. */
const MOST_REPEATS_OF_SLIP = 2;
const SHORTEST_CLIPPED_NAME = 5;

/** Tells a slip, a Python 2 sibling import or a missing root from a package that is not installed. */
export class OwnCauses {
  private readonly nearModules = new Map<string, Module | undefined>();

  constructor(private readonly context: CheckContext) {}

  find(file: string, each: ResolvedImport, miss: NamedMiss): OwnCause | undefined {
    const { resolver, missing } = this.context;
    const { name, parent } = miss;
    if (!parent && missing.isDeclared(name)) return undefined;
    const importer = resolver.importerOf(file);
    if (!parent && isStandardAnywhere(name)) {
      const shared = "the code imports standard modules of another Python. Name yours with --python-version.";
      return { isConfirmed: false, fix: undefined, shared };
    }
    const folder = parent ? undefined : nearbyFolderWith(resolver, importer, name);
    if (folder) {
      return {
        isConfirmed: false,
        fix: undefined,
        shared: `${folder}/ is not on the path. Pass --root ${shellWord(folder)} --root .`,
      };
    }
    return (!parent && (this.sibling(file, each, name) ?? this.moved(file, each, name))) || this.slip(file, each, miss);
  }

  /** A top-level module that went into a package, which defines all that the importer is seen to take from it. */
  private moved(file: string, { statement, name: imported }: ResolvedImport, name: string): OwnCause | undefined {
    const { context } = this;
    const moved = context.missing.isWrapped(name) ? undefined : findMoved(context, name, []);
    if (moved?.module.parent?.kind !== "package" || moved.module.file === file) return undefined;
    // One that the project already imports by its own name only happens to share a name with a library.
    const isInside = (other: string) => moved.module.portions.some((folder) => isWithin(other, folder));
    if (!context.index.importersOf(moved.module.file ?? "").every(isInside)) return undefined;
    const written = statement.from ? `${statement.from.module}.${imported.name}` : imported.name;
    const uses = () =>
      context.project.sources
        .get(file)
        .source.text.matchAll(new RegExp(`(?<![\\w.])${imported.alias ?? name}\\.(\\w+)`, "g"));
    const taken = written === name ? [...uses()].map(([, member = ""]) => member) : written.split(".").slice(1, 2);
    const isDefined = (member: string) => {
      const found = context.resolver.members.find(moved.module, member);
      return found.kind === "definition" || (found.kind === "module" && found.module.parent === moved.module);
    };
    return taken.length > 0 && taken.every(isDefined)
      ? { isConfirmed: false, fix: moved.fix, shared: moved.cause }
      : undefined;
  }

  private sibling(file: string, each: ResolvedImport, name: string): OwnCause | undefined {
    const { resolver, missing } = this.context;
    const sibling = siblingOf(this.context, file, name);
    if (!sibling || missing.isThirdParty(name)) return undefined;
    const fits = this.supplies(sibling, each, name);
    // A script that is run by its path does see its own folder.
    const isConfirmed = fits === true && !isScript(resolver.project, file);
    return fits === false ? undefined : { isConfirmed, fix: siblingFix(sibling, each.statement) };
  }

  private slip(file: string, each: ResolvedImport, miss: NamedMiss): OwnCause | undefined {
    if (this.context.missing.importerCount(miss.name) > MOST_REPEATS_OF_SLIP) return undefined;
    const near = this.nearModule(file, each.statement, miss);
    if (!near || near.file === file) return undefined;
    const fits = this.supplies(near, each, miss.name);
    // Many real packages are one letter away from another: lxml, bson, httpx.
    const isPlausible =
      near.origin === "project" ? near.kind !== "namespace" || fits : isScrambled(leafName(miss.name), near);
    if (fits === false || !isPlausible) return undefined;
    return { isConfirmed: fits === true && near.origin === "project", fix: `Did you mean ${near.name}?` };
  }

  private nearModule(file: string, statement: ImportStatement, miss: NamedMiss): Module | undefined {
    const key = `${parentPath(file)}\0${miss.name}`;
    if (!this.nearModules.has(key)) {
      const { resolver } = this.context;
      const importer = resolver.importerOf(file);
      const { suggestion } = explainMiss(resolver, importer, statement, miss);
      this.nearModules.set(key, suggestion === undefined ? undefined : resolver.findModule(suggestion, importer));
    }
    return this.nearModules.get(key);
  }

  /** Whether the import would work with `module` in place of the missing name; undefined if that proves nothing. */
  private supplies(module: Module, { statement, name }: ResolvedImport, missing: string): boolean | undefined {
    const { finder, members } = this.context.resolver;
    const rest = (statement.from?.module ?? name.name).split(".").slice(missing.split(".").length);
    const reached = rest.reduce<Module | undefined>((at, part) => at && finder.findChild(at, part), module);
    if (!reached) return false;
    const kind = statement.from && name.name !== "*" ? members.findImportable(reached, name.name).kind : "unknown";
    return kind === "unknown" ? rest.length > 0 || undefined : kind !== "missing";
  }
}

/** The module of that name in the importer's own package. */
export function siblingOf({ resolver }: CheckContext, file: string, name: string): Module | undefined {
  const importer = resolver.importerOf(file);
  const module = importer.packageName && resolver.finder.findChild(resolver.enclosingPackage(importer, 0), name);
  return module && module.file !== undefined && module.file !== file ? module : undefined;
}

export function siblingFix(sibling: Module, statement: ImportStatement): string {
  const cause = `Only Python 2 finds ${sibling.file} this way.`;
  const [first, ...others] = statement.names;
  const text = describeImport(statement);
  if (statement.from) return `${cause} Write: ${text.replace("from ", "from .")}`;
  return others.length === 0 && !first?.name.includes(".")
    ? `${cause} Write: from . ${text}`
    : `${cause} Import it as ${sibling.name}.`;
}

/** The letters of a module's name in another order, or with one left out. */
function isScrambled(written: string, module: Module): boolean {
  const meant = leafName(module.name);
  if (written.length === meant.length) return [...written].sort().join() === [...meant].sort().join();
  const without = (index: number) => meant.slice(0, index) + meant.slice(index + 1);
  return written.length >= SHORTEST_CLIPPED_NAME && [...meant].some((_, index) => without(index) === written);
}
