import type { Edit } from "../../../formats/edit.js";
import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import type { PythonFile } from "../../../python/python-file.js";

/** How a function of `os.path` is written in a file, with the import that this needs, if any. */
export function spellOsPath(facts: PythonFile, name: string, offset: number): { text: string; edits: Edit[] } {
  const earlier = facts.imports.filter((statement) => statement.start < offset && isAtTop(facts, statement));
  for (const { from, names } of earlier) {
    for (const imported of names) {
      const dotted = from ? `${".".repeat(from.level)}${from.module}.${imported.name}` : imported.name;
      const bound = imported.alias ?? imported.name;
      const text = { os: `${bound}.path.${name}`, "os.path": `${bound}.${name}`, [`os.path.${name}`]: bound }[dotted];
      if (typeof text === "string") return { text, edits: [] };
    }
  }
  const first = facts.syntax.find((statement, index) =>
    statement.kind === "import"
      ? statement.statement.from?.module !== "__future__"
      : index > 0 || statement.kind !== "expression" || statement.values[0]?.kind !== "string",
  );
  const start = first?.start ?? 0;
  const text = `import os${facts.source.newlineAt(start).repeat(first?.kind === "import" ? 1 : 2)}`;
  return { text: `os.path.${name}`, edits: [{ start, end: start, text }] };
}

export function isImportOfOs({ start, end, text }: Edit): boolean {
  return start === end && /^import os[\r\n]+$/.test(text);
}

function isAtTop({ source }: PythonFile, { start }: ImportStatement): boolean {
  return source.before(start) === "";
}
