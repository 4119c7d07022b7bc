import type { Call, Expression } from "../../python/parser/syntax.js";
import { argumentOf } from "../../python/parser/walk.js";
import type { Module } from "../../resolve/module.js";
import { argumentsOf, type Frame, type Value } from "./frame.js";
import { anchored, climbed, concatenated, joined, type PathValue, SLASH, textValue } from "./path-value.js";
import { formatted } from "./templates.js";

/** A call that reads files from a package's folder. */
interface ResourceCall {
  package: [position: number, ...keywords: string[]];
  /** The argument that holds the path, and what stands for it if it is left out. */
  path?: [position: number, keyword: string, fallback?: string];
  /** Before Python 3.13 the path cannot name a folder. */
  isFlat?: boolean;
}

const RESOURCE_CALLS: [RegExp, ResourceCall][] = [
  [/(?:^|\.)(?:importlib_)?resources\.files$/, { package: [0, "anchor", "package"] }],
  [
    /^importlib[._]resources\.(?:(?:read|open)_(?:text|binary)|path|is_resource|contents)$/,
    { package: [0, "anchor", "package"], path: [1, "resource"], isFlat: true },
  ],
  [/^pkgutil\.get_data$/, { package: [0, "package"], path: [1, "resource"] }],
  [/^pkg_resources\.resource_\w+$/, { package: [0, "package_or_requirement"], path: [1, "resource_name"] }],
  [/^jinja2\.(?:loaders\.)?PackageLoader$/, { package: [0, "package_name"], path: [1, "package_path", "templates"] }],
];

const PATH_LIBRARY = /^(?:os\.path|posixpath|ntpath|pathlib2?|os)\./;
export const OWN_NAME = /^__(?:name__|package__|spec__\.(?:name|parent))$/;
const PATH_CLASS = /^(?:Pure)?(?:Posix|Windows)?Path$/;

/** The value of a call to something outside the project, by its dotted name. */
export function libraryCall(frame: Frame, call: Call, dotted: string): Value | undefined {
  const resource = RESOURCE_CALLS.find(([name]) => name.test(dotted))?.[1];
  if (resource) return resourcePath(frame, call, resource);
  const name = dotted.replace(PATH_LIBRARY, "");
  if (PATH_CLASS.test(name)) return call.args.length > 0 ? joined(argumentsOf(frame, call), ",", "Path") : undefined;
  const inner = call.args[0]?.value;
  // A subclass, or another library's.
  if (/(?:Path|path\.local)$/.test(name) && frame.path(inner)?.anchor)
    return joined(argumentsOf(frame, call), ",", "Path");
  switch (name) {
    case "join":
      return joined(argumentsOf(frame, call), ",", "str");
    case "dirname":
      return asString(up(frame.path(inner), "dirname", call, inner));
    case "str":
    case "unicode":
    case "fspath":
    case "normcase":
    case "expanduser":
    case "expandvars":
      return asString(frame.path(inner));
    case "abspath":
    case "realpath":
    case "normpath":
      return asString(normalised(frame.path(inner)));
    case "getcwd":
    case "Path.cwd":
      return { ...textValue([{ text: "." }]), type: name === "getcwd" ? "str" : "Path", isBuilt: true };
    case "inspect.getfile":
    case "inspect.getsourcefile":
    case "inspect.getabsfile":
      return sourceOf(frame, frame.evaluate(inner));
    case "inspect.currentframe":
    case "sys._getframe":
      return inner ? undefined : { kind: "symbol", name: "frame" };
    case "importlib.import_module":
    case "importlib.util.find_spec":
      return moduleValue(frame.moduleNamedBy(inner));
    case "list":
    case "tuple":
    case "sorted":
    case "iter":
      return call.args.length === 1 ? frame.collection(inner) : undefined;
    default:
      return undefined;
  }
}

export function pathMethod(frame: Frame, call: Call, owner: Expression, value: PathValue, name: string) {
  const [head, operands] = [{ node: owner, value, isOwn: false }, () => argumentsOf(frame, call)];
  switch (name) {
    case "resolve":
    case "abspath":
    case "realpath":
      return normalised(value);
    case "absolute":
    case "expanduser":
      return value;
    case "as_posix":
    case "__str__":
      return asString(value);
    case "joinpath":
      return joined([head, ...operands()], ",", "Path");
    case "glob":
    case "rglob": {
      const patterns = operands().map((operand) => ({ ...operand, isOwn: false }));
      const anyDepth = name === "rglob" ? [{ ...head, value: textValue([{ text: "**" }]) }] : [];
      return joined([head, ...anyDepth, ...patterns], ",", "Path");
    }
    case "with_name": {
      const folder = up(value, "with_name", call, owner);
      return folder && joined([{ ...head, value: folder }, ...operands()], ",", "Path");
    }
    case "format":
      return formatted(value, "format", (slot) =>
        frame.path(typeof slot === "number" ? argumentOf(call, slot) : argumentOf(call, undefined, slot)),
      );
    case "join":
      return joinedBySeparator(frame, call, value);
    case "replace":
      return call.args.every(({ value }) => /^[/\\]+$/.test(frame.text(value) ?? "")) ? value : undefined;
    default:
      return undefined;
  }
}

export function up(
  value: PathValue | undefined,
  form: "dirname" | "parent" | "with_name" | "split",
  node: Expression,
  inner?: Expression,
) {
  return value && inner && climbed(value, { form, node, inner, count: 1 });
}

function joinedBySeparator(frame: Frame, call: Call, { tail }: PathValue): PathValue | undefined {
  const list = call.args[0]?.value;
  if (tail.length !== 1 || tail[0]?.text !== "/" || (list?.kind !== "list" && list?.kind !== "tuple")) return undefined;
  const value = joined(frame.operands(list.items), ",", "str");
  return value && { ...value, isBuilt: value.anchor !== undefined };
}

function asString(value: PathValue | undefined): PathValue | undefined {
  return value && { ...value, type: "str" };
}

function normalised(value: PathValue | undefined): PathValue | undefined {
  return value && { ...value, isBuilt: true, isNormal: true };
}

export function moduleValue(module: Module | undefined): Value | undefined {
  return module?.origin === "project" ? { kind: "module", module } : undefined;
}

function sourceOf(frame: Frame, value: Value | undefined): PathValue | undefined {
  if (value?.kind === "symbol") return value.name === "frame" ? anchored(frame.file) : undefined;
  const file =
    value?.kind === "module" ? value.module.file : value?.kind === "definition" ? value.frame.file : undefined;
  return file === undefined ? undefined : anchored(file);
}

/** The folder in which a module's resources lie: its own for a package, else the one around it. */
export function resourceFolder(frame: Frame, argument: Expression | undefined): PathValue | undefined {
  const value = frame.evaluate(argument);
  if (!argument || (value?.kind === "symbol" && OWN_NAME.test(value.name))) return anchored(frame.file, 1, "Path");
  const module = value?.kind === "module" ? value.module : frame.moduleNamedBy(argument);
  if (module?.origin !== "project") return undefined;
  return module.file ? anchored(module.file, 1, "Path") : anchored(module.portions[0] ?? "", 0, "Path");
}

function resourcePath(
  frame: Frame,
  call: Call,
  { package: [position, ...keywords], path, isFlat = false }: ResourceCall,
) {
  const argument = keywords.map((keyword) => argumentOf(call, position, keyword)).find(Boolean);
  const folder = argument || !path ? resourceFolder(frame, argument) : undefined;
  if (!folder?.anchor) return undefined;
  const resource = argument && frame.isOutermost ? { argument, isFlat } : undefined;
  const value = { ...folder, anchor: { ...folder.anchor, resource } };
  if (!path) return value;
  const written = argumentOf(call, path[0], path[1]);
  const name = written ? frame.path(written) : textValue([{ text: path[2] ?? "" }]);
  return name?.anchor ? undefined : concatenated([value, textValue([SLASH]), name]);
}
