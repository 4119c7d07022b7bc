import { devNull } from "node:os";
import { run } from "./project.js";

const SETTINGS = ["user.name=test", "user.email=test@example.invalid", `core.excludesFile=${devNull}`];

/** Runs git without the settings of whoever runs the tests. */
export function git(dir, ...words) {
  const args = [...SETTINGS.flatMap((setting) => ["-c", setting]), ...words];
  const { status, stdout, stderr } = run("git", args, dir, { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" });
  if (status !== 0) throw new Error(`git ${words.join(" ")}: ${stderr}`);
  return stdout;
}

/** `forced` names files that are tracked whatever the rules say. */
export function commitAll(dir, forced = []) {
  git(dir, "init");
  git(dir, "add", "--all");
  if (forced.length > 0) git(dir, "add", "--force", "--", ...forced);
  git(dir, "commit", "--allow-empty", "--message", "all");
}

/** The files that `git add --all` would leave out, in order. */
export function ignoredFiles(dir) {
  const names = git(dir, "ls-files", "-z", "--others", "--ignored", "--exclude-standard").split("\0");
  return names.filter((name) => name && !name.startsWith(".pkgtree")).sort();
}
