import { posix } from "node:path";
import type { FoundPath, Meaning } from "../../../references/files/findings.js";
import { nearestFolder } from "../../../references/files/written-paths.js";
import type { Renames } from "./renames.js";
import type { Draft } from "./text-draft.js";

interface Outcome {
  meaning: Meaning;
  /** Where the target goes, or stays. */
  destination: string;
  /** How it must be written afterwards. Undefined if it cannot be. */
  text: string | undefined;
}

export function respellPath(draft: Draft, found: FoundPath): void {
  // The proof changes it, together with its destination.
  if (found.role === "image") return;
  const outcomes = found.meanings.flatMap((meaning) => outcomeOf(draft, meaning) ?? []);
  const changed = outcomes.find(({ text }) => text !== found.text);
  if (!changed) return;
  const { meaning, destination, text } = changed;
  if (!meaning.exists && draft.renames.isLoaderName?.(found.text)) return;
  const isClear = outcomes.every((outcome) => outcome.text === text);
  if (isClear && (found.role === "script" || found.role === "launched") && respellScript(draft, found, meaning)) return;
  if (destination === meaning.target && found.evidence === "likely") return;
  // In prose a file's bare name is as true in another folder.
  if (found.setting === "prose" && found.evidence === "likely" && found.text === posix.basename(destination)) return;
  const isCertain = isClear && found.role !== "copied" && found.evidence === "certain";
  const spelled = found.role === "expression" ? text?.replaceAll(".", "\\.") : text;
  draft.respell({ ...found, evidence: isCertain ? "certain" : "likely" }, spelled, {
    kind: "path-mention",
    message: `${meaning.target} moves to ${destination}`,
    advice:
      found.role === "copied"
        ? "use the new path, and keep its package folders at the destination"
        : `if it means that, write ${spelled ?? "the new path"}`,
  });
}

/** Also follows a file that does not exist yet, such as a generated one, in a folder that moves. */
function newPlace(renames: Renames, path: string): string | undefined {
  const nearest = nearestFolder(renames, path);
  const moved = nearest === "." ? undefined : renames.path(nearest);
  return moved && moved + path.slice(nearest.length);
}

export function outcomeOf({ renames, file }: Draft, meaning: Meaning): Outcome | undefined {
  const { base, target, exists } = meaning;
  const destination = newPlace(renames, target) ?? (exists ? target : undefined);
  if (destination === undefined) return undefined;
  const newBase =
    base === posix.dirname(file) ? posix.dirname(renames.path(file) ?? file) : (newPlace(renames, base) ?? base);
  return { meaning, destination, text: meaning.spell(posix.relative(`/${newBase}`, `/${destination}`) || ".") };
}

/** The folder on the import path under which a module's file or folder lies. */
export function importRoot(name: string, path: string): string {
  return path.split("/").slice(0, -name.split(".").length).join("/") || ".";
}

/** A file inside a package cannot be run by its path: its folder would come first on the import path. */
function respellScript(draft: Draft, found: FoundPath, { target, base }: Meaning): boolean {
  const runnable = target.replace(/\/__main__\.py$/, "");
  const module = draft.renames.modules.find(({ fromPath }) => fromPath === runnable);
  if (!module?.to.includes(".")) return false;
  const root = importRoot(module.to, module.toPath);
  // A command in a document breaks like any other.
  const command = found.setting === "prose" ? { ...found, setting: "configuration" as const } : found;
  draft.respell(command, base === root ? found.asModule?.(module.to) : undefined, {
    kind: "script",
    message: `${found.text} is run by its path, and moves to ${module.toPath}`,
    advice: `run it as python -m ${module.to}${root === "." ? "" : `, with ${root} on the import path`}`,
  });
  return true;
}
