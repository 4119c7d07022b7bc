/*
 * A build's paths count from its own folder, and may start with `..`. Its answers are worked out file by file, so that
 * a small move in a large project costs little.
 */

export type BackendName = "setuptools" | "hatch" | "poetry" | "flit" | "pdm" | "uv" | "pbr";

/** `file` is a project path. */
export interface Place {
  file: string;
  line: number;
}

/** Why a build stops, or lacks a part that it names. */
export interface Fault extends Place {
  /** The setting at fault. It is the same before and after a move, which the message is not. */
  setting: string;
  message: string;
}

/** A setting whose value only running the build would tell. */
export interface Unread extends Place {
  setting: string;
  selects: "packages" | "modules" | "data" | "extensions";
}

/** What one backend makes of one folder. */
export interface Build {
  backend: BackendName;
  /** The setting that selects what ships, or else what the backend infers it from. */
  place: Place;
  /** What the backend gathers from the tree as a whole. While this and the settings stay, so does each answer. */
  inferred: string;
  /** Where the wheel puts a file, counted from `site-packages`. */
  installs(file: string): string | undefined;
  /** Whether the sdist holds a file. */
  archives(file: string): boolean;
  /** Whether a file is the source of an extension module. */
  compiles?(file: string): boolean;
  /** Whether the backend finds nothing that it could build. */
  isEmpty: boolean;
  faults: Fault[];
  unread?: Unread[];
}

export function emptyBuild(backend: BackendName, place: Place, message: string): Build {
  const faults = [{ ...place, setting: "selection", message }];
  return { backend, place, inferred: message, installs: () => undefined, archives: () => false, isEmpty: true, faults };
}
