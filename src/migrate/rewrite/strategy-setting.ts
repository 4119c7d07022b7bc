import { TomlFile } from "../../formats/toml-file.js";
import { scanProject } from "../../scan/scan.js";
import { StandardLibrary } from "../../scan/standard-library.js";
import type { Context } from "./context.js";

/** After a migration the code follows `explicit-relative`, so a setting that says otherwise no longer holds. */
export function updateStrategySetting(context: Context, text: string): string {
  const { values, source } = context.map.before.project.settings;
  if (!source || !values.strategy || values.strategy === "explicit-relative") return text;
  const line = new TomlFile(source.file.name, () => Buffer.from(text)).lineOf([...source.table, "strategy"]);
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const setting = lines[line - 1] ?? "";
  const updated = setting.replace(new RegExp(`(?<=["'])${values.strategy}(?=["'])`), "explicit-relative");
  // The strategy also said which standard library to assume.
  const [, key, end] = /^(\s*[\w.]*)strategy\s*=[^\r\n]*(\r?\n?)$/.exec(setting) ?? [];
  const needsVersion = key !== undefined && !values["python-version"] && usesPython2Library(context);
  lines[line - 1] = needsVersion ? `${updated}${end ? "" : "\n"}${key}python-version = "2.7"${end}` : updated;
  return lines.join("");
}

function usesPython2Library({ map: { before } }: Context): boolean {
  if (!before.standard.isPython2) return false;
  const python3 = new StandardLibrary(undefined);
  return scanProject(before.project).sources.some((file) =>
    before.importsOf(file).some(({ statement: { context }, target }) => {
      const isRequired = !context.guarded && !context.conditional;
      return (
        isRequired && target.status === "found" && target.module.origin === "stdlib" && !python3.has(target.module.name)
      );
    }),
  );
}
