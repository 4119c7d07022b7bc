import { refusal } from "../../errors.js";
import { splitLines } from "../../formats/lines.js";
import type { Place } from "../../scan/builds/build.js";
import type { BuildFolder } from "../../scan/builds/build-folder.js";
import { baseName } from "../../scan/paths.js";
import { optionalText } from "../../scan/text-file.js";
import type { Note } from "../note.js";
import type { Situation } from "./build-gaps.js";
import { filesOf } from "./cover.js";
import type { Trial } from "./repair.js";
import type { Original } from "./wants.js";

const SEVERAL_NAMES = "use a backend that ships several top-level names, such as Hatchling";

export function packagingNote({ file, line }: Place, message: string, advice: string): Note {
  return { kind: "packaging", file, line, message, advice };
}

function listed(folder: BuildFolder, files: readonly string[]): string {
  const [first = "", ...others] = files.toSorted(
    (a, b) => Number(baseName(a) === "__init__.py") - Number(baseName(b) === "__init__.py"),
  );
  return folder.toProject(first) + (others.length > 0 ? ` and ${others.length} more` : "");
}

/** Refuses what no repair could keep in the wheel, or out of it. `isAllowed` turns that into a note. */
export function gapNotes(
  original: Original,
  { folder, build, gaps, wantOf }: Situation,
  isAllowed: (place: Place) => boolean,
): Note[] {
  const { place } = original.build;
  const notes: Note[] = [];
  const add = (files: readonly string[], harm: (files: string) => string, advice: string) => {
    if (files.length > 0) notes.push(packagingNote(place, harm(listed(folder, files)), advice));
  };
  const isShim = (file: string) => wantOf(file)?.isShim;
  const lost = filesOf(gaps.lost.filter(({ isOptional }) => !isOptional));
  const advice = build.backend === "flit" || build.backend === "uv" ? SEVERAL_NAMES : "add it to what the build ships";
  const secret = gaps.gained.filter((file) => folder.isIgnored(file));
  add(
    lost.filter((file) => !isShim(file)),
    (files) => `the wheel would lose ${files}`,
    advice,
  );
  add(secret, (files) => `the wheel would gain ${files}, which git ignores`, "keep it outside the packages that ship");
  const [grave] = notes;
  if (grave && !build.unread?.length && !isAllowed(place)) {
    const where = `${place.file}:${place.line}`;
    const lines = [...gaps.faults, ...notes].map(({ message }) => `  ${where}: ${message}`);
    throw refusal(
      `no setting of the build could keep what it ships, so nothing was written:\n${lines.join("\n")}`,
      `Choose another name, or ${grave.advice}. To migrate all the same, add --accept ${where}.`,
    );
  }
  add(lost.filter(isShim), (files) => `the wheel would lack the shim ${files}`, advice);
  add(
    gaps.gained.filter((file) => !secret.includes(file)),
    (files) => `the wheel would gain ${files}`,
    "keep it outside the packages that ship, unless it should ship",
  );
  const fromSdist = gaps.lostFromSdist.filter(
    (file) => !gaps.lost.some((each) => each.file === file) && baseName(file) !== "__init__.py",
  );
  add(fromSdist, (files) => `the sdist would lose ${files}`, "add it to what the sdist holds");
  add(gaps.gainedInSdist, (files) => `the sdist would gain ${files}`, "exclude it, unless it should ship");
  add(gaps.uncompiled, (files) => `${files} would no longer be compiled`, "add it to the extensions");
  add(gaps.newlyCompiled, (files) => `${files} would start to be compiled`, "leave it out of the extensions");
  return [
    ...notes,
    ...gaps.faults.map((fault) =>
      packagingNote(fault, `the build may fail: ${fault.message}`, "correct the setting, and build a wheel"),
    ),
  ];
}

/** Says why a file that the user may not think of was changed, and what is kept out although it now lies in a shipped package. */
export function repairNotes({ situation, contents, start }: Trial): Note[] {
  const { folder, build, gaps } = situation;
  const keptOut = start.gaps.gained.filter((file) => !gaps.gained.includes(file));
  const reasons = [...contents.keys()].flatMap((file) => {
    const line = splitLines(optionalText(folder.tree, file) ?? "").length;
    return baseName(file) === "MANIFEST.in" ? { file, line, message: "so that the sdist holds the same files" } : [];
  });
  if (keptOut.length > 0)
    reasons.push({ ...build.place, message: `so that ${listed(folder, keptOut)} stays out of the wheel, as before` });
  const isNewlyStated = folder.pyproject.has("project.version") && !start.folder.pyproject.has("project.version");
  const message = "Flit cannot read __version__ at its new place, so this file now states the version too";
  return [
    ...reasons.map((reason): Note => ({ kind: "extended", ...reason, advice: "" })),
    ...(isNewlyStated ? [packagingNote(build.place, message, "change both at each release")] : []),
  ];
}
