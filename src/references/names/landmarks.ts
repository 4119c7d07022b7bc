import { leafName } from "../../python/names.js";
import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import { dottedNameOf } from "../../python/parser/walk.js";
import type { Code } from "../values/code.js";
import { classAround, type Meanings } from "../values/meanings.js";
import type { Shape } from "../values/shape.js";
import type { Carrier, Landmarks, Position } from "../values/trail.js";
import type { Role } from "./known-positions.js";
import type { Positions } from "./positions.js";

/** The roles of the table, and those that take more than a row to recognise. */
export type StringRole = Role | "app-name" | "changed-module-key" | "setting" | "equal" | "type";

type Found = Position<StringRole> | undefined;

/** Any structure around the string will do for these. The others take the string itself, or a list. */
const TAKES_ANY_SHAPE = new Set<StringRole>(["nested", "shown", "label", "expected", "setting"]);
const TAKES_NO_LIST = new Set<StringRole>(["import", "dunder-import", "patch", "module-key", "anchor", "code"]);
const RUNS_PYTHON = /python|executable|interpreter|coverage|\bexe\b/i;
const RUNS_MODULES = /^["'](?:coverage|cProfile|profile|pdb|trace|debugpy)["']$/;
const ASSERTS_EQUAL = /^assert_?(?:Not|Count|List|Set|Dict|Tuple|Sequence)?Equals?$|^(?:eq_|assert_equal)$/i;
/** What these methods return is evaluated, or taken for code by whoever reads it. */
const SPELLS_OWN_CLASS = /^(?:deconstruct|__repr__)$/;
/** The keys of a WSGI environment are called after the module that sets them, and other programs read them. */
const ENVIRONMENT = /\b(?:environ|env|META)(?:["']\])?$/;
/** An argument that says what the next one is. */
const COMES_BEFORE_MODULE = /^(?:DJANGO_SETTINGS_MODULE|__module__|__package__|(?:re|un)?load_ext|aimport)$/;
const MATCHES = /^re\.(?:match|search|fullmatch)$|^fnmatch\.fnmatch(?:case)?$/;

function fits(role: StringRole, shape: Shape): boolean {
  return (
    TAKES_ANY_SHAPE.has(role) ||
    (TAKES_NO_LIST.has(role) ? shape.length === 0 : shape.every((step) => step.in === "item"))
  );
}

/** Recognises the places where a string is known to be a name, or known to be something else. */
export class NameLandmarks implements Landmarks<StringRole> {
  constructor(
    private readonly positions: Positions,
    private readonly meanings: Meanings,
  ) {}

  under(at: Carrier, parent: Expression | Statement, isLoose: boolean): Found {
    const { code, node, shape } = at;
    if (parent.kind === "call") return parent.callee === node ? undefined : this.inCall(at, parent, isLoose);
    if (parent.kind === "list" || parent.kind === "tuple")
      return afterFlag(at, parent.items, code.text(sumAround(code, parent) ?? parent.items[0] ?? node));
    if (parent.kind === "dict") {
      return this.underKey(at, code.constant(parent.entries.find(({ value }) => value === node)?.key));
    }
    if (parent.kind === "subscript" && parent.index === node && this.isSysModules(code, parent.value)) {
      return { role: isChanged(code, parent) ? "changed-module-key" : "module-key" };
    }
    if (parent.kind === "subscript" && parent.index === node && ENVIRONMENT.test(code.text(parent.value)))
      return { role: "label" };
    if (parent.kind === "expression" && /^(?:print|raise|exec)$/.test(parent.keyword)) {
      return { role: parent.keyword === "exec" ? "code" : "shown" };
    }
    const isReturned = parent.kind === "expression" && parent.keyword === "return";
    if (isReturned && SPELLS_OWN_CLASS.test(code.definitionAround(node.start)?.name.name ?? ""))
      return { role: "nested" };
    if (parent.kind === "expression" && parent.keyword === "assert" && parent.values[1] === node)
      return { role: "shown" };
    const isAnnotation =
      parent.kind === "def"
        ? parent.parameters.annotations.includes(node)
        : parent.kind === "assign" && parent.annotation === node;
    return isAnnotation && shape.length === 0 ? { role: "type" } : undefined;
  }

  inTarget(at: Carrier, code: Code, target: Expression): Found {
    if (target.kind === "subscript") return this.underKey(at, code.constant(target.index));
    const name = dottedNameOf(target) ?? (target.kind === "attribute" ? target.attribute.name : "");
    const role = this.positions.ofVariable(name);
    if (role && fits(role, at.shape)) return { role, goesOn: role === "nested" };
    if (name === "name" && this.isAppConfig(code, target)) return { role: "app-name" };
    if (name === "extensions" && /(?:^|\/)conf\.py$/.test(code.file) && fits("name", at.shape)) return { role: "name" };
    return isSetting(code, name) ? { role: "setting", goesOn: true } : undefined;
  }

  isSysModules(code: Code, node: Expression | undefined): boolean {
    const isAttribute = node !== undefined && dottedNameOf(node)?.endsWith("modules");
    return (isAttribute ? this.meanings.nameOf(code, node) : code.constant(node)) === "sys.modules";
  }

  private isAppConfig(code: Code, target: Expression): boolean {
    const own = code.definitionAround(target.start)?.kind === "class" ? classAround(code, target.start) : undefined;
    return (own ? this.meanings.lineageOf(own) : []).some(({ definition }) =>
      definition.bases.some((base) => dottedNameOf(base)?.endsWith("AppConfig")),
    );
  }

  private underKey({ shape }: Carrier, key: string | undefined): Found {
    if (key === "loggers" && shape.length === 1 && shape[0]?.in === "key") return { role: "logger" };
    const role = key === undefined ? undefined : this.positions.ofKey(key);
    return role && fits(role, shape) ? { role, goesOn: role === "nested" || role === "label" } : undefined;
  }

  private inCall(at: Carrier, call: Call, isLoose: boolean): Found {
    const { code, node, shape } = at;
    const callee = this.meanings.nameOf(code, call.callee);
    const index = call.args.findIndex(({ value }) => value === node);
    const keyword = call.args[index]?.keyword;
    const kind = this.meanings.of(code, call.callee)?.kind;
    const isProjects = kind === "function" || kind === "class";
    for (const { role, slots, isOwn, callee: listed } of this.positions.ofCall(callee)) {
      const isSlot = slots.includes(keyword ?? String(index)) || (slots.includes("*") && (keyword ?? "*") === "*");
      // The project's own function of a well-known name may do anything, and can be read.
      const isDoubtful = isProjects && !isOwn && role !== "label" && !(isLoose && !callee.startsWith("?"));
      if (!isSlot || isDoubtful || !fits(role, shape) || !takesName(role, callee, call, at)) continue;
      const changes = role === "module-key" && !callee.endsWith(".get");
      const goesOn = listed === "*" || role === "nested" || (isProjects && role === "label");
      return { role: changes ? "changed-module-key" : role, call, goesOn };
    }
    return (
      this.inOtherCall(at, call, callee, index) ??
      afterFlag(
        at,
        call.args.map(({ value }) => value),
        code.text(call),
      )
    );
  }

  private inOtherCall({ code, shape }: Carrier, call: Call, callee: string, index: number): Found {
    const first = call.args[0]?.value;
    const keyword = call.args[index]?.keyword;
    if (shape.length === 0 && COMES_BEFORE_MODULE.test(code.constant(call.args[index - 1]?.value) ?? ""))
      return { role: "name", call };
    const isKey = callee.endsWith("item") ? shape.length === 0 : shape.length === 1 && shape[0]?.in === "key";
    if (isKey && index === 1 && /(?:patch\.dict|\.(?:set|del)item)$/.test(callee) && this.isSysModules(code, first)) {
      return { role: "changed-module-key", call };
    }
    const mapped =
      callee === "map" && index === 1 && shape.length === 1 && first ? this.meanings.nameOf(code, first) : "";
    const applied = this.positions.ofCall(mapped).find(({ role, slots }) => role === "import" && slots.includes("0"));
    if (applied) return { role: applied.role };
    if (isKey && callee === "sys.modules.update") return { role: "changed-module-key", call };
    if (index < 2 && (ASSERTS_EQUAL.test(leafName(callee)) || MATCHES.test(callee))) return { role: "equal", call };
    if (index === 1 && /\.assert(?:Not)?In$/.test(callee)) return { role: "equal", call };
    if (/^typing(?:_extensions)?\.(?:cast|TypeVar|NewType|ForwardRef)$/.test(callee) && (index === 0 || keyword))
      return { role: "type" };
    const setting = keyword === undefined ? undefined : this.positions.ofSetting(keyword);
    // `modify_settings` takes its lists under keys such as "append".
    if (setting && shape.every((step) => step.in !== "key")) return { role: setting, call };
    if (/^[A-Z][A-Z_\d]+$/.test(keyword ?? "")) return { role: "setting", call, goesOn: true };
    return /(?:Error|Exception|Warning)$/.test(callee) && !keyword ? { role: "shown", call } : undefined;
  }
}

function takesName(role: Role, callee: string, call: Call, { shape }: Carrier): boolean {
  // The second item of `include(("blog.urls", "blog"))` is a namespace.
  if (callee.endsWith("urls.include") && shape[0]?.in === "item") return !shape[0].index;
  if (role === "import") return !callee.startsWith("?.self.");
  // A method such as `db.eval` or `cursor.exec` is not the built-in.
  if (role === "code") return !/\.(?:exec|eval)$/.test(callee) || callee.startsWith("builtins.");
  // `monkeypatch.setattr(module, "name", value)` takes an object, and no dotted string.
  const positional = call.args.filter(({ keyword }) => keyword === undefined).length;
  return !/monkeypatch\.setattr$/i.test(callee) || positional <= 2;
}

/** `[sys.executable] + ["-m", "util"]` */
function sumAround(code: Code, list: Expression): Expression | undefined {
  const parent = code.parentOf(list);
  return parent?.kind === "operation" ? parent.operands[0] : undefined;
}

/** `[sys.executable, "-m", "util"]`, or the same with `-c`. `program` is the text that shows what is run. */
function afterFlag({ code, node, shape }: Carrier, words: readonly Expression[], program: string): Found {
  const before = words[words.indexOf(node) - 1];
  const flag =
    shape.length === 0 && before?.kind === "string" && before.end - before.start < 9 && code.constant(before);
  if (!flag || !/^-[bBEIsSuO]*[mc]$/.test(flag)) return undefined;
  const earlier = words.slice(0, words.indexOf(before as Expression)).map((word) => code.text(word));
  // pytest and git have flags of these letters too.
  const isOther = earlier.some(
    (word, index) =>
      /^["'](?:-m|pytest|git|commit|sh|bash)["']$/.test(word) && !RUNS_MODULES.test(earlier[index + 1] ?? ""),
  );
  const isPython =
    earlier.some((word) => RUNS_PYTHON.test(word)) || (earlier.length === 0 && RUNS_PYTHON.test(program));
  if (flag.endsWith("c")) return isPython && !isOther ? { role: "code" } : undefined;
  return (isPython && !isOther) || code.constant(node)?.includes(".") ? { role: "name" } : undefined;
}

function isChanged(code: Code, subscript: Expression): boolean {
  const statement = code.parentOf(subscript);
  if (statement?.kind === "assign") return statement.targets.includes(subscript);
  return statement?.kind === "expression" && statement.keyword === "del";
}

/** A framework reads the capitals of a settings module, where no code of the project is seen to. */
function isSetting({ file }: Code, name: string): boolean {
  if (!/^[A-Z][A-Z_\d]+$/.test(leafName(name))) return false;
  return (
    /(?:^|\.)settings\./.test(name) || /(?:^|[/_])(?:settings|config|conf|defaults)(?:\/[^/]+|_\w+)?\.py$/.test(file)
  );
}
