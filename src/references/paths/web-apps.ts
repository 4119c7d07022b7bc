import type { Call } from "../../python/parser/syntax.js";
import { argumentOf } from "../../python/parser/walk.js";
import type { Frame } from "./frame.js";
import { resourceFolder } from "./library-calls.js";
import { concatenated, type PathValue, SLASH, settle, textValue } from "./path-value.js";

const APPLICATION = /^(?:flask|quart|apiflask)\.(?:\w+\.)?(?:API)?(Flask|Quart|Blueprint)$/;

/** The folders of a Flask application or blueprint, which count from that of the module whose name it is given. */
export interface WebApp {
  isBlueprint: boolean;
  /** Undefined if `root_path` is given, since that is a path like any other. */
  root: PathValue | undefined;
  folders: PathValue[];
}

export function webAppAt(frame: Frame, call: Call): WebApp | undefined {
  const callee = frame.evaluate(call.callee);
  const kind = callee?.kind === "symbol" ? APPLICATION.exec(callee.name)?.[1] : undefined;
  const isBlueprint = kind === "Blueprint";
  const name = kind && argumentOf(call, isBlueprint ? 1 : 0, "import_name");
  if (!name) return undefined;
  const given = argumentOf(call, undefined, "root_path");
  const root = given ? frame.path(given) : resourceFolder(frame, name);
  if (!root?.anchor) return undefined;
  const start = settle(root, root.anchor);
  const folders = ["template_folder", "static_folder"].flatMap((keyword) => {
    const folder = frame.path(argumentOf(call, undefined, keyword));
    return (folder && !folder.anchor && concatenated([start, textValue([SLASH]), folder])) || [];
  });
  return { isBlueprint, root: given ? undefined : root, folders };
}
