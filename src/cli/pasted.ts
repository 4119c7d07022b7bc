import { shellWord } from "../wording.js";
import type { CommonFlags } from "./common.js";

export { shellWord };

/** Makes each `pkgtree migrate` that a text suggests work from the folder in which this command ran. */
export function withDirectory(text: string, directory: string | undefined): string {
  return withFlags(text, directory === undefined ? {} : { directory });
}

/** The same, and makes it see the project as this command saw it. */
export function withFlags(text: string, flags: CommonFlags): string {
  const given = {
    "-C": flags.directory,
    "--root": flags.root,
    "--strategy": text.includes("migrate --strategy") ? undefined : flags.strategy,
    "--python": flags.python,
    "--python-version": flags.pythonVersion,
    "--platform": flags.platform,
    "--exclude": flags.exclude,
  };
  const words = Object.entries(given).flatMap(([flag, values]) =>
    [values ?? []].flat().map((value) => `${flag} ${shellWord(value)} `),
  );
  return text.replace(/\bpkgtree (?=migrate --)/g, () => `pkgtree ${words.join("")}`);
}
