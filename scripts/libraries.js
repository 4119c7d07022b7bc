// The installed libraries that a copy of the program must carry, and their licences.
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

export function manifestIn(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

function locate(name, from) {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return realpathSync(folder);
  if (dirname(from) === from) throw new Error(`${name} is not installed: run npm ci`);
  return locate(name, dirname(from));
}

/** The folders of these libraries, and of all that they depend on. */
export function withDependencies(names, top) {
  const folders = new Set(names.map((name) => locate(name, top)));
  for (const folder of folders) {
    for (const name of Object.keys(manifestIn(folder).dependencies ?? {})) folders.add(locate(name, folder));
  }
  return [...folders].sort();
}

/** Those of `names` that bundled code may load as it runs. However it loads one, it must spell its name. */
export function namedIn(code, names) {
  return names.filter((name) => new RegExp(`["'\`]${name.replaceAll(".", "\\.")}(?:/[\\w./-]+)?["'\`]`).test(code));
}

/** A few packages state their licence only at the head of their code. */
function noticeIn(folder) {
  const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying|notice)/i.test(file));
  if (files.length > 0) return files.map((file) => readFileSync(join(folder, file), "utf8").trim()).join("\n\n");
  const heads = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".js"))
    .map((file) => /Copyright .*/.exec(readFileSync(join(folder, file), "utf8"))?.[0]);
  const copyright = heads.find(Boolean);
  if (!copyright) throw new Error(`${folder} has no licence to pass on`);
  return `${copyright}\nUnder the terms of the ${manifestIn(folder).license} licence, which this file gives in full elsewhere.`;
}

export function licenceText(folders) {
  const sections = folders.map((folder) => {
    const { name, version, license } = manifestIn(folder);
    return `${name} ${version} (${license})\n\n${noticeIn(folder)}\n`;
  });
  return [...new Set(sections)].join(`\n${"-".repeat(80)}\n\n`);
}
