import { posix } from "node:path";
import type { Call, Expression, Statement } from "../../../python/parser/syntax.js";
import { argumentOf } from "../../../python/parser/walk.js";
import type { Source } from "../../../python/source.js";
import { Draft } from "../files/embedded/draft.js";
import { topName } from "../files/names.js";
import { rewritePath } from "../files/paths.js";
import type { Renames, Rewrite } from "../files/renames.js";
import { rewriteSettings } from "../files/settings/settings.js";
import { reportDiscovery } from "./discovery.js";
import { ListEditor } from "./lists.js";
import { calleeName, type Field, type ListValue, SetupScript } from "./setup-call.js";
import { rewriteContents } from "./setuptools.js";
import { ownModules } from "./shipping.js";

const FINDERS = ["find_packages", "find_namespace_packages"];
const EXTENSIONS = ["Extension", "Pybind11Extension", "CppExtension", "CUDAExtension", "RustExtension"];

/** Rewrites the packaging in a `setup.py`, but not its imports. Offsets count in `source.bytes`. */
export function rewriteSetupPy(path: string, source: Source, syntax: Statement[], renames: Renames): Rewrite {
  const draft = new Draft(path, source.text, renames);
  const lists = new ListEditor(draft, "python");
  const script = new SetupScript(source, syntax);
  for (const call of script.calls) {
    const name = calleeName(call) ?? "";
    if (name === "setup") rewriteSetupCall(lists, script, call);
    else if (EXTENSIONS.includes(name)) rewriteExtension(lists, script, call);
    else if (name === "cythonize") rewritePaths(draft, script, argumentOf(call, 0, "module_list"));
  }
  rewriteOpenedFiles(draft, script);
  const { edits, notes } = draft.finish();
  const bytesTo = (offset: number) => Buffer.byteLength(draft.text.slice(0, offset));
  return { edits: edits.map(({ start, end, text }) => ({ start: bytesTo(start), end: bytesTo(end), text })), notes };
}

function rewriteSetupCall(lists: ListEditor, script: SetupScript, call: Call): void {
  const { draft } = lists;
  const fields = script.fieldsOf(call);
  const field = (name: string) => fields.find(({ key }) => key.text === name);
  const entries = (name: string) =>
    fields.flatMap(({ key, value }) => (key.text === name ? script.fieldsOf(value) : []));
  const list = (found?: Field) => found && script.listOf(found, true);
  const modules = list(field("py_modules"));
  const packages = list(field("packages"));
  const finder = packages?.computed.find((node): node is Call => FINDERS.includes(calleeName(node) ?? ""));
  const find = finder && findOptions(script, finder);
  const unread = [modules, packages, find?.include].find((value) => value?.computed.some((node) => node !== finder));
  rewriteContents(lists, {
    modules,
    packages,
    find,
    data: [...entries("package_data"), ...entries("exclude_package_data")].map((entry) => ({
      key: entry.key,
      patterns: script.listOf(entry, true).values,
    })),
    folders: entries("package_dir").flatMap((entry) =>
      script.listOf(entry, true).values.map((folder) => ({ key: entry.key, folder })),
    ),
  });
  if (unread) {
    const names = new Set(ownModules(draft).map(({ to }) => topName(to)));
    lists.askFor(unread, `the computed ${unread.keys[0]?.text}`, [...names]);
  }
  if (finder) checkSearchedFolder(draft, script, finder);
  const hasOtherFile = ["setup.cfg", "pyproject.toml"].some((name) =>
    draft.renames.exists(posix.join(posix.dirname(draft.file), name)),
  );
  if (!modules && !packages && !field("ext_modules") && !hasOtherFile)
    reportDiscovery(draft, script.spanOf(call).start);

  const tool = { start: 0, end: 0, text: "setuptools", quote: "" };
  const settings = fields
    .filter(({ key }) => ["entry_points", "scripts", "test_suite"].includes(key.text))
    .flatMap(({ key, value }) =>
      [value, ...script.fieldsOf(value).map((group) => group.value)].map((part) => ({ key, value: part })),
    )
    .map((entry) => ({ ...script.listOf(entry, false), keys: [tool, entry.key] }));
  rewriteSettings(draft, settings, "python");
  for (const { computed, keys } of settings) reportComputed(draft, script, computed, keys[1]?.text ?? "");
}

function findOptions(script: SetupScript, finder: Call): { include?: ListValue; exclude?: ListValue } {
  const option = (position: number, text: string) => {
    const value = argumentOf(finder, position, text);
    return value && script.listOf({ key: { ...script.spanOf(value), text, quote: "" }, value }, true);
  };
  return { exclude: option(1, "exclude"), include: option(2, "include") };
}

/** `find_packages("p")` lists what is inside a package, under names that the script then completes. */
function checkSearchedFolder(draft: Draft, script: SetupScript, finder: Call): void {
  const where = argumentOf(finder, 0, "where");
  const folder = where && script.scalarOf(where);
  const moved = folder && draft.renames.path(posix.join(posix.dirname(draft.file), folder.text));
  if (moved)
    draft.report(folder, "packaging", `${folder.text} moves to ${moved}`, "search the new folder for packages");
}

/** An entry point that is put together, as in `f"{NAME} = {NAME}.cli:main"`. */
function reportComputed(draft: Draft, script: SetupScript, computed: Expression[], setting: string): void {
  for (const node of computed) {
    if (node.kind === "dict" || calleeName(node) === "dict" || setting === "scripts") continue;
    const advice = "check that it names no module by its old name";
    draft.note(script.spanOf(node).start, "packaging", `part of ${setting} is computed`, advice);
  }
}

function rewriteExtension(lists: ListEditor, script: SetupScript, call: Call): void {
  const { draft } = lists;
  const argument = argumentOf(call, 0, "name");
  const name = argument && script.scalarOf(argument);
  const found = name?.text ? draft.renames.name(name.text) : undefined;
  if (name && found) lists.set(name, found.renamed);
  rewritePaths(draft, script, argumentOf(call, 1, "sources"));
  for (const keyword of ["depends", "include_dirs"]) rewritePaths(draft, script, argumentOf(call, undefined, keyword));
}

function rewritePaths(draft: Draft, script: SetupScript, value: Expression | undefined): void {
  if (!value) return;
  const key = { ...script.spanOf(value), text: "", quote: "" };
  for (const path of script.listOf({ key, value }, false).values) rewritePath(draft, path);
}

/** Many scripts read the version from a module's file, and the build fails if that has gone. */
function rewriteOpenedFiles(draft: Draft, script: SetupScript): void {
  const folder = posix.dirname(draft.file);
  for (const parts of script.pathParts()) {
    const first = parts[0];
    const last = parts.at(-1);
    const written = parts.map((part) => part.text).join("/");
    const moved = /\.\w+$/.test(written) ? draft.renames.path(posix.join(folder, written)) : undefined;
    if (!first || !last || !moved || !draft.renames.exists(posix.join(folder, written))) continue;
    const path = posix.relative(`/${folder}`, `/${moved}`);
    const span = { start: first.start, end: last.end };
    const second = parts[1];
    if (parts.some((part) => !part.quote || part.quote !== first.quote)) {
      draft.report(span, "packaging", `the build reads ${written}, which moves`, `make it read ${path}`);
    } else draft.replace(span, second ? path.replaceAll("/", draft.text.slice(first.end, second.start)) : path);
  }
}
