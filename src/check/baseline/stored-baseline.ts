import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { badInput, causeOf, errorCode } from "../../errors.js";
import { isOutside, toProjectPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { type Entry, formatBaseline, parseBaseline } from "./baseline-file.js";

export interface BaselineOptions {
  /** A file of accepted findings, which are left out of the result. In place of the `baseline` setting. */
  baseline?: string | undefined;
  /** Writes today's findings to the baseline first. */
  updateBaseline?: boolean | undefined;
}

export interface StoredBaseline {
  /** As the user wrote it. */
  name: string;
  entries: Entry[];
  replace(entries: readonly Entry[]): void;
}

export function openBaseline(project: Project, options: BaselineOptions): StoredBaseline | undefined {
  const name = options.baseline ?? project.settings.values.baseline;
  if (name === undefined && options.updateBaseline) {
    throw badInput("--update-baseline needs a file to write", "Add --baseline FILE, or set baseline in the settings.");
  }
  if (name === undefined) return undefined;
  const path = locate(project, name.replaceAll("\\", "/"), options.baseline !== undefined);
  const bytes = read(name, path);
  if (!bytes && !options.updateBaseline) {
    throw badInput(`there is no baseline ${name}`, "To make it from today's findings, add --update-baseline.");
  }
  const isBlank = !bytes || (options.updateBaseline && bytes.toString().trim() === "");
  const replace = (entries: readonly Entry[]) => {
    const content = formatBaseline(entries, bytes);
    if (!bytes?.equals(content)) write(name, bytes ? realpathSync(path) : path, content);
  };
  return { name, entries: isBlank ? [] : parseBaseline(name, bytes), replace };
}

/** A flag counts from the current folder or from the project, whichever has the file. A new file goes into the project. */
function locate({ dir }: Project, written: string, isFlag: boolean): string {
  const [fromHere, fromProject] = [resolve(written), resolve(dir, written)];
  if (!isFlag) return fromProject;
  const order = isOutside(toProjectPath(dir, process.cwd())) ? [fromProject, fromHere] : [fromHere, fromProject];
  return order.find((path) => existsSync(path)) ?? (order[0] as string);
}

function read(name: string, path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw badInput(`the baseline ${name} cannot be read: ${causeOf(error)}`);
  }
}

function write(name: string, path: string, content: Buffer): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw badInput(`the baseline ${name} cannot be written: ${causeOf(error)}`);
  }
}
