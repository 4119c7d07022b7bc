import { topName } from "../../python/names.js";
import type { Expression, Name, Statement } from "../../python/parser/syntax.js";
import type { Binding } from "../../python/scopes/scopes.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile } from "../../scan/module-files.js";
import { joinPath, parentPath } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import { attributeOf, Bindings, type Definition } from "./bindings.js";
import type { Frame, Value } from "./frame.js";
import { enterCall, PATH_WORDS, returnedPath } from "./helper-calls.js";
import { OWN_NAME } from "./library-calls.js";
import { anchored, type PathValue, type Piece, settle, textValue } from "./path-value.js";
import { placeRelative } from "./relative-paths.js";
import { namesPath } from "./usage.js";

/** What of a definition is searched for signs of a path, before its file is parsed. */
const GLANCE = 1500;
const SETTINGS_MODULE = /DJANGO_SETTINGS_MODULE["'][\s,=\]]+["']([\w.]+)/;
const ASSIGNS = /^\w+\s*(?::[^=\n]+)?=/;

/** The values of the names in one file, followed into the files that they are imported from. */
export class FileNames {
  readonly bindings: Bindings;
  private readonly pending = new Set<Binding | Expression>();

  constructor(
    private readonly resolver: Resolver,
    private readonly frame: Frame,
    syntax: readonly Statement[],
    private readonly namesOf: (file: string) => FileNames,
  ) {
    this.bindings = new Bindings(syntax);
  }

  /** `reader` evaluates local variables, since they may depend on its arguments. */
  valueOf(name: Name, reader: Frame): Value | undefined {
    const variable = this.bindings.variableOf(name);
    if (!variable) return this.unbound(name);
    const frame = variable.scope.parent ? reader : this.frame;
    const values = this.bindings.reaching(name, variable).map((binding) => this.bound(name.name, binding, frame));
    return frame.isOutermost ? heldBy(name, agreed(values), reader.isOutermost) : agreed(values);
  }

  /** `self.name` or `cls.name`. */
  ownAttribute(node: Expression, name: string, reader: Frame): Value | undefined {
    const owner = this.bindings.classAround(node);
    return owner && heldBy(node, this.classAttribute(owner, name), reader.isOutermost);
  }

  classAttribute(owner: Definition, name: string): Value | undefined {
    const values = attributeOf(owner, name).map((each): Value | undefined => {
      if (each?.kind !== "def" && each?.kind !== "class")
        return each && this.once(each as Expression, () => this.frame.evaluate(each as Expression));
      const decorators = each.decorators.map(({ start, end }) => this.frame.source.slice(start, end)).join();
      const value = {
        kind: "definition",
        definition: each,
        frame: this.frame,
        isBound: !/staticm/.test(decorators),
      } as const;
      const getter = /property/.test(decorators) ? enterCall(this.frame, undefined, value) : undefined;
      return getter ? returnedPath(getter) : value;
    });
    return agreed(values);
  }

  member(module: Module, name: string, node: Expression): Value | undefined {
    if (name === "__spec__") return { kind: "module", module };
    if (name === "__path__") return listOf(node, module.portions[0]);
    if (name === "__file__") return module.file === undefined ? undefined : anchored(module.file);
    const member = this.resolver.members.find(module, name);
    if (member.kind === "module") {
      const { origin, name } = member.module;
      return origin === "project" ? { kind: "module", module: member.module } : { kind: "symbol", name };
    }
    if (member.kind === "definition") return this.definedAt(member.file, member.offset);
    if (name === "submodule_search_locations") return listOf(node, module.portions[0]);
    return name === "origin" ? this.member(module, "__file__", node) : { kind: "symbol", name };
  }

  /** A setting of the module that `manage.py` names. */
  djangoSetting(name: string, node: Expression): Value | undefined {
    const { tree, roots } = this.resolver.project;
    const script = ["", ...roots]
      .map((root) => joinPath(root, "manage.py"))
      .find((file) => kindOf(tree, file) === "file");
    const written = script && SETTINGS_MODULE.exec(this.resolver.project.sources.get(script).source.text)?.[1];
    const module =
      written && /^[A-Z_]+$/.test(name) ? this.resolver.findModuleNear(written, this.frame.file) : undefined;
    const value = module && this.member(module, name, node);
    return value?.kind === "path" && value.anchor ? value : undefined;
  }

  private definedAt(file: string, offset: number): Value | undefined {
    const text = this.resolver.project.sources.get(file).source.slice(offset, offset + GLANCE);
    const isAssignment = ASSIGNS.test(text);
    if (!isAssignment && !PATH_WORDS.test(text)) return undefined;
    const name = /^(?:(?:async|def|class)\s+)*(\w+)/.exec(text)?.[1] ?? "";
    const other = this.namesOf(file);
    const binding = other.bindings.scopes.module.variables.get(name)?.bindings.find((each) => each.offset > offset);
    const value = binding && other.bound(name, binding, other.frame);
    // There it is the name of that module, which is not the reader's.
    return value?.kind === "symbol" && OWN_NAME.test(value.name) ? undefined : heldBy(undefined, value, false);
  }

  private unbound(node: Name): Value | undefined {
    const { file } = this.frame;
    if (node.name === "__file__") return anchored(file);
    if (node.name === "__path__") return isInitFile(file) ? listOf(node, parentPath(file)) : undefined;
    for (const { name, target } of this.resolver.importsOf(file).toReversed()) {
      if (name.name !== "*" || target.status !== "found" || target.module.origin !== "project") continue;
      if (this.resolver.members.find(target.module, node.name).kind !== "missing")
        return heldBy(node, this.member(target.module, node.name, node), false);
    }
    return { kind: "symbol", name: node.name };
  }

  private bound(name: string, binding: Binding, frame: Frame): Value | undefined {
    if (binding.imported) return this.once(binding, () => this.imported(binding.imported as Imported));
    const definition = this.bindings.definitionOf(name, binding);
    if (definition) return { kind: "definition", definition, frame: this.frame, isBound: false };
    const iterable = this.bindings.iterableOf(name, binding);
    if (iterable) return this.once(binding, () => itemOf(frame.collection(iterable)));
    const value = this.once(binding, () => frame.evaluate(binding.value));
    return frame.isOutermost ? this.withAnchor(name, value) : value;
  }

  /** A relative path that is beyond doubt where it is written is kept right there, like one with an anchor. */
  private withAnchor(name: string, value: Value | undefined): Value | undefined {
    if (value?.kind !== "path" || value.anchor) return value;
    const placed = placeRelative(this.resolver.project, this.frame.file, value, namesPath(name) ? "file" : "other");
    const isWhole = placed?.evidence === "certain" && (value.isBuilt || namesPath(name));
    return isWhole ? { ...value, tail: placed.tail, anchor: anchored(placed.start).anchor } : value;
  }

  private imported({ statement, name }: Imported): Value | undefined {
    const importer = this.resolver.importerOf(this.frame.file);
    const target = this.resolver.targetOf(importer, statement, name);
    const dotted = statement.from
      ? `${statement.from.module}.${name.name}`
      : name.alias
        ? name.name
        : topName(name.name);
    if (target.status !== "found" || target.module.origin !== "project") return { kind: "symbol", name: dotted };
    if (!target.isModule) return this.member(target.module, name.name, { kind: "name", ...name });
    let { module } = target;
    const levels = statement.from || name.alias ? 0 : name.name.split(".").length - 1;
    for (let level = 0; level < levels; level++) module = module.parent ?? module;
    return { kind: "module", module };
  }

  /** What depends on itself has no value. */
  private once(key: Binding | Expression, work: () => Value | undefined): Value | undefined {
    if (this.pending.has(key)) return undefined;
    this.pending.add(key);
    const value = work();
    this.pending.delete(key);
    return value;
  }
}

type Imported = NonNullable<Binding["imported"]>;

function listOf(node: Expression, folder: string | undefined): Value | undefined {
  return folder === undefined ? undefined : { kind: "items", items: [{ node, value: anchored(folder), isOwn: false }] };
}

/** The value that several bindings agree on. Of fallback imports, the first counts. */
function agreed(values: readonly (Value | undefined)[]): Value | undefined {
  const [first] = values;
  if (values.length === 1 || first?.kind === "symbol" || first?.kind === "module") return first;
  const places = values.map((value) => {
    const settled = value?.kind === "path" && value.anchor && settle(value, value.anchor);
    return settled ? `${settled.anchor?.path} ${settled.tail.length}` : undefined;
  });
  return places.every((place) => place !== undefined && place === places[0]) ? first : undefined;
}

/** The variable of a loop over plain literals, or over one path. */
function itemOf(list: Value | undefined): Value | undefined {
  if (list?.kind !== "items") return undefined;
  const [first] = list.items;
  if (list.items.length === 1 && first?.value?.anchor) return first.value;
  const options = list.items.flatMap(({ value }) =>
    value && !value.isBuilt && value.tail.length === 1 ? value.tail : [],
  );
  return options.length > 0 && options.length === list.items.length
    ? textValue([{ text: undefined, options }])
    : undefined;
}

/** A value as it is read from a variable. Its literals can be changed only if they are `near`, in the same code. */
export function heldBy(variable: Expression | undefined, value: Value | undefined, near: boolean): Value | undefined {
  if (value?.kind === "items") {
    const items = value.items.map((item) => ({ ...item, value: heldPath(undefined, item.value, near), isOwn: false }));
    return { kind: "items", items };
  }
  return value?.kind === "path" ? heldPath(variable, value, near) : value;
}

function heldPath(
  variable: Expression | undefined,
  value: PathValue | undefined,
  near: boolean,
): PathValue | undefined {
  if (!value || value.anchor) return value?.anchor && settle(value, value.anchor);
  const held = ({ text, start, literal, options }: Piece): Piece =>
    near ? { text, start, literal, options, variable: value.tail.length === 1 ? variable : undefined } : { text };
  return { ...value, tail: value.tail.map(held), parts: [] };
}
