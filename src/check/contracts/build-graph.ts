import type { ImportedName, ImportStatement } from "../../python/lexer/import-statement.js";
import { joinNames, lineage, parentName, topName } from "../../python/names.js";
import { locationOf } from "../../resolve/module.js";
import { compilePatterns } from "../../scan/ignore-rules.js";
import { isInitFile } from "../../scan/module-files.js";
import { isOutside } from "../../scan/paths.js";
import type { CheckContext } from "../rule.js";
import type { Configuration } from "./configuration.js";
import { ContractGraph, type Node } from "./contract-graph.js";
import { InvalidContract } from "./option-table.js";
import { allModules, type ModuleFiles, modulesOfRoot } from "./root-packages.js";
import { typeCheckingImports } from "./type-checking.js";

type Imported = [statement: ImportStatement, absoluteName: string | undefined];

/** The graph that import-linter would build. Only where it could not, flat or Python 2 code, does the resolver say more. */
export function buildContractGraph(context: CheckContext, configuration: Configuration): ContractGraph {
  const { session } = configuration;
  const { project } = context;
  const includesExternal = session.flag("include_external_packages", false);
  const excludesTypeChecking = session.flag("exclude_type_checking_imports", false);
  const { files, roots, absentRoots, areStated } = findModules(context, configuration);
  const byName = nodesOf(files);
  const namespaces = new Set([...roots].flatMap((root) => lineage(parentName(root))));
  const importsOf = areStated && project.strategy === "explicit-relative" ? asSpelled : asResolved(files);
  const excluded = project.exclude.length > 0 ? compilePatterns(project.exclude) : undefined;

  for (const importer of [...byName.values()]) {
    const { file } = importer;
    if (file === undefined || (!isOutside(file) && excluded?.ignores(file))) continue;
    const facts = project.sources.get(file);
    const leftOut = excludesTypeChecking ? typeCheckingImports(facts) : undefined;
    for (const [statement, name] of importsOf(context, importer.name, file)) {
      if (name === undefined || leftOut?.has(statement.start)) continue;
      const imported =
        ownNode(files, byName, name) ?? (includesExternal ? externalNode(byName, roots, namespaces, name) : undefined);
      if (imported) link(importer, imported, file, statement);
    }
    facts.release();
  }
  return new ContractGraph({ byName, roots, absentRoots, includesExternal });
}

function findModules({ lazyResolver, files }: CheckContext, { session, isOwn }: Configuration) {
  const key = session.has("root_packages") ? "root_packages" : "root_package";
  if (isOwn && !session.has(key)) {
    const all = allModules(lazyResolver, files);
    return { files: all, roots: new Set([...all.keys()].map(topName)), absentRoots: [], areStated: false };
  }
  const roots = session.list(key);
  const found = roots.map((root) => modulesOfRoot(lazyResolver, files, root));
  const absentRoots = roots.filter((_, index) => found[index]?.size === 0);
  if (absentRoots.length === roots.length) {
    const fix = "Correct the name, or give the folder that holds it with --root.";
    throw new InvalidContract(`there is no package ${roots.join(" or ")} in the project`, fix, key);
  }
  return { files: new Map(found.flatMap((each) => [...each])), roots: new Set(roots), absentRoots, areStated: true };
}

function nodesOf(files: ModuleFiles): Map<string, Node> {
  const byName = new Map<string, Node>();
  for (const name of [...files.keys()].sort()) {
    const node = newNode(name, files.get(name));
    byName.set(name, node).get(parentName(name))?.children.push(node);
  }
  return byName;
}

function newNode(name: string, file: string | undefined): Node {
  return { name, file, children: [], imports: [], importedBy: [] };
}

function link(importer: Node, imported: Node, file: string, statement: ImportStatement): void {
  for (let at = importer.imports.length - 1; importer.imports[at]?.statement === statement; at--) {
    if (importer.imports[at]?.imported === imported) return;
  }
  const edge = { importer, imported, file, statement };
  importer.imports.push(edge);
  imported.importedBy.push(edge);
}

function asSpelled({ project }: CheckContext, importer: string, file: string): Imported[] {
  return project.sources
    .get(file)
    .imports.flatMap((statement) =>
      statement.names.map((name): Imported => [statement, spell(importer, file, statement, name)]),
    );
}

function asResolved(files: ModuleFiles): typeof asSpelled {
  const names = new Map([...files].map(([name, file]) => [file, name]));
  return ({ resolver }, importer, file) =>
    resolver.importsOf(file).map(({ statement, name, target }) => {
      const location = target.status === "found" ? locationOf(target.module) : undefined;
      return [statement, (location && names.get(location)) ?? spell(importer, file, statement, name)];
    });
}

/** `from . import b` in the package `a` spells `a.b`, whether or not that is a module. */
function spell(importer: string, file: string, { from }: ImportStatement, { name }: ImportedName): string | undefined {
  if (!from?.level) return from ? `${from.module}.${name}` : name;
  const base = lineage(importer).at(-from.level - (isInitFile(file) ? 0 : 1));
  return base && `${joinNames(base, from.module)}.${name}`;
}

function ownNode(files: ModuleFiles, byName: ReadonlyMap<string, Node>, name: string): Node | undefined {
  const own = files.has(name) ? name : parentName(name);
  return files.has(own) ? byName.get(own) : undefined;
}

/** An outside package is one node: its top name, or in a namespace that a root shares, the first name that is its own. */
function externalNode(
  byName: Map<string, Node>,
  roots: ReadonlySet<string>,
  namespaces: ReadonlySet<string>,
  name: string,
): Node | undefined {
  const outermost = lineage(name).find((outer) => !namespaces.has(outer));
  if (outermost === undefined || roots.has(outermost)) return undefined;
  const node = byName.get(outermost) ?? newNode(outermost, undefined);
  byName.set(outermost, node);
  return node;
}
