import { isTestFile } from "../../scan/module-files.js";
import { kindOf } from "../../scan/tree.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";
import type { MovedModule } from "../rewrite/files/renames.js";

const PICKLERS = new Set(["pickle", "cPickle", "shelve", "dill", "cloudpickle", "joblib"]);
const LOADS_PICKLE = /\b(?:c?[pP]ickle|dill|joblib)\.(?:loads?|Unpickler)\(|\bshelve\.open\(/;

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
  return notes;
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
