import { createRequire } from "node:module";
import { badInput } from "../../errors.js";
import { checkPathPattern, isGlob } from "../../formats/globs.js";
import type { Evidence } from "../../references/reference.js";
import { isWithin } from "../../scan/paths.js";
import type { StringMode } from "../../scan/settings.js";
import type { MigrationOptions } from "../migration.js";

/** What becomes of a string or path that names something which moves. `leave` gets no note. */
export type Verdict = "rewrite" | "report" | "leave";

interface Place {
  flag: "--accept" | "--reject";
  written: string;
  line: number | undefined;
  holds(file: string): boolean;
  /** The most exact place decides: a line before a file, and a file before a glob. */
  exactness: number;
  isUsed: boolean;
}

/** Every stage of one migration marks the same places as used. */
const placesByOptions = new WeakMap<object, Place[]>();

/** The user's word on single places, and `--strings` for the rest. */
export class Decisions {
  private readonly places: Place[];

  constructor(
    options: Pick<MigrationOptions, "accept" | "reject">,
    private readonly strings: StringMode,
  ) {
    const { accept = [], reject = [] } = options;
    this.places =
      placesByOptions.get(options) ??
      [
        ...reject.map((written) => readPlace("--reject", written)),
        ...accept.map((written) => readPlace("--accept", written)),
      ].sort((a, b) => b.exactness - a.exactness);
    placesByOptions.set(options, this.places);
  }

  /** Ask only about a reference that would change. */
  verdictOn(file: string, line: number, evidence: Evidence): Verdict {
    const chosen = this.choiceAt(file, line);
    if (chosen) return chosen === "--accept" ? "rewrite" : "leave";
    return this.strings === "all" || (this.strings === "known" && evidence === "certain") ? "rewrite" : "report";
  }

  /** For a note that has no edit to offer. */
  isRejected(file: string, line: number): boolean {
    return this.choiceAt(file, line) === "--reject";
  }

  /** A place that decided nothing is most likely a slip, and the user would not see that the edit is missing. */
  checkAllUsed(): void {
    const idle = this.places.find(({ isUsed }) => !isUsed);
    if (!idle) return;
    throw badInput(
      `${idle.flag} ${idle.written}: no string or path there names anything that moves`,
      "Give FILE or FILE:LINE as the preview lists it, counted from the project and before the migration.",
    );
  }

  private choiceAt(file: string, line: number): Place["flag"] | undefined {
    const matching = this.places.filter((place) => (place.line ?? line) === line && place.holds(file));
    for (const place of matching) place.isUsed = true;
    return matching[0]?.flag;
  }
}

function readPlace(flag: Place["flag"], written: string): Place {
  const [, path = "", digits] = /^(?:\.\/)?(.*?)\/?(?::(\d+))?$/s.exec(written.replaceAll("\\", "/")) ?? [];
  if (path === "") throw badInput(`${flag} ${written}: this is not of the form FILE or FILE:LINE`);
  const line = digits === undefined ? undefined : Number(digits);
  const exactness = (line === undefined ? 0 : 2) + (isGlob(path) ? 0 : 1);
  return { flag, written, line, holds: matcherOf(path, flag), exactness, isUsed: false };
}

/** As in `.gitignore`, a glob with no slash matches at any depth. */
function matcherOf(path: string, flag: string): (file: string) => boolean {
  if (!isGlob(path)) return (file) => isWithin(file, path === "." ? "" : path);
  checkPathPattern(path, flag);
  const picomatch: typeof import("picomatch") = createRequire(import.meta.url)("picomatch");
  const matches = picomatch(path, { dot: true, basename: !path.includes("/"), noextglob: true });
  return (file) => matches(file);
}
