import { trimmed } from "../../../formats/lines.js";
import { findSetting, type Setting, scalarAt, settingsUnder } from "../../../formats/setting.js";
import type { Draft } from "../files/embedded/draft.js";
import { ListEditor } from "./lists.js";
import { rewriteContents } from "./setuptools.js";

export function rewriteSetupCfg(draft: Draft, settings: Setting[]): void {
  const lists = new ListEditor(draft, "ini");
  const option = (name: string) => findSetting(settings, `options.${name}`);
  const packages = option("packages");
  const isFound = /^find(?:_namespace)?:/.test(packages?.values[0]?.text ?? "");
  const part = (start: number, end: number) => scalarAt(draft.text, trimmed(draft.text, { start, end }));
  rewriteContents(lists, {
    modules: option("py-modules"),
    packages,
    find: isFound ? { include: option("packages.find.include"), exclude: option("packages.find.exclude") } : undefined,
    data: ["package-data", "exclude-package-data"]
      .flatMap((section) => settingsUnder(settings, `options.${section}`))
      .flatMap((setting) => setting.keys.slice(1).map((key) => ({ key, patterns: lists.items(setting) }))),
    folders: (option("package-dir")?.values ?? [])
      .filter(({ text }) => text.includes("="))
      .map(({ start, end, text }) => {
        const equals = start + text.indexOf("=");
        return { key: part(start, equals), folder: part(equals + 1, end) };
      }),
  });
}
