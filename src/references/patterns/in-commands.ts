import { posix } from "node:path";
import { type Span, spansOf } from "../../formats/lines.js";
import { dividedEntry, type Entry, wordEntry } from "../../formats/list-entries.js";
import type { Word } from "../../formats/shell.js";
import type { Reading } from "../files/reading.js";
import { PATTERN_ARGUMENTS } from "./known-patterns.js";

/** An operand, or the value of an option. */
export interface Argument {
  /** The word that it starts in: its option's, or its own. */
  word: Word;
  option: string;
  value: Span;
}

/** What a command is told to work on: the operands of a linter, or each `--cov` of pytest. */
export function findSelectingArguments(reading: Reading, program: string, all: Argument[], bases: string[]): void {
  for (const option of new Set(all.map((argument) => argument.option))) {
    const command = `${program} ${option}`.trim();
    const [, dialect, traits = {}] = PATTERN_ARGUMENTS.find(([known]) => known.test(command)) ?? [];
    if (!dialect) continue;
    const patterns = all.flatMap((argument): Entry[] => {
      if (argument.option !== option) return [];
      if (!traits.divider) return [wordEntry(reading, argument.value, argument.word)];
      return [...spansOf(/[^\s,]+/g, reading.text, argument.value)].map((item) => dividedEntry(reading, item, ","));
    });
    const isFound = (base: string) => patterns.some(({ text }) => reading.project.exists(posix.join(base, text, ".")));
    const base = bases.find(isFound) ?? bases.at(-1) ?? ".";
    reading.addSelection({ ...traits, name: `the command ${command}`, dialect, base, patterns });
    if (reading.setting === "configuration")
      for (const pattern of patterns) if (pattern.text.includes("*")) reading.settle(pattern);
  }
}
