import { isBuiltIn } from "../../python/built-ins.js";
import { wordOffsets } from "../../python/bytes.js";
import { leafName } from "../../python/names.js";
import { dottedNameOf } from "../../python/parser/walk.js";
import type { Reached } from "../../references/names/dotted-name.js";
import { installsModules } from "../../resolve/misses.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import { isMaybeInstalled, isSetFromOutside } from "../ownership.js";
import { plainBindingOf } from "../plain-definitions.js";
import type { CheckContext } from "../rule.js";

/** Where a dotted name stops leading anywhere. */
export interface Gap {
  /** The last module that it reaches. */
  module: Module;
  /** The class in that module that it reaches, if it does. */
  owner?: string;
  missing: string;
  /** What is written after that. */
  rest: string[];
}

/** Undefined unless the project's own code shows that the name cannot be there. */
export function findGap(context: CheckContext, { module, attributes }: Reached): Gap | undefined {
  const [name, ...rest] = attributes;
  if (name === undefined || module.origin !== "project") return undefined;
  const file = sourceFileOf(module);
  if (module.kind !== "namespace" && !file?.endsWith(".py")) return undefined;
  const isPlain = file !== undefined && plainBindingOf(context.project.sources, file, name) !== undefined;
  if (isPlain && rest.length === 0) return undefined;
  const member = context.resolver.members.findImportable(module, name);
  if (member.kind === "module") return findGap(context, { module: member.module, attributes: rest });
  if (member.kind === "missing") return maySupply(context, module, name) ? undefined : { module, missing: name, rest };
  const [attribute, ...further] = rest;
  const isLacking = member.kind === "definition" && attribute && classLacks(context, member, attribute, 0);
  return isLacking ? { module, owner: name, missing: attribute, rest: further } : undefined;
}

/** What a module has from its type. */
const OF_EVERY_MODULE =
  /^__(?:annotations|delattr|dir|eq|format|[gl][et]|getattribute|getstate|hash|init(?:_subclass)?|ne|new|reduce(?:_ex)?|repr|setattr|sizeof|str|subclasshook)__$/;

function maySupply(context: CheckContext, module: Module, name: string): boolean {
  const { resolver, products, index } = context;
  // `mock.patch` makes a built-in name in the module that it is given.
  if (isBuiltIn(name) && module.kind !== "namespace") return true;
  if (OF_EVERY_MODULE.test(name) || isSetFromOutside(context, module, name)) return true;
  if (ancestryOf(module).some((outer) => installsModules(resolver, outer))) return true;
  if (module.kind === "module") return false;
  // The same name may be meant from another folder, as a second service or an example does.
  const path = `/${module.name.replaceAll(".", "/")}/${name}`;
  return (
    isMaybeInstalled(context, module) ||
    products.isDeclared(`${module.name}.${name}`) ||
    products.adviceOn(module, name) !== undefined ||
    (resolver.finder.packagePath(module)?.doubts.length ?? 0) > 0 ||
    index.named(name).some((file) => `/${file.replace(/(?:\/__init__)?\.py$/, "")}`.endsWith(path))
  );
}

const MOST_BASES_DEEP = 10;
const MAKES_ATTRIBUTES = /\b(?:setattr|__getattr(?:ibute)?__|__metaclass__|__init_subclass__|locals|vars|exec)\b/;

/** Only where the class and all its bases are plain, and none of their files so much as holds the word. */
function classLacks(
  context: CheckContext,
  { file, offset }: { file: string; offset: number },
  name: string,
  depth: number,
): boolean {
  const { resolver, project } = context;
  const facts = project.sources.get(file);
  if (depth > MOST_BASES_DEEP || name.startsWith("__") || !file.endsWith(".py")) return false;
  if (wordOffsets(facts.source.bytes, name).length > 0 || MAKES_ATTRIBUTES.test(facts.source.text)) return false;
  const definition = facts.syntax.find(({ start }) => start === offset);
  if (definition?.kind !== "class" || definition.decorators.length > 0) return false;
  const header = facts.source.slice(definition.start, definition.bases.at(-1)?.end ?? definition.start);
  const home = resolver.moduleAt(file);
  if (header.includes("=") || isSetElsewhere(context, file, `${definition.name.name}.${name}`)) return false;
  return definition.bases.every((base) => {
    const written = dottedNameOf(base) ?? "";
    const member = written === leafName(written) ? resolver.members.find(home, written) : undefined;
    if (member?.kind === "missing") return written === "object";
    return member?.kind === "definition" && classLacks(context, member, name, depth + 1);
  });
}

function isSetElsewhere({ index, project }: CheckContext, file: string, attribute: string): boolean {
  return index.importersOf(file).some((other) => project.sources.get(other).source.bytes.includes(`${attribute} = `));
}
