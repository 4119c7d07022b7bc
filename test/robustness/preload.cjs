// Loaded before the command line. MISHAP may hold {signal, atRename}, to be sent that signal, or {uid}, to run as that user.
const fs = require("node:fs");
const { Script } = require("node:vm");

const { signal, atRename, uid } = JSON.parse(process.env.MISHAP);

const { renameSync } = fs;
let renames = 0;
fs.renameSync = (from, to) => {
  if (++renames === atRename) {
    process.kill(process.pid, signal);
    // A handler runs at the next pause, and a write that is this small would otherwise make none.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  }
  renameSync(from, to);
};

// The other user may have no right to read the checkout, so the bundle is read first.
const { runInThisContext } = Script.prototype;
Script.prototype.runInThisContext = function (...options) {
  if (uid !== undefined && process.getuid() === 0) {
    process.setgroups([]);
    process.setgid(uid);
    process.setuid(uid);
  }
  return runInThisContext.call(this, ...options);
};
