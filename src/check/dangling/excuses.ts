import type { Compound, Statement } from "../../python/parser/syntax.js";
import { isClassName, isTestFile } from "../../references/names/name-strength.js";
import type { StringName } from "../../references/names/string-name.js";
import type { Code, Place } from "../../references/values/code.js";
import type { Gap } from "./name-gaps.js";

/** The roles in which a name is looked up. A logger's name, or a key of `sys.modules`, need not exist. */
const LOOKED_UP = ["import", "dunder-import", "patch", "name", "app-name", "resource", "nested"];
/** Positions that ask whether a name exists, or give it to something new. */
const NEEDS_NO_TARGET =
  /\b(?:find_(?:spec|loader|module)|get_loader|importorskip|try_import|requireModule|locate|util\.resolve_name|ModuleType|spec_from_file_location|warn_explicit|walk_packages|iter_modules|register_assert_rewrite|Flask|Blueprint)\(|\b__(?:module|name|package)__["']?\]?\s*[=:][^=]|\b(?:create|create_if_missing)\s*=\s*True|\b(?:raising|strict)\s*=\s*False|\bsilent\s*=\s*True/;
const CATCHES = /^except\s*:|\b(?:ImportError|ModuleNotFoundError|AttributeError|Exception|BaseException)\b/;
const EXPECTS_FAILURE = /\b(?:raises|assertRaises\w*|suppress|xfail|expectedFailure|assertFailure)\b/;

/** Whether the program may be right although a name in one of its strings reaches nothing. */
export function isExcused(name: StringName, gap: Gap): boolean {
  const { code, role, use } = name;
  if (name.evidence !== "certain" || name.isOpen || !LOOKED_UP.includes(role)) return true;
  // Among a setting's nested strings are the names of loggers and queues.
  if (role === "nested" ? !isClassName(gap.rest.at(-1) ?? gap.missing) : !use) return true;
  if ([name, use ?? name].some((place) => mayFailQuietly(place))) return true;
  if (use && NEEDS_NO_TARGET.test(use.call ? use.code.text(use.call) : headAround(use))) return true;
  if (gap.module.kind !== "module" && code.source.bytes.includes("sys.modules")) return true;
  return isTestFile(code.file) && !code.file.includes("settings") && role !== "patch" && mayBeWrongOnPurpose(name);
}

/** Tests hand wrong names to the code under test, and check for the error in more ways than can be seen. */
function mayBeWrongOnPurpose({ code, node, use, role }: StringName): boolean {
  const around = code.statementsAround(node.start);
  if (around.at(-1) !== use?.code.statementsAround(use.node.start).at(-1)) return true;
  const [outermost] = around;
  if (outermost?.kind === "assign") return false;
  const holder = code.definitionAround(node.start, "def");
  return !role.endsWith("import") || (holder !== undefined && EXPECTS_FAILURE.test(code.text(holder)));
}

function headAround({ code, node }: Place): string {
  return code.source.slice(code.statementsAround(node.start).at(-1)?.start ?? node.start, node.end);
}

/** Whether a failure here is caught or expected, or a test for the name stands before it. */
export function mayFailQuietly({ code, node }: Place): boolean {
  const around = code.statementsAround(node.start);
  return around.some((statement, depth) => {
    if (statement.kind !== "compound")
      return depth === around.length - 1 && EXPECTS_FAILURE.test(headAround({ code, node }));
    const outer = around[depth - 1];
    if (statement.keyword === "try")
      return isHandled(code, statement, outer && "body" in outer ? outer.body : code.syntax);
    const header = headerOf(code, statement);
    return statement.keyword === "with"
      ? EXPECTS_FAILURE.test(header)
      : /\b(?:find_spec|hasattr|sys\.modules|TYPE_CHECKING)\b/.test(header);
  });
}

function isHandled(code: Code, attempt: Statement, siblings: readonly Statement[]): boolean {
  for (const clause of siblings.slice(siblings.indexOf(attempt) + 1)) {
    if (clause.kind !== "compound" || clause.keyword !== "except") break;
    // A handler that only rewords the error is no excuse.
    const last = clause.body.at(-1);
    const raises = clause.body.length <= 2 && last?.kind === "expression" && last.keyword === "raise";
    if (CATCHES.test(headerOf(code, clause)) && !(raises && clause.body.every(({ kind }) => kind !== "compound")))
      return true;
  }
  return false;
}

function headerOf(code: Code, { start, end, body }: Compound): string {
  return code.source.slice(start, body[0]?.start ?? end);
}
