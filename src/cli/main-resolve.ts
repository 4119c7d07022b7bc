// `resolve` alone: loading the other commands would take longer than a lookup.

import { runProgram } from "./program.js";
import { addResolveCommand } from "./resolve.js";

// Nothing is pending, and leaving at once spares Node its clearing up.
runProgram([addResolveCommand]).then(() => process.exit());
