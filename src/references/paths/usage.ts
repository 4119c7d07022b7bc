import { leafName } from "../../python/names.js";
import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import { argumentOf } from "../../python/parser/walk.js";
import { PROGRAMS } from "../files/commands/known-programs.js";
import type { Frame } from "./frame.js";

/** What is done with a path. */
export type Usage =
  /** A file is read or run, or the path is kept under a name that says it is one. */
  | "file"
  /** The folder's entries are listed; or those of all folders below it; or the modules among either. */
  | "entries"
  | "all-entries"
  | "modules"
  | "all-modules"
  /** It is compared with the end of a path, or with any part. */
  | "ending"
  /** It is an address, or a file about to be written. */
  | "look-alike"
  /** Its text is cut up, or it goes to a function that may derive other paths from it. */
  | "derived"
  /** Its suffix is changed, to reach a file of the same name. */
  | "namesake"
  /** It is one of a list that a function is given, as the words of a command are. */
  | "argument"
  /** Flask finds templates and static files in it. */
  | "app-root"
  | "blueprint-root"
  | "other";

const TAKERS: [Usage, string][] = [
  ["entries", "listdir scandir iterdir glob iglob rglob resource_listdir contents"],
  ["all-entries", "walk"],
  ["modules", "iter_modules"],
  ["all-modules", "walk_packages discover"],
  ["ending", "endswith match removesuffix assertIn assertNotIn assertEndsWith assertRegex"],
  ["namesake", "with_suffix splitext replace rstrip"],
  ["look-alike", "path url re_path route reverse redirect get post put patch delete urljoin"],
  [
    "file",
    `open exists isfile isdir is_file is_dir stat getsize getmtime read_text read_bytes chdir copy copy2 copyfile copytree
     run_path spec_from_file_location load_source SourceFileLoader execfile relpath addsitedir syspath_prepend cythonize Extension
     testfile DocFileSuite check_files read_csv from_pyfile FileSystemLoader StaticFiles`,
  ],
];
const USAGE_OF = new Map(TAKERS.flatMap(([usage, names]) => names.split(/\s+/).map((name) => [name, usage])));
const NAMES_A_PATH =
  /(?:dir|dirs|directory|folder|file|files|filename|filepath|root|script|cwd|_path|PATH|sources)$|(?:DIR|FOLDER|FILE|ROOT|SCRIPT)S?$/;
const DERIVES = /^(?:r?split|r?partition|r?find|r?index|ancestor|dirpath|parts|local|Path)$/;
const EDITS_SEARCH_PATH = /^_?sys\.path\.(?:insert|append|extend|remove)$/;
const RUNS_PYTHON = /^(?:sys\.executable|["']python[\d.]*["'])$/;

/** `around` gives the expression or statement that holds a node. */
export function usageOf(
  frame: Frame,
  node: Expression,
  around: (node: Expression) => Expression | Statement | undefined,
): Usage {
  const own = node.kind === "call" ? USAGE_OF.get(calleeName(frame, node)) : undefined;
  if (own === "entries") return own;
  const parent = around(node);
  switch (parent?.kind) {
    case "attribute": {
      const { name } = parent.attribute;
      const usage = USAGE_OF.get(name);
      const isIndexed = name === "parents" && around(parent)?.kind === "subscript";
      return isIndexed || DERIVES.test(name) ? "derived" : usage === "ending" ? "other" : (usage ?? "other");
    }
    case "subscript":
      return parent.value === node ? "derived" : "other";
    case "call":
      return usageInCall(frame, parent, node);
    case "list":
    case "tuple":
    case "set": {
      if (isFileOfCommand(frame, parent.items, node)) return "file";
      const usage = usageOf(frame, parent, around);
      const holder = around(parent);
      const isHanded = holder?.kind === "call" || (holder?.kind === "operation" && around(holder)?.kind === "call");
      return usage === "other" && isHanded && parent.kind === "list" ? "argument" : usage;
    }
    case "operation":
      return /^[\s)]*(?:not\s+)?in\b/.test(frame.source.slice(node.end, node.end + 20)) ? "ending" : "other";
    case "assign":
      return parent.targets.some(({ start, end }) => namesPath(frame.source.slice(start, end))) ? "file" : "other";
    default:
      return "other";
  }
}

/** `[sys.executable, "run.py"]` and `["flake8", "--strict", "shop"]`, but for what a flag takes as a name. */
function isFileOfCommand(frame: Frame, words: readonly Expression[], node: Expression): boolean {
  const [first = node] = words;
  const program = first.kind === "string" && first !== node ? (frame.text(first) ?? "") : "";
  const checksFiles = Object.hasOwn(PROGRAMS, program) && PROGRAMS[program]?.operands === "path";
  if (!checksFiles && !RUNS_PYTHON.test(frame.source.slice(first.start, first.end))) return false;
  return !/^-[mpko]$|^--(?:cov|package|module)$/.test(frame.text(words[words.indexOf(node) - 1]) ?? "");
}

function usageInCall(frame: Frame, call: Call, node: Expression): Usage {
  const name = calleeName(frame, call);
  const keyword = call.args.find(({ value }) => value === node)?.keyword;
  if (name === "open" && /[wax]/.test(frame.text(argumentOf(call, 1, "mode")) ?? "")) return "look-alike";
  const usage = USAGE_OF.get(name);
  if (usage && (usage !== "look-alike" || call.args[0]?.value === node)) return usage;
  if (keyword && namesPath(keyword)) return "file";
  if (EDITS_SEARCH_PATH.test(frame.source.slice(call.callee.start, call.callee.end))) return "file";
  const callee = frame.evaluate(call.callee);
  const code =
    callee?.kind === "definition" ? callee.frame.source.slice(callee.definition.start, callee.definition.end) : "";
  return DERIVES.test(name) || /dirname\(|\.parents?\b/.test(code) ? "derived" : "other";
}

function calleeName(frame: Frame, { callee }: Call): string {
  if (callee.kind === "attribute") return callee.attribute.name;
  const value = frame.evaluate(callee);
  return value?.kind === "symbol" ? leafName(value.name) : callee.kind === "name" ? callee.name : "";
}

export function isListing(usage: Usage): boolean {
  return usage.endsWith("entries") || usage.endsWith("modules");
}

/** Whether a variable or keyword is called as only a path would be. */
export function namesPath(name: string): boolean {
  return NAMES_A_PATH.test(name);
}
