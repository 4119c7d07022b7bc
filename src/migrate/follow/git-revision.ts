import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { badInput } from "../../errors.js";

/**
 * The project's files at a git revision. Only commands that read objects are run, so no hook, filter or monitor that
 * the repository's settings name can start, and nothing is fetched.
 */
export class GitRevision {
  /** The object of each regular file, by its path in the project. */
  readonly files = new Map<string, string>();
  private readonly contents = new Map<string, Buffer>();

  constructor(
    private readonly dir: string,
    private readonly revision: string,
    /** On macOS git composes the accents of a name, however the disk stores them. */
    asOnDisk: (path: string) => string,
  ) {
    if (revision === "" || revision.startsWith("-")) throw badInput(`--since ${revision}: this is no revision`);
    const commit = this.git(["rev-parse", "--verify", `${revision}^{commit}`])
      .toString()
      .trim();
    for (const entry of this.git(["ls-tree", "-r", "-z", commit]).toString().split("\0")) {
      const [, object, path] = /^100\d+ blob (\w+)\t(.+)$/s.exec(entry) ?? [];
      if (object && path) this.files.set(asOnDisk(path), object);
    }
  }

  /** Empty for a file that the revision does not have. */
  read(file: string): Buffer {
    this.load([file]);
    return this.contents.get(this.files.get(file) ?? "") ?? Buffer.alloc(0);
  }

  /** Whether a file had these bytes, but for the CRLF that a checkout on Windows gives it. */
  holds(file: string, bytes: Buffer): boolean {
    const object = this.files.get(file) ?? "";
    const isObject = (content: Buffer) => {
      const hash = createHash(object.length > 40 ? "sha256" : "sha1");
      return hash.update(`blob ${content.length}\0`).update(content).digest("hex") === object;
    };
    if (isObject(bytes)) return true;
    return bytes.includes("\r\n") && isObject(Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1"));
  }

  /** Reads many files with one process. */
  load(files: readonly string[]): void {
    const wanted = new Set(
      files.flatMap((file) => this.files.get(file) ?? []).filter((object) => !this.contents.has(object)),
    );
    if (wanted.size === 0) return;
    const output = this.git(["cat-file", "--batch"], `${[...wanted].join("\n")}\n`);
    for (let at = 0; at < output.length; ) {
      const end = output.indexOf("\n", at);
      const [object = "", , size] = output.toString("latin1", at, end).split(" ");
      if (size === undefined)
        throw badInput(`--since ${this.revision}: this clone lacks that revision's files`, "Fetch them first.");
      this.contents.set(object, output.subarray(end + 1, end + 1 + Number(size)));
      at = end + Number(size) + 2;
    }
  }

  private git(args: string[], input = ""): Buffer {
    const env = {
      ...process.env,
      GIT_NO_LAZY_FETCH: "1",
      GIT_ALLOW_PROTOCOL: "",
      GIT_OPTIONAL_LOCKS: "0",
      LC_ALL: "C",
    };
    // Windows looks for a program first in the folder where it will start, so that must not be the project.
    const options = { cwd: dirname(process.execPath), env, input, maxBuffer: 2 ** 31 - 1, windowsHide: true };
    const { error, status, stdout, stderr } = spawnSync(
      "git",
      ["-C", this.dir, "-c", "core.fsmonitor=false", ...args],
      options,
    );
    if (error && !stderr?.length)
      throw badInput("--since needs git, which could not be run", "Install it, or give the moves with --move.");
    if (status === 0) return stdout;
    const cause =
      stderr
        .toString()
        .trim()
        .replace(/^fatal: /, "")
        .split("\n")[0] ?? "";
    const isUnknown = cause.startsWith("Needed a single revision");
    throw badInput(`--since ${this.revision}: ${isUnknown ? "git knows no such revision" : cause}`);
  }
}
