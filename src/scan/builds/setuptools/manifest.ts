import type { BuildFile } from "../build-file.js";
import { Globs } from "../build-globs.js";

type Patterns = (words: string[]) => string[];

const anywhere: Patterns = (patterns) => patterns.map((pattern) => `**/${pattern}`);
const inside: Patterns = ([folder, ...patterns]) => patterns.map((pattern) => `${folder}/**/${pattern}`);
const whole: Patterns = ([folder]) => [`${folder}/**`];

const COMMANDS = new Map<string, [includes: boolean, patterns: Patterns]>([
  ["include", [true, (patterns) => patterns.map((pattern) => pattern.replaceAll("**", "*"))]],
  ["exclude", [false, (patterns) => patterns]],
  ["recursive-include", [true, inside]],
  ["recursive-exclude", [false, inside]],
  ["global-include", [true, anywhere]],
  ["global-exclude", [false, anywhere]],
  ["graft", [true, whole]],
  ["prune", [false, whole]],
]);

/** What the last command of `MANIFEST.in` that matches a file says of it. */
export function manifestVerdicts(manifest: BuildFile): (file: string) => boolean | undefined {
  const commands = manifest.settings.flatMap(({ keys, values }) => {
    const [includes, patternsOf] = COMMANDS.get(keys[0]?.text ?? "") ?? [];
    return patternsOf ? { includes, globs: new Globs(patternsOf(values.map(({ text }) => text))) } : [];
  });
  return (file) => commands.findLast(({ globs }) => globs.matches(file))?.includes;
}
