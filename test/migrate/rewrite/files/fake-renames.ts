import { applyEdits, type Edit } from "../../../../src/formats/edit.js";
import type { MovedModule, Renames } from "../../../../src/migrate/rewrite/files/renames.js";
import { rewriteOtherFile } from "../../../../src/migrate/rewrite/files/rewrite.js";

export interface Project {
  files?: string[];
  moves?: Record<string, string>;
  root?: string;
  shims?: boolean;
  members?: RegExp;
}

const FILES = "util.py other.py p/__init__.py p/q.py plugins/__init__.py plugins/csvout.py plugins/data.json".split(
  " ",
);
const MOVES = { util: "app.util", "p.q": "r.q", plugins: "app.plugins" };

/** A stand-in for the planner: it maps names and paths by rule, and rewrites only the simplest code. */
export function fakeRenames(project: Project = {}): Renames {
  const { moves = MOVES, root = "", members = /^(?:go|Job|Error|Handler|app)$/ } = project;
  const files = project.files ?? FILES.map((file) => root + file);
  const rules = Object.entries(moves).sort(([a], [b]) => b.length - a.length);
  const modules = files.flatMap((file): MovedModule[] => {
    const isPackage = file.endsWith("/__init__.py");
    const from = file
      .slice(root.length)
      .replace(/(?:\/__init__)?\.py$/, "")
      .replaceAll("/", ".");
    const rule = rules.find(([old]) => `${from}.`.startsWith(`${old}.`));
    if (!rule || !file.endsWith(".py") || !file.startsWith(root)) return [];
    const to = rule[1] + from.slice(rule[0].length);
    const place = (name: string) => root + name.replaceAll(".", "/") + (isPackage ? "" : ".py");
    return [{ from, to, isPackage, fromPath: place(from), toPath: place(to) }];
  });
  const longestFirst = modules.toSorted((a, b) => b.from.length - a.from.length);
  const name: Renames["name"] = (dotted) => {
    const module = longestFirst.find(({ from }) => `${dotted}.`.startsWith(`${from}.`));
    if (!module) return undefined;
    const tail = dotted.slice(module.from.length);
    const rest = tail === "" ? "nothing" : members.test(tail.split(".")[1] ?? "") ? "member" : "unknown";
    return { renamed: module.to + tail, module: module.from, renamedModule: module.to, rest };
  };
  return {
    modules,
    createdPackages: [],
    keepsOldNames: project.shims ?? false,
    rewritesLikelyNames: false,
    name,
    choiceAt: () => undefined,
    path(old) {
      const module = longestFirst.find(({ fromPath }) => `${old}/`.startsWith(`${fromPath}/`));
      return module && module.toPath + old.slice(module.fromPath.length);
    },
    exists: (path) => path === "." || files.some((file) => `${file}/`.startsWith(`${path}/`)),
    code(code, file) {
      const edits: Edit[] = [];
      const uses = /(?<=^|; )( *)import (os, )?(\w+)(?=$|;)|(?<=from |getLogger\(")[\w.]+|(?<![\w.])p\.q\b/gm;
      for (const { 0: whole, 1: indent, 2: os, 3: imported, index } of code.matchAll(uses)) {
        const renamed = name(imported ?? whole)?.renamed;
        const statement = renamed?.replace(/^(.*)\.(\w+)$/, "from $1 import $2");
        const text = imported ? `${os ? `import os\n${indent}` : ""}${statement}` : renamed;
        if (renamed && text) edits.push({ start: index + (indent?.length ?? 0), end: index + whole.length, text });
      }
      const line = code.split("\n").findIndex((text) => text.includes("import_module(name)")) + 1;
      return { edits, notes: line ? [{ kind: "computed-name", file, line, message: "computed", advice: "look" }] : [] };
    },
  };
}

/** The new text, and each note as `line kind`. */
export function rewrite(path: string, text: string, project?: Project): { text: string; notes: string[] } {
  const { edits, notes } = rewriteOtherFile(path, text, fakeRenames(project));
  return { text: applyEdits(text, edits), notes: notes.map(({ line, kind }) => `${line} ${kind}`) };
}

/** A sample marks each expected edit as `«old→new»`, and each line with an expected note as `‹kind›`. */
export function readSample(sample: string): { before: string; text: string; notes: string[] } {
  const plain = sample.replace(/‹[\w-]+›/g, "");
  const side = (text: string, which: string) => text.replace(/«([^→»]*)→([^»]*)»/g, which);
  const notes = side(sample, "$1")
    .split("\n")
    .flatMap((line, index) => [...line.matchAll(/‹([\w-]+)›/g)].map(([, kind]) => `${index + 1} ${kind}`));
  return { before: side(plain, "$1"), text: side(plain, "$2"), notes };
}
