import type { ImportStatement } from "../../python/lexer/import-statement.js";
import { topName } from "../../python/names.js";
import { Code } from "../../references/values/code.js";
import { isInitFile } from "../../scan/module-files.js";
import { parentPath } from "../../scan/paths.js";
import { isStandardAnywhere } from "../../scan/standard-library.js";
import { findMoved, type Moved } from "../moved-modules.js";
import { isDjangoHome } from "../ownership.js";
import type { CheckContext } from "../rule.js";
import { mayFailQuietly } from "./excuses.js";
import { reachFrom } from "./suspects.js";

/** A call that surely looks up the string that follows. */
const LOOKS_UP_NEXT = /\b(?:patch|import_module|import_string)\(\s*["']$/;
const ENTRY_POINT = /[=:][ "']*(\w+(?:\.\w+)*:\w+|\w+(?:\.\w+)+)/g;

/**
 * Where the first component of a name has gone, if it is on no path and has evidently moved into a package. Without
 * such evidence it cannot be told from a package that is not installed.
 */
export function findMovedTop(context: CheckContext, file: string, name: string): Moved | undefined {
  const { resolver, missing, index, products } = context;
  const [top = "", ...rest] = name.split(/[.:]/);
  const mayOwn = (home: string) => isInitFile(home) || resolver.project.sources.get(home).mayBind(rest[0] as string);
  if (rest.length === 0 || !index.named(top).some(mayOwn)) return undefined;
  if (reachFrom(resolver, file, top) || isStandardAnywhere(top) || products.isDeclared(top)) return undefined;
  if (missing.isDeclared(top) || missing.isWrapped(top)) return undefined;
  if (missing.unknownPaths.mayAdd(top) || missing.unknownPaths.serves(file)) return undefined;
  const moved = findMoved(context, top, rest);
  if (!moved?.cause || moved.module.parent?.kind !== "package") return undefined;
  if (isOnSomePath(context, parentPath(moved.module.portions[0] ?? moved.module.file ?? ""), top)) return undefined;
  // A wrapper that is named after a library has the library's names too, but only by importing them.
  const member = resolver.members.find(moved.module, rest[0] as string);
  const isOwn =
    member.kind === "definition"
      ? member.file === moved.module.file
      : member.kind === "module" && member.module.parent === moved.module;
  return isOwn ? moved : undefined;
}

/** An import of the bare name shows that something supplies it, and is another rule's finding if nothing does. */
function isOnSomePath({ missing, resolver, index }: CheckContext, folder: string, top: string): boolean {
  const spellsTop = ({ from, names }: ImportStatement) =>
    !from?.level && topName(from?.module ?? names[0]?.name ?? "") === top;
  const importers = index.named(top).flatMap((file) => index.importersOf(file));
  return (
    missing.importerCount(top) > 0 ||
    isDjangoHome(resolver.project.tree, folder) ||
    importers.some((file) => resolver.project.sources.get(file).imports.some(spellsTop))
  );
}

/** By its words alone, whether a file's entry points may name such a module. */
export function mayEnterMovedTop(context: CheckContext, file: string, text: string): boolean {
  if (!/(?:^|\/)(?:pyproject\.toml|setup\.cfg)$/.test(file)) return false;
  return [...text.matchAll(ENTRY_POINT)].some(([, name = ""]) => findMovedTop(context, file, name));
}

/** Whether the string at an offset is handed straight to a call that fails if it names nothing. */
export function isPlainLookup({ resolver, project }: CheckContext, file: string, offset: number): boolean {
  const facts = project.sources.get(file);
  const { bytes } = facts.source;
  if (!LOOKS_UP_NEXT.test(bytes.toString("latin1", Math.max(offset - 200, 0), offset))) return false;
  // A test may make the module, or put its folder on the path.
  if (/\bsys\.(?:modules|path)\b|syspath|pytester|testdir/.test(facts.source.text)) return false;
  const code = new Code(resolver, facts, resolver.importerOf(file));
  const node = code.expressionAt(offset);
  const isWhole = node?.kind === "string" && /^[\w.:]+$/.test(code.constant(node) ?? "");
  return isWhole && !mayFailQuietly({ code, node });
}
