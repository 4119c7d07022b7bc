import type { Edit } from "../../formats/edit.js";
import { topName } from "../../python/names.js";
import type { Call, Expression } from "../../python/parser/syntax.js";
import { forEachStatement } from "../../python/parser/walk.js";
import type { Code } from "../../references/values/code.js";
import { linesInBody } from "./added-lines.js";
import { assignmentIn, quoted, type Reading, type Renamed, type Repairs } from "./repairs.js";

const MAY_HOLD_TASK = /^[ \t]*(?:@.*task|class .*Task)|_task as /m;
const DECORATOR = /^celery\.(?:.*\.)?(?:shared_task|task|periodic_task)$/;
const BASE_CLASS = /^celery\.(?:.*\.)?(?:Periodic)?Task$/;

/** A task with no name of its own is named after its module. */
interface Task {
  code: Code;
  name: string;
  offset: number;
  /** Undefined where its name may come from somewhere else. */
  naming: ((literal: string) => Edit) | undefined;
}

/**
 * Writes each moved task's old name into its decorator. Routes, schedules and `send_task` then hold as they are, and so
 * do the messages in a queue and the schedules in a database, which no rewrite could reach.
 */
export function keepTaskNames(repairs: Repairs): void {
  for (const renamed of repairs.renamed((text) => MAY_HOLD_TASK.test(text))) {
    const tasks = tasksIn(repairs.afterwards, renamed.path);
    const hasOwnRule = tasks.length > 0 && repairs.before.filesWith("gen_task_name").length > 0;
    for (const { code, name: newName, naming } of tasks) {
      const name = renamed.only ? renamed.only.get(newName) : newName;
      if (name === undefined) continue;
      if (naming && !hasOwnRule) repairs.edit(renamed.path, naming(quoted(code, `${renamed.module.name}.${name}`)));
      else noteRenaming(repairs, renamed, name);
    }
  }
}

/** The last parts of the names that a file's tasks take from it. */
export function taskNamesIn(reading: Reading, file: string): string[] {
  const mayHold = MAY_HOLD_TASK.test(reading.bytesOf(file).toString("latin1"));
  return mayHold ? tasksIn(reading, file).map(({ name }) => name) : [];
}

function noteRenaming(repairs: Repairs, { file, module }: Renamed, name: string): void {
  const old = tasksIn(repairs.before, file).find((task) => task.name === name);
  repairs.note({
    kind: "stored-name",
    file,
    line: old ? old.code.source.lineOf(old.offset) : 1,
    message: `the Celery task ${name} may take its name from its module, which was ${module.name}`,
    advice: "give it its old name with name=, or its routes, schedules and queued messages will miss it",
  });
}

function tasksIn(reading: Reading, file: string): Task[] {
  const code = reading.codeOf(file);
  const tasks: Task[] = [];
  forEachStatement(code.syntax, (definition) => {
    if (definition.kind !== "def") return;
    for (const decorator of definition.decorators) {
      const call = decorator.kind === "call" ? decorator : undefined;
      if (!makesTask(reading, code, call?.callee ?? decorator)) continue;
      const given = call?.args.find(({ keyword }) => keyword === "name" || keyword === "**");
      if (given?.keyword === "name" && !/\b__(?:name|package)__\b/.test(code.text(given.value))) continue;
      const naming = (literal: string) =>
        call
          ? withArgument(code, call, `name=${literal}`)
          : { start: decorator.end, end: decorator.end, text: `(name=${literal})` };
      tasks.push({ code, name: definition.name.name, offset: decorator.start, naming: given ? undefined : naming });
    }
  });
  return [...tasks, ...taskClassesIn(reading, file)];
}

/** A class that others inherit from would hand its name down to them. */
function taskClassesIn(reading: Reading, file: string): Task[] {
  const classes = reading.classesIn(file);
  return classes.flatMap((task): Task[] => {
    const { code, definition } = task;
    const lineage = reading.meanings.lineageOf(task);
    if (!reading.foreignBasesOf(task).some((base) => BASE_CLASS.test(base))) return [];
    if (
      !reading.meanings.methodOf(lineage, "run", true) ||
      lineage.some((each) => assignmentIn(each.definition.body, "name"))
    )
      return [];
    const { name } = definition.name;
    const isRegistered = new RegExp(String.raw`\bregister(?:_task)?\(\s*${name}\b`).test(code.source.text);
    const isBase = classes.some((other) => other.definition.bases.some((base) => code.text(base) === name));
    const naming = (literal: string) => linesInBody(task, [`name = ${literal}`]);
    return [{ code, name, offset: definition.start, naming: isRegistered && !isBase ? naming : undefined }];
  });
}

/** Invoke, Fabric, Airflow, Prefect and Huey have a `task` decorator too. */
function makesTask(reading: Reading, code: Code, decorator: Expression): boolean {
  if (DECORATOR.test(reading.meanings.nameOf(code, decorator))) return true;
  if (decorator.kind !== "attribute" || decorator.attribute.name !== "task") return false;
  const app = reading.meanings.of(code, decorator.value);
  if (app?.kind === "instance") return reading.foreignBasesOf(app).some((base) => /Celery$/.test(base));
  if (app?.kind !== "value" || app.node.kind !== "call")
    return /celery/i.test(code.text(decorator.value)) || (!app && importsCelery(code));
  const maker = reading.meanings.of(app.code, app.node.callee);
  return maker?.kind === "function"
    ? importsCelery(maker.code)
    : /celery/i.test(reading.meanings.nameOf(app.code, app.node.callee));
}

function importsCelery({ facts }: Code): boolean {
  return facts.imports.some(({ from, names }) => topName(from?.module ?? names[0]?.name ?? "") === "celery");
}

/** As the last argument, on a line of its own if the others have theirs. */
function withArgument({ source }: Code, { args, end }: Call, argument: string): Edit {
  const last = args.at(-1)?.value;
  const close = end - 1;
  if (!last) return { start: close, end: close, text: argument };
  const tail = source.slice(last.end, close).replace(/#.*/g, "");
  const hasComma = tail.includes(",");
  if (source.before(close).trim() !== "")
    return { start: close, end: close, text: `${hasComma ? "" : ","} ${argument}` };
  const line = source.before(last.start);
  const indent = /^\s*/.exec(line)?.[0] ?? "";
  const start = close - source.before(close).length;
  const newline = source.newlineAt(last.end);
  if (hasComma) return { start, end: start, text: `${indent}${argument},${newline}` };
  // Brackets around the last value lie outside its span.
  const at = last.end + Buffer.byteLength(/^[\s)]*\)|^/.exec(tail)?.[0] ?? "");
  return { start: at, end: at, text: `, ${argument}` };
}
