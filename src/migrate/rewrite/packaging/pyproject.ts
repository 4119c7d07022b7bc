import { posix } from "node:path";
import { findSetting, type Setting, settingsUnder } from "../../../formats/setting.js";
import type { Draft } from "../files/embedded/draft.js";
import { topName } from "../files/names.js";
import { replaceDiscovery } from "./discovery.js";
import { rewriteHatch, rewritePdm, rewritePoetry } from "./listed-paths.js";
import { ListEditor } from "./lists.js";
import { rewriteContents } from "./setuptools.js";
import { ownModules } from "./shipping.js";
import { rewriteFlit, rewriteUv } from "./single-module.js";
import { addToTable, tomlList } from "./toml-tables.js";

const BACKENDS: Record<string, (lists: ListEditor, settings: Setting[]) => void> = {
  flit: rewriteFlit,
  flit_core: rewriteFlit,
  uv_build: rewriteUv,
  poetry: rewritePoetry,
  hatchling: rewriteHatch,
  pdm: rewritePdm,
  setuptools: rewriteSetuptools,
};

export function rewritePyproject(draft: Draft, settings: Setting[]): void {
  if (ownModules(draft).length === 0) return;
  const declared = findSetting(settings, "build-system.build-backend")?.values[0];
  const backend = topName(declared?.text ?? (findSetting(settings, "tool.poetry.name") ? "poetry" : "setuptools"));
  if (Object.hasOwn(BACKENDS, backend)) BACKENDS[backend]?.(new ListEditor(draft, "toml"), settings);
  else if (declared) {
    if (settingsUnder(settings, "tool.setuptools").length > 0)
      rewriteSetuptools(new ListEditor(draft, "toml"), settings);
    const message = `what ${declared.text} ships is not checked`;
    draft.note(declared.start, "packaging", message, "build a wheel, and look for the moved modules in it");
  }
}

function rewriteSetuptools(lists: ListEditor, settings: Setting[]): void {
  const option = (name: string) => findSetting(settings, `tool.setuptools.${name}`);
  const keyed = (name: string) =>
    settingsUnder(settings, `tool.setuptools.${name}`).flatMap(({ keys, values }) =>
      keys.length === 4 ? keys.slice(3).map((key) => ({ key, values })) : [],
    );
  const found = settingsUnder(settings, "tool.setuptools.packages")[0];
  const modules = option("py-modules");
  const packages = option("packages") ?? found;
  rewriteContents(lists, {
    modules,
    packages,
    addModules: (names) => addToTable(lists.draft, settings, "tool.setuptools", `py-modules = ${tomlList(names)}`),
    find: found && { include: option("packages.find.include"), exclude: option("packages.find.exclude") },
    data: [...keyed("package-data"), ...keyed("exclude-package-data")].map(({ key, values }) => ({
      key,
      patterns: values,
    })),
    folders: keyed("package-dir").flatMap(({ key, values }) => values.map((folder) => ({ key, folder }))),
  });
  const name = findSetting(settings, "project.name");
  const folder = posix.dirname(lists.draft.file);
  const hasSetupFile = ["setup.py", "setup.cfg"].some((file) => lists.draft.renames.exists(posix.join(folder, file)));
  if (!modules && !packages && name && !hasSetupFile) replaceDiscovery(lists.draft, settings, name.span.start);
}
