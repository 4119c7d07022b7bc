import type { Build, Fault } from "../../scan/builds/build.js";
import type { BuildFolder } from "../../scan/builds/build-folder.js";
import type { Want } from "./wants.js";

export interface Lost {
  file: string;
  /** Where the wheel must put it. */
  installed: string;
  isOptional: boolean;
}

/** How a build differs from what it owes. Paths count from its folder. */
export interface Gaps {
  faults: Fault[];
  /** Absent from the wheel, or in the wrong place there. */
  lost: Lost[];
  gained: string[];
  lostFromSdist: string[];
  gainedInSdist: string[];
  uncompiled: string[];
  newlyCompiled: string[];
  /** What is at stake, the gravest first: a broken build, losses, gains, and what is merely nice to have. */
  cost: [faults: number, losses: number, sdistLosses: number, gains: number, optional: number];
}

/** A build in the planned tree. */
export interface Situation {
  folder: BuildFolder;
  build: Build;
  gaps: Gaps;
  wantOf(file: string): Want | undefined;
  /** All files of the project that the build could take. */
  files(): readonly string[];
  /** The files that the migration edits or creates. */
  written: readonly string[];
  /** Whether a path existed before the migration and no longer does. */
  isGone(path: string): boolean;
}

export function gapsOf(before: Build, after: Build, files: Iterable<string>, wantOf: Situation["wantOf"]): Gaps {
  const faults = newFaults(before, after);
  const gaps: Omit<Gaps, "cost"> = {
    faults,
    lost: [],
    gained: [],
    lostFromSdist: [],
    gainedInSdist: [],
    uncompiled: [],
    newlyCompiled: [],
  };
  let optionalInSdist = 0;
  for (const file of files) {
    const want = wantOf(file);
    if (!want) continue;
    const installed = after.installs(file);
    const { isOptional = false } = want;
    if (want.installed && want.installed !== installed) gaps.lost.push({ file, installed: want.installed, isOptional });
    if (installed && !want.installed && !isOptional) gaps.gained.push(file);
    const isArchived = after.archives(file);
    if (want.isArchived && !isArchived && !(isOptional && want.installed && !installed)) {
      gaps.lostFromSdist.push(file);
      optionalInSdist += Number(isOptional);
    }
    // An sdist must hold all that the wheel is built from.
    if (isArchived && !want.isArchived && !installed && !isOptional) gaps.gainedInSdist.push(file);
    if (want.isCompiled !== (after.compiles?.(file) ?? false))
      (want.isCompiled ? gaps.uncompiled : gaps.newlyCompiled).push(file);
  }
  const optional = gaps.lost.filter(({ isOptional }) => isOptional).length;
  const losses = gaps.lost.length - optional + gaps.uncompiled.length;
  const gains = 2 * gaps.gained.length + gaps.gainedInSdist.length + gaps.newlyCompiled.length;
  return {
    ...gaps,
    cost: [faults.length, losses, gaps.lostFromSdist.length - optionalInSdist, gains, 2 * optional + optionalInSdist],
  };
}

/** A setting that was at fault before, as for a file that is yet to be generated, may stay so. */
function newFaults(before: Build, after: Build): Fault[] {
  const count = (faults: Fault[], setting: string) => faults.filter((fault) => fault.setting === setting).length;
  return after.faults.filter(
    ({ setting, message }) =>
      count(after.faults, setting) > count(before.faults, setting) &&
      !before.faults.some((old) => old.message === message),
  );
}
