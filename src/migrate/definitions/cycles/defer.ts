import type { Edit } from "../../../formats/edit.js";
import { lineStart } from "../../../python/bytes.js";
import { isBareString, isTypeChecking } from "../../../python/outline/blocks.js";
import { boundName, holds, type Imported, type Outline, type TimedUse } from "../../../python/outline/outline.js";
import type { Statement } from "../../../python/parser/syntax.js";
import type { Source, Span } from "../../../python/source.js";
import { groups } from "../../note.js";
import type { ModuleNames } from "../addresses.js";
import { firstRunBy } from "../effects.js";
import { firstFitting, isFreeIn } from "../free-name.js";
import { addImports, headOf, statementsOf } from "../imports/add-imports.js";
import { importsIn, removeImports } from "../imports/remove-imports.js";
import { ABSOLUTE, importText, type Wanted, wantedLike, withLocal } from "../imports/wanted.js";
import { indentAt, insertion } from "../line-edits.js";
import type { Revision } from "../revision.js";

type Body = Statement & { body: Statement[] };

/** How a name can do without its import at the head of the module. */
export interface Deferral {
  imported: Imported;
  /** The functions that import it for themselves, and the main guard. */
  bodies: Set<Body>;
  isTyped: boolean;
  /** It is the type of a field in a decorated class, which `get_type_hints` may be asked for. */
  typesField: boolean;
  /** Annotations that Python would evaluate, and that must be quoted. */
  quoted: Set<Span>;
  doctests: TimedUse[];
}

/** These read annotations as the program runs. */
const READS_TYPES = /\b(?:pydantic|BaseModel|get_type_hints|typeguard|beartype|fastapi|msgspec|Mapped)\b/;

/** Undefined if the module needs the name as it loads. */
export function deferralOf(outline: Outline, imported: Imported): Deferral | undefined {
  const uses = outline
    .globalUsesOf(boundName(imported.name))
    .filter((use) => outline.importsBehind(use).some(({ name }) => name === imported.name));
  const deferral: Deferral = {
    imported,
    bodies: new Set(),
    isTyped: false,
    typesField: false,
    quoted: new Set(),
    doctests: [],
  };
  for (const use of uses) {
    const { when, within, head, block } = use;
    const owner = functionAround(block.statements, head.start);
    const isInBody = owner !== undefined && head.start >= (owner.body[0]?.start ?? 0);
    if (when === "doctest") deferral.doctests.push(use);
    else if (block.kind === "main") deferral.bodies.add(block.statements[0] as Body);
    else if (when === "type") {
      if (!isInBody && READS_TYPES.test(outline.source.text)) return undefined;
      deferral.isTyped = true;
      deferral.typesField ||= !owner && block.kind === "code" && block.statements.length > 1;
    } else if (when === "call" && owner && isInBody && !firstRunBy(outline, use)) {
      const body =
        owner === block.statements[0] && owner.name.name === "__getattr__" ? branchAround(owner, head.start) : owner;
      if (!body) return undefined;
      deferral.bodies.add(body);
    } else if (within && mayQuote(outline.source, within, owner)) {
      deferral.quoted.add(within);
      deferral.isTyped = true;
    } else return undefined;
  }
  return uses.length > 0 ? deferral : undefined;
}

function functionAround(statements: readonly Statement[], offset: number): (Statement & { kind: "def" }) | undefined {
  const around = statements.find((statement) => holds(statement, offset));
  if (around?.kind === "def") return around;
  return around && "body" in around ? functionAround(around.body, offset) : undefined;
}

/** A module's `__getattr__` is asked for `__path__` by every `from` import, so only a branch of it may import. */
function branchAround({ body }: Body, offset: number): Body | undefined {
  const clause = body.find((statement) => holds(statement, offset));
  return clause?.kind === "compound" && offset >= (clause.body[0]?.start ?? 0) ? clause : undefined;
}

function mayQuote(source: Source, annotation: Span, owner: (Statement & { kind: "def" }) | undefined): boolean {
  const isPlain = !/["'\r\n\\]/.test(source.slice(annotation.start, annotation.end));
  const isRead = owner?.decorators.some(
    ({ start, end }) => !/method$|property$|overload$/.test(source.slice(start, end)),
  );
  return isPlain && !isRead && !READS_TYPES.test(source.text);
}

/** Moves imports into the functions that use them, and under `if TYPE_CHECKING` for annotations. */
export function defer(revision: Revision, names: ModuleNames, outline: Outline, deferrals: readonly Deferral[]): void {
  const { source, facts } = outline;
  const file = facts.path;
  const wantedOf = ({ imported }: Deferral): Wanted => ({ ...wantedLike(names, file, imported), isLazy: false });
  const bodies = new Set(deferrals.flatMap((each) => [...each.bodies]));
  const local = [...bodies].map((body) => {
    const lines = statementsOf(names.resolver, file, deferrals.filter((each) => each.bodies.has(body)).map(wantedOf));
    return atStartOf(
      source,
      body,
      lines.map(({ text }) => text),
    );
  });
  const quotes = [...new Set(deferrals.flatMap((each) => [...each.quoted]))].flatMap(({ start, end }) => [
    insertion(start, '"'),
    insertion(end, '"'),
  ]);
  const examples = deferrals.flatMap((each) =>
    importInExamples(
      source,
      each.doctests,
      importText(names.resolver, file, [{ ...wantedOf(each), manner: ABSOLUTE }]),
    ),
  );
  const typed = deferrals.filter(({ isTyped }) => isTyped).map(wantedOf);
  revision.edit([
    [
      file,
      [
        ...removeImports(outline, new Set(deferrals.map(({ imported }) => imported.name))),
        ...local,
        ...quotes,
        ...examples,
      ],
    ],
  ]);
  if (typed.length === 0) return;
  const now = revision.outline(file);
  const { test, top } = typesTest(revision, now);
  revision.edit([[file, addImports(revision.resolver, now, { top, guards: [], types: { test, imports: typed } })]]);
}

/** Lets each docstring import what its examples need. */
export function importInExamples(source: Source, uses: readonly TimedUse[], statement: string): Edit[] {
  return groups(uses, ({ within }) => String(within?.start)).map(([{ head }]) => {
    const prompt = source.bytes.lastIndexOf(">>> ", head.start);
    return insertion(prompt, `>>> ${statement}\n${indentAt(source, prompt)}`);
  });
}

/** How a module asks whether its types are being checked, with the import that this needs. */
export function typesTest({ resolver }: Revision, outline: Outline): { test: string; top: Wanted[] } {
  const imports = importsIn(outline).filter(({ statement }) => statement.context.scope === "module");
  const named = imports.find(({ name }) => name.name === "TYPE_CHECKING");
  const typing = imports.find(({ statement, name }) => !statement.from && name.name === "typing");
  if (named || headOf(outline).some(({ statements }) => isTypeChecking(statements[0])))
    return { test: named ? boundName(named.name) : "TYPE_CHECKING", top: [] };
  if (typing) return { test: `${boundName(typing.name)}.TYPE_CHECKING`, top: [] };
  const test = firstFitting(["TYPE_CHECKING"], (name) => isFreeIn(resolver, outline, name));
  return { test, top: [withLocal({ from: "typing", name: "TYPE_CHECKING", manner: ABSOLUTE }, test)] };
}

/** After the docstring, and among the imports that are there. */
function atStartOf(source: Source, { start, body }: Body, lines: readonly string[]): Edit {
  const first = (isBareString(body[0]) && body[1]) || (body[0] as Statement);
  const before = source.before(first.start);
  if (before.trim() !== "") {
    const indent = `${indentAt(source, start)}${before.startsWith("\t") ? "\t" : "    "}`;
    if (first !== body[0] || body.length > 1)
      return insertion(first.start, lines.map((line) => `${line.trim()}; `).join(""));
    const text = `\n${lines.map((line) => indent + line).join("")}\n${indent}`;
    return { start: first.start - (before.length - before.trimEnd().length), end: first.start, text };
  }
  let offset = lineStart(source.bytes, first.start);
  const above = () => lineStart(source.bytes, offset - (source.slice(offset - 2, offset) === "\r\n" ? 2 : 1));
  const limit = first === body[0] ? start : (body[0] as Statement).end;
  while (above() > limit && /^\s*#/.test(source.after(above()))) offset = above();
  return insertion(offset, lines.map((line) => before + line).join("") + (first.kind === "import" ? "" : "\n"));
}
