import { addCheckCommand } from "./check.js";
import { addCompletionCommand } from "./completion.js";
import { addGraphCommand } from "./graph.js";
import { addMigrateCommand } from "./migrate.js";
import { addPlanCommand } from "./plan.js";
import { runProgram } from "./program.js";
import { addRefsCommand } from "./refs.js";
import { addResolveCommand } from "./resolve.js";
import { addTreeCommand } from "./tree.js";
import { addWhyCommand } from "./why.js";

runProgram([
  addTreeCommand,
  addResolveCommand,
  addRefsCommand,
  addCheckCommand,
  addMigrateCommand,
  addPlanCommand,
  addGraphCommand,
  addWhyCommand,
  addCompletionCommand,
]);
