import { isPkgtreeError } from "../errors.js";
import { indexAt, splitLines } from "../formats/lines.js";
import { nameEnd } from "../python/bytes.js";
import { decodeText } from "../python/encoding.js";
import { topName } from "../python/names.js";
import type { Span } from "../python/source.js";
import { NO_IMPORTER } from "../resolve/importer.js";
import type { Resolver } from "../resolve/resolver.js";
import { baseName } from "../scan/paths.js";
import { asReferences } from "./files/as-references.js";
import { findInFile, findInProse } from "./files/find-in-file.js";
import type { Findings } from "./files/findings.js";
import { findInSetupScript } from "./files/packaging/packaging.js";
import { type Surroundings, surroundingsOf } from "./files/surroundings.js";
import { findImports, type Target, targetOfImport } from "./imports/find-imports.js";
import { type Inventory, takeInventory } from "./inventory.js";
import { findInCode } from "./names/code-in-strings.js";
import { nameAsReference } from "./names/name-as-reference.js";
import { type FoundStrings, StringFinder } from "./names/string-finder.js";
import { findPaths } from "./paths/find-paths.js";
import { REFERENCE_KINDS, type Reference, type ReferenceKind } from "./reference.js";
import { findUses } from "./uses/find-uses.js";
import { Code, embeddedCode } from "./values/code.js";
import { CodeBase } from "./values/code-base.js";
import { WordSearch } from "./word-search.js";

/** Which references are wanted. A file that can hold none is ruled out by its bytes and its imports. */
export interface Subject {
  /** The target of each has one of these among its components. By default, the project's top-level names. */
  words?: Iterable<string>;
  /** The last components of packages whose members may be named by a prefix, as in `"plugins." + name`. */
  packages?: Iterable<string>;
  kinds?: readonly ReferenceKind[];
  /** False leaves out docstrings and comments. */
  prose?: boolean;
}

/** The project's references of every kind, by file and line. */
export function findReferences(resolver: Resolver, subject: Subject = {}, inventory?: Inventory): Reference[] {
  const { python, others } = inventory ?? takeInventory(resolver, [], () => {});
  const search = new Search(new CodeBase(resolver, python), subject);
  const found = [...python.flatMap((file) => search.inPython(file)), ...others.flatMap((file) => search.inOther(file))];
  return found.filter((reference) => search.isWanted(reference));
}

class Search {
  private readonly words: ReadonlySet<string>;
  private readonly mentions: WordSearch;
  private readonly kinds: readonly ReferenceKind[];
  private readonly strings: StringFinder;
  private readonly surroundings: Surroundings;

  constructor(
    private readonly base: CodeBase,
    private readonly subject: Subject,
  ) {
    const { resolver, files } = base;
    const { packages = [] } = subject;
    this.words = new Set(subject.words ?? files.map((file) => topName(resolver.importerOf(file).name)).filter(Boolean));
    this.mentions = new WordSearch(this.words);
    this.kinds = subject.kinds ?? REFERENCE_KINDS;
    this.strings = new StringFinder(base, { words: this.words, packages });
    this.surroundings = surroundingsOf(resolver, this.strings.settings.isLoaded);
  }

  isWanted(reference: Reference): boolean {
    const { kind, module, attributes } = reference;
    return (
      this.kinds.includes(kind) &&
      (kind === "pattern" || kind === "path" || this.spellsWord({ module: module ?? "", attributes }))
    );
  }

  inPython(file: string): Reference[] {
    const { base, kinds } = this;
    const bytes = base.bytesOf(file);
    const mayHoldPath = kinds.includes("path") && this.mentions.some(bytes, (at) => isPathPart(bytes, at));
    const found = [
      ...this.inCode(base.codeOf(file), this.strings.inFile(file)),
      ...(mayHoldPath ? findPaths(base.resolver, file) : []),
    ];
    const all = baseName(file) === "setup.py" ? this.withPackaging(base.codeOf(file), found) : found;
    base.release(file);
    return all.sort((a, b) => a.start - b.start);
  }

  /** What packaging knows of a string beats what is guessed of strings in general. */
  private withPackaging({ file, source }: Code, general: Reference[]): Reference[] {
    const findings = findInSetupScript(file, source, this.surroundings);
    const own = asReferences(file, source.text, findings, this.base.resolver);
    return [
      ...general.filter((each) => !findings.holds(each)),
      ...own.map((each) => ({ ...each, ...findings.inBytes(each) })),
    ];
  }

  inOther(file: string): Reference[] {
    try {
      const bytes = this.base.resolver.project.tree.read(file);
      if (!this.mentions.some(bytes, () => true) || bytes.includes(0)) return [];
      const { text } = decodeText(bytes);
      return this.inText(file, text, findInFile(file, text, this.surroundings)).sort((a, b) => a.start - b.start);
    } catch (error) {
      if (isPkgtreeError(error)) return [];
      throw error;
    }
  }

  private readonly spellsWord = ({ module, attributes }: Target) =>
    [...module.split("."), ...attributes].some((part) => this.words.has(part));

  private inCode(code: Code, strings: FoundStrings | undefined): Reference[] {
    const { kinds } = this;
    const prose =
      this.subject.prose === false || !strings
        ? []
        : [...strings.docstrings.flatMap(({ parts }) => parts), ...strings.comments];
    return [
      ...(kinds.includes("import") ? findImports(code, this.spellsWord) : []),
      ...(kinds.includes("use") ? this.usesIn(code) : []),
      ...(strings?.names.map(nameAsReference) ?? []),
      ...(strings?.code ?? []).flatMap((held) => {
        const found = this.inText(code.file, held.text.text, findInCode(held, this.surroundings));
        return found.map((each) => placed(code, each, held.text.sourceSpan(each) ?? held.node));
      }),
      ...prose.flatMap((span) => this.inProse(code, span)),
    ];
  }

  /** Only the statements that hold a wanted word, or a name that a wanted import binds, are parsed. */
  private usesIn(code: Code): Reference[] {
    const { resolver, facts, importer, host } = code;
    const bound = code.imports
      .filter((resolved) => this.spellsWord(targetOfImport(resolved)))
      .map(({ name }) => name.alias ?? topName(name.name));
    const hasStar = bound.includes("*");
    if (host || hasStar) return findUses(code, this.spellsWord);
    const search = bound.length > 0 ? new WordSearch([...this.words, ...bound]) : this.mentions;
    if (!search.outsideImports(facts)) return [];
    return findUses(
      new Code(resolver, facts, importer, undefined, { offsets: search.offsetsIn(facts.source.bytes) }),
      this.spellsWord,
    );
  }

  private inProse(code: Code, span: Span): Reference[] {
    const text = code.text(span);
    const offsetOf = (index: number) => span.start + Buffer.byteLength(text.slice(0, index));
    return this.inText(code.file, text, findInProse(text, this.surroundings)).map((each) =>
      placed(code, each, { start: offsetOf(each.start), end: offsetOf(each.end) }),
    );
  }

  /** Offsets count in the text. */
  private inText(file: string, text: string, findings: Findings): Reference[] {
    const { resolver } = this.base;
    const lines = findings.code.length > 0 ? splitLines(text) : [];
    const embedded = findings.code.flatMap((held) => {
      if (!this.mentions.test(held.text)) return [];
      const code = embeddedCode(resolver, file, held.text, NO_IMPORTER, { binds: () => false });
      return this.inCode(code, this.strings.inCode(code)).map((each): Reference => {
        const [start, last] = [each.start, each.end - 1].map((at) =>
          held.hostOffset(code.source.slice(0, at).length),
        ) as [number, number];
        const evidence = held.evidence === "likely" ? "likely" : each.evidence;
        const role = held.setting === "prose" ? "document" : (each.role ?? "embedded");
        return { ...each, start, end: last + 1, line: Math.max(indexAt(lines, start), 0) + 1, evidence, role };
      });
    });
    return [...asReferences(file, text, findings, resolver), ...embedded];
  }
}

function isPathPart(bytes: Buffer, at: number): boolean {
  const end = nameEnd(bytes, at);
  return /^["'/\\] (?:["'/\\]|\.p[yx])/.test(
    `${bytes.toString("latin1", at - 1, at)} ${bytes.toString("latin1", end, end + 3)}`,
  );
}

function placed({ source }: Code, reference: Reference, { start, end }: Span): Reference {
  return { ...reference, start, end, line: source.lineOf(start) };
}
