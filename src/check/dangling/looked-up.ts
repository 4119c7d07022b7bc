import { namingUse } from "../../references/names/evidence.js";
import type { StringRole } from "../../references/names/landmarks.js";
import { isTestFile } from "../../references/names/spelling.js";
import { isPosition } from "../../references/names/string-name.js";
import { outermostComposition } from "../../references/values/compose.js";
import type { Flow } from "../../references/values/flow.js";

/** A line that plainly gives its string another use. It spares the parse of most files that have a suspect. */
const OTHER_USE = /(?:[lL]ogger\(|task\(name ?= ?|(?:[=!]=|\bassert|->) )b?["']$/;
const LOOKS_UP = /patch|import_module|__import__|pytest_plugins/;

/**
 * Whether the string at an offset is worth the finder's search. That search also matches attributes by their names
 * alone, which is slow, and too little to fail a build on, unless the string is a setting.
 */
export function mayBeLookedUp(flow: Flow<StringRole>, file: string, offset: number): boolean {
  const { source } = flow.base.resolver.project.sources.get(file);
  const before = source.before(offset);
  if (OTHER_USE.test(before) || (isTestFile(file) && !/settings/.test(file) && !LOOKS_UP.test(source.text)))
    return false;
  const code = flow.base.codeOf(file);
  const inner = code.expressionAt(offset);
  if (inner?.kind !== "string") return false;
  const endings = flow.from({ code, node: outermostComposition(code, inner) }, { isLoose: false });
  const goesOn = endings.some((ending) => ending.kind === "composed" || isPosition(ending, "command", "nested"));
  if (goesOn || endings.some((ending) => isPosition(ending, "import")) || namingUse(endings)) return true;
  const isSetting = code.statementsAround(offset).at(-1)?.kind === "assign" && !code.definitionAround(offset, "def");
  return isSetting && !endings.some(({ kind }) => kind === "compared");
}
