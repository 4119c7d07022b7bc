import type { Edit } from "../../../formats/edit.js";
import { dottedNameOf } from "../../../python/parser/walk.js";
import type { Source, Span } from "../../../python/source.js";
import { findInCode } from "../../../references/names/code-in-strings.js";
import type { StringCode, StringName } from "../../../references/names/string-name.js";
import { HOLE } from "../../../references/values/composed-text.js";
import { isFrameworksString } from "../../frameworks/kept-names.js";
import type { Note, NoteKind } from "../../note.js";
import type { Renames } from "../../rewrite/files/renames.js";
import { respell, surroundingsFor } from "../../rewrite/files/respell.js";
import { rewriteProse } from "../../rewrite/files/rewrite.js";
import { Draft } from "../../rewrite/files/text-draft.js";
import { quoteCode } from "../../rewrite/names/string-edits.js";
import { type Address, keyOf } from "../addresses.js";
import type { Fates } from "./fates.js";
import type { Texts } from "./renamed-definitions.js";

/** These only look like the name of a definition. */
const OTHER_ROLES = new Set(["logger", "label", "distribution", "top-name"]);

/** Whether a string's target gets another value, rather than being read or changed in place. */
export function isPatch({ role, use }: StringName): boolean {
  return role === "patch" && !(use?.call && dottedNameOf(use.call.callee)?.endsWith(".dict"));
}

export function namesSomething({ role }: StringName): boolean {
  return !OTHER_ROLES.has(role);
}

/** Rewrites or reports the strings, docstrings and comments of one Python file. */
export class StringRedirect {
  readonly edits: Edit[] = [];
  readonly notes: Note[] = [];
  /** What the rewritten names must reach. */
  readonly targets: (Address & { line: number })[] = [];
  private readonly source: Source;

  constructor(
    private readonly fates: Fates,
    private readonly texts: Texts,
    private readonly renames: Renames,
    private readonly file: string,
  ) {
    this.source = fates.names.resolver.project.sources.get(file).source;
    const found = texts.finder.inFile(file);
    for (const name of found?.names.filter(namesSomething) ?? []) this.respellName(name);
    for (const code of found?.code ?? []) this.respellCode(code);
    for (const part of found?.docstrings.flatMap(({ parts }) => parts) ?? [])
      this.respellProse(part, part.quote.length === 3);
    for (const comment of found?.comments ?? []) this.respellProse(comment, false);
  }

  private respellName(name: StringName): void {
    const { fates, texts, file, source } = this;
    const { node, role, evidence, text, span } = name;
    const named = fates.names.addressOf([fates.names.nameOf(name.module), ...name.attributes].join("."));
    if (!named) return;
    const fate = isPatch(name) || named.rest.length > 0 ? fates.ofPatch(named.address) : fates.of(named.address);
    if (!fate || keyOf(fate) === keyOf(named.address)) return;
    if (isFrameworksString({ before: fates.names.resolver }, name, file)) return;
    const line = source.lineOf(text.sourceOffset(span.start) ?? node.start);
    const verdict = texts.decisions.verdictOn(file, line, evidence);
    if (verdict === "leave") return;
    // A module that is found beside a script has a shorter name.
    const omitted = fates.names.nameOf(name.module).slice(0, -name.module.name.length);
    const module = fate.module.startsWith(omitted) ? fate.module.slice(omitted.length) : fate.module;
    const wanted = [module, fate.name, ...named.rest].join(".");
    const isAsked = verdict === "rewrite" && role !== "pickle" && (role !== "prose" || texts.strings !== "all");
    const edit = isAsked ? editFor(source, name, wanted) : undefined;
    const note = (kind: NoteKind, message: string, advice: string, cause?: string) =>
      this.notes.push({ kind, file, line, message, advice, ...(cause && { cause }) });
    if (edit) {
      this.edits.push(edit);
      this.targets.push({ ...fate, line });
    } else if (role === "pickle") {
      if (!fates.redirection.keepsOffers)
        note("stored-name", `a pickle names ${name.name}`, "keep the old name working with --shims");
    } else if (role === "prose")
      note("mention", `a string mentions ${name.name}`, `if it means the definition, write ${wanted}`);
    else if (evidence === "likely")
      note(
        "likely-string",
        quoteCode({ source }, node),
        `if it names the definition, write "${wanted}", or use --accept`,
        "likely name",
      );
    else note("unchanged-string", `${quoteCode({ source }, node)} names ${name.name}`, `make it reach ${wanted}`);
  }

  private respellCode(code: StringCode): void {
    const { file, source, renames } = this;
    const line = source.lineOf(code.text.sourceOffset(0) ?? code.node.start);
    const draft = new Draft(file, code.text.text, renames, line);
    respell(draft, findInCode(code, surroundingsFor(renames)));
    const { edits, notes } = draft.finish();
    const last = source.lineOf(code.node.end);
    this.notes.push(...notes.map((note) => ({ ...note, line: Math.min(note.line, last) })));
    const placed = edits.map((edit) => (this.texts.strings === "none" ? undefined : code.text.sourceEdit(edit)));
    if (placed.every((edit) => edit !== undefined)) this.edits.push(...placed);
    else this.report(line, "unchanged-string", "code in a string uses a moved definition", edits);
  }

  private respellProse(span: Span, holdsLines: boolean): void {
    const { file, source } = this;
    const body = source.slice(span.start, span.end);
    const { edits, notes } = rewriteProse(file, source.lineOf(span.start), body, this.renames);
    this.notes.push(...notes);
    const offsetOf = (index: number) => span.start + Buffer.byteLength(body.slice(0, index));
    for (const edit of edits) {
      const [start, end] = [offsetOf(edit.start), offsetOf(edit.end)];
      const verdict = this.texts.decisions.verdictOn(file, source.lineOf(start), "certain");
      if (verdict === "rewrite" && (holdsLines || !/[\r\n]/.test(edit.text)))
        this.edits.push({ start, end, text: edit.text });
      else if (verdict !== "leave")
        this.report(
          source.lineOf(start),
          body.includes(">>>") ? "unchanged-string" : "mention",
          "this text names a moved definition",
          [edit],
        );
    }
  }

  private report(line: number, kind: NoteKind, message: string, edits: readonly Edit[]): void {
    const advice = `write ${edits.map(({ text }) => text.trim().replace(/\s*\n\s*/g, "; ")).join(" and ")} here`;
    this.notes.push({ kind, file: this.file, line, message, advice });
  }
}

/** Writes the new name in the manner of the old, touching only what differs. */
function editFor(source: Source, { text, span, name, node, counted }: StringName, wanted: string): Edit | undefined {
  const written = text.text.slice(span.start, span.end);
  const separator = /\\\.|\[\.\]/.exec(written)?.[0] ?? ".";
  // Of a relative name, the part that is not written must stay true.
  const unwritten = counted ? name.slice(0, name.length - written.replace(/^\.+/, "").length) : "";
  const isWhole = counted?.prefix === "" && !wanted.startsWith(unwritten);
  if (!wanted.startsWith(unwritten) && !isWhole) return undefined;
  const parts = (
    isWhole ? wanted : (counted ? (/^\.*/.exec(written)?.[0] ?? "") : "") + wanted.slice(unwritten.length)
  ).split(".");
  const afterColon = written.includes(":") ? written.slice(written.indexOf(":")).split(".").length : 0;
  const spelled =
    afterColon > 0
      ? `${parts.slice(0, -afterColon).join(".")}:${parts.slice(-afterColon).join(".")}`
      : parts.join(separator);
  let [head, tail] = [0, 0];
  const shorter = Math.min(written.length, spelled.length);
  while (tail < shorter && written.at(-1 - tail) === spelled.at(-1 - tail)) tail++;
  while (head + tail < shorter && written[head] === spelled[head]) head++;
  const edit = text.sourceEdit({
    start: span.start + head,
    end: span.end - tail,
    text: spelled.slice(head, spelled.length - tail),
  });
  const whole = text.text.slice(0, span.start) + spelled + text.text.slice(span.end);
  if (edit || whole.includes(HOLE) || /["'\\\r\n]/.test(whole)) return edit;
  const quote = /["']/.exec(source.slice(node.start, node.end))?.[0] ?? '"';
  return { start: node.start, end: node.end, text: quote + whole + quote };
}
