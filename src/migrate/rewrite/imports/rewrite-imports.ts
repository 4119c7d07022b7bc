import { TOP_LEVEL } from "../../../python/lexer/import-context.js";
import type { Unit } from "../unit.js";
import { readPlainImports } from "./dotted-imports.js";
import { absoluteNamesOf, futureImportOffset, isCapturedInPython2, removeScopedPaths } from "./legacy.js";
import { addedBindings } from "./package-bindings.js";
import type { NewImports } from "./required-imports.js";
import { respellStatement } from "./respell-statement.js";
import type { Expectation, NewImport } from "./spelling.js";
import { rewriteStatement } from "./statement-text.js";
import { collectNeeds } from "./uses.js";

/** What one imported name of the rewritten file must reach, and the line that it came from. */
export interface Expected {
  line: number;
  expects: Expectation;
}

/** By a file's old path. Undefined for a file that the migration does not concern. */
export type ExpectedOf = (file: string) => Expected[] | undefined;

const FUTURE_IMPORT: NewImport = {
  from: "__future__",
  name: "absolute_import",
  alias: undefined,
  source: undefined,
  expects: { kind: "new" },
};

/**
 * Rewrites a unit's imports and its uses of modules, and returns what each import must then reach, in order.
 * Scopes are worked out only if a dotted import changes or `mentionsOutsideImports` is set.
 */
export function rewriteReferences(unit: Unit, mentionsOutsideImports: boolean): Expected[] {
  const plain = readPlainImports(unit);
  const needsScopes = mentionsOutsideImports || [...plain.values()].some(({ changes }) => changes);
  const dotted: NewImports = needsScopes ? collectNeeds(unit, plain).settle() : new Map();
  const bindings = addedBindings(unit);
  const removed = removeScopedPaths(unit);
  const placed: { offset: number; line: number; imports: NewImport[] }[] = [];
  let hasImportlib = false;

  for (const statement of unit.imports.keys()) {
    if (removed.has(statement)) continue;
    const added = bindings.flatMap((binding) =>
      "before" in binding && binding.before === statement ? [binding.entry] : [],
    );
    const imports = [...added, ...respellStatement(unit, statement, dotted)];
    for (const entry of imports) {
      const isImportlib = entry.from === undefined && entry.name === "importlib" && entry.alias === undefined;
      entry.isImportedAlready = isImportlib && hasImportlib && entry.followedBy !== undefined;
      hasImportlib ||= isImportlib && statement.context === TOP_LEVEL;
    }
    const edits = rewriteStatement(unit.source, statement, imports);
    for (const edit of edits) unit.replace(edit, edit.text);
    if (edits.length > 0) unit.counts.imports++;
    placed.push({ offset: statement.start + 0.5, line: statement.line, imports });
  }
  const insert = (offset: number, entry: NewImport) => {
    insertLine(unit, offset, entry);
    placed.push({ offset, line: unit.source.lineOf(offset), imports: [entry] });
  };
  const absoluteNames = absoluteNamesOf([
    ...placed.flatMap(({ imports }) => imports),
    ...bindings.map(({ entry }) => entry),
  ]);
  if (!unit.host && isCapturedInPython2(unit.context, unit.file, absoluteNames))
    insert(futureImportOffset(unit), FUTURE_IMPORT);
  for (const binding of bindings) if ("offset" in binding) insert(binding.offset, binding.entry);

  return placed
    .sort((a, b) => a.offset - b.offset)
    .flatMap(({ line, imports }) =>
      imports.filter(({ isImportedAlready }) => !isImportedAlready).map(({ expects }) => ({ line, expects })),
    );
}

function insertLine({ source, edits }: Unit, offset: number, { from, name, alias, followedBy }: NewImport): void {
  const newline = source.newlineAt(offset);
  const statement = `${from === undefined ? "" : `from ${from} `}import ${name}${alias ? ` as ${alias}` : ""}`;
  const lines = followedBy ? statement + newline + followedBy : statement;
  const isAtEnd = offset === source.bytes.length;
  const isMidLine = source.before(offset) !== "";
  const text = isMidLine ? (isAtEnd ? newline + lines : `${statement}; `) : lines + newline;
  edits.push({ start: offset, end: offset, text });
}
