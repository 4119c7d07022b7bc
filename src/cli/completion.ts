import { Argument, type Command } from "commander";
import { action, type ExitCode, examples } from "./common.js";
import { print } from "./output.js";

const SHELLS = ["bash", "zsh", "fish"] as const;

export function addCompletionCommand(program: Command): void {
  program
    .command("completion")
    .description("print a script that completes commands, flags, rules and module names in your shell")
    .addArgument(new Argument("<shell>", "the shell to complete in").choices(SHELLS))
    .addHelpText(
      "after",
      examples(
        'eval "$(pkgtree completion bash)"    in ~/.bashrc',
        'eval "$(pkgtree completion zsh)"     in ~/.zshrc, after compinit',
        "pkgtree completion fish | source     in ~/.config/fish/config.fish",
      ),
    )
    .action(
      action(async ([shell]): Promise<ExitCode> => {
        print((await import("./completion-scripts.js")).SCRIPTS[shell as (typeof SHELLS)[number]]);
        return 0;
      }),
    );
  program
    .command("__complete", { hidden: true })
    .argument("<line>")
    .action(
      action(async ([line = ""]): Promise<ExitCode> => {
        const candidates = (await import("./complete.js")).complete(program, line);
        print(candidates.map(({ word, about = "" }) => `${word}\t${about}\n`).join(""));
        return 0;
      }),
    );
}
