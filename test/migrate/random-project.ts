// Few names, shared by modules, packages, destinations and local variables, so that they clash often.
const NAMES = ["core", "util", "db", "web", "app", "lib", "text", "conf"];

const parentOf = (name) => name.slice(0, Math.max(0, name.lastIndexOf(".")));
const leafOf = (name) => name.slice(name.lastIndexOf(".") + 1);
const join = (...parts) => parts.filter(Boolean).join(".");
const isWithin = (name, outer) => `${name}.`.startsWith(`${outer}.`);

/** `below(n)` gives a random whole number under n. */
function diceOf(below) {
  return { below, pick: (items) => items[below(items.length)], oneIn: (n) => below(n) === n - 1 };
}

function randomModules(dice) {
  const modules = [];
  for (let count = 4 + dice.below(8); count > 0; count--) {
    const parent = dice.pick(["", ...modules.filter(({ isPackage }) => isPackage).map(({ name }) => name)]);
    const name = join(parent, dice.pick(NAMES));
    if (!modules.some((other) => other.name === name)) modules.push({ name, isPackage: dice.oneIn(3) });
  }
  return modules;
}

function relativeTo(importer, name) {
  let base = importer.isPackage ? importer.name : parentOf(importer.name);
  for (let dots = "."; base; dots += ".", base = parentOf(base)) {
    if (isWithin(name, base)) return dots + name.slice(base.length + 1);
  }
  return undefined;
}

/** One way to import `target`: the statement, and an expression that then gives a tag. */
function randomImport(dice, importer, target, others, id, isLegacy) {
  const home = importer.isPackage ? importer.name : parentOf(importer.name);
  const isSibling = isLegacy && home && target.name.startsWith(`${home}.`) && !dice.oneIn(3);
  const name = isSibling ? target.name.slice(home.length + 1) : target.name;
  const [parent, leaf] = [parentOf(name), leafOf(name)];
  const spell = (written, full) => (dice.oneIn(2) && relativeTo(importer, full)) || written;
  const sibling = others.find((other) => other !== target && parentOf(other.name) === parentOf(target.name));
  const child = others.find((other) => parentOf(other.name) === target.name);
  const forms = [
    [`import ${name}`, `${name}.TAG`],
    [`import ${name}`, `${name}.TAG + ${name.split(".")[0]}.TAG`],
    [`import os, ${name}`, `getattr(${name}, "TAG")`],
    [`import ${name} as m${id}`, `m${id}.TAG`],
    [`from ${spell(name, target.name)} import TAG as t${id}`, `t${id}`],
    !isLegacy && ["import importlib", `importlib.import_module("${name}").TAG`],
    !isLegacy && [`import sys, ${name}`, `sys.modules["${name}"].TAG`],
    !isLegacy && ["pass", `__import__("${name}", fromlist=["TAG"]).TAG`],
    parent && [`from ${spell(parent, parentOf(target.name))} import ${leaf}`, `${leaf}.TAG`],
    parent && [`from ${parent} import (TAG as t${id}, ${leaf} as m${id})`, `t${id} + m${id}.TAG`],
    parent && sibling && [`from ${parent} import ${leaf}, ${leafOf(sibling.name)}`, `${leafOf(sibling.name)}.TAG`],
    // These rely on some other module having imported the submodule.
    child && [`import ${name}`, `${name}.${leafOf(child.name)}.TAG`],
    child && [`import ${name} as p${id}`, `p${id}.${leafOf(child.name)}.TAG`],
    child && [`from ${name} import *`, `${leafOf(child.name)}.TAG`],
  ];
  return dice.pick(forms.filter(Boolean));
}

function randomSource(dice, module, modules, order, isLegacy) {
  const top = [`TAG = "tag${modules.indexOf(module)} "`];
  const functions = [];
  const earlier = order.slice(0, order.indexOf(module));
  for (let id = dice.below(4); id > 0; id--) {
    const candidates = dice.oneIn(6) ? modules.filter((other) => other !== module) : earlier;
    if (candidates.length === 0) continue;
    const [statement, value] = randomImport(dice, module, dice.pick(candidates), modules, id, isLegacy);
    const place = statement.endsWith("*") ? "top" : dice.pick(["top", "top", "try", "function", "early"]);
    if (place === "try") top.unshift(`try:\n    ${statement}\nexcept KeyError:\n    raise`);
    else if (place !== "function") top.splice(dice.below(top.length + 1), 0, statement);
    if (place === "early") top.push(`V${id} = ${value}`);
    const local = dice.pick(NAMES);
    const parameter = new RegExp(`(?<![\\w."])${local}\\b`).test(value) ? "" : `${local}=None`;
    const body = [...(place === "function" ? [statement] : []), `return ${place === "early" ? `V${id}` : value}`];
    functions.push(`def use${id}(${parameter}):\n    ${body.join("\n    ")}`);
  }
  const calls = functions.map((text) => `${/use\d/.exec(text)[0]}()`);
  // A star import brings another module's tag along, so this one's is set again.
  return `${[...top, `TAG = "tag${modules.indexOf(module)} "`, ...functions, `def report():\n    return [${calls.join(", ")}]`].join("\n")}\n`;
}

function randomMoves(dice, modules) {
  const moves = new Map();
  const packages = modules.filter(({ isPackage }) => isPackage).map(({ name }) => name);
  for (let count = 1 + dice.below(3); count > 0; count--) {
    const { name } = dice.pick(modules);
    const parent = dice.pick(["", "fresh", "fresh.inner", dice.pick(NAMES), parentOf(name), ...packages]);
    moves.set(name, join(parent, dice.pick([leafOf(name), leafOf(name), dice.pick(NAMES), `new${count}`])));
  }
  return [...moves].map(([from, to]) => `${from}=${to}`);
}

const DATA = ["data.json", "secret.env", "static/page.html", "static/lib/page.html"];

function randomRule(dice, paths) {
  const path = dice.pick(paths);
  const name = dice.pick(NAMES);
  const rule = dice.pick([
    path,
    `/${path}`,
    path.replace(/[^/]*$/, "*"),
    path.replace(/.*\//, ""),
    ...[`${name}/`, `/${name}`, `${name}.py`, `${name}/*.py`, `**/${name}/**`, "fresh", "new*", "*.env", "static/"],
  ]);
  return dice.oneIn(4) ? `!${rule}` : rule;
}

function randomPackaging(dice, packages, modules) {
  const list = (items) => JSON.stringify(items.filter(() => !dice.oneIn(4)));
  const patterns = ["*.json", "static/*.html", "**/*.html", "*/*.json"];
  return dice.pick([
    `[tool.setuptools]\npackages = ${list(packages)}\npy-modules = ${list(modules)}\n` +
      `[tool.setuptools.package-data]\n${packages.map((name) => `"${name}" = ${list(patterns)}\n`).join("")}`,
    `[build-system]\nbuild-backend = "hatchling.build"\n[tool.hatch.build]\nexclude = ${list(["*.env", dice.pick(NAMES)])}\n` +
      `include = ${JSON.stringify(["/main.py", ...packages.map((name) => `/${name.replaceAll(".", "/")}/${dice.pick(["*.py", "**"])}`)])}\n`,
  ]);
}

/** Package data, settings that ship some of it, and ignore rules at several levels. `forced` is tracked against them. */
export function randomRepository(below, sources) {
  const dice = diceOf(below);
  const paths = Object.keys(sources).filter((path) => path !== "main.py");
  const folders = paths.filter((path) => path.endsWith("/__init__.py")).map((path) => path.replace("__init__.py", ""));
  const data = folders.flatMap((folder) => DATA.filter(() => dice.oneIn(2)).map((name) => folder + name));
  const files = Object.fromEntries(data.map((path) => [path, ""]));
  for (const folder of ["", ".git/info/", ...folders].filter((each) => each === "" || dice.oneIn(3))) {
    const base = folder.startsWith(".git") ? "" : folder;
    const inside = [...paths, ...data].flatMap((path) => (path.startsWith(base) ? path.slice(base.length) : []));
    const rules = Array.from({ length: 1 + dice.below(4) }, () => `${randomRule(dice, inside)}\n`);
    files[folder + (base === folder ? ".gitignore" : "exclude")] = rules.join("");
  }
  const packages = folders.map((folder) => folder.slice(0, -1).replaceAll("/", "."));
  const modules = paths.flatMap((path) => (path.includes("/") ? [] : path.slice(0, -3)));
  files["pyproject.toml"] = randomPackaging(dice, packages, modules);
  return { files, forced: ["main.py", "pyproject.toml", ...[...paths, ...data].filter(() => dice.oneIn(6))] };
}

/** A project whose main.py prints what every import reached, and a migration for it. */
export function randomProject(below, { isLegacy }) {
  const dice = diceOf(below);
  const modules = randomModules(dice);
  const order = modules
    .map((module) => [dice.below(100), module])
    .sort(([a], [b]) => a - b)
    .map(([, module]) => module);
  const files = Object.fromEntries(
    modules.map((module) => [
      `${module.name.replaceAll(".", "/")}${module.isPackage ? "/__init__" : ""}.py`,
      randomSource(dice, module, modules, order, isLegacy),
    ]),
  );
  files["main.py"] = [
    ...order.map(({ name }, index) => `from ${name} import report as report${index}\n`),
    ...order.map((_, index) => `print(report${index}())\n`),
  ].join("");
  const style = dice.pick(["preserve", "preserve", "absolute", "relative"]);
  return { files, options: { moves: randomMoves(dice, modules), style } };
}
