import { applyEdits, type Edit } from "../../../formats/edit.js";
import { isValidToml } from "../../../formats/toml.js";
import { decodeText, type Encoding, encode } from "../../../python/encoding.js";
import { findSelecting } from "../../../references/files/find-in-file.js";
import type { Findings } from "../../../references/files/findings.js";
import { type FileTree, kindOf } from "../../../scan/tree.js";

/** A file of settings, with what it selects. An edit gives a new one. */
export class SelectingFile {
  private cachedFindings: Findings | undefined;

  private constructor(
    private readonly tree: FileTree,
    readonly path: string,
    readonly text: string,
    private readonly encoding: Encoding,
  ) {}

  static read(tree: FileTree, path: string): SelectingFile {
    const { text, encoding } = decodeText(tree.read(path));
    return new SelectingFile(tree, path, text, encoding);
  }

  get findings(): Findings {
    const exists = (path: string) => path === "." || kindOf(this.tree, path) !== undefined;
    this.cachedFindings ??= findSelecting(this.path, this.text, exists);
    return this.cachedFindings;
  }

  get bytes(): Buffer | undefined {
    return encode(this.text, this.encoding);
  }

  /** Itself, if its encoding cannot hold the change, or TOML would not. */
  edited(edits: Edit[]): SelectingFile {
    const next = new SelectingFile(this.tree, this.path, applyEdits(this.text, edits), this.encoding);
    if (edits.length === 0 || !next.bytes) return this;
    return this.path.endsWith(".toml") && !isValidToml(next.text) && isValidToml(this.text) ? this : next;
  }
}
