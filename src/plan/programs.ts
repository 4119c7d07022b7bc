import type { Statement } from "../python/parser/syntax.js";
import type { PythonFile } from "../python/python-file.js";
import { isMainGuard } from "../python/scopes/top-level.js";

const PROGRAM = /^(?:print|main|sys\.exit|\w+\.(?:run|mainloop))\(|\bsys\.argv\b|\.parse_args\(/;
const SELF_TEST = /^(?:pass\b|import\b|from\b|[\w.]*(?:[tT]est|demo)[\w.]*\()/;

/** Whether a module is there to be run. Libraries often have a `#!` line out of habit, or a guard for a self-test. */
export function isProgram(facts: PythonFile): boolean {
  // A module that lists its public names is a library, though its users may live elsewhere.
  if (facts.hasMainGuard) return (facts.hasShebang || !facts.topLevel.all) && !onlyTestsItself(facts);
  if (facts.hasShebang) return !facts.outline.some(isDefinition) || facts.outline.some(isCall) || isBareScript(facts);
  return isBareScript(facts) && !facts.topLevel.all;
}

function onlyTestsItself({ outline, source }: PythonFile): boolean {
  const guard = outline.find((statement) => isMainGuard(source, statement));
  if (guard?.kind !== "compound" || !outline.some(isDefinition)) return false;
  return guard.body.every(({ start, end }) => SELF_TEST.test(source.slice(start, end)));
}

function isDefinition({ kind }: Statement): boolean {
  return kind === "def" || kind === "class";
}

function isCall(statement: Statement): boolean {
  return statement.kind === "expression" && !statement.keyword && statement.values[0]?.kind === "call";
}

/** An old script often has no `__main__` guard. A library also makes calls as it loads, to register what it defines. */
function isBareScript({ outline, source }: PythonFile): boolean {
  // What is left of a moved module only warns, and passes the names on.
  if (source.bytes.includes("DeprecationWarning")) return false;
  const defines = outline.some(isDefinition);
  return outline.some((statement) => {
    const isLoop = statement.kind === "compound" && ["for", "while", "with"].includes(statement.keyword);
    const isWork = isLoop || isCall(statement);
    if ((statement.kind === "expression" && statement.keyword === "print") || (!defines && isWork)) return true;
    return (isWork || statement.kind === "assign") && PROGRAM.test(source.slice(statement.start, statement.end));
  });
}
