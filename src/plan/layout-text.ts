import { leafName } from "../python/names.js";
import { plural, printable } from "../wording.js";
import type { Evidence, LayoutPlan, PackageCycle, StayReason } from "./plan.js";

const WIDTH = 100;

const STAY_REASONS: Record<StayReason, string> = {
  "widely-used": "Used by many of the groups",
  unrelated: "Close to no group, or kept out to avoid a cycle",
  script: "Scripts",
  test: "Tests",
  "tool-file": "Found by name by a tool or framework",
  "special-name": "Special to Python",
  overridden: "Overridden by a built-in or frozen module",
  "not-importable": "Not reached by an import of their name",
  "no-source": "Without Python source",
  link: "Links",
  "other-folder": "In another root or folder than the rest",
};

/** A layout file for `migrate --layout`. */
export function renderLayout(plan: LayoutPlan): string {
  const moved = plan.moduleCount - plan.staying.length;
  const place = plan.package ? `in ${plan.package}` : "at the top";
  const packages = plural(plan.packages.length, "new package");
  const blocks = [
    [
      ...comment(
        `A layout proposed by pkgtree plan: ${moved} of ${plan.moduleCount} modules ${place} go into ${packages}.`,
      ),
      ...comment("Rename and regroup as you like, then preview the change with: pkgtree migrate --layout FILE"),
    ],
    ["[packages]"],
    ...plan.packages.map(({ name, modules, evidence }) =>
      modules.length > 0
        ? [...comment(describeEvidence(evidence)), ...entry(name, modules)]
        : comment(`${name} holds only the packages below. ${describeEvidence(evidence)}`),
    ),
    describeStaying(plan.staying),
    plan.cycles.length > 0
      ? ["# Cycles that remain between the new packages", ...plan.cycles.flatMap(describeCycle)]
      : comment("The new packages form no cycle as they load."),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

export function describeStaying(staying: LayoutPlan["staying"]): string[] {
  const lines = Object.entries(STAY_REASONS).flatMap(([key, text]) => {
    const labels = staying.filter(({ reason }) => reason === key).map(({ module }) => leafName(module));
    return labels.length > 0 ? comment(`- ${text}: ${labels.join(", ")}`, "  ") : [];
  });
  return lines.length > 0 ? ["# Left where they are", ...lines] : [];
}

function describeEvidence(evidence: Evidence): string {
  const { moduleCount, subjects, sharedName, importsWithin, centre, sharedImport } = evidence;
  const facts = [
    sharedName && `${sharedName.count} have "${sharedName.word}" in their names`,
    importsWithin > 0 &&
      `${plural(importsWithin, "import")} among them${centre ? `, most often of ${leafName(centre.module)}` : ""}`,
    sharedImport && `${sharedImport.count} import ${sharedImport.module}`,
  ].filter(Boolean);
  const about = subjects.length > 0 ? ` about ${subjects.join(", ")}` : "";
  return `${moduleCount} modules${about}. ${facts.join("; ") || "They share words, and do not import each other"}.`;
}

function describeCycle({ packages, ring }: PackageCycle): string[] {
  const imports = ring.map(({ importer, imported }) => `${leafName(importer)} imports ${leafName(imported)}`);
  return comment(`- ${packages.join(", ")}. For example: ${imports.join("; ")}.`, "  ");
}

/** Control characters are spelled out first, so nothing can end the comment or reach the terminal. */
function comment(text: string, hanging = ""): string[] {
  return fill(printable(text).split(" "), "# ", `# ${hanging}`);
}

/** Only identifiers move, and JSON's way of quoting them is TOML's too. */
function entry(name: string, modules: readonly string[]): string[] {
  const quote = (text: string) => JSON.stringify(text);
  const line = `${quote(name)} = [${modules.map(quote).join(", ")}]`;
  if (line.length <= WIDTH) return [line];
  const items = modules.map((module) => `${quote(module)},`);
  return [`${quote(name)} = [`, ...fill(items, "  ", "  "), "]"];
}

function fill(words: readonly string[], firstPrefix: string, prefix: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push((last === undefined ? firstPrefix : prefix) + word);
  }
  return lines;
}
