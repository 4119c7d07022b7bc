/*
 * A case file holds small projects with their answers. `=== name` starts a case, `key: value` lines follow, and then
 * files, each under `--- path [flags]`. A case named `(common)` lends its keys and files to the rest.
 */
import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import iconv from "iconv-lite";
import { commitAll } from "../support/git.js";
import { makeProject } from "../support/project.js";

const FOLDER = fileURLToPath(new URL("cases", import.meta.url));

/** The answer at the end of an import line: its file, then what it binds and where the name is defined. */
export const ANSWER = /\s+# => (\S+)(?: binds (\S+))?(?: defined (\S+))?$/;

function parseCase(block) {
  const [head, ...sections] = block.split(/^--- /m);
  const [name, ...keyLines] = head.split("\n");
  const keys = keyLines.flatMap((line) => {
    const [, key, value] = /^([\w-]+):(.*)$/.exec(line) ?? [];
    return key ? [[key, value.trim()]] : [];
  });
  const files = sections.map((section) => {
    const [title, ...lines] = section.split("\n");
    const [, path, flags = ""] = /^(.*?)(?: \[(.*)\])?$/.exec(title);
    return [path, { flags: flags.split(" "), lines }];
  });
  return { name, keys, files };
}

/** The cases of every file whose name starts with `prefix`. */
export function readCases(prefix) {
  return readdirSync(FOLDER)
    .filter((file) => file.startsWith(prefix))
    .flatMap((file) => {
      const cases = readFileSync(join(FOLDER, file), "utf8").split(/^=== /m).slice(1).map(parseCase);
      const common = cases[0].name === "(common)" ? cases.shift() : { keys: [], files: [] };
      return cases.map(({ name, keys, files }) => {
        const all = (wanted) => [...common.keys, ...keys].filter(([key]) => key === wanted).map(([, value]) => value);
        return {
          name: `${file.replace(".txt", "")}/${name}`,
          files: new Map([...common.files, ...files]),
          all,
          one: (key) => all(key).at(-1),
        };
      });
    });
}

/** Text as a file with these flags stores it. */
export function stored(text, flags, isWholeFile) {
  const lineEnd = flags.includes("crlf") ? "\r\n" : flags.includes("cr") ? "\r" : "\n";
  const encoding = flags.find((flag) => flag.startsWith("encoding="))?.slice("encoding=".length) ?? "utf-8";
  const addBOM = isWholeFile && /-sig$|^utf-16$/.test(encoding);
  return iconv.encode(text.replaceAll("\n", lineEnd), encoding.replace("-sig", ""), { addBOM });
}

export function projectOf({ files, one }) {
  const dir = makeProject();
  for (const [name, { flags, lines }] of files) {
    if (flags.includes("absent")) continue;
    const path = join(dir, name);
    const text = lines
      .map((line) => line.replace(ANSWER, ""))
      .join("\n")
      .replace(/\n+$/, "");
    mkdirSync(dirname(path), { recursive: true });
    if (flags.includes("symlink")) symlinkSync(text, path);
    else writeFileSync(path, stored(text && !flags.includes("no-final-newline") ? `${text}\n` : text, flags, true));
    if (flags.includes("executable")) chmodSync(path, 0o755);
  }
  if (one("git"))
    commitAll(
      dir,
      [...files.keys()].filter((name) => files.get(name).flags.includes("tracked")),
    );
  return dir;
}

/** Splits a command line at blanks outside quotes. */
export function words(line) {
  return (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
}
