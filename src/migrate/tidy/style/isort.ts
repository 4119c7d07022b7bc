import type { TomlTable } from "../../../formats/toml-file.js";
import { type SettingsPlace, type ToolFiles, ToolSettings } from "./tool-files.js";

const PLACES: SettingsPlace[] = [
  [".isort.cfg", "settings"],
  [".isort.cfg", "isort"],
  ["pyproject.toml", "tool.isort"],
  ...["setup.cfg", "tox.ini"].flatMap((file): SettingsPlace[] => [
    [file, "isort"],
    [file, "tool:isort"],
  ]),
];
const EDITOR_SECTIONS = ["*", "*.py", "**.py"];
const OWN_KEY = /^(?:profile|multi-line-output|known-|force-s|default-section|combine-as)/;

const HANGING = { "multi-line-output": 3, "include-trailing-comma": true, "use-parentheses": true };
const BLACK = {
  ...HANGING,
  "split-on-trailing-comma": true,
  "ensure-newline-before-comments": true,
  "line-length": 88,
};
const OPEN_STACK = { "force-single-line": true, "force-sort-within-sections": true, lexicographical: true };
const PROFILES: Record<string, TomlTable> = {
  black: BLACK,
  django: { "combine-as-imports": true, "include-trailing-comma": true, "multi-line-output": 5 },
  pycharm: { "multi-line-output": 3, "force-grid-wrap": 2, "lines-after-imports": 2 },
  google: {
    ...OPEN_STACK,
    "line-length": 1000,
    "single-line-exclusions": "collections.abc six.moves typing typing_extensions",
    "order-by-type": false,
    "group-by-package": true,
  },
  open_stack: OPEN_STACK,
  plone: { ...BLACK, "force-alphabetical-sort": true, "force-single-line": true },
  attrs: { ...HANGING, "lines-after-imports": 2, "lines-between-types": 1 },
  hug: { ...HANGING, "line-length": 100 },
  wemake: { ...HANGING, "line-length": 80 },
  appnexus: {
    ...BLACK,
    "force-sort-within-sections": true,
    "order-by-type": false,
    "reverse-relative": true,
    "sort-relative-in-force-sorted-sections": true,
    sections: "FUTURE STDLIB THIRDPARTY FIRSTPARTY APPLICATION LOCALFOLDER",
    "no-lines-before": "LOCALFOLDER",
  },
};
const ALPHABETICAL = {
  "force-alphabetical-sort-within-sections": true,
  "no-sections": true,
  "lines-between-types": 1,
  "from-first": true,
};

/** What the hook `reorder-python-imports` writes, in isort's terms. */
export const REORDERED = new ToolSettings("", {
  "force-single-line": true,
  "order-by-type": false,
  "line-length": 1000,
});

/** isort's settings for a folder, with the hook's options over them and the profile beneath. */
export function readIsort(files: ToolFiles, folder: string, hook: ToolSettings | undefined): ToolSettings | undefined {
  const stated = files.nearest(folder, PLACES) ?? fromEditorConfig(files);
  if (!stated && !hook) return undefined;
  const own = { ...stated?.table, ...hook?.table };
  const settings = new ToolSettings(stated?.folder ?? "", { ...PROFILES[String(own.profile)], ...own });
  if (!settings.flag("force-alphabetical-sort")) return settings;
  return new ToolSettings(settings.folder, { ...settings.table, ...ALPHABETICAL });
}

function fromEditorConfig(files: ToolFiles): ToolSettings | undefined {
  const table = Object.assign({}, ...EDITOR_SECTIONS.map((section) => files.at(".editorconfig", section)?.table));
  if (!Object.keys(table).some((key) => OWN_KEY.test(key))) return undefined;
  return new ToolSettings("", { "line-length": table["max-line-length"], ...table });
}
