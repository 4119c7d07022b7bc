import { findSetting, type Setting } from "../../../formats/setting.js";
import { isWithin, topName } from "../files/names.js";
import type { ListEditor } from "./lists.js";
import { ownModules } from "./shipping.js";
import { addToTable, inferredModule } from "./toml-tables.js";

export function rewriteFlit(lists: ListEditor, settings: Setting[]): void {
  const legacy = findSetting(settings, "tool.flit.metadata.module");
  const setting = findSetting(settings, "tool.flit.module.name") ?? legacy;
  // Flit reads dynamic metadata from the module that it is given, which must therefore be the same one.
  const readsModule = legacy !== undefined || (findSetting(settings, "project.dynamic")?.values.length ?? 0) > 0;
  const name = followModule(lists, settings, setting, readsModule);
  if (name) addToTable(lists.draft, settings, "tool.flit.module", `name = "${name}"`);
}

export function rewriteUv(lists: ListEditor, settings: Setting[]): void {
  const name = followModule(lists, settings, findSetting(settings, "tool.uv.build-backend.module-name"), false);
  if (name) addToTable(lists.draft, settings, "tool.uv.build-backend", `module-name = "${name}"`);
}

/** For a backend that ships one module or package. Returns its new name, where that needs a new setting. */
function followModule(
  lists: ListEditor,
  settings: Setting[],
  setting: Setting | undefined,
  keepsModule: boolean,
): string | undefined {
  const { draft } = lists;
  if (setting?.isList) {
    lists.askFor(setting, "module-name", [...new Set(ownModules(draft).map(({ to }) => topName(to)))]);
    return undefined;
  }
  const written = setting?.values[0];
  const old = written?.text ?? inferredModule(draft, settings)?.name;
  if (!old) return undefined;
  const renamed = draft.renames.name(old)?.renamed;
  const name = renamed && !keepsModule && !old.includes(".") ? topName(renamed) : (renamed ?? old);
  const lost = ownModules(draft)
    .filter(({ from, to }) => isWithin(from, old) && !isWithin(to, name))
    .map(({ to }) => to);
  if (renamed && draft.renames.keepsOldNames && name !== old) lost.unshift(`the shim ${old}`);
  if (lost.length > 0) {
    const offset = (setting ?? findSetting(settings, "project.name"))?.span.start ?? 0;
    const message = `the build ships only ${name}, so ${lost[0]}${lost.length > 1 ? ` and ${lost.length - 1} more` : ""} would be left out`;
    draft.note(
      offset,
      "packaging",
      message,
      "use a build backend that ships several top-level names, such as Hatchling",
    );
  }
  if (written) lists.set(written, name);
  return written || name === old ? undefined : name;
}
