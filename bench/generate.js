// Projects of any size for the scaling rows. The same size always gives the same bytes.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const MODULES_IN_PACKAGE = 50;

export function moduleName(number) {
  return `app.p${Math.floor(number / MODULES_IN_PACKAGE)}.m${number}`;
}

function write(folder, path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

function functionUsing(name, module) {
  return `\n\ndef ${name}(items):\n    """Pass each item on."""\n    return [${module}.run(item) for item in items if item != "import x"]\n`;
}

/** `count` modules in packages under `app`. Each imports three others, in three ways, and is imported about as often. */
export function writePackages(folder, count) {
  write(folder, "app/__init__.py", "");
  for (let number = 0; number < count; number++) {
    const [near, middle, far] = [1, 7, 131].map((step) => moduleName((number + step) % count));
    const path = moduleName(number).replaceAll(".", "/");
    const imports = `import os\nimport ${near}\nimport ${middle} as middle\nfrom ${far} import step0 as first\n`;
    const steps = Array.from({ length: 20 }, (_, step) => functionUsing(`step${step}`, step % 2 ? near : "middle"));
    if (number % MODULES_IN_PACKAGE === 0) write(folder, `${dirname(path)}/__init__.py`, "");
    write(folder, `${path}.py`, imports + functionUsing("run", "middle") + steps.join(""));
  }
}

/** One module of about `bytes`, in which every function uses `app.util` and every tenth has an import before it. */
export function writeLargeFile(folder, bytes) {
  const pieces = [];
  for (let size = 0; size < bytes; size += pieces.at(-1).length) {
    pieces.push((pieces.length % 10 ? "" : "\nimport app.util\n") + functionUsing(`step${pieces.length}`, "app.util"));
  }
  write(folder, "app/__init__.py", "");
  write(folder, "app/util.py", "def run(item):\n    return item\n");
  write(folder, "app/large.py", pieces.join(""));
}

/** `count` modules in one folder, in subjects of twenty that share words and imports. */
export function writeFlat(folder, count) {
  const word = (number) => `w${[...String(number)].map((digit) => "bcdfghjklm"[digit]).join("a")}`;
  for (let number = 0; number < count; number++) {
    const first = number - (number % 20);
    const imported = [first, first + ((number + 1) % 20), (number * 131) % count].map((other) => `m${other}`);
    const steps = Array.from({ length: 20 }, (_, step) => functionUsing(word(first + step), imported[step % 3]));
    write(folder, `m${number}.py`, `"""About ${word(first)}."""\nimport ${imported.join(", ")}\n${steps.join("")}`);
  }
}

/** How the modules of a tangle import each other: harmlessly, with a few names taken too early, or with all. */
export const TANGLES = {
  works: (other) => `import ${other}`,
  "fails here and there": (other, chance) => (chance < 0.002 ? `from ${other} import run as early` : `import ${other}`),
  "fails everywhere": (other) => `from ${other} import run as early`,
};

/** `count` modules, each importing five others at random, and a test for every tenth. */
export function writeTangle(folder, count, spellImport) {
  let state = 1;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  write(folder, "app/__init__.py", "");
  for (let number = 0; number < count; number++) {
    const others = Array.from({ length: 5 }, () =>
      moduleName((number + 1 + Math.floor(random() * (count - 1))) % count),
    );
    const path = moduleName(number).replaceAll(".", "/");
    const imports = others.map((other) => `${spellImport(other, random())}\n`).join("");
    if (number % MODULES_IN_PACKAGE === 0) write(folder, `${dirname(path)}/__init__.py`, "");
    if (number % 10 === 0) write(folder, `tests/test_${number}.py`, `import ${moduleName(number)}\n`);
    write(folder, `${path}.py`, imports + functionUsing("run", others[0]));
  }
}
