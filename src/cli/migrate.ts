import type { Command } from "commander";
import { STRING_MODES, STYLES } from "../scan/settings.js";
import { action, collect, examples, parseChoice } from "./common.js";
import type { MigrateFlags } from "./migrate-action.js";

export function addMigrateCommand(program: Command): void {
  program
    .command("migrate")
    .description("move modules and rewrite every reference; a preview unless --write is given")
    .option("--move <old=new>", "move a module or package; repeatable", collect)
    .option("--into <package>", "gather the top-level modules into a package")
    .option("--layout <file>", "take the moves from a layout file")
    .option("--style <style>", `how to spell imports: ${STYLES.join(", ")}`, (value) =>
      parseChoice("--style", value, STYLES),
    )
    .option("--strings <mode>", `which strings to rewrite: ${STRING_MODES.join(", ")}`, (value) =>
      parseChoice("--strings", value, STRING_MODES),
    )
    .option("--shims", "leave a module at each old name")
    .option("--diff", "print only a patch for git apply")
    .option("--write", "apply the changes, as one transaction")
    .option("--verify <command>", "run this after --write, and put everything back if it fails")
    .option("--undo", "undo the last migration, or recover from an interrupted one")
    .option("--remove-shims", "delete the shims, once nothing in the project uses an old name")
    .addHelpText(
      "after",
      examples(
        "pkgtree migrate --move util=app.util",
        "pkgtree migrate --into app --write --verify 'python -m pytest'",
        "pkgtree migrate --layout layout.toml --shims --write",
        "pkgtree migrate --strategy implicit-relative --write",
        "pkgtree migrate --undo",
      ),
    )
    .action(action<MigrateFlags>(async (_, flags) => (await import("./migrate-action.js")).runMigrate(flags)));
}
