import { readdirSync, readFileSync } from "node:fs";
import type { Project } from "./fake-renames.js";

export interface Sample {
  path: string;
  title: string;
  project: Project;
  marked: string;
}

const FOLDER = new URL("samples/", import.meta.url);

/** Each starts with `=== path: title`, and optionally a `Project` as JSON. */
export const SAMPLES: Sample[] = readdirSync(FOLDER).flatMap((file) =>
  readFileSync(new URL(file, FOLDER), "utf8")
    .split(/^=== /m)
    .slice(1)
    .map((sample) => {
      const [header = "", path = "", title = "", project = "{}"] = /^(\S+): ([^{\n]*)(\{.*)?\n/.exec(sample) ?? [];
      return {
        path,
        title,
        project: JSON.parse(project),
        marked: sample.slice(header.length).replace(/\n»\n$/, "\n»"),
      };
    }),
);
