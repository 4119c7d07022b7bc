import { spansOf } from "../../../formats/lines.js";
import type { Reading } from "../reading.js";
import { findItems, type Role } from "../roles.js";
import { likelyBases } from "../written-paths.js";
import { VARIABLES } from "./known-programs.js";

/** `=value`, `: value`, Make's `?=`, the shell's `:-`, Docker's space, and Kubernetes' `value:` on the next line. */
const ASSIGNED = String.raw`["']?(?:\s{1,80}value:|[ \t]{0,40}(?::-|[:?]?=|:)|(?<=ENV \w{1,40}) )[ \t]{0,40}["']?([\w.][\w./:,-]*)`;
const TELLING_VARIABLE =
  /^[ \t]*(?:export |ENV |ARG )?(?=\w{0,40}?(?:MODULE|PACKAGE|PKG|SRC|SOURCE|APP|DIRS?\b))\w{1,80}[ \t]*[:?+]?=([^\r\n#]*)/gim;

export function variableRole(name: string): Role | undefined {
  return Object.hasOwn(VARIABLES, name) ? VARIABLES[name] : undefined;
}

export function findVariables(reading: Reading): void {
  for (const [variable, role] of Object.entries(VARIABLES)) {
    if (!reading.text.includes(variable)) continue;
    for (const value of spansOf(new RegExp(`\\b${variable}${ASSIGNED}`, "g"), reading.text)) {
      findItems(reading, value, role, likelyBases(reading.file));
    }
  }
}

/** `PACKAGE = util` may go on to be a module, a folder or the name of an image, so it is only likely. */
export function findScriptVariables(reading: Reading): void {
  for (const value of spansOf(TELLING_VARIABLE, reading.text)) {
    for (const word of spansOf(/[^\s"']+/g, reading.text, value)) {
      const name = reading.slice(word);
      const reach = reading.project.name(name);
      if (reach?.rest === "nothing")
        reading.addName(word, { role: "name", name, reach, spell: (other) => other, evidence: "likely" });
    }
  }
}
