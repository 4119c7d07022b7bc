import type { Line } from "../../formats/lines.js";
import type { TomlTable } from "../../formats/toml-file.js";
import { didYouMean } from "../../suggest.js";
import type { Place } from "../finding.js";

/** Why a contract cannot be checked as it is written. import-linter stops with an error for the same causes. */
export class InvalidContract extends Error {
  constructor(
    message: string,
    readonly fix: string,
    /** The text in the configuration that is at fault. */
    readonly culprit: string,
  ) {
    super(message);
  }
}

/** The old spelling of each option that has had two. */
const OLD_NAMES: Record<string, string> = {
  ignored_imports: "ignore_imports",
  unmatched_ignored_imports_alerting: "unmatched_ignore_imports_alerting",
};

/** One table or section of the configuration. It remembers which options were asked for, to name any other as unknown. */
export class OptionTable {
  private readonly asked = new Set(["id"]);

  constructor(
    private readonly values: TomlTable,
    private readonly file: string,
    private readonly lines: readonly Line[],
    /** The index of its first line. */
    private readonly start: number,
  ) {}

  /** The first line of the table that holds a text, or else the table's own. */
  placeOf(culprit = ""): Place {
    const squeezed = culprit.replace(/\s/g, "");
    for (let at = this.start; at < this.lines.length; at++) {
      const text = this.lines[at]?.text.replace(/\s/g, "") ?? "";
      if (at > this.start && /^\[.*\]$/.test(text)) break;
      if (!/^[#;]/.test(text) && text.includes(squeezed)) return { file: this.file, line: at + 1 };
    }
    return { file: this.file, line: this.start + 1 };
  }

  has(key: string): boolean {
    return this.raw(key) !== undefined;
  }

  /** Each line or item. One that is left out gives `fallback`, and is an error if there is none. */
  list(key: string, fallback?: string[]): string[] {
    const value = this.raw(key) ?? fallback;
    if (value === undefined) throw new InvalidContract(`${key} is missing`, `Add ${key}.`, "");
    const items: unknown[] = [value].flat();
    if (!items.every((item) => typeof item === "string")) throw this.wrong(key, "a list of strings");
    return items.map((item) => item.trim()).filter((item) => item !== "");
  }

  text(key: string): string {
    return [this.raw(key) ?? []].flat().join("\n").trim();
  }

  flag(key: string, fallback: boolean): boolean {
    const value = this.has(key) ? this.text(key).toLowerCase() : String(fallback);
    if (value !== "true" && value !== "false") throw this.wrong(key, "true or false");
    return value === "true";
  }

  count(key: string, fallback: number): number {
    const value = this.has(key) ? this.text(key) : String(fallback);
    if (!/^\+?\d+$/.test(value)) throw this.wrong(key, "a whole number, 0 or more");
    return Number(value);
  }

  /** The first choice is the default. */
  choice<Choice extends string>(key: string, choices: readonly [Choice, ...Choice[]]): Choice {
    const value = (this.text(key) || choices[0]) as Choice;
    if (!choices.includes(value)) throw this.wrong(key, `one of ${choices.join(", ")}`);
    return value;
  }

  refuseUnknown(): void {
    const unknown = Object.keys(this.values).find((key) => !this.asked.has(key));
    if (unknown === undefined) return;
    throw new InvalidContract(
      `there is no option ${unknown}`,
      didYouMean(unknown, this.asked) ?? "Remove it.",
      unknown,
    );
  }

  private raw(key: string): unknown {
    const spellings = [key, OLD_NAMES[key] ?? []].flat();
    for (const spelling of spellings) this.asked.add(spelling);
    const [written, second] = spellings.filter((spelling) => Object.hasOwn(this.values, spelling));
    if (second) throw new InvalidContract(`${second} is the old name of ${key}`, "Use only one of them.", second);
    return written && this.values[written];
  }

  private wrong(key: string, expected: string): InvalidContract {
    const written = Object.hasOwn(this.values, key) ? key : (OLD_NAMES[key] ?? key);
    return new InvalidContract(`${written} must be ${expected}`, "Correct it.", written);
  }
}
