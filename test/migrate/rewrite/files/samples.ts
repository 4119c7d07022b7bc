import { readdirSync, readFileSync } from "node:fs";

/** Each starts with `=== path: title`, and optionally says as JSON how its project differs from the usual one. */
export function samplesIn(name: string) {
  const folder = new URL(`${name}/`, import.meta.url);
  return readdirSync(folder).flatMap((file) =>
    readFileSync(new URL(file, folder), "utf8")
      .split(/^=== /m)
      .slice(1)
      .map((sample) => {
        const [header = "", path = "", title = "", project = "{}"] = /^(\S+): ([^{\n]*)(\{.*)?\n/.exec(sample) ?? [];
        const marked = sample.slice(header.length).replace(/\n»\n$/, "\n»");
        return { path, title, project: JSON.parse(project), marked };
      }),
  );
}

export const SAMPLES = samplesIn("samples");
