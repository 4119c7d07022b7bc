import { type Edit, spliceEdits } from "../../../formats/edit.js";
import { isBuiltIn } from "../../../python/built-ins.js";
import { type Block, isTypeChecking, leavesOf } from "../../../python/outline/blocks.js";
import { boundName, holds, type Imported, type TimedUse } from "../../../python/outline/outline.js";
import type { Compound, Name } from "../../../python/parser/syntax.js";
import type { Source, Span } from "../../../python/source.js";
import { sourceFileOf } from "../../../resolve/module.js";
import { parentPath } from "../../../scan/paths.js";
import { importsIn } from "../imports/remove-imports.js";
import { ABSOLUTE, mannerOf, spellModule, type Wanted, wantedLike, wantedModule } from "../imports/wanted.js";
import type { Home } from "../new-homes.js";
import { isStarred } from "../redirect/star-imports.js";
import type { Need, Parting } from "./parting.js";

type ProvideFor = (parting: Parting, blocks: readonly Block[], homeOf: () => Home) => Edit[];

/** Comments that silence a type checker or a linter, other than about the place or use of the import. */
const TRAVELS = /^\s*#\s*(?:type:|pyright:|pylint:|nosec|noqa: (?!.*(?:E402|F401)))/;

/** Repeats the imports that bind a name, with their guards. Undefined if they would not mean the same there. */
export function copyImports(
  parting: Parting,
  need: Need,
  blocks: readonly Block[],
  provideFor: ProvideFor,
): Edit[] | undefined {
  if (
    need.uses.some((use) => parting.outline.importsBehind(use).some((each) => needsPathEdit(parting, each, need.home)))
  )
    return undefined;
  const guards = blocks.filter((block) => block.kind === "guard" && !isPlainlyTyped(block));
  if (!guards.every((guard) => copyGuard(parting, guard, need.home, provideFor))) return undefined;
  const { outline } = parting;
  return need.uses.flatMap((use) => {
    const behind = outline.importsBehind(use).filter(({ name }) => !guards.some((guard) => holds(guard, name.start)));
    return behind.map((imported) => copyImport(parting, need, use, imported, provideFor)).at(-1) ?? [];
  });
}

function needsPathEdit(
  { outline, names: { resolver }, from }: Parting,
  { statement, name }: Imported,
  home: Home,
): boolean {
  if (statement.start < outline.facts.sysPathEditsFrom || statement.from?.level || statement.context.typeChecking)
    return false;
  const [here, there] = [
    [from.file, statement.start],
    [home.file, 0],
  ] as const;
  const fileFrom = ([file, offset]: typeof here | typeof there) => {
    const lookup = resolver.lookUp(resolver.importerOf(file), statement.from?.module ?? name.name, offset);
    return lookup.status === "found" && !lookup.lastResort ? (lookup.module.file ?? lookup.module.name) : undefined;
  };
  return fileFrom(there) === undefined || fileFrom(here) !== fileFrom(there);
}

function isPlainlyTyped({ statements }: Block): boolean {
  return (
    statements.length === 1 &&
    isTypeChecking(statements[0]) &&
    statements[0].body.every(({ kind }) => kind === "import")
  );
}

function copyImport(parting: Parting, need: Need, use: TimedUse, imported: Imported, provideFor: ProvideFor): Edit[] {
  const { outline, names, from } = parting;
  const { statement, name } = imported;
  const rest = outline.source.after(statement.end);
  const like = wantedLike(names, from.file, imported);
  const manner =
    like.manner.dots > 0 ? { ...like.manner, dots: like.manner.dots + depthGained(parting, need.home) } : like.manner;
  const wanted: Wanted = {
    ...like,
    manner,
    alias: name.alias === name.name ? undefined : name.alias,
    comment: TRAVELS.test(rest) ? rest : undefined,
  };
  const block = outline.blockAt(statement.start);
  const typesTest = () => {
    const [test] = (block.statements[0] as Compound).values as [Name];
    return textWith(
      outline.source,
      test,
      provideFor(parting, [block], () => need.home),
    );
  };
  const local = parting
    .namespaceOf(need.home)
    .bind(wanted, need.uses, statement.context.typeChecking ? typesTest : undefined);
  if (local === boundName(name) || statement.from || name.alias) return parting.replacement(use.head, local);
  // `import a.b as c` binds the inner module.
  const parts = name.name.split(".");
  if (parts.every((part, index) => use.chain[index]?.name === part))
    return parting.replacement({ start: use.head.start, end: (use.chain[parts.length - 1] as Name).end }, local);
  return parting.replacement(
    use.head,
    parting.namespaceOf(need.home).bind({ ...wanted, name: use.head.name }, need.uses),
  );
}

function depthGained({ names: { resolver }, from }: Parting, { file }: Home): number {
  return Math.max(
    0,
    resolver.importerOf(file).packageParts.length - resolver.importerOf(from.file).packageParts.length,
  );
}

function copyGuard(parting: Parting, block: Block, home: Home, provideFor: ProvideFor): boolean {
  const { outline, from } = parting;
  const namespace = parting.namespaceOf(home);
  if (parting.homeOf(block) === home) return true;
  const code = ({ source }: typeof outline, { statements }: Block) =>
    leavesOf(statements)
      .map(({ start, end }) => source.slice(start, end))
      .join("\n");
  if (
    home !== from &&
    namespace.outline.blocks.some(
      (other) => other.kind === "guard" && code(namespace.outline, other) === code(outline, block),
    )
  )
    return true;
  const key = `${home.file} ${block.start}`;
  if (parting.copiedGuards.has(key)) return true;
  if (!namespace.claim(outline.namesBoundBy(block), `${from.file}:${block.start}`)) return false;
  parting.copiedGuards.add(key);
  const edits = [...provideFor(parting, [block], () => home), ...respellRelative(parting, block, home)];
  namespace.additions.guards.push(textWith(outline.source, block, edits).replace(/(?<![\r\n])$/, "\n"));
  return true;
}

function textWith(source: Source, { start, end }: Span, edits: Edit[]): string {
  const inside = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return spliceEdits(end - start, (from, to) => source.slice(start + from, start + to), inside);
}

/** The dots of the imports in a block count from its new package. */
export function respellRelative(parting: Parting, block: Block, home: Home): Edit[] {
  const { outline, names, from } = parting;
  return outline.facts.imports.flatMap((statement) => {
    if (!statement.from?.level || !holds(block, statement.start)) return [];
    const manner = { dots: statement.from.level + depthGained(parting, home), omits: "" };
    const isSamePackage =
      names.resolver.importerOf(home.file).packageName === names.resolver.importerOf(from.file).packageName;
    if (isSamePackage) return [];
    return parting.replacement(
      statement.from,
      spellModule(names.resolver, home.file, names.fromOf(from.file, statement), manner),
    );
  });
}

/** For a name that no statement of the module binds: its own `__name__`, what a star brings, a submodule, a built-in. */
export function provideUnbound(parting: Parting, need: Need): Edit[] {
  const { outline, names, from } = parting;
  const { name, home, uses } = need;
  const namespace = parting.namespaceOf(home);
  if (/^(?:globals|__(?:name|file|package|doc|spec|path|loader)__)$/.test(name))
    return uses.flatMap((use) => ownName(parting, { ...need, uses: [use] }, use));
  const stars = importsIn(outline)
    .filter((each) => each.name.name === "*")
    .reverse();
  const moduleOf = ({ statement }: Imported) => names.resolver.findModule(names.fromOf(from.file, statement));
  const bringing = stars.filter((star) => {
    const module = moduleOf(star);
    return (
      module &&
      isStarred(names.resolver, { module: module.name, name }) &&
      !/missing|unknown/.test(names.resolver.members.find(module, name).kind)
    );
  });
  const [star] = bringing;
  if (star && !star.statement.context.conditional && !star.statement.context.inTry) {
    const wanted = { from: names.fromOf(from.file, star.statement), name, manner: mannerOf(names, from.file, star) };
    return parting.renaming(uses, namespace.bind(wanted, uses));
  }
  const member = names.resolver.members.find(names.resolver.moduleAt(from.file), name);
  if (!star && member.kind === "module")
    return parting.renaming(uses, namespace.bind(wantedModule(member.module.name, parting.mannerIn(home)), uses));
  if (!star && isBuiltIn(name)) {
    if (!namespace.hides(name)) return [];
    const builtins = wantedModule(names.resolver.standard.isPython2 ? "__builtin__" : "builtins", ABSOLUTE);
    return parting.renaming(uses, `${namespace.bind(builtins, uses)}.${name}`);
  }
  const isOpaque = (each: Imported) => {
    const module = moduleOf(each);
    return (
      !module ||
      sourceFileOf(module) === undefined ||
      names.resolver.members.findImportable(module, name).kind === "unknown"
    );
  };
  const opaque = star ? [] : stars.filter(isOpaque).reverse();
  if (
    opaque.length > 0 &&
    opaque.every(({ statement }) => !statement.context.conditional && !statement.context.inTry)
  ) {
    for (const each of opaque) {
      const comment = /^\s*#.*/.exec(outline.source.after(each.statement.end))?.[0];
      namespace.additions.top.push({ ...wantedLike(names, from.file, each), comment });
    }
    return [];
  }
  const isMade = star || opaque.length > 0 || /\bglobals\(\)|\bmodules\[__name__\]/.test(outline.source.text);
  return isMade ? parting.renaming(uses, `${parting.moduleIn(need, from)}.${name}`) : [];
}

/** These mean the module in which they stand, and must go on meaning the old one. */
function ownName(parting: Parting, need: Need, use: TimedUse): Edit[] {
  const { outline, names, from } = parting;
  const { source } = outline;
  const { name, home } = need;
  const isSamePackage = parentPath(home.file) === parentPath(from.file);
  if (name === "globals") {
    const call = outline.calls.find(({ callee }) => callee === use.head);
    return call ? parting.replacement(call, `vars(${parting.moduleIn(need, from)})`) : [];
  }
  const isFolder =
    /dirname\((?:[\w.]+\()*$/.test(source.before(use.head.start)) ||
    /^\)+(?:\.\w+\(\))*\.(?:parent|with_name)/.test(source.after(use.head.end));
  if (isSamePackage && (name === "__package__" || (name === "__file__" && isFolder))) return [];
  const mayBeQuoted = /["']/.test(source.before(use.head.start));
  if (name === "__name__" && !mayBeQuoted && !parting.plan.omits)
    return parting.replacement(use.head, `"${names.resolver.importerOf(from.file).name}"`);
  return parting.replacement(use.head, `${parting.moduleIn(need, from)}.${name}`);
}
