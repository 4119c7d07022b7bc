import type { Source } from "../../../python/source.js";
import type { PathSite } from "../../../references/paths/path-sites.js";
import { moduleFileOf } from "../../../scan/module-files.js";
import { baseName, parentPath } from "../../../scan/paths.js";
import { namesIn } from "../../../scan/tree.js";
import type { NoteKind } from "../../note.js";
import type { Unit } from "../unit.js";
import { listingChanges } from "./listed-folders.js";

type Wording = [kind: NoteKind, message: string, advice: string];

/** A path may lead where it should, and what the code makes of it may still change. */
export function noteOtherEffects(unit: Unit, site: PathSite): void {
  const wording = ofListing(unit, site) ?? ofCountedName(unit, site) ?? ofDerivedPath(unit, site);
  const { start } = site.node;
  if (wording && !unit.context.decisions.isRejected(unit.file, unit.source.lineOf(start))) unit.note(start, ...wording);
}

function ofListing({ context }: Unit, site: PathSite): Wording | undefined {
  if (site.evidence !== "certain") return undefined;
  const { lost, gained } = listingChanges(context.map, site);
  const lists = `this lists ${site.target || "the project folder"}`;
  if (lost.length > 0) {
    const advice = "search the new place too, or leave what is found this way where it is";
    return ["listed-folder", `${lists}, and no longer finds ${some(lost)}`, advice];
  }
  const advice = "leave it out of the search, if it should not be found";
  return gained.length > 0 ? ["listed-folder", `${lists}, and now also finds ${some(gained)}`, advice] : undefined;
}

/** `__file__.split(os.sep)[-3]` and `.parts[-3]` take a folder's name by its distance. */
function ofCountedName(unit: Unit, site: PathSite): Wording | undefined {
  const { relocation } = unit.context.map;
  const counted =
    site.usage === "derived" ? /^\.(?:split\([^()]*\)|parts)\[:?-(\d+)\]/.exec(unit.source.after(site.node.end)) : null;
  if (!counted) return undefined;
  const [was, is] = [site.target, relocation.newPath(site.target)].map(
    (path) => path.split("/").at(-Number(counted[1])) ?? "a folder above",
  );
  const message = `${describeSite(unit.source, site).code}${counted[0]} counted to ${was}, and now counts to ${is}`;
  return was === is ? undefined : ["file-path", message, "adjust the index"];
}

function ofDerivedPath(unit: Unit, site: PathSite): Wording | undefined {
  const { relocation, before } = unit.context.map;
  const move = site.value.anchor && relocation.files.has(site.target) && relocation.pathMoves.get(site.target);
  if (!move) return undefined;
  const [oldFolder, newFolder] = [parentPath(move.from), parentPath(move.to)];
  if (site.usage === "derived" && oldFolder !== newFolder)
    return [
      "file-path",
      `${describeSite(unit.source, site).code} is now in ${newFolder || "."}/`,
      "check the paths built from it",
    ];
  const stem = `${baseName(site.target).split(".")[0]}.`;
  const siblings = site.usage === "namesake" ? namesIn(before.project.tree, oldFolder) : [];
  const namesake = siblings.find((name) => name.startsWith(stem) && !moduleFileOf(name));
  const message = `${describeSite(unit.source, site).code} becomes ${move.to}, and ${namesake} stays behind`;
  return namesake ? ["file-path", message, "move that file too"] : undefined;
}

function some(paths: readonly string[]): string {
  return paths.slice(0, 3).join(", ") + (paths.length > 3 ? ` and ${paths.length - 3} more` : "");
}

export function describeSite(source: Source, { node, names, isInText }: PathSite): { line: number; code: string } {
  if (isInText)
    return { line: source.lineOf(names[0]?.piece?.start ?? 0), code: names.map(({ text }) => text).join("/") };
  const code = source.slice(node.start, Math.min(node.end, node.start + 400)).replace(/\s+/g, " ");
  return { line: source.lineOf(node.start), code: code.length > 70 ? `${code.slice(0, 67)}...` : code };
}
