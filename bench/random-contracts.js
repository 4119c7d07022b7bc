// Contracts for a package, of every type and with every option. The same seed always gives the same ones.
import { readdirSync } from "node:fs";
import { join } from "node:path";

const OUTSIDE = ["os", "json", "asgiref", "sqlparse", "jinja2", "requests", "os.path"];

const parentOf = (name) => name.split(".").slice(0, -1).join(".");
const leafOf = (name) => name.split(".").at(-1);

export function modulesOf(folder, root) {
  return readdirSync(join(folder, root), { recursive: true })
    .filter((path) => /^[\w/]+\.py$/.test(path))
    .map((path) => `${root}/${path}`.replace(/(?:\/__init__)?\.py$/, "").replaceAll("/", "."))
    .sort();
}

export class ContractWriter {
  constructor(modules, seed) {
    this.modules = modules;
    this.state = seed;
    this.children = new Map(modules.map((name) => [name, []]));
    for (const name of modules) this.children.get(parentOf(name))?.push(name);
    this.packages = modules.filter((name) => this.children.get(name).length > 1);
  }

  random() {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  some(most, make) {
    return [...new Set(Array.from({ length: 1 + Math.floor(this.random() * most) }, make))];
  }

  /** The option, or now and then nothing. */
  maybe(chance, options) {
    return this.random() < chance ? options : {};
  }

  /** Mostly a large package or one of its children, as people choose. */
  module() {
    const parts = this.pick(this.modules).split(".");
    const name = parts.slice(0, 2 + Math.floor(this.random() * 3)).join(".");
    return this.random() < 0.01 ? `${name}_gone` : name;
  }

  expression() {
    const name = this.module();
    const wild = [`${name}.*`, `${name}.**`, `${parentOf(name)}.*.${leafOf(this.module())}`, `**.${leafOf(name)}`];
    return this.random() < 0.25 ? this.pick(wild) : name;
  }

  importExpressions() {
    const end = () => `${this.module().split(".", 2).join(".")}${this.pick(["", ".*", ".**", ".**"])}`;
    return this.some(4, () => this.pick([`${end()} -> ${end()}`, `${end()} -> **`, `** -> ${end()}`]));
  }

  layers() {
    const container = parentOf(this.pick(this.modules)) || this.packages[0];
    const isContained = this.random() < 0.5;
    const names = this.some(6, () => this.pick(this.children.get(container) ?? [container]))
      .map((name) => (isContained ? leafOf(name) : name))
      .map((name) => (this.random() < 0.4 ? `(${name})` : name));
    const layers = [];
    while (names.length > 0) layers.push(names.splice(0, this.pick([1, 1, 2, 3])).join(this.pick([" | ", " : "])));
    const ignores = (this.children.get(container) ?? []).filter(() => this.random() < 0.95).map(leafOf);
    return {
      layers,
      ...(isContained && { containers: [this.pick([container, container, `${parentOf(container) || container}.*`])] }),
      ...this.maybe(isContained ? 0.3 : 0.02, { exhaustive: true, exhaustive_ignores: ignores }),
    };
  }

  forbidden() {
    return {
      source_modules: this.some(2, () => this.expression()),
      forbidden_modules: this.some(2, () => (this.random() < 0.2 ? this.pick(OUTSIDE) : this.expression())),
      ...this.maybe(0.4, { allow_indirect_imports: true }),
      ...this.maybe(0.3, { as_packages: false }),
      ...this.maybe(0.2, { allowed_imports: this.importExpressions() }),
    };
  }

  independence() {
    return { modules: this.some(3, () => this.expression()) };
  }

  protected() {
    return {
      protected_modules: this.some(2, () => (this.random() < 0.1 ? this.pick(OUTSIDE) : this.expression())),
      allowed_importers: this.some(4, () => this.expression()),
      ...this.maybe(0.3, { as_packages: false }),
    };
  }

  private_modules() {
    return this.maybe(0.9, { packages_with_private_modules: this.some(2, () => this.expression()) });
  }

  acyclic_siblings() {
    const ancestor = parentOf(this.module()) || this.module();
    return {
      ancestors: this.some(2, () => this.pick([ancestor, this.expression()])),
      ...this.maybe(0.4, { depth: this.pick([0, 1, 2]) }),
      ...this.maybe(0.3, { skip_descendants: [this.pick(this.children.get(ancestor) ?? []) ?? this.expression()] }),
    };
  }

  contracts(count) {
    const types = ["layers", "forbidden", "independence", "protected", "private_modules", "acyclic_siblings"];
    return Array.from({ length: count }, (_, index) => {
      const type = types[index % types.length];
      const spelling = this.pick(["ignore", "ignored"]);
      const excuses = {
        [`${spelling}_imports`]: this.importExpressions(),
        ...this.maybe(0.8, { [`unmatched_${spelling}_imports_alerting`]: this.pick(["warn", "none"]) }),
      };
      return { name: `${type} ${index}`, type, ...this[type](), ...this.maybe(0.4, excuses) };
    });
  }
}
