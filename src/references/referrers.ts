import { badInput } from "../errors.js";
import { splitLines } from "../formats/lines.js";
import { decodeText } from "../python/encoding.js";
import { isWithinName, leafName, parentName } from "../python/names.js";
import { NO_IMPORTER } from "../resolve/importer.js";
import { type Module, sourceFileOf } from "../resolve/module.js";
import type { Resolver } from "../resolve/resolver.js";
import { didYouMean } from "../suggest.js";
import { findReferences } from "./find.js";
import { findSelectors } from "./patterns/selectors.js";
import { type Evidence, REFERENCE_KINDS, type Reference, type ReferenceKind } from "./reference.js";

/** One place that refers to a module or a definition. */
export interface Referrer {
  file: string;
  line: number;
  kind: ReferenceKind;
  evidence: Evidence;
  /** `module`, or `module:name` for something in it. */
  target: string;
  /** The line, without its indentation. */
  text: string;
}

const LONGEST_TEXT = 300;

/** What refers to a module, to any member of a package, or to one name of a module. By kind, file and line. */
export function referrersOf(resolver: Resolver, moduleName: string, name: string | undefined): Referrer[] {
  const module = resolver.findModule(moduleName, NO_IMPORTER);
  if (module && name !== undefined) checkDefined(resolver, module, name);
  const words = [name ?? leafName(moduleName)];
  const packages = name === undefined ? [leafName(parentName(moduleName))].filter(Boolean) : [];
  const refers = name === undefined ? toModule(resolver, moduleName) : toDefinition(resolver, moduleName, name);
  const lineOf = lineReader(resolver);
  const named = findReferences(resolver, { words, packages }).filter(refers);
  const lines = new Set(named.map(({ file, line }) => `${file}:${line}`));
  const selectors = module?.origin === "project" && name === undefined ? findSelectors(resolver, module) : [];
  const found = [...named, ...selectors.filter(({ file, line }) => !lines.has(`${file}:${line}`))].map(
    ({ file, line, kind, evidence, module: reached, attributes: [attribute] }) => {
      const target = attribute === undefined ? (reached ?? "") : `${reached}:${attribute}`;
      return { file, line, kind, evidence, target, text: lineOf(file, line) };
    },
  );
  const distinct = new Map(found.map((each) => [`${each.file}:${each.line} ${each.kind} ${each.target}`, each]));
  return [...distinct.values()].sort((a, b) => REFERENCE_KINDS.indexOf(a.kind) - REFERENCE_KINDS.indexOf(b.kind));
}

function checkDefined({ members, project }: Resolver, module: Module, name: string): void {
  const file = sourceFileOf(module);
  if (file === undefined || module.origin !== "project" || members.findImportable(module, name).kind !== "missing")
    return;
  throw badInput(
    `${module.name} has no top-level name ${name}`,
    didYouMean(name, project.sources.get(file).topLevel.bindings.keys()),
  );
}

/** Each spelling of a reference: as written, and then through each module that an attribute of it turns out to be. */
function* spellingsOf(
  resolver: Resolver,
  { module: name, attributes }: Reference,
): Generator<{ module?: Module; dotted: string; next?: string }> {
  let module = name === undefined ? undefined : resolver.findModule(name, NO_IMPORTER);
  for (let index = 0; name !== undefined; index++) {
    yield { module, dotted: [module?.name ?? name, ...attributes.slice(index)].join("."), next: attributes[index] };
    const next = attributes[index];
    const member = module?.origin === "project" && next !== undefined ? resolver.members.find(module, next) : undefined;
    if (member?.kind !== "module") return;
    module = member.module;
  }
}

function toModule(resolver: Resolver, subject: string) {
  return (reference: Reference) => {
    if (reference.role === "own") return false;
    // `f"shop.{name}"` may come to mean any member of `shop`.
    const mayLoad =
      reference.kind === "pattern" && reference.role === "import" && reference.module === parentName(subject);
    return mayLoad || [...spellingsOf(resolver, reference)].some(({ dotted }) => isWithinName(dotted, subject));
  };
}

/** A name that is imported from where it was re-exported is the same definition. */
function toDefinition(resolver: Resolver, moduleName: string, name: string) {
  const home = resolver.findModule(moduleName, NO_IMPORTER);
  const defined = home?.origin === "project" ? resolver.members.find(home, name) : undefined;
  return (reference: Reference) =>
    [...spellingsOf(resolver, reference)].some(({ module, dotted, next }) => {
      if (isWithinName(dotted, `${moduleName}.${name}`)) return true;
      const member = module?.origin === "project" && next === name ? resolver.members.find(module, name) : undefined;
      return (
        member?.kind === "definition" &&
        defined?.kind === "definition" &&
        member.file === defined.file &&
        member.offset === defined.offset
      );
    });
}

/** References come file by file. */
function lineReader({ project }: Resolver): (file: string, line: number) => string {
  let open = { file: "", lines: splitLines("") };
  return (file, line) => {
    if (open.file !== file) {
      const text = /\.pyi?$/.test(file)
        ? project.sources.get(file).source.text
        : decodeText(project.tree.read(file)).text;
      open = { file, lines: splitLines(text) };
    }
    return (open.lines[line - 1]?.text ?? "").trim().slice(0, LONGEST_TEXT);
  };
}
