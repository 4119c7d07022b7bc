import type { CopyInstruction } from "../../formats/dockerfile.js";
import type { Edit } from "../../formats/edit.js";
import type { Span } from "../../formats/lines.js";
import type { Selection } from "../patterns/selection.js";
import type { Evidence } from "../reference.js";
import type { Reach } from "./surroundings.js";

/** What a text that is not Python refers to. Offsets count UTF-16 units in that text. */
export interface Findings {
  names: FoundName[];
  paths: FoundPath[];
  code: EmbeddedCode[];
  selections: Selection[];
  copies: ImageCopy[];
}

export interface ImageCopy extends CopyInstruction {
  /** The folder that its sources count from. */
  context: string;
}

export function noFindings(): Findings {
  return { names: [], paths: [], code: [], selections: [], copies: [] };
}

export interface Standing {
  evidence: Evidence;
  /** In `prose` nothing breaks if it goes stale. `data` is recorded, of an unknown type, or another language's. */
  setting: "prose" | "configuration" | "data";
}

export interface Found extends Span, Standing {
  /** As written, without the file's escapes. */
  text: string;
  /** The edit that writes other text here. Undefined if the file's syntax leaves no way to. */
  edit(text: string): Edit | undefined;
}

export type NameRole =
  /** A module and perhaps attributes of it */
  | "name"
  /** A module alone, as after `python -m` */
  | "module"
  | "entry-point"
  /** A package with all inside it */
  | "scope"
  /** A top-level name, as in isort's `known_first_party` */
  | "top-name"
  | "logger"
  /** The target of a Sphinx role or directive, or of its like */
  | "cross-reference"
  /** What a doctest expects */
  | "output"
  /** Text that only its spelling marks as a name */
  | "text";

export interface FoundName extends Found {
  role: NameRole;
  /** Absolute, and with dots only: `util:go` is `util.go`. */
  name: string;
  /** Undefined for a name in a known position that reaches nothing. */
  reach: Reach | undefined;
  /** The package that the written name counts from, if it is relative. */
  anchor?: string | undefined;
  /** A file nearby that the name may mean instead. */
  namesake?: string | undefined;
  /** How another name is written here, given the anchor's. Undefined if it cannot be. */
  spell(name: string, anchor: string): string | undefined;
}

export type PathRole =
  | "path"
  /** A file that Python runs */
  | "script"
  /** A file that is run by its path alone */
  | "launched"
  /** A path whose place in the copy matters as much as its source */
  | "copied"
  /** A source of a Dockerfile's `COPY` */
  | "image"
  /** A regular expression that spells a path */
  | "expression";

/** One thing that a written path may mean. */
export interface Meaning {
  /** Relative to the project, without the glob or other tail. */
  target: string;
  /** The folder that it counts from. */
  base: string;
  /** False for a file that is yet to be generated, in a folder that does exist. */
  exists: boolean;
  /** How another path is written here, given relative to the base. Undefined if it cannot be. */
  spell(relative: string): string | undefined;
}

export interface FoundPath extends Found {
  role: PathRole;
  /** The likeliest first. Never empty. */
  meanings: Meaning[];
  /** For a script: the words that run a module in its place. */
  asModule?: ((name: string) => string | undefined) | undefined;
}

/** Maps places in text that was lifted out of a file back to the file. */
export interface Placement {
  hostOffset(offset: number): number;
  hostEdit(edit: Edit): Edit | undefined;
}

/** Python inside another text, without its prompts, margins and escapes. */
export interface EmbeddedCode extends Placement, Standing {
  text: string;
}
