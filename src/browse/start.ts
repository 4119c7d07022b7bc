import { constants } from "node:os";
import type { BrowserProps } from "./browser.js";
import { Screen } from "./screen.js";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Runs the browser on the terminal until the user leaves, and restores the terminal however it ends. */
export async function browse(props: BrowserProps): Promise<void> {
  // React picks its build as it loads, and the development one is several times slower.
  process.env.NODE_ENV = "production";
  const [{ render }, { createElement }, { Browser }] = await Promise.all([
    import("ink"),
    import("react"),
    import("./browser.js"),
  ]);
  const { stdin, stdout } = process;
  const screen = new Screen(stdout);
  const restore = () => {
    screen.close();
    if (stdin.isRaw) stdin.setRawMode(false);
    process.off("exit", restore);
    for (const signal of ENDING_SIGNALS) process.off(signal, dieBy);
  };
  // The signal is raised again, so that the shell sees how the program ended.
  const dieBy = (signal: NodeJS.Signals) => {
    restore();
    // Windows cannot raise every signal that it reports, and would end the process with 1 for the others.
    if (process.platform === "win32") process.exit(128 + constants.signals[signal]);
    process.kill(process.pid, signal);
  };
  process.on("exit", restore);
  for (const signal of ENDING_SIGNALS) process.on(signal, dieBy);
  // A terminal that has gone fails every read and write, and its hang-up follows.
  for (const stream of [stdin, stdout]) stream.on("error", () => {});

  let ending: unknown;
  try {
    ending = await render(createElement(Browser, props), {
      stdout: screen as unknown as NodeJS.WriteStream,
      // This is the mode in which Ink hands over whole frames.
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
    }).waitUntilExit();
  } finally {
    restore();
  }
  if (ending === "interrupt") dieBy("SIGINT");
}
