import { wordOffsets } from "../python/bytes.js";
import { leafName } from "../python/names.js";
import type { Expression } from "../python/parser/syntax.js";
import { dottedNameOf, forEachStatement } from "../python/parser/walk.js";
import type { PythonFile } from "../python/python-file.js";
import { mayBindDynamically } from "../python/scopes/top-level.js";

/** A call that is given the module's own name. The group is the line up to its bracket. */
const TAKES_OWN_NAME =
  /^((?:[ \t]*def \w+\([^\n)]{0,80}\):)?[^\n(]{0,200}\w)\((?:[^\n]{0,200}[^\w.])?__(?:name|package)__\s*[,)]/gm;
/** These only label something with it. */
const LABELS = /(?:[lL]ogger|Blueprint|Flask|Celery|namespace|extend_path|version|format|print)$/;
const PLAIN_DECORATORS = new Set(
  "dataclass contextmanager asynccontextmanager lru_cache cache total_ordering overload final unique singledispatch".split(
    " ",
  ),
);

/** Whether a file may bind a name although none of its top-level statements is seen to. */
export function mayBindUnseen(facts: PythonFile, name: string): boolean {
  const { source, path } = facts;
  // The parser does not know `cdef` and its kin.
  if (/\.p(?:yx|xd)$/.test(path) && wordOffsets(source.bytes, name).length > 0) return true;
  return (
    facts.problem !== undefined ||
    mayBindAnything(facts) ||
    (source.bytes.includes(name) && mayBindDynamically(source, name))
  );
}

const openHanded = new WeakMap<PythonFile, boolean>();

function mayBindAnything(facts: PythonFile): boolean {
  const may =
    openHanded.get(facts) ??
    (facts.damagedLine !== undefined ||
      mayBindDynamically(facts.source, "*") ||
      // A call that stands alone at the top level is made for its effect.
      callsWithOwnName(facts).some((head) => /^[\w.]+$/.test(head)));
  openHanded.set(facts, may);
  return may;
}

/** Whether a module gives a helper the name with which to find it in `sys.modules`. */
export function lendsItsName(facts: PythonFile): boolean {
  return callsWithOwnName(facts).length > 0;
}

function callsWithOwnName({ source }: PythonFile): string[] {
  if (!source.bytes.includes("__name__") && !source.bytes.includes("__package__")) return [];
  return [...source.text.matchAll(TAKES_OWN_NAME)].map(([, head = ""]) => head).filter((head) => !LABELS.test(head));
}

/** Whether a name that `__all__` does not list may be added as the module loads: by a decorator, or by a helper. */
export function mayJoinAll(facts: PythonFile, name: string): boolean {
  if (!facts.topLevel.bindings.has(name)) return false;
  if (/^[ \t]+__all__\s*(?:\+=|\.(?:append|extend|insert)\()|[(,]\s*__all__\s*[,)]/m.test(facts.source.text))
    return true;
  let isDecorated = false;
  forEachStatement(facts.syntax, (statement) => {
    if ((statement.kind !== "def" && statement.kind !== "class") || statement.name.name !== name) return;
    isDecorated ||= statement.decorators.some((decorator) => !isPlain(decorator));
  });
  return isDecorated;
}

function isPlain(decorator: Expression): boolean {
  return PLAIN_DECORATORS.has(leafName(dottedNameOf(decorator.kind === "call" ? decorator.callee : decorator) ?? ""));
}
