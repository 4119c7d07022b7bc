import * as B from "../bytes.js";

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
  /** It is written `lazy import`, and loads nothing until its name is first used. */
  readonly lazy: boolean;
}

export const TOP_LEVEL: ImportContext = {
  scope: "module",
  inTry: false,
  guarded: false,
  fallback: false,
  typeChecking: false,
  mainOnly: false,
  conditional: false,
  lazy: false,
};

/** Whether importing the module that holds the statement runs it. */
export function runsAtLoad(context: ImportContext): boolean {
  return context.scope !== "function" && !context.typeChecking && !context.mainOnly && !context.lazy;
}

/** An open compound statement. Its header is read only if an import turns up inside. */
export interface Block {
  keyword: string;
  indent: number;
  header: number;
  /** The header of the clause before, for `else`. */
  previousHeader: number;
  /** What it adds to the context of an import inside; negative until one turns up. */
  flags: number;
  /** For `try` and its handlers: the imports that the handlers cover. */
  covered: { context: ImportContext }[] | undefined;
}

const HEADER_WINDOW = 400;

function headerAt(bytes: Buffer, start: number): string {
  const text = bytes.toString("latin1", start, Math.min(start + HEADER_WINDOW, bytes.length));
  const header = text.slice(0, text.indexOf(":") >>> 0);
  return header.includes("#") ? (text.replace(/#.*/g, "").split(":", 1)[0] as string) : header;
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

const [IN_CLASS, IN_FUNCTION, IN_TRY, GUARDED, FALLBACK, TYPES_ONLY, MAIN_ONLY, CONDITIONAL, LAZY] = [
  1, 2, 4, 8, 16, 32, 64, 128, 256,
];

/** By their flags. Imports share them, since a project has a hundred thousand imports and a few dozen contexts. */
const contexts = new Map<number, ImportContext>();

export function contextWithin(bytes: Buffer, blocks: readonly Block[], isLazy: boolean): ImportContext {
  let flags = 0;
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Block;
    if (block.flags < 0) block.flags = flagsOf(bytes, block);
    flags = (block.keyword === "def" ? flags & TYPES_ONLY : flags) | block.flags;
  }
  return contextOf(isLazy ? flags | LAZY : flags);
}

export const LAZY_TOP_LEVEL = contextOf(LAZY);

export function flagsOfContext(context: ImportContext): number {
  if (context === TOP_LEVEL) return 0;
  return (
    (context.scope === "function" ? IN_FUNCTION : context.scope === "class" ? IN_CLASS : 0) |
    (context.inTry ? IN_TRY : 0) |
    (context.guarded ? GUARDED : 0) |
    (context.fallback ? FALLBACK : 0) |
    (context.typeChecking ? TYPES_ONLY : 0) |
    (context.mainOnly ? MAIN_ONLY : 0) |
    (context.conditional ? CONDITIONAL : 0) |
    (context.lazy ? LAZY : 0)
  );
}

export function asGuarded(context: ImportContext): ImportContext {
  return contextOf(flagsOfContext(context) | GUARDED);
}

export function contextOf(flags: number): ImportContext {
  let context = flags === 0 ? TOP_LEVEL : contexts.get(flags);
  if (!context) {
    context = {
      scope: flags & IN_FUNCTION ? "function" : flags & IN_CLASS ? "class" : "module",
      inTry: (flags & IN_TRY) > 0,
      guarded: (flags & GUARDED) > 0,
      fallback: (flags & FALLBACK) > 0,
      typeChecking: (flags & TYPES_ONLY) > 0,
      mainOnly: (flags & MAIN_ONLY) > 0,
      conditional: (flags & CONDITIONAL) > 0,
      lazy: (flags & LAZY) > 0,
    };
    contexts.set(flags, context);
  }
  return context;
}

function flagsOf(bytes: Buffer, block: Block): number {
  switch (block.keyword) {
    case "def":
      return IN_FUNCTION;
    case "class":
      return IN_CLASS;
    case "try":
      return IN_TRY;
    case "except":
      return FALLBACK | CONDITIONAL;
    case "finally":
      return 0;
    case "with": {
      const header = headerAt(bytes, block.header);
      return /suppress|[rR]aises/.test(header) && CATCHES_IMPORT_ERROR.test(header) ? GUARDED : 0;
    }
    case "if":
    case "elif": {
      const tests = requiredTests(headerAt(bytes, block.header));
      const typesOnly = tests.some((test) => TYPE_CHECKING.test(test)) ? TYPES_ONLY : 0;
      return CONDITIONAL | typesOnly | (tests.some((test) => MAIN_GUARD.test(test)) ? MAIN_ONLY : 0);
    }
    case "else":
      return CONDITIONAL | (NOT_TYPE_CHECKING.test(headerAt(bytes, block.previousHeader)) ? TYPES_ONLY : 0);
    default:
      return CONDITIONAL;
  }
}
