import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("samples/", import.meta.url);
const FILES = "util.py other.py p/__init__.py p/q.py plugins/__init__.py plugins/csvout.py plugins/data.json";
const GIVEN = " [given]";
const MOVES = "util=app.util p.q=r.q plugins=app.plugins";

/**
 * A sample starts with `=== title`, has `key: value` lines, and then each file under `--- path`. In a file,
 * `«old→new»` marks an expected edit and `‹kind›` a line with an expected note. One that is all new is created.
 * One under `--- path [given]` is not compared afterwards. `files` lists further files, which are empty, and `root`
 * is put before each.
 */
export const SAMPLES = readdirSync(FOLDER).flatMap((name) =>
  readFileSync(new URL(name, FOLDER), "utf8")
    .split(/^=== /m)
    .slice(1)
    .map((sample) => {
      const [head = "", ...sections] = sample.split(/^--- /m);
      const [title, ...lines] = head.trim().split("\n");
      const keys = Object.fromEntries(lines.map((line) => line.split(/: (.*)/)));
      const { files = FILES, moves = MOVES, root = "", shims, says, refuses } = keys;
      const marked = sections.map((section) => section.replace(/\n»\n$/, "\n»").split(/\n(.*)/s));
      return {
        title: `${name.replace(".txt", "")}: ${title}`,
        empty: files.split(" ").map((path) => root + path),
        marked: Object.fromEntries(marked.filter(([path]) => !path.endsWith(GIVEN))),
        given: marked.flatMap(([path, text]) => (path.endsWith(GIVEN) ? [[path.slice(0, -GIVEN.length), text]] : [])),
        moves: moves.split(" "),
        shims: shims === "yes",
        says,
        refuses,
      };
    }),
);
