import { leafName } from "../python/names.js";
import { plural } from "../wording.js";
import type { Evidence, LayoutPlan, PackageCycle, StayReason } from "./plan.js";
import { comment, entry, joinBlocks } from "./toml-text.js";

const PARENT = "The parent holds what many of its packages use, and what is close to none of them.";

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
  listed: "Found by listing their folder, or by a computed name",
  "name-taken": "Named like the parent, or like a module in it",
  "other-folder": "In another root or folder than the rest",
};

/** A layout file for `migrate --layout`. */
export function renderLayout(plan: LayoutPlan): string {
  const moved = plan.moduleCount - plan.staying.length;
  const place = plan.package ? `in ${plan.package}` : "at the top";
  const fresh = plural(plan.packages.filter(({ name }) => name !== plan.into).length, "new package");
  const packages = plan.into ? `${plan.into}, with ${fresh}` : fresh;
  const blocks = [
    [
      ...comment(
        `A layout proposed by pkgtree plan: ${moved} of ${plan.moduleCount} modules ${place} go into ${packages}.`,
      ),
      ...comment("Rename and regroup as you like, then preview the change with: pkgtree migrate --layout FILE"),
      ...(plan.suggestedParent
        ? comment(`To put everything under one parent: ${commandFor(plan.suggestedParent)}`)
        : []),
    ],
    ["[packages]"],
    ...plan.packages.map(({ name, modules, evidence }) =>
      modules.length > 0
        ? [...comment(name === plan.into ? PARENT : describeEvidence(evidence)), ...entry(name, modules)]
        : comment(`${name} holds only the packages below. ${describeEvidence(evidence)}`),
    ),
    plan.parentFile ? ["[moves]", becomingPackage(plan.parentFile)] : [],
    describeStaying(plan.staying),
    plan.cycles.length > 0
      ? ["# Cycles that remain between the new packages", ...plan.cycles.flatMap(describeCycle)]
      : comment("The new packages form no cycle as they load."),
  ];
  return joinBlocks(blocks);
}

function becomingPackage(file: string): string {
  return `${JSON.stringify(file)} = ${JSON.stringify(file.replace(/\.py$/, "/__init__.py"))}`;
}

export function commandFor(parent: string): string {
  return `pkgtree plan --into ${parent}`;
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
