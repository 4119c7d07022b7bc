import { readIni } from "../../formats/ini.js";
import { indexAt, type Line, splitLines } from "../../formats/lines.js";
import { isTable, TomlFile, type TomlTable, valueAt } from "../../formats/toml-file.js";
import type { Project } from "../../scan/project.js";
import { optionalText } from "../../scan/text-file.js";
import { kindOf } from "../../scan/tree.js";
import { OptionTable } from "./option-table.js";

/** The contracts of one file, with the options that they share. */
export interface Configuration {
  session: OptionTable;
  contracts: OptionTable[];
  /** It stands under `[tool.pkgtree]`, where the root packages may be left out. */
  isOwn: boolean;
}

/** pkgtree's own tables, and the first file that import-linter would read. */
export function readConfigurations(project: Project): Configuration[] {
  const { source, values, pyproject } = project.settings;
  const own = source && values.contracts && fromToml(source.file, source.table, true);
  const theirs =
    fromIni(project, "setup.cfg") ??
    fromIni(project, ".importlinter") ??
    (pyproject && fromToml(pyproject, ["tool", "importlinter"], false)) ??
    fromOwnToml(project, "importlinter.toml");
  return [own, theirs].filter((configuration) => configuration !== undefined);
}

function fromOwnToml({ tree }: Project, name: string): Configuration | undefined {
  if (kindOf(tree, name) !== "file") return undefined;
  const file = new TomlFile(name, () => tree.read(name));
  return fromToml(file, ["tool", "importlinter"], false) ?? fromToml(file, [], false);
}

function fromToml(file: TomlFile, keys: readonly string[], isOwn: boolean): Configuration | undefined {
  const table = valueAt(file.table, ...keys);
  if (!isTable(table) || Object.keys(table).length === 0) return undefined;
  const lines = splitLines(file.text);
  const tables = Array.isArray(table.contracts) ? table.contracts.filter(isTable) : [];
  const header = `[[${[...keys, "contracts"].join(".")}]]`;
  const headers = lines.flatMap(({ text }, index) => (text.replace(/[\s"']/g, "").startsWith(header) ? [index] : []));
  const list = file.lineOf([...keys, "contracts"]) - 1;
  const startOf = ({ name }: TomlTable, position: number) =>
    headers[position] ??
    Math.max(
      list,
      lines.findIndex(({ text }, at) => at >= list && text.includes(String(name))),
    );
  const optionsAt = (values: TomlTable, start: number) => new OptionTable(values, file.name, lines, start);
  return {
    session: optionsAt(table, keys.length > 0 ? file.lineOf(keys) - 1 : 0),
    contracts: tables.map((contract, position) => optionsAt(contract, startOf(contract, position))),
    isOwn,
  };
}

function fromIni({ tree }: Project, name: string): Configuration | undefined {
  const text = optionalText(tree, name);
  if (!text?.includes("[importlinter]")) return undefined;
  const lines = splitLines(text);
  const sections = readSections(text, lines);
  const optionsOf = ({ values, start }: Section) =>
    new OptionTable({ ...sections.get("DEFAULT")?.values, ...values }, name, lines, start);
  const session = sections.get("importlinter");
  const contracts = [...sections].filter(([title]) => title.startsWith("importlinter:"));
  return (
    session && { session: optionsOf(session), contracts: contracts.map(([, each]) => optionsOf(each)), isOwn: false }
  );
}

interface Section {
  values: TomlTable;
  start: number;
}

/** Options whose text is for people, so that a `#` in it starts no comment. */
const PROSE = ["name", "broken_contract_guidance"];

function readSections(text: string, lines: readonly Line[]): Map<string, Section> {
  const sections = new Map<string, Section>();
  for (const { keys, values, span } of readIni(text)) {
    const [title = "", key] = keys.map((each) => each.text);
    if (key === undefined) sections.set(title, { values: {}, start: indexAt(lines, span.start) });
    const section = sections.get(title);
    if (key === undefined || !section) continue;
    const option = key.toLowerCase();
    const texts = values
      .map(({ start, end }) => text.slice(start, PROSE.includes(option) ? lines[indexAt(lines, start)]?.end : end))
      .map((value) => value.trim().replaceAll("%%", "%"));
    section.values[option] = texts.length > 1 ? texts : (texts[0] ?? "");
  }
  return sections;
}
