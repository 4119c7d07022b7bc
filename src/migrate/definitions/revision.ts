import { refusal } from "../../errors.js";
import type { Edit } from "../../formats/edit.js";
import { type Outline, outlineOf } from "../../python/outline/outline.js";
import type { Source, Span } from "../../python/source.js";
import { Resolver } from "../../resolve/resolver.js";
import type { ChangeSet, FileChange } from "../../transaction/change-set.js";
import { PlannedTree, projectWith } from "../moves/planned-tree.js";

export interface Spot {
  file: string;
  offset: number;
}

/** An edit whose text may be followed by a span of some file, which is carried over with edits of its own. */
export interface Splice extends Edit {
  carries?: Span & { file: string; edits: readonly Edit[] };
}

/** Text that one step kept or replaced, and where it lies afterwards. */
interface Stretch {
  from: Spot;
  to: Spot;
  /** Of a replacement, only the start is traced. */
  length: number;
}

/** A project that is edited in memory, step by step. It can tell where each byte went, and where it came from. */
export class Revision {
  /** Over the tree as it stands after the last step. */
  resolver: Resolver;
  private readonly contents = new Map<string, Buffer>();
  /** For each new file, the one whose mode and line ends it takes. */
  private readonly models = new Map<string, string>();
  private readonly steps: Map<string, Stretch[]>[] = [];

  private readonly recoded = new Set<string>();

  constructor(readonly before: Resolver) {
    this.resolver = before;
  }

  /** The Python files that are new or edited. */
  get changedFiles(): string[] {
    return [...new Set([...this.models.keys(), ...this.steps.flatMap((trail) => [...trail.keys()])])];
  }

  /** Whether an edit has touched more of a file than the import statements that it had. */
  isRecoded(file: string): boolean {
    return this.recoded.has(file);
  }

  isNew(file: string): boolean {
    return this.models.has(file);
  }

  /** The file of the first tree that a file is, or was made after. */
  modelOf(file: string): string {
    return this.models.get(file) ?? file;
  }

  outline(file: string): Outline {
    return outlineOf(this.resolver.project.sources.get(file));
  }

  original(file: string): Outline | undefined {
    return this.isNew(file) ? undefined : outlineOf(this.before.project.sources.get(file));
  }

  create(files: readonly { path: string; content: Buffer; model: string }[]): void {
    for (const { path, model } of files) this.models.set(path, model);
    this.write(new Map(files.map(({ path, content }) => [path, content])), "create");
  }

  /** Edits Python files. Offsets count in the files as they stand, and `\n` stands for each file's own line end. */
  edit(splices: Iterable<readonly [file: string, splices: readonly Splice[]]>): void {
    const contents = new Map<string, Buffer>();
    const trail = new Map<string, Stretch[]>();
    for (const [file, edits] of splices) {
      if (edits.length === 0) continue;
      const { imports } = this.resolver.project.sources.get(file);
      const isInImport = ({ start, end, text }: Splice) =>
        text !== "" && imports.some((each) => each.start <= start && end <= each.end && start < each.end);
      if (!edits.every(isInImport)) this.recoded.add(file);
      const stretches: Stretch[] = [];
      contents.set(file, this.store(file, this.render(file, edits, stretches)));
      trail.set(file, stretches);
    }
    if (contents.size === 0) return;
    this.steps.push(trail);
    this.write(contents, "edit");
  }

  /** For files that are not Python, whose bytes need no tracing. */
  replace(contents: ReadonlyMap<string, Buffer>): void {
    this.write(contents, "edit");
  }

  /** Where a byte of the first tree lies now. */
  forward(start: Spot): Spot | undefined {
    return this.steps.reduce<Spot | undefined>((spot, trail) => {
      if (!spot || !trail.has(spot.file)) return spot;
      // Text that is carried away goes before what takes its place.
      for (const [, stretches] of [...trail].sort(
        ([one], [other]) => Number(one === spot.file) - Number(other === spot.file),
      )) {
        const found = follow(stretches, spot, "from", "to");
        if (found) return found;
      }
      return undefined;
    }, start);
  }

  /** Where a byte lay in the first tree. Undefined for one that a step wrote. */
  backward(start: Spot): Spot | undefined {
    const spot = this.steps.reduceRight<Spot | undefined>((each, trail) => {
      const stretches = each && trail.get(each.file);
      return each && stretches ? follow(stretches, each, "to", "from") : each;
    }, start);
    return spot && !this.isNew(spot.file) ? spot : undefined;
  }

  /** The line of the first tree that a user should be shown for a byte. */
  lineBefore(spot: Spot): { file: string; line: number } {
    const { file, offset } = this.backward(spot) ?? { file: this.modelOf(spot.file), offset: 0 };
    return { file, line: this.before.project.sources.get(file).source.lineOf(offset) };
  }

  placeBefore(spot: Spot): string {
    const { file, line } = this.lineBefore(spot);
    return `${file}:${line}`;
  }

  changes(title: string): ChangeSet {
    const files = [...this.contents].flatMap(([path, after]): FileChange[] => {
      const modeOf = this.models.get(path);
      if (modeOf !== undefined) return [{ kind: "create", path, content: after, modeOf }];
      const before = this.before.project.tree.read(path);
      return before.equals(after) ? [] : [{ kind: "edit", path, before, after }];
    });
    return { title, files, createdFolders: [], removedFolders: [] };
  }

  private source(file: string): Source {
    return this.resolver.project.sources.get(file).source;
  }

  private render(file: string, splices: readonly Splice[], stretches: Stretch[]): string {
    const newline = this.source(this.modelOf(file)).newlineAt(0);
    const pieces: string[] = [];
    let offset = 0;
    const add = (text: string, from: Spot, length: number) => {
      if (length > 0 && text !== "") stretches.push({ from, to: { file, offset }, length });
      pieces.push(text);
      offset += Buffer.byteLength(text);
    };
    const keep = (origin: string, start: number, end: number) => {
      const source = this.source(origin);
      const isForeign = origin !== file && source.newlineAt(start) !== newline;
      let at = start;
      for (const text of isForeign ? source.slice(start, end).split(/(?<=\n|\r(?!\n))/) : [source.slice(start, end)]) {
        const written = isForeign ? text.replace(/\r\n?|\n/, newline) : text;
        add(written, { file: origin, offset: at }, Math.min(Buffer.byteLength(text), Buffer.byteLength(written)));
        at += Buffer.byteLength(text);
      }
    };
    const copy = (origin: string, span: Span, edits: readonly Splice[]) => {
      let done = span.start;
      for (const { start, end, text, carries } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
        if (start < done) throw new Error(`two edits overlap at offset ${start} of ${origin}`);
        keep(origin, done, start);
        add(text.replace(/\r?\n/g, newline), { file: origin, offset: start }, Math.min(1, end - start));
        if (carries) copy(carries.file, carries, carries.edits);
        done = end;
      }
      keep(origin, done, span.end);
    };
    copy(file, { start: 0, end: this.source(file).bytes.length }, splices);
    return pieces.join("");
  }

  private store(file: string, text: string): Buffer {
    const source = this.source(file);
    const stored = source.store(text);
    if (stored) return stored;
    throw refusal(
      `${file} is in ${source.encoding.name}, in which its new text cannot be written without garbling it`,
      "Save it as UTF-8 first.",
    );
  }

  private write(contents: ReadonlyMap<string, Buffer>, kind: "create" | "edit"): void {
    if (contents.size === 0) return;
    const { project, standard } = this.resolver;
    const files = [...contents].map(([path, after]): FileChange => {
      this.contents.set(path, after);
      return kind === "create" ? { kind, path, content: after } : { kind, path, before: after, after };
    });
    const tree = new PlannedTree(project.tree, { title: "", files, createdFolders: [], removedFolders: [] });
    const revised = { ...projectWith(project, tree, (path) => path), strategy: project.strategy };
    this.resolver = new Resolver(revised, { python: standard });
  }
}

function follow(stretches: readonly Stretch[], spot: Spot, start: "from" | "to", end: "from" | "to"): Spot | undefined {
  const stretch = stretches.find(({ [start]: { file, offset }, length }) => {
    return offset <= spot.offset && spot.offset < offset + length && file === spot.file;
  });
  return stretch && { file: stretch[end].file, offset: stretch[end].offset + spot.offset - stretch[start].offset };
}
