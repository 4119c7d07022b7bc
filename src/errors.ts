/** A failure that the user can act on: it is shown as a message, never as a stack trace. */
export class PkgtreeError extends Error {
  override readonly name = "PkgtreeError";

  constructor(
    message: string,
    readonly exitCode: 1 | 2,
    /** What to do next, such as a command to run. */
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Bad usage or input: exit code 2. */
export function badInput(message: string, hint?: string): PkgtreeError {
  return new PkgtreeError(message, 2, hint);
}

/** A sound request that cannot safely be carried out: exit code 1. */
export function refusal(message: string, hint?: string): PkgtreeError {
  return new PkgtreeError(message, 1, hint);
}

/** Goes by name, because the command-line bundle and the library each hold a copy of the class. */
export function isPkgtreeError(error: unknown): error is PkgtreeError {
  return error instanceof Error && error.name === "PkgtreeError";
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "the operation is not permitted",
  EBUSY: "it is in use",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  EISDIR: "it is a folder",
  ENOTDIR: "it is not a folder",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "the name is too long",
  EIO: "the device reported an input/output error",
};

/** The cause of a failure in plain words. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
