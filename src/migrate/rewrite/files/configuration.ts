import { posix } from "node:path";
import { readJson, readToml } from "../../../formats/flow.js";
import { readIni } from "../../../formats/ini.js";
import { readYaml } from "../../../formats/yaml.js";
import { rewritePyproject } from "../packaging/pyproject.js";
import { rewriteSetupCfg } from "../packaging/setup-cfg.js";
import type { Draft } from "./embedded/draft.js";
import { rewriteSettings } from "./settings/settings.js";

const READERS = { toml: readToml, ini: readIni, yaml: readYaml, json: readJson };

export function rewriteConfiguration(draft: Draft, format: keyof typeof READERS): void {
  const settings = READERS[format](draft.text);
  const name = posix.basename(draft.file);
  if (name === "pyproject.toml") rewritePyproject(draft, settings);
  if (name === "setup.cfg") rewriteSetupCfg(draft, settings);
  rewriteSettings(draft, settings, format);
}
