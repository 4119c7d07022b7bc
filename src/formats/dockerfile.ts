import { posix } from "node:path";
import { type Span, spansOf } from "./lines.js";
import { type Scalar, scalarAt } from "./setting.js";

/** A `COPY` or `ADD` that takes files from the build's context. */
export interface CopyInstruction extends Span {
  /** The keyword with its flags, and the space after them. */
  opening: string;
  /** Whether its paths are written as a list of JSON. */
  isList: boolean;
  sources: Scalar[];
  destination: Scalar;
  /** What a relative destination counts from, as far as the file says. */
  workingFolder: string;
  /** Counted from 0 at each `FROM`. */
  stage: number;
}

const INSTRUCTION = /^[ \t]*(COPY|ADD|WORKDIR|FROM)[ \t]+((?:--\S+[ \t]+)*)((?:\\[ \t]*(?:\r\n?|\n)|.)*)/gim;
const PATH = /"[^"\r\n]*"|[^\s"\\,[\]]+/g;

export function readCopies(text: string): CopyInstruction[] {
  const copies: CopyInstruction[] = [];
  let workingFolder = "/";
  let stage = -1;
  for (const { 0: whole, 1: name = "", 2: flags = "", 3: rest = "", index } of text.matchAll(INSTRUCTION)) {
    const end = index + whole.trimEnd().length;
    const opening = whole.slice(0, whole.length - rest.length);
    const sources = [...spansOf(PATH, text, { start: index + opening.length, end })].map((span) =>
      text[span.start] === '"'
        ? scalarAt(text, { start: span.start + 1, end: span.end - 1 }, '"')
        : scalarAt(text, span),
    );
    const destination = sources.pop();
    const keyword = name.toUpperCase();
    if (keyword === "FROM") [workingFolder, stage] = ["/", stage + 1];
    else if (keyword === "WORKDIR") workingFolder = posix.resolve(workingFolder, destination?.text ?? ".");
    else if (destination && !flags.includes("--from") && !rest.startsWith("<<"))
      copies.push({
        start: index,
        end,
        opening,
        isList: rest.startsWith("["),
        sources,
        destination,
        workingFolder,
        stage,
      });
  }
  return copies;
}

/** One line in the manner of an instruction, with other paths. */
export function writeCopy({ opening, isList }: CopyInstruction, paths: string[]): string {
  const needsList = isList || paths.some((path) => /\s/.test(path));
  return opening + (needsList ? `[${paths.map((path) => JSON.stringify(path)).join(", ")}]` : paths.join(" "));
}
