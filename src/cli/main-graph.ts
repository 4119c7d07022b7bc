// `graph` alone: loading the other commands would take a tenth of a run.
import { addGraphCommand } from "./graph.js";
import { runProgram } from "./program.js";

// Nothing is pending, and leaving at once spares Node its clearing up.
runProgram([addGraphCommand]).then(() => process.exit());
