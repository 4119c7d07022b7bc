import type { Setting } from "../../../../formats/setting.js";
import { Reading } from "../../../../references/files/reading.js";
import { type Format, findInSettings } from "../../../../references/files/settings/settings.js";
import type { Draft } from "../embedded/draft.js";
import { respell, surroundingsFor } from "../respell.js";

export function rewriteSettings(draft: Draft, settings: Setting[], format: Format): void {
  const reading = new Reading(draft.file, draft.text, surroundingsFor(draft.renames), "configuration");
  findInSettings(reading, settings, format);
  respell(draft, reading.finish());
}
