import type { Expression } from "../../../python/parser/syntax.js";
import { dottedNameOf } from "../../../python/parser/walk.js";
import type { Class } from "../../../references/values/meanings.js";
import { linesInBody } from "../added-lines.js";
import { assignmentIn, quoted, type Reading, type Renamed, type Repairs } from "../repairs.js";
import type { DjangoApps } from "./apps.js";

const MODEL = /^django\.(?:contrib\.gis\.)?db\.models(?:\.base)?\.Model$/;
const ABSTRACT_IN_DJANGO = /^django\.contrib\..*\.(?:Abstract\w+|PermissionsMixin)$/;
const MODEL_ELSEWHERE = /^django\.contrib\.\w+\.models\.(?!\w*(?:Manager|Anonymous))/;
const FIELD = /^django\.(?:contrib\.\w+\.)?db\.models\..*(?:Field|ForeignKey)$/;
const FEW_FILES = 5;

/** A model belongs to the app whose package holds it. One that leaves that package now says where it belongs. */
export function keepModelLabels(repairs: Repairs, apps: DjangoApps): void {
  const candidates = repairs.renamed((text) => /^[ \t]*class \w+\s*\(/m.test(text));
  for (const renamed of candidates) {
    const { module, file, path, newName, only } = renamed;
    // Looking for models in a few files is quicker than looking for the apps.
    const hasModels = () => repairs.before.classesIn(file).some((each) => isModel(repairs.before, each));
    if (candidates.length <= FEW_FILES && !hasModels()) continue;
    const app = apps.around(module);
    const stays = app === apps.aroundAfter(repairs.map, newName);
    if (!app || (stays && !only)) continue;
    const reading = repairs.afterwards;
    for (const model of reading.classesIn(path)) {
      const { name } = model.definition.name;
      if ((only && !only.has(name)) || !isModel(reading, model) || isAbstract(model)) continue;
      if (only && only.get(name) !== name) noteRenaming(repairs, renamed, name);
      if (stays || hasLabel(reading, model)) continue;
      const line = `app_label = ${quoted(model.code, app.label)}`;
      const meta = metaOf(model);
      const lines = meta ? [line] : ["", `class Meta${inheritedMeta(reading, model)}:`, `\t${line}`];
      repairs.edit(path, linesInBody(meta ?? model, lines));
    }
  }
}

function noteRenaming(repairs: Repairs, { file, only }: Renamed, name: string): void {
  const old = repairs.before.classesIn(file).find(({ definition }) => definition.name.name === only?.get(name));
  repairs.note({
    kind: "stored-name",
    file,
    line: old?.code.source.lineOf(old.definition.start) ?? 1,
    message: `Django names a table and permissions after this model, which becomes ${name}`,
    advice: "rename it in labels such as those of ForeignKey too, and run makemigrations",
  });
}

/** A class from another library shows itself to be a model by its name, or by the fields that are declared on it. */
function isModel(reading: Reading, model: Class): boolean {
  const bases = reading.foreignBasesOf(model).filter((base) => base.includes("."));
  const isOfLibrary = (base: string) =>
    !/^(?:django|pydantic)\./.test(base) && /\.models\..*(?:Model|Page)$/.test(base);
  if (
    bases.some(
      (base) => [MODEL, ABSTRACT_IN_DJANGO, MODEL_ELSEWHERE].some((kind) => kind.test(base)) || isOfLibrary(base),
    )
  )
    return true;
  const { code, definition } = model;
  const isField = (value: Expression | undefined) =>
    value?.kind === "call" && FIELD.test(reading.meanings.nameOf(code, value.callee));
  // An expression such as a `Func` has a field too: its `output_field`.
  return (
    bases.some((base) => !base.startsWith("django.")) &&
    definition.body.some(
      (each) =>
        each.kind === "assign" && isField(each.value) && dottedNameOf(each.targets[0] as Expression) !== "output_field",
    )
  );
}

function metaOf({ code, definition: { body } }: Class): Class | undefined {
  const definition = body.findLast((each) => each.kind === "class" && each.name.name === "Meta");
  return definition?.kind === "class" ? { code, definition } : undefined;
}

function isAbstract(model: Class): boolean {
  const value = assignmentIn(metaOf(model)?.definition.body ?? [], "abstract")?.value;
  return value !== undefined && model.code.text(value) === "True";
}

/** Only an abstract model hands its `Meta` down, to a model that has none or whose own inherits from it. */
function hasLabel(reading: Reading, model: Class): boolean {
  const own = metaOf(model);
  const parents = own?.definition.bases.length === 0 ? [] : reading.meanings.lineageOf(model).filter(isAbstract);
  return [model, ...parents].some((each) => assignmentIn(metaOf(each)?.definition.body ?? [], "app_label"));
}

/** What a new `Meta` must inherit from, in brackets, to keep the options that the model inherited without one. */
function inheritedMeta(reading: Reading, { code, definition }: Class): string {
  for (const base of definition.bases) {
    const meaning = reading.meanings.of(code, base);
    const parents = meaning?.kind === "class" ? reading.meanings.lineageOf(meaning) : [];
    const foreign =
      meaning?.kind === "class" ? reading.foreignBasesOf(meaning) : meaning?.kind === "foreign" ? [meaning.name] : [];
    if (parents.some(isAbstract) || foreign.some((name) => ABSTRACT_IN_DJANGO.test(name)))
      return `(${code.text(base)}.Meta)`;
    const isUnknown = foreign.some(
      (name) => name.includes(".") && !MODEL.test(name) && !/^(?:typing|abc)\./.test(name),
    );
    if (isUnknown) return `(getattr(${code.text(base)}, ${quoted(code, "Meta")}, object))`;
  }
  return "";
}
