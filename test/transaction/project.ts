import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { isPkgtreeError, type PkgtreeError } from "../../src/errors.js";
import type { ChangeSet, FileChange } from "../../src/transaction/change-set.js";

/** Content is Latin-1, one character a byte. A path that ends in `/` is a folder. */
export type Tree = Record<string, string | { content?: string; mode: number } | { link: string }>;

export const bytes = (text: string) => Buffer.from(text, "latin1");

/** Memory-backed where there is such a folder: some tests build a project a thousand times. */
const SCRATCH = fs.existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

export function temporaryFolder(): string {
  const folder = fs.mkdtempSync(join(SCRATCH, "pkgtree-test-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function plant(root: string, tree: Tree): string {
  fs.mkdirSync(root, { recursive: true });
  for (const [path, value] of Object.entries(tree)) {
    const full = join(root, path);
    fs.mkdirSync(path.endsWith("/") ? full : dirname(full), { recursive: true });
    if (typeof value === "object" && "link" in value) {
      fs.symlinkSync(value.link, full);
      continue;
    }
    if (!path.endsWith("/")) fs.writeFileSync(full, bytes(typeof value === "string" ? value : (value.content ?? "")));
    if (typeof value === "object") fs.chmodSync(full, value.mode);
  }
  return root;
}

/** The project has a parent folder of its own, to stand for the world outside. */
export const project = (tree: Tree) => plant(join(temporaryFolder(), "project"), tree);

/** Every byte, mode, link and folder, apart from the top `.pkgtree`. */
export function snapshot(root: string, folder = "", found: Record<string, string> = {}): Record<string, string> {
  for (const name of fs.readdirSync(join(root, folder))) {
    const path = folder + name;
    if (path === ".pkgtree") continue;
    const full = join(root, path);
    const stats = fs.lstatSync(full);
    const mode = (stats.mode & 0o7777).toString(8);
    if (stats.isSymbolicLink()) found[path] = `-> ${fs.readlinkSync(full)}`;
    else if (stats.isFile()) found[path] = `${mode} ${fs.readFileSync(full, "latin1")}`;
    else snapshot(root, `${path}/`, Object.assign(found, { [`${path}/`]: mode }));
  }
  return found;
}

export const create = (path: string, content: string, modeOf?: string): FileChange => ({
  kind: "create",
  path,
  content: bytes(content),
  modeOf,
});

export const edit = (path: string, before: string, after: string): FileChange => ({
  kind: "edit",
  path,
  before: bytes(before),
  after: bytes(after),
});

export const move = (path: string, to: string, before?: string, after = ""): FileChange => ({
  kind: "move",
  path,
  to,
  rewrite: before === undefined ? undefined : { before: bytes(before), after: bytes(after) },
});

export function changeSet(files: FileChange[], rest: Partial<ChangeSet> = {}): ChangeSet {
  return { title: "some moves", files, createdFolders: [], removedFolders: [], ...rest };
}

/** The message of a refusal, followed by its next step, which each must have. */
export async function refusalOf(work: Promise<unknown>): Promise<string> {
  const error: unknown = await work.then(
    () => new Error("It succeeded."),
    (reason) => reason,
  );
  if (!isPkgtreeError(error) || error.exitCode !== 1 || !error.hint) throw error;
  return `${(error as PkgtreeError).message}\n${error.hint}`;
}
