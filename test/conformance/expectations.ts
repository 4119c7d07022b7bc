import { expect } from "vitest";
import { stored } from "./case-file.js";

/** Checks the keys that speak of the files afterwards, and of what was printed. */
export function checkOutcome(sample, before, after, said) {
  for (const key of ["has", "lacks"]) {
    for (const entry of sample.all(key)) {
      const [, file, text] = /^(.*?) \| ?(.*)$/.exec(entry);
      const piece = stored(text.replaceAll("⏎", "\n"), sample.files.get(file)?.flags ?? [], false).toString("latin1");
      if (key === "has") expect(after[file].bytes).toContain(piece);
      else expect(after[file].bytes).not.toContain(piece);
    }
  }
  for (const [old, moved = old] of sample.all("same").map((entry) => entry.split(" -> "))) {
    expect(after[moved]).toEqual(before[old]);
  }
  for (const path of sample.all("gone")) expect(Object.keys(after)).not.toContain(path);
  for (const text of sample.all("says")) expect(said).toContain(text);
  for (const text of sample.all("silent")) expect(said).not.toContain(text);
  for (const place of sample.all("settles")) {
    const [, file, number] = /^(.*):(\d+)$/.exec(place);
    const line = before[file].bytes.split("\n")[number - 1];
    const remains = Object.values(after).some(({ bytes }) => bytes?.split("\n").includes(line));
    if (remains) expect(said).toContain(place);
  }
}

/** Where the `--move` flags take a file. The longest rule wins. */
export function newPlace(path, flags) {
  const moves = flags.flatMap((word, index) =>
    word === "--move" ? [flags[index + 1].replaceAll(".", "/").split("=")] : [],
  );
  for (const [old, moved] of moves.sort(([a], [b]) => b.length - a.length)) {
    const pattern = new RegExp(`(?<![^/])${old}(?=[/.])`);
    if (pattern.test(path)) return path.replace(pattern, moved);
  }
  return path;
}
