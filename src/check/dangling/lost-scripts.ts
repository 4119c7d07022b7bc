import type { FoundPath } from "../../references/files/findings.js";
import { baseName, parentPath } from "../../scan/paths.js";
import type { CheckContext } from "../rule.js";

const IN_FOLDER = /\/(?<=([\w-]{1,100})\/)[\w-]+\.py\b/g;

/** Knows the commands that run a Python file which is gone from a folder of the project. */
export class LostScripts {
  private readonly folderNames: Set<string>;

  constructor(private readonly context: CheckContext) {
    this.folderNames = new Set(context.files.map((file) => baseName(parentPath(file))));
  }

  /** By its words alone, whether a text may name one. */
  mayBeIn(text: string): boolean {
    for (const [name, folder = ""] of text.matchAll(IN_FOLDER))
      if (this.folderNames.has(folder) && !this.endsSomePath(folder + name)) return true;
    return false;
  }

  /** The file that a path means, if it is one of them. `found` are all the paths of the text. */
  targetOf(
    { role, meanings, text: written }: FoundPath,
    found: readonly FoundPath[],
    text: string,
  ): string | undefined {
    const { index, products } = this.context;
    const target = meanings.find((each) => index.inFolder(parentPath(each.target)).length > 0)?.target;
    if (!isRun(role) || !target?.endsWith(".py") || !written.endsWith(".py")) return undefined;
    if (meanings.some(({ exists }) => exists) || products.mayMake(target)) return undefined;
    const name = baseName(target);
    // The command may run in another folder, and a step before it may write or fetch the file.
    if (this.endsSomePath(`${baseName(parentPath(target))}/${name}`)) return undefined;
    const runs = found.filter((each) => isRun(each.role) && each.text.endsWith(name));
    return text.split(name).length - 1 > runs.length ? undefined : target;
  }

  private endsSomePath(ending: string): boolean {
    const leaf = baseName(ending) === "__init__.py" ? parentPath(ending) : baseName(ending).slice(0, -".py".length);
    return this.context.index.named(leaf).some((file) => `/${file}`.endsWith(`/${ending}`));
  }
}

const isRun = (role: FoundPath["role"]) => role === "script" || role === "launched";
