import type { Command } from "commander";
import { STRING_MODES, STYLES } from "../api/migration-choices.js";
import { badInput } from "../errors.js";
import { action, collect, examples, parseChoice } from "./common.js";
import type { MigrateFlags } from "./migrate-flags.js";

/** Parses a flag of which a second would otherwise silently win. */
function once(flag: string): (value: string, earlier: string | undefined) => string {
  return (value, earlier) => {
    if (earlier === undefined || earlier === value) return value;
    throw badInput(`${flag} is given twice, as "${earlier}" and "${value}"`, "Give it once.");
  };
}

export function addMigrateCommand(program: Command): void {
  program
    .command("migrate")
    .description("move modules or definitions and rewrite every reference; a preview unless --write is given")
    .option("--move <old=new>", "move a module or package (by name or path), or module:name; repeatable", collect)
    .option("--into <package>", "gather the top-level modules into a package", once("--into"))
    .option("--layout <file>", "take the moves from a layout file", once("--layout"))
    .option("--follow", "the moves have happened already: move nothing, and update the references")
    .option("--since <rev>", "with --follow: find the moves by comparing with a git revision", once("--since"))
    .option("--preset <name>", "with --follow: take the moves from a built-in layout: python3", once("--preset"))
    .option("--style <style>", `how to spell imports: ${STYLES.join(", ")}`, (value) =>
      parseChoice("--style", value, STYLES),
    )
    .option("--strings <mode>", `which strings to rewrite: ${STRING_MODES.join(", ")}`, (value) =>
      parseChoice("--strings", value, STRING_MODES),
    )
    .option("--accept <file[:line]>", "rewrite the likely references there; globs allowed; repeatable", collect)
    .option("--reject <file[:line]>", "leave the strings and paths there as they are; repeatable", collect)
    .option("-i, --interactive", "decide the likely references one by one, then choose whether to write")
    .option("--shims", "leave a module at each old name")
    .option("--verbose", "list every place of each note, and the mentions in prose")
    .option("--diff", "print only a patch for git apply")
    .option("--write", "apply the changes, as one transaction")
    .option("--verify <command>", "run this after --write, and put everything back if it fails", once("--verify"))
    .option("--undo", "undo the last migration, or recover from an interrupted one")
    .option("--remove-shims", "delete the shims, once nothing in the project uses an old name")
    .addHelpText(
      "after",
      examples(
        "pkgtree migrate --move util=app.util",
        "pkgtree migrate --move cart.py=cart/__init__.py",
        "pkgtree migrate --move util:slug=text --accept settings.py:12",
        'pkgtree migrate --into app --write --verify "python -m pytest"',
        "pkgtree migrate --layout layout.toml --shims --write",
        "pkgtree migrate --strategy implicit-relative --write",
        "pkgtree migrate --follow --since HEAD --write",
        "pkgtree migrate --undo",
      ),
    )
    .action(action<MigrateFlags>(async (_, flags) => (await import("./migrate-action.js")).runMigrate(flags)));
}
