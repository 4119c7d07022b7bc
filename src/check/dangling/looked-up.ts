import { namingUse } from "../../references/names/evidence.js";
import type { StringRole } from "../../references/names/landmarks.js";
import { isTestFile } from "../../references/names/name-strength.js";
import { isPosition, type StringEnding, type StringName } from "../../references/names/string-name.js";
import type { Code } from "../../references/values/code.js";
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
  // Python 3 looks up no name that is given as bytes, and a test's commands are not checked.
  if (isTestFile(file) && /\bb["']$/.test(before) && !flow.base.resolver.standard.isPython2) return false;
  const code = flow.base.codeOf(file);
  const inner = code.expressionAt(offset);
  if (inner?.kind !== "string") return false;
  const endings = flow.from({ code, node: outermostComposition(code, inner) }, { isLoose: false });
  if (namingUse(endings) || endings.some((ending) => isPosition(ending, "import", "command", "nested"))) return true;
  if (endings.some(({ kind }) => kind === "compared")) return false;
  const beginsName = (ending: StringEnding) => ending.kind === "composed" && /^$|-m $/.test(ending.before);
  if (endings.some(beginsName) && LOOKS_UP.test(source.text)) return true;
  const setting = settingAt(code, offset);
  return setting !== undefined && flow.base.filesWith(setting).some((other) => other !== file);
}

/** Whether a name gets to its use by no guess, or is a setting that the very function which looks it up reads. */
export function isSurelyLookedUp(flow: Flow<StringRole>, name: StringName): boolean {
  const { use, role } = name;
  const isUse = (ending: StringEnding) =>
    use ? ending.kind === "position" && ending.at.node === use.node : isPosition(ending, role as StringRole);
  if (use?.node === name.node || flow.from(name, { isLoose: false }).some(isUse)) return true;
  const setting = settingAt(name.code, name.node.start);
  const reader =
    use && (use.code.definitionAround(use.node.start, "def") ?? use.code.statementsAround(use.node.start)[0]);
  return (
    setting !== undefined && reader !== undefined && new RegExp(`[."']${setting}\\b`).test(use?.code.text(reader) ?? "")
  );
}

function settingAt(code: Code, offset: number): string | undefined {
  const statement = code.statementsAround(offset).at(-1);
  const [target] = statement?.kind === "assign" && !code.definitionAround(offset, "def") ? statement.targets : [];
  return target?.kind === "name" && SETTING.test(target.name) ? target.name : undefined;
}
