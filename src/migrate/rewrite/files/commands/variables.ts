import { spansOf } from "../../../../formats/lines.js";
import type { Draft } from "../embedded/draft.js";
import { likelyBases } from "../paths.js";
import { rewriteItems } from "../roles.js";
import { VARIABLES } from "./programs.js";

/** `=value`, `: value`, Make's `?=`, the shell's `:-`, Docker's space, and Kubernetes' `value:` on the next line. */
const ASSIGNED = String.raw`["']?(?:\s{1,80}value:|[ \t]{0,40}(?::-|[:?]?=|:)|(?<=ENV \w{1,40}) )[ \t]{0,40}["']?([\w.][\w./:,-]*)`;
const TELLING_VARIABLE =
  /^[ \t]*(?:export |ENV |ARG )?(?=\w{0,40}?(?:MODULE|PACKAGE|PKG|SRC|SOURCE|APP|DIRS?\b))\w{1,80}[ \t]*[:?+]?=([^\r\n#]*)/gim;

export function rewriteVariables(draft: Draft): void {
  for (const [variable, role] of Object.entries(VARIABLES)) {
    if (!draft.text.includes(variable)) continue;
    for (const value of spansOf(new RegExp(`\\b${variable}${ASSIGNED}`, "g"), draft.text)) {
      rewriteItems(draft, value, role, likelyBases(draft));
    }
  }
}

/** `PACKAGE = util` may go on to be a module, a folder or the name of an image, so it is only reported. */
export function reportScriptVariables(draft: Draft): void {
  for (const value of spansOf(TELLING_VARIABLE, draft.text)) {
    for (const word of spansOf(/[^\s"']+/g, draft.text, value)) {
      const name = draft.slice(word);
      const found = draft.renames.name(name);
      if (found?.rest !== "nothing") continue;
      const advice = `where it is used as a module, write ${found.renamed}; as a folder, the new path`;
      draft.report(word, "likely-string", `a variable holds ${name}`, advice);
    }
  }
}
