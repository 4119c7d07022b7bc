import * as B from "./bytes.js";

/** Where an import stands, which decides when it runs and whether it may fail. */
export interface ImportContext {
  readonly scope: "module" | "class" | "function";
  readonly inTry: boolean;
  /** An `ImportError` from it would be caught. */
  readonly guarded: boolean;
  /** It stands in an `except` block. */
  readonly fallback: boolean;
  /** Only a type checker follows it. */
  readonly typeChecking: boolean;
  /** It stands under `if __name__ == "__main__"`. */
  readonly mainOnly: boolean;
  /** It stands in a branch or loop of its scope. */
  readonly conditional: boolean;
}

export const TOP_LEVEL: ImportContext = {
  scope: "module",
  inTry: false,
  guarded: false,
  fallback: false,
  typeChecking: false,
  mainOnly: false,
  conditional: false,
};

/** Whether importing the module that holds the statement runs it. */
export function runsAtLoad(context: ImportContext): boolean {
  return context.scope !== "function" && !context.typeChecking && !context.mainOnly;
}

/** An open compound statement. Its header is read only if an import turns up inside. */
export interface Block {
  keyword: string;
  indent: number;
  header: number;
  /** The header of the clause before, for `else`. */
  previousHeader: number;
  /** For `try` and its handlers: the imports that the handlers cover. */
  covered: { context: ImportContext }[] | undefined;
}

const HEADER_WINDOW = 400;

function headerAt(bytes: Buffer, start: number): string {
  const text = bytes.toString("latin1", start, Math.min(start + HEADER_WINDOW, bytes.length));
  return text.replace(/#.*/g, "").split(":", 1)[0] as string;
}

const CATCHES_IMPORT_ERROR = /\b(?:ImportError|ModuleNotFoundError|Exception|BaseException|StandardError)\b/;
const TYPE_CHECKING = /^(?:\w+\.)?(?:TYPE_CHECKING|MYPY)$/;
const NOT_TYPE_CHECKING = /^(?:el)?if[\s(]+not\s+(?:\w+\.)?TYPE_CHECKING[\s)]*$/;
const MAIN_GUARD = /^(?:__name__==u?["']__main__["']|u?["']__main__["']==__name__)$/;

/** The tests that must all hold for an `if` to be entered, without blanks and brackets. */
function requiredTests(header: string): string[] {
  if (!/TYPE_CHECKING|MYPY|__main__/.test(header) || /\bor\b|\bnot\s*\(/.test(header)) return [];
  const tests = header.slice(header.indexOf("if") + "if".length).split(/\band\b/);
  return tests.map((test) => test.replace(/\bnot\b/, "!").replace(/[\s\\)]|(?<!\w)\(/g, ""));
}

export function catchesImportError(bytes: Buffer, header: number): boolean {
  return bytes[B.skipBlanks(bytes, header + "except".length)] === B.COLON
    ? true
    : CATCHES_IMPORT_ERROR.test(headerAt(bytes, header));
}

export function contextWithin(bytes: Buffer, blocks: readonly Block[]): ImportContext {
  let context = TOP_LEVEL;
  for (const block of blocks) context = { ...context, ...changeBy(bytes, block, context) };
  return context;
}

function changeBy(bytes: Buffer, block: Block, outer: ImportContext): Partial<ImportContext> {
  switch (block.keyword) {
    case "def":
      return { ...TOP_LEVEL, scope: "function", typeChecking: outer.typeChecking };
    case "class":
      return outer.scope === "module" ? { scope: "class" } : {};
    case "try":
      return { inTry: true };
    case "except":
      return { fallback: true, conditional: true };
    case "finally":
      return {};
    case "with": {
      const header = headerAt(bytes, block.header);
      return /suppress|[rR]aises/.test(header) && CATCHES_IMPORT_ERROR.test(header) ? { guarded: true } : {};
    }
    case "if":
    case "elif": {
      const tests = requiredTests(headerAt(bytes, block.header));
      return {
        conditional: true,
        typeChecking: outer.typeChecking || tests.some((test) => TYPE_CHECKING.test(test)),
        mainOnly: outer.mainOnly || tests.some((test) => MAIN_GUARD.test(test)),
      };
    }
    case "else": {
      const typeChecking = outer.typeChecking || NOT_TYPE_CHECKING.test(headerAt(bytes, block.previousHeader));
      return { conditional: true, typeChecking };
    }
    default:
      return { conditional: true };
  }
}
