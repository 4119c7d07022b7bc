import { posix } from "node:path";
import { readIni } from "../../../formats/ini.js";
import { readToml } from "../../../formats/toml.js";
import type { FileKind } from "../../../references/files/file-kinds.js";
import { rewriteManifest } from "../packaging/manifest.js";
import { rewritePyproject } from "../packaging/pyproject.js";
import { rewriteSetupCfg } from "../packaging/setup-cfg.js";
import type { Draft } from "./embedded/draft.js";

export function rewritePackaging(draft: Draft, kind: FileKind): void {
  const name = posix.basename(draft.file);
  if (kind === "manifest") rewriteManifest(draft);
  if (kind === "toml" && name === "pyproject.toml") rewritePyproject(draft, readToml(draft.text));
  if (kind === "ini" && name === "setup.cfg") rewriteSetupCfg(draft, readIni(draft.text));
}
