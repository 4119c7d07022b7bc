import type { Block } from "../../python/outline/blocks.js";
import { isGlobal, type Outline } from "../../python/outline/outline.js";
import { rootOf } from "../../python/outline/top-definitions.js";
import type { Expression } from "../../python/parser/syntax.js";
import { chainOf } from "../../python/parser/walk.js";

/** A statement that enters definitions in a table: `admin.site.register(Job)`, `FORMATS["csv"] = Csv`. */
export interface Registration {
  /** The name at the root of the table. */
  table: string;
  /** The functions and classes of the module that it enters. */
  entered: string[];
}

export function registrationIn(
  outline: Outline,
  { statements: [statement, ...more] }: Block,
): Registration | undefined {
  const [call] = statement.kind === "expression" && statement.keyword === "" ? statement.values : [];
  let table: Expression | undefined;
  let values: (Expression | undefined)[] = [];
  if (
    call?.kind === "call" &&
    /regist|^add|^append$|^connect$|^subscribe$/.test(chainOf(call.callee)?.at(-1)?.name ?? "")
  )
    [table, values] = [call.callee, call.args.map(({ value }) => value)];
  else if (statement.kind === "assign" && statement.targets[0]?.kind === "subscript")
    [table, values] = [statement.targets[0], [statement.value]];
  const root = table && rootOf(table);
  const entered = values.flatMap((value) => {
    const use = value?.kind === "name" ? outline.asUse(value) : undefined;
    const isDefined =
      use &&
      isGlobal(use) &&
      outline.sitesOf(use.head.name).some(({ statement: { kind } }) => kind === "def" || kind === "class");
    return isDefined ? [use.head.name] : [];
  });
  return root === undefined || entered.length === 0 || more.length > 0 ? undefined : { table: root, entered };
}
