import { leafName } from "../python/names.js";
import { stringValue } from "../python/parser/literal.js";
import type { Expression } from "../python/parser/syntax.js";
import { dottedNameOf } from "../python/parser/walk.js";
import type { Source } from "../python/source.js";
import type { PythonVersion } from "../scan/standard-library.js";

/** What is known of the interpreter that will run the code. */
export interface System {
  version: PythonVersion;
  isWindows: boolean | undefined;
}

/** Undefined when only running the code can tell. */
export type Truth = boolean | undefined;

/** The ends of the range that "any Python 3" stands for. */
const ANY_PYTHON_3 = [300, 399];
const COMPARISONS: Record<string, (order: number) => boolean> = {
  "==": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};
const ABOUT_SYSTEM =
  /version|platform|\bos\.name\b|implementation|\b_?(?:is_?)?(?:py(?:thon)?_?\d|pypy|jython|win(?:dows|32)?\b|mac|osx|darwin|linux|posix)/i;
/** How a file that works both inside a package and outside one tells which it is. */
const ABOUT_LAUNCH = /\b__package__\b|\bin __name__\b/;

export const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

export function allOf(truths: readonly Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
}

/** Whether a test looks at the version of Python, at the platform, or at how the file was loaded. */
export function isAboutSystem(source: Source, test: Expression): boolean {
  const text = source.slice(test.start, test.end);
  return ABOUT_SYSTEM.test(text) || ABOUT_LAUNCH.test(text);
}

/** Decides constants, and the usual tests of Python's version and of Windows. */
export function truthOf(source: Source, test: Expression, { version, isWindows }: System): Truth {
  const [first, ...others] = (version === undefined ? ANY_PYTHON_3 : [version]).map((each) =>
    new Judge(source, [Math.floor(each / 100), each % 100], isWindows).truthOf(test),
  );
  return others.every((truth) => truth === first) ? first : undefined;
}

class Judge {
  constructor(
    private readonly source: Source,
    private readonly version: [major: number, minor: number],
    private readonly isWindows: boolean | undefined,
  ) {}

  truthOf(test: Expression): Truth {
    if (test.kind === "operation") return this.operation(test.operators, test.operands);
    if (test.kind === "number") return test.text !== "0";
    if (test.kind === "call" && dottedNameOf(test.callee) === "sys.platform.startswith") {
      return stringValue(this.source, test.args[0]?.value)?.startsWith("win") ? this.isWindows : undefined;
    }
    const name = leafName(dottedNameOf(test) ?? "");
    if (name === "True" || name === "False") return name === "True";
    return /^_?PY[23]$/.test(name) ? name.endsWith(String(this.version[0])) : undefined;
  }

  /** Operators come in one flat run, so `or`, `and` and `not` get their precedence here. */
  private operation(operators: readonly string[], operands: readonly Expression[]): Truth {
    const alternatives: Truth[][] = [[]];
    let term = { isNegated: false, operators: [] as string[] };
    let next = 0;
    for (const operator of [...operators, "or"]) {
      if (operator === "not") term.isNegated = !term.isNegated;
      else if (operator === "and" || operator === "or") {
        const parts = operands.slice(next, next + term.operators.length + 1);
        const truth = this.comparison(term.operators, parts);
        alternatives.at(-1)?.push(term.isNegated ? not(truth) : truth);
        if (operator === "or") alternatives.push([]);
        next += parts.length;
        term = { isNegated: false, operators: [] };
      } else if (Object.hasOwn(COMPARISONS, operator) || ["in", "not in", "is"].includes(operator)) {
        term.operators.push(operator);
      } else return undefined;
    }
    return not(allOf(alternatives.slice(0, -1).map((terms) => not(allOf(terms)))));
  }

  private comparison(operators: readonly string[], [left, right]: readonly Expression[]): Truth {
    if (!left || operators.length > 1) return undefined;
    if (!right) return this.truthOf(left);
    const order = this.versionOrder(left, right) ?? this.platformOrder(left, right);
    return order === undefined ? undefined : COMPARISONS[operators[0] ?? ""]?.(order);
  }

  private versionOrder(left: Expression, right: Expression): number | undefined {
    const part = /^(?:\w+\.)?version_info(\[0\]|\.major|\[0?:[23]\]|)$/.exec(
      this.source.slice(left.start, left.end),
    )?.[1];
    const wanted = (right.kind === "tuple" ? right.items : [right]).map((item) =>
      item.kind === "number" ? Number(item.text) : Number.NaN,
    );
    if (part === undefined || wanted.some(Number.isNaN)) return undefined;
    const length = part === "[0]" || part === ".major" ? 1 : part.endsWith("2]") ? 2 : 3;
    for (const [index, number] of this.version.slice(0, Math.min(length, wanted.length)).entries()) {
      if (number !== wanted[index]) return number - (wanted[index] as number);
    }
    // The patch level is not known.
    return length > 2 && wanted.length > 2 ? undefined : length - wanted.length;
  }

  private platformOrder(left: Expression, right: Expression): number | undefined {
    if (this.isWindows === undefined) return undefined;
    const subject = this.source.slice(left.start, left.end);
    const value = stringValue(this.source, right);
    const onWindows = { "sys.platform": "win32", "os.name": "nt", "platform.system()": "Windows" }[subject];
    if (typeof onWindows !== "string" || value === undefined) return undefined;
    if (this.isWindows) return value === onWindows ? 0 : 1;
    if (subject === "os.name") return value === "posix" ? 0 : 1;
    return value === onWindows ? 1 : undefined;
  }
}
