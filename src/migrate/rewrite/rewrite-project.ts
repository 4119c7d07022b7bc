import { causeOf, isPkgtreeError, refusal } from "../../errors.js";
import { applyEdits } from "../../formats/edit.js";
import { decodeText, encode, markedEncoding } from "../../python/encoding.js";
import type { Source } from "../../python/source.js";
import type { Inventory } from "../../references/inventory.js";
import { isOutside } from "../../scan/paths.js";
import { readShim } from "../../scan/shims.js";
import { isLink } from "../../scan/tree.js";
import { targetOfLink } from "../moves/links.js";
import type { Note } from "../note.js";
import { retargetShim } from "../shims/module-shims.js";
import type { Context } from "./context.js";
import type { Renames } from "./files/renames.js";
import { rewriteOtherFile } from "./files/rewrite.js";
import { demandListedSubmodules, demandReflectedSubmodules } from "./imports/package-bindings.js";
import { isServedLazily } from "./names/open-names.js";
import { PythonRewriter, type RewrittenPython } from "./rewrite-python.js";
import { updateStrategySetting } from "./strategy-setting.js";

/** The new content of every file that changes, by its old path. */
export interface Rewrites {
  contents: Map<string, { before: Buffer; after: Buffer }>;
  python: Map<string, RewrittenPython>;
  /** How many references were rewritten. */
  counts: { imports: number; uses: number; strings: number; otherReferences: number };
  notes: Note[];
}

export function rewriteProject(
  context: Context,
  renames: Renames,
  inventory: Inventory,
  onProgress: (done: number, total: number) => void,
): Rewrites {
  const { project } = context.map.before;
  const rewrites: Rewrites = {
    contents: new Map(),
    python: new Map(),
    counts: { imports: 0, uses: 0, strings: 0, otherReferences: 0 },
    notes: [],
  };
  const rewriter = new PythonRewriter(context, renames);
  const total = inventory.python.length + inventory.others.length;
  let done = 0;
  const rewritePython = (file: string) => {
    context.demands.pending.delete(file);
    const { source } = project.sources.get(file);
    const retargeted = readShim(source) && (retargetShim(context, file, source.text) ?? source.text);
    const result = retargeted ? undefined : rewriter.rewrite(file);
    const text = retargeted ?? result?.text;
    if (result) rewrites.python.set(file, result);
    if (text === undefined || (retargeted && text === source.text)) rewrites.contents.delete(file);
    else rewrites.contents.set(file, { before: source.stored, after: store(file, source, text) });
  };

  for (const { module } of context.map.relocation.rules)
    if (isServedLazily(context, module)) context.servedLazily.add(module);
  demandListedSubmodules(context);
  demandReflectedSubmodules(context);
  for (const file of inventory.others) {
    rewriteOther(context, renames, file, rewrites);
    onProgress(++done, total);
  }
  for (const file of inventory.python) {
    rewritePython(file);
    onProgress(++done, total);
  }
  const writable = new Set(inventory.python);
  for (const file of context.demands.pending) if (writable.has(file)) rewritePython(file);

  for (const { notes, counts } of rewrites.python.values()) {
    for (const note of notes) rewrites.notes.push(note);
    for (const key of ["imports", "uses", "strings"] as const) rewrites.counts[key] += counts[key];
  }
  for (const file of inventory.untouchable) {
    const isAlias = isLink(project.tree, file) && !isOutside(targetOfLink(project, file).path);
    if (!isAlias) noteUntouchable(context, file, rewriter.rewrite(file), rewrites.notes);
  }
  return rewrites;
}

function store(file: string, source: Source, text: string): Buffer {
  const beyondAscii = (content: string) => content.replace(/[^\u0080-\uffff]+/g, "");
  const addsLetters = source.encoding.guessed && beyondAscii(text) !== beyondAscii(source.text);
  const stored = addsLetters ? undefined : source.store(text);
  if (stored) return stored;
  const cause = source.encoding.guessed
    ? "is not UTF-8 and has no coding line, so"
    : `is in ${source.encoding.name}, in which`;
  throw refusal(
    `${file} ${cause} its new text cannot be written without garbling it`,
    "Save it as UTF-8, or choose names in ASCII.",
  );
}

function noteUntouchable({ map }: Context, file: string, result: RewrittenPython | undefined, notes: Note[]): void {
  if (result?.text === undefined) return;
  const { source } = map.before.project.sources.get(file);
  const { text } = source;
  let same = 0;
  while (text[same] === result.text[same]) same++;
  const line = source.lineOf(Buffer.byteLength(text.slice(0, same)));
  const message = "this file needs rewriting, but git ignores it or it lies behind a link or in an archive";
  notes.push({ kind: "unreadable", file, line, message, advice: "update it by hand, or at its source" });
}

function rewriteOther(context: Context, renames: Renames, file: string, rewrites: Rewrites): void {
  const { project } = context.map.before;
  const hasMoves = renames.modules.length > 0;
  const holdsSettings = project.settings.source?.file.name === file;
  if (!hasMoves && !holdsSettings) return;
  let before: Buffer;
  try {
    before = project.tree.read(file);
  } catch (error) {
    if (!isPkgtreeError(error)) throw error;
    rewrites.notes.push({
      kind: "unreadable",
      file,
      line: 1,
      message: `this file ${causeOf(error)}`,
      advice: "search it for the old names by hand",
    });
    return;
  }
  const isWide = markedEncoding(before)?.name.match(/16|32/);
  const mayLoseItsWay = context.map.relocation.files.has(file) && before.includes("../");
  if (!holdsSettings && !isWide && !mayLoseItsWay && !context.mentions.some(before, () => true)) return;
  const { text, encoding } = decodeText(before);
  const { edits, notes } = hasMoves ? rewriteOtherFile(file, text, renames) : { edits: [], notes: [] };
  for (const note of notes) rewrites.notes.push(note);
  const rewritten = holdsSettings ? updateStrategySetting(context, applyEdits(text, edits)) : applyEdits(text, edits);
  if (rewritten === text) return;
  const after = encode(text, encoding)?.equals(before) ? encode(rewritten, encoding) : undefined;
  if (after) {
    rewrites.contents.set(file, { before, after });
    rewrites.counts.otherReferences += Math.max(edits.length, 1);
  } else {
    const message = `this file names a moved module, but its encoding (${encoding.name}) cannot hold the change`;
    rewrites.notes.push({
      kind: "unreadable",
      file,
      line: 1,
      message,
      advice: "save it as UTF-8 and update it by hand",
    });
  }
}
