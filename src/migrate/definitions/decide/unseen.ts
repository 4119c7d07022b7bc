import { leafName, parentName } from "../../../python/names.js";
import { holds, type Outline, outlineOf, type TimedUse } from "../../../python/outline/outline.js";
import { dottedNameOf } from "../../../python/parser/walk.js";
import type { Source } from "../../../python/source.js";
import { WordSearch } from "../../../references/word-search.js";
import { nameShimIn } from "../../../scan/name-shims.js";
import { accessesIn, moduleOfUse } from "../accesses.js";
import type { ModuleNames } from "../addresses.js";
import { definitionsByName, type Exodus } from "../exodus.js";
import type { Importers } from "../importers.js";
import type { Spot } from "../revision.js";

/* Lookups that no rewrite can follow. A name that one of them may ask for stays bound in its old module. */

/** Names that a framework asks a module for. */
const CONVENTIONS: [file: RegExp, name: RegExp][] = [
  [/(?:^|\/)conftest\.py$/, /^collect_ignore\w*$/],
  // The hooks of pytest, unittest, Markdown, Pyramid and IPython.
  [
    /\.py$/,
    /^(?:pytest_\w+|load_tests|(?:setUp|tearDown)Module|makeExtension|includeme|(?:un)?load_ipython_extension)$/,
  ],
  [/(?:^|\/)settings(?:\/\w+)?\.py$/, /^[A-Z][A-Z\d_]*$/],
  [/(?:^|\/)urls(?:\/\w+)?\.py$/, /^(?:urlpatterns|app_name|handler\d{3})$/],
  [/\/management\/commands\/\w+\.py$/, /^Command$/],
  [/\/(?:migrations|versions)\/\w+\.py$/, /^(?:Migration|upgrade|downgrade)$/],
  [/\/templatetags\/\w+\.py$/, /^register$/],
  [/(?:^|\/)[aw]sgi\.py$/, /^application$/],
];

/** What Sphinx, Pylint and mypy call in a plug-in, and the decorators of what pluggy collects from one. */
const PLUG_IN_HOOK =
  /^def (?:setup\(app\b|register\(linter\b|plugin\(_?version\b)|^@.*\b(?:fixture|hookimpl|hookspec)\b/;

const LISTS_NAMES = /^(?:dir|vars|getmembers\w*|getattr|hasattr)$/;
const LOADS_MODULES =
  /\b(?:import_module|__import__|importorskip|load_source|exec_module|run_module)\b|\bsys\.modules\b/;
const LISTS_LOADED =
  /\b(\w+) = [\w.]*(?:import_module|__import__)\([\s\S]{0,600}?(?:\b\1\.__(?:all|dict)__|\b(?:dir|vars|getmembers)\(\1\b)/;

/** Where a module searches its own names, as with `globals()[name]`. */
export function findSelfSearch(outline: Outline): Spot | undefined {
  const { source, facts } = outline;
  const call = outline.calls.find(({ callee, args, end }) => {
    const use = outline.asUse(callee);
    const name = use && !use.variable && use.chain.length === 1 ? use.head.name : "";
    if (name === "eval" || name === "exec") return args.length === 1;
    const isOwn = name === "globals" || (/^(?:vars|dir|locals)$/.test(name) && args.length === 0 && !use?.scope.parent);
    return isOwn && !/^(?:\[[^\]]*\]\s*=[^=]|\.update\b)/.test(source.after(end));
  });
  const offset = call?.start ?? source.bytes.indexOf("modules[__name__]");
  return offset < 0 ? undefined : { file: facts.path, offset };
}

/** By name, a place that may look it up. */
export function findUnseenLookups(
  names: ModuleNames,
  importers: Importers,
  { from, departures }: Exodus,
): Map<string, Spot> {
  const outlineAt = (file: string) => outlineOf(names.resolver.project.sources.get(file));
  const own = outlineAt(from.file);
  const handovers = importers
    .of(from.module)
    .flatMap((file) => (holdsModule(names, file, from.module) ? handoversIn(names, outlineAt(file), from.module) : []));
  const listing =
    findSelfSearch(own) ??
    handovers.find(({ isListed }) => isListed) ??
    findListingLoader(names, importers, from.module);
  const found = new Map<string, Spot>();
  for (const name of departures.keys()) {
    const spot = listing ?? byConvention(own, name);
    if (spot) found.set(name, spot);
  }
  const open = [...departures.keys()].filter((name) => !found.has(name));
  for (const file of importers.mentioning(open)) {
    const { source } = names.resolver.project.sources.get(file);
    const holdsModules = handovers.length > 0 || LOADS_MODULES.test(source.text);
    for (const name of open.filter((each) => !found.has(each))) {
      const offset =
        (file === from.file ? undefined : tableEntry(source, from.module, name)) ??
        (holdsModules ? strayAttribute(names, file, name) : undefined);
      if (offset !== undefined) found.set(name, { file, offset });
    }
  }
  return found;
}

/** A loader that goes through the names of what it imports, and may be given this module. */
function findListingLoader({ resolver }: ModuleNames, importers: Importers, module: string): Spot | undefined {
  const sourceOf = (file: string) => resolver.project.sources.get(file).source;
  const parent = parentName(module);
  const isNamed = () => importers.mentioning([leafName(module)]).some((file) => quotedAt(sourceOf(file), module) >= 0);
  for (const file of importers.mentioning(["import_module", "__import__"])) {
    const { bytes } = sourceOf(file);
    const text = bytes.toString("latin1");
    const offset = text.search(LISTS_LOADED);
    if (offset < 0) continue;
    const isOfParent = resolver.importerOf(file).name === parent || new RegExp(`["']${parent}\\.?["'{%]`).test(text);
    if ((parent !== "" && isOfParent) || isNamed()) return { file, offset };
  }
  return undefined;
}

/** Where a table spells a module and its name apart: `{"Sender": "shop.mail"}`, `("shop.mail", "Sender")`. */
function tableEntry(source: Source, module: string, name: string): number | undefined {
  const offset = quotedAt(source, name);
  const leaf = leafName(module);
  const isLoader = () => LOADS_MODULES.test(source.text) || source.bytes.includes("lazy_loader");
  const hasModule = (spelling: string) => quotedAt(source, spelling) >= 0;
  const isPaired = () => (module !== leaf && hasModule(module)) || ([leaf, `.${leaf}`].some(hasModule) && isLoader());
  return offset >= 0 && isPaired() ? offset : undefined;
}

function quotedAt({ bytes }: Source, text: string): number {
  return Math.max(bytes.indexOf(`"${text}"`), bytes.indexOf(`'${text}'`));
}

function byConvention(outline: Outline, name: string): Spot | undefined {
  const { facts, source } = outline;
  const [block] = definitionsByName(outline).get(name)?.blocks ?? [];
  const isHook = block?.statements.some((each) =>
    PLUG_IN_HOOK.test(source.before(each.start) + source.after(each.start)),
  );
  const isKnown = isHook || CONVENTIONS.some(([file, word]) => file.test(facts.path) && word.test(name));
  return block && isKnown ? { file: facts.path, offset: block.statements[0].start } : undefined;
}

function holdsModule(names: ModuleNames, file: string, module: string): boolean {
  return names.resolver
    .importsOf(file)
    .some(({ target }) => target.status === "found" && target.isModule && names.nameOf(target.module) === module);
}

/** The places where the module itself is a value. */
function handoversIn(names: ModuleNames, outline: Outline, module: string): (Spot & { isListed: boolean })[] {
  const shim = nameShimIn(outline.facts);
  return outline.uses.flatMap((use: TimedUse) => {
    if (use.when === "doctest" || (shim && holds(shim, use.head.start))) return [];
    const isDictionary = use.chain.length > 1 && use.chain.at(-1)?.name === "__dict__";
    if (moduleOfUse(names, outline, isDictionary ? { ...use, chain: use.chain.slice(0, -1) } : use) !== module)
      return [];
    const call = outline.calls.find(({ args }) => args.some(({ value }) => value.start === use.head.start));
    const next = call?.args[call.args.findIndex(({ value }) => value.start === use.head.start) + 1]?.value;
    if (next?.kind === "string" && next.fields.length === 0) return [];
    const isListed = isDictionary || LISTS_NAMES.test(leafName((call && dottedNameOf(call.callee)) ?? ""));
    return [{ file: outline.facts.path, offset: use.head.start, isListed }];
  });
}

/** Where a file asks something that may be any module for a name: `plugin.setup`, `getattr(plugin, "setup")`. */
function strayAttribute(names: ModuleNames, file: string, name: string): number | undefined {
  const facts = names.resolver.project.sources.get(file);
  const { source } = facts;
  const offsets = new WordSearch([name])
    .offsetsIn(source.bytes)
    .filter((offset) => /(?:(?<!\b(?:self|cls|super\(\)))\.|attr\([^()]*,\s*["'])$/.test(source.before(offset)));
  if (offsets.length === 0) return undefined;
  const outline = outlineOf(facts);
  const settled = new Set(accessesIn(names, outline, new Set([name])).map((access) => access.name?.start));
  return offsets.find((offset) => {
    if (settled.has(offset)) return false;
    const use = outline.uses.find(({ chain }) => chain.some(({ start }) => start === offset));
    if (use) return !use.variable?.bindings.some(({ imported }) => imported);
    return (
      /["']$/.test(source.before(offset)) ||
      outline.calls.some(({ end }) => end === offset - 1) ||
      /\]\.$/.test(source.before(offset))
    );
  });
}
