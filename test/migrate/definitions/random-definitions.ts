/*
 * Random modules that define things and use each other's in every style, with random moves of those definitions.
 * A definition calls only earlier ones, and a module imports only earlier ones at its head, so the program works.
 */

const KINDS = ["function", "function", "function", "constant", "class", "decorator", "counter", "branch", "dispatch"];
const STYLES = ["from", "alias", "module", "child", "star", "local"];
const LIBRARY = [
  ["import os.path", 'os.path.basename("a/b")'],
  ["from string import digits", "digits[:2]"],
  ["import string as digits", "digits.hexdigits[-2:]"],
  ["try:\n    import not_there as json\nexcept ImportError:\n    import json", "json.dumps(1)"],
];

class Module {
  imports = new Set();
  blocks = [];
  listed = [];

  constructor(pick, name) {
    this.pick = pick;
    this.name = name;
    this.library = [LIBRARY[0], LIBRARY[1 + pick(2)], LIBRARY[3]];
    this.hasAll = pick(3) === 0;
  }

  /** An expression for a definition, with any line that must come before it in a function. */
  reach({ module, name, isListed }, mayBeLocal) {
    if (module === this) return { text: name };
    const [parent, leaf] = module.name.includes(".") ? module.name.split(".") : ["", module.name];
    const written = parent && this.name.includes(".") && this.pick(2) === 0 ? `.${leaf}` : module.name;
    const style = STYLES[this.pick(STYLES.length)];
    const use = (line, text) => this.imports.add(line) && { text };
    if (style === "local" && mayBeLocal) return { before: `from ${written} import ${name}`, text: name };
    if (style === "alias") return use(`from ${written} import ${name} as ${name}_too`, `${name}_too`);
    if (style === "module") return use(`import ${module.name}`, `${module.name}.${name}`);
    if (style === "child" && parent) return use(`from ${parent} import ${leaf}`, `${leaf}.${name}`);
    const isStarred = module.hasAll ? isListed : !name.startsWith("_");
    return use(`from ${written} import ${style === "star" && isStarred ? "*" : name}`, name);
  }

  get text() {
    // Stars go first, since they bring the names that their modules import.
    const imports = [...this.imports].sort((a, b) => Number(b.endsWith("*")) - Number(a.endsWith("*")));
    const all = this.hasAll ? [`__all__ = ${JSON.stringify(this.listed)}`] : [];
    return `${[imports.join("\n"), ...all, ...this.blocks].join(this.pick(2) ? "\n\n\n" : "\n")}\n`;
  }
}

const reading = ({ kind }, text) =>
  ({ constant: text, branch: text, class: `${text}().value()`, decorator: `${text}(str)()`, dispatch: `${text}(1)` })[
    kind
  ] ?? `${text}()`;

function define(pick, module, name, kind, earlier) {
  const some = (kinds) => {
    const fitting = earlier.filter((each) => kinds.includes(each.kind));
    return fitting.length > 0 && pick(4) > 0 ? fitting[pick(fitting.length)] : undefined;
  };
  const atLoad = (kinds) => {
    const other = some(kinds);
    return other && { other, text: module.reach(other, false).text };
  };
  const body = (indent) => {
    const [line, expression] = module.library[pick(module.library.length)];
    const parts = [...new Set([some(KINDS), some(KINDS)])]
      .filter(Boolean)
      .map((other) => [other, module.reach(other, true)]);
    const terms = [`"${name}"`, ...parts.map(([other, { text }]) => reading(other, text))];
    if (pick(2) === 0 && module.imports.add(line)) terms.push(expression);
    const lines = [...parts.flatMap(([, { before }]) => before ?? []), `return ${terms.join(" + ")}`];
    return lines.map((each) => indent + each).join("\n");
  };
  if (kind === "constant") {
    const base = atLoad(["constant", "branch", "decorator"]);
    return `# About it.\n${name} = "${name}"${base ? ` + ${reading(base.other, base.text)}` : ""}`;
  }
  if (kind === "branch") return `if len("ab") == 2:\n    ${name} = "yes"\nelse:\n    ${name} = "no"`;
  if (kind === "class")
    return `class ${name}(${atLoad(["class"])?.text ?? "object"}):\n    def value(self):\n${body("        ")}`;
  if (kind === "decorator") return `def ${name}(inner):\n    return lambda: "<" + inner() + ">"`;
  if (kind === "counter") {
    if (!module.hasCount) module.blocks.push(`count_${module.name.at(-1)} = 0`);
    module.hasCount = `count_${module.name.at(-1)}`;
    return `def ${name}():\n    global ${module.hasCount}\n    ${module.hasCount} += 1\n    return str(${module.hasCount})`;
  }
  if (kind === "dispatch") {
    module.imports.add("import functools");
    return `@functools.singledispatch\ndef ${name}(x): return "any"\n@${name}.register(int)\ndef _(x):\n${body("    ")}`;
  }
  const decorator = pick(3) === 0 && atLoad(["decorator"]);
  return `${decorator ? `@${decorator.text}\n` : ""}def ${name}():\n${body("    ")}`;
}

/** `pick(n)` gives a whole number below n. */
export function randomDefinitions(pick) {
  const prefix = pick(2) === 0 ? "pkg." : "";
  const modules = ["a", "b", "c"].slice(0, 1 + pick(3)).map((leaf) => new Module(pick, prefix + leaf));
  const definitions = [];
  for (const module of modules) {
    for (let count = 2 + pick(5); count > 0; count--) {
      const kind = KINDS[pick(KINDS.length)];
      const name = `${pick(4) === 0 ? "_" : ""}${kind}${definitions.length}`;
      const block = define(pick, module, name, kind, definitions);
      module.blocks.push(block);
      const isListed = pick(3) > 0;
      if (isListed) module.listed.push(name);
      definitions.push({ module, name, kind, isListed });
    }
  }
  const main = new Module(pick, "main");
  main.imports.add("from unittest import mock");
  const shown = definitions.filter(({ name }) => !name.startsWith("_") || pick(2) === 0);
  const calls = shown.map((each) => `print(${reading(each, main.reach(each, false).text)})`);
  main.blocks.push(...calls);
  const patched = definitions.filter(({ kind, name }) => kind === "function" && !name.startsWith("_"));
  if (patched.length > 0 && pick(2) === 0) {
    const { module, name } = patched[pick(patched.length)];
    main.blocks.push(`with mock.patch("${module.name}.${name}", lambda: "fake"):\n    ${calls.join("\n    ")}`);
  }
  const moves = new Map();
  for (let count = 1 + pick(4); count > 0; count--) {
    const { module, name } = definitions[pick(definitions.length)];
    const homes = [
      `${prefix}x`,
      `${prefix}x`,
      `${prefix}y`,
      `${module.name}.part`,
      "top",
      ...modules.map((each) => each.name),
    ];
    moves.set(`${module.name}:${name}`, `${homes[pick(homes.length)]}${pick(4) === 0 ? `:${name}_new` : ""}`);
  }
  if (pick(5) === 0) moves.set(modules[0].name, "moved.here");
  const files = Object.fromEntries([...modules, main].map(({ name, text }) => [`${name.replace(".", "/")}.py`, text]));
  if (prefix) files["pkg/__init__.py"] = ["", "from .a import *\n", `from .a import ${definitions[0].name}\n`][pick(3)];
  return { files, moves: [...moves].map(([from, to]) => `${from}=${to}`) };
}
