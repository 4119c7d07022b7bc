import { forEachStatement } from "../../python/parser/walk.js";
import type { Unit } from "../rewrite/unit.js";

const MESSAGE = "a syntax error here may hide references";
const ADVICE = "the rest of the file was rewritten; check this part by hand";

/** Reports syntax errors in a file that the migration concerns. `isParsed` says that its syntax tree is at hand. */
export function noteDamage(unit: Unit, isParsed: boolean): void {
  const { facts, context, file } = unit;
  const line = facts.damagedLine;
  if (line !== undefined) unit.notes.push({ kind: "unreadable", file, line, message: MESSAGE, advice: ADVICE });
  // Cython's own statements are expected not to parse; their names and strings are still read.
  if (line !== undefined || !isParsed || /\.(?:pyx|pxd|pxi)$/.test(file)) return;
  let isReported = false;
  forEachStatement(unit.code.syntax, (statement) => {
    if (isReported || statement.kind !== "compound" || statement.keyword !== "unparsed") return;
    isReported = true;
    if (context.mentions.some(unit.source.bytes.subarray(statement.start), () => true)) {
      unit.note(statement.start, "unreadable", MESSAGE, ADVICE);
    }
  });
}
