import { isTestFile } from "../../scan/module-files.js";
import { scanProject } from "../../scan/scan.js";
import { unlessBad } from "../../scan/text-file.js";
import { type FileTree, kindOf } from "../../scan/tree.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";
import type { MovedModule } from "../rewrite/files/renames.js";

const PICKLERS = new Set(["pickle", "cPickle", "shelve", "dill", "cloudpickle", "joblib"]);
const LOADS_PICKLE = /\b(?:c?[pP]ickle|dill|joblib)\.(?:loads?|Unpickler)\(|\bshelve\.open\(/;
const PICKLE_FILE = /\.(?:pkl|pickle|pck|joblib|dill)$/;
/** Up to protocol 3 a module stands on a line, and from 4 on behind its length. */
const PICKLED_MODULE = /[ci]([\w.]+)\n[\w.]+\n|\x8c[\s\S]([\w.]+)\x94/g;
const SEARCHED_BYTES = 2 ** 20;

/** Names that are stored outside the code, in pickles, and that no rewrite can reach. */
export function storedNameNotes(
  context: Context,
  modules: readonly MovedModule[],
  files: readonly string[],
  hasShims: boolean,
): Note[] {
  const { sources, tree } = context.map.before.project;
  const notes: Note[] = [];
  const note = (file: string, index: number, message: string, advice: string) => {
    const { source } = sources.get(file);
    notes.push({
      kind: "stored-name",
      file,
      line: source.lineOf(Buffer.byteLength(source.text.slice(0, index))),
      message,
      advice,
    });
  };
  let classesIn: string | undefined;
  for (const { from, to, fromPath, isPackage } of modules) {
    const file = isPackage ? `${fromPath}/__init__.py` : fromPath;
    if (!file.endsWith(".py") || kindOf(tree, file) !== "file" || isTestFile(file) || from === to) continue;
    const { text } = sources.get(file).source;
    if (/^class /m.test(text)) classesIn ??= from;
  }
  for (const file of classesIn && !hasShims ? files : []) {
    const { imports, source } = sources.get(file);
    const usesPickler = imports.some(
      ({ from, names }) => PICKLERS.has(from?.module ?? "") || (!from && names.some(({ name }) => PICKLERS.has(name))),
    );
    const load =
      usesPickler && !isTestFile(file) && !/(?:^|\/)tests?\//.test(file) ? LOADS_PICKLE.exec(source.text) : null;
    if (load)
      note(
        file,
        load.index,
        `pickles made before the move name their classes by module, such as ${classesIn}`,
        "if any are stored, migrate with --shims",
      );
  }
  return hasShims ? notes : [...pickleFileNotes(context, modules), ...notes];
}

/** A pickle in the project is a record of the past, so it is never edited. */
function pickleFileNotes({ map }: Context, modules: readonly MovedModule[]): Note[] {
  const { project } = map.before;
  const moved = new Set(modules.flatMap(({ from, to }) => (from === to ? [] : from)));
  return scanProject(project).others.flatMap((file): Note[] => {
    const text = moved.size > 0 && PICKLE_FILE.test(file) ? startOf(project.tree, file) : "";
    const name = [...text.matchAll(PICKLED_MODULE)]
      .map(([, plain, framed]) => plain ?? framed ?? "")
      .find((each) => moved.has(each));
    const advice = "keep the old name importable with --shims, or make the file again";
    return name
      ? [{ kind: "stored-name", file, line: 1, message: `this pickle names ${name}`, advice, cause: "pickle file" }]
      : [];
  });
}

function startOf(tree: FileTree, file: string): string {
  return unlessBad(() => tree.read(file))?.toString("latin1", 0, SEARCHED_BYTES) ?? "";
}

/** A compiled module's entry point carries its name, and Cython compiles the full name in. */
export function compiledNotes({ map }: Context): Note[] {
  return [...map.relocation.files]
    .filter(([from]) => /\.(?:so|pyd)$/.test(from))
    .map(([file, to]) => ({
      kind: "packaging",
      file,
      line: 1,
      message: "this compiled module was built for its old name",
      advice: `rebuild it as ${to}`,
    }));
}
