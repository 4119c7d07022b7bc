import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { win32 } from "node:path";
import { causeOf, refusal } from "../errors.js";

const MILLISECONDS_TO_STOP = 2000;
const MILLISECONDS_TO_DRAIN = 200;
const isWindows = () => process.platform === "win32";

export interface VerifyOptions {
  onVerifyOutput?: (chunk: string) => void;
  signal?: AbortSignal;
}

/** Throws unless the command succeeds. A failed command's processes are ended, lest they write during the rollback. */
export async function runVerify(projectDir: string, command: string, options: VerifyOptions): Promise<void> {
  // cmd.exe cannot start in a network folder, and would run the command in the Windows folder instead.
  const isOnNetwork = isWindows() && projectDir.startsWith("\\\\");
  const child = spawn(isOnNetwork ? `pushd "${projectDir}" && (${command})` : command, {
    cwd: projectDir,
    shell: true,
    stdio: ["ignore", "pipe", "pipe"],
    detached: !isWindows(),
  });
  let timer: NodeJS.Timeout | undefined;
  const stop = () => {
    signalAll(child, "SIGTERM");
    timer ??= setTimeout(() => signalAll(child, "SIGKILL"), MILLISECONDS_TO_STOP);
  };
  options.signal?.addEventListener("abort", stop);
  try {
    const failure = await outcomeOf(child, options);
    if (!failure && !options.signal?.aborted) return;
    throw options.signal?.aborted
      ? refusal("Interrupted while the --verify command ran.", "Run the command again to start over.")
      : refusal(`The --verify command ${failure}.`, "Check that it passes without the migration, and see its output.");
  } catch (error) {
    signalAll(child, "SIGKILL");
    throw error;
  } finally {
    options.signal?.removeEventListener("abort", stop);
    clearTimeout(timer);
    child.stdout?.destroy();
    child.stderr?.destroy();
  }
}

/** How the command failed, if it did. */
function outcomeOf(child: ChildProcess, { onVerifyOutput }: VerifyOptions): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding("utf8").on("data", (chunk: string) => {
        try {
          onVerifyOutput?.(chunk);
        } catch (error) {
          reject(error);
        }
      });
    }
    child.on("error", (error) => resolve(`could not start: ${causeOf(error)}`));
    child.on("exit", (code, signal) => {
      const failure = signal ? `was ended by ${signal}` : `failed with exit code ${code}`;
      const settle = () => resolve(code === 0 ? undefined : failure);
      // A server that the command left running would hold the pipes open for ever.
      setTimeout(settle, MILLISECONDS_TO_DRAIN).unref();
      child.on("close", settle);
    });
  });
}

function signalAll(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (isWindows()) endTree(child);
    else if (child.pid) process.kill(-child.pid, signal);
  } catch {
    // They have all ended already.
  }
}

/** Windows has no process groups, and ending the shell alone would leave the tests running. */
function endTree(child: ChildProcess): void {
  // Once the shell has ended, its pid may be another program's.
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  const taskkill = win32.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
  spawnSync(taskkill, ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore", windowsHide: true });
  child.kill();
}
