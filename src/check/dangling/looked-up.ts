import { namingUse } from "../../references/names/evidence.js";
import type { StringRole } from "../../references/names/landmarks.js";
import { isTestFile } from "../../references/names/spelling.js";
import { isPosition, type StringEnding } from "../../references/names/string-name.js";
import { outermostComposition } from "../../references/values/compose.js";
import type { Flow } from "../../references/values/flow.js";

/** A line that plainly gives its string another use. It spares the parse of most files that have a suspect. */
const OTHER_USE = /(?:[lL]ogger\(|task\(name ?= ?|(?:[=!]=|\bassert|->) )b?["']$/;
const LOOKS_UP = /patch|import_module|__import__|pytest_plugins/;
const SETTING = /^[A-Z][A-Z\d_]+$|class|cls|backend|handler|module|factory|plugin|path/;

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
  if (namingUse(endings) || endings.some((ending) => isPosition(ending, "import", "command", "nested"))) return true;
  if (endings.some(({ kind }) => kind === "compared")) return false;
  const beginsName = (ending: StringEnding) => ending.kind === "composed" && /^$|-m $/.test(ending.before);
  if (endings.some(beginsName) && LOOKS_UP.test(source.text)) return true;
  const statement = code.statementsAround(offset).at(-1);
  const [target] = statement?.kind === "assign" && !code.definitionAround(offset, "def") ? statement.targets : [];
  if (target?.kind !== "name" || !SETTING.test(target.name)) return false;
  return flow.base.filesWith(target.name).some((other) => other !== file);
}
