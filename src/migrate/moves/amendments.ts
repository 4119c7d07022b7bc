import { refusal } from "../../errors.js";
import { type Edit, spliceEdits } from "../../formats/edit.js";
import type { Resolver } from "../../resolve/resolver.js";
import { withContents } from "../../transaction/amend.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import type { ModuleMap } from "./module-map.js";
import { PlannedTree } from "./planned-tree.js";

/** Further edits of Python files, made in the project as some changes leave it. Paths are those afterwards. */
export class Amendments {
  private readonly edits = new Map<string, Edit[]>();
  private readonly created = new Map<string, Buffer>();
  private resolver: Resolver | undefined;

  constructor(
    readonly map: ModuleMap,
    private readonly changes: ChangeSet,
  ) {}

  get after(): Resolver {
    this.resolver ??= this.map.resolverOver(new PlannedTree(this.map.before.project.tree, this.changes));
    return this.resolver;
  }

  edit(path: string, edit: Edit): void {
    this.edits.set(path, [...(this.edits.get(path) ?? []), edit]);
  }

  create(path: string, text: string): void {
    this.created.set(path, Buffer.from(text));
  }

  amended(): ChangeSet {
    const contents = new Map(this.created);
    for (const [path, edits] of this.edits) {
      const { source } = this.after.project.sources.get(path);
      const stored = source.store(spliceEdits(source.bytes.length, (start, end) => source.slice(start, end), edits));
      if (!stored) throw refusal(`${path} cannot be edited in its encoding`, "Save it as UTF-8.");
      contents.set(path, stored);
    }
    return contents.size > 0 ? withContents(this.map.before.project.tree, this.changes, contents) : this.changes;
  }
}
