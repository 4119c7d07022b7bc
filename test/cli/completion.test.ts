import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { RULE_NAMES } from "../../src/check/rule-names.js";
import { STRATEGY_NAMES, STRING_MODES, STYLES } from "../../src/scan/settings.js";
import { BIN, makeProject, pkgtree, run } from "../support/project.js";

const FILES = { "app/__init__.py": "", "app/db.py": "", "app/web/views.py": "", "util.py": "", "$(odd).py": "" };

function offered(line, dir = makeProject(FILES)) {
  const { stdout } = pkgtree(dir, "__complete", "--", line);
  return stdout.match(/^[^\t\n]+/gm) ?? [];
}

test.each([
  ["pkgtree mi", ["migrate"]],
  ["pkgtree --json tr", ["tree"]],
  ["pkgtree _", []],
  ["pkgtree migrate --un", ["--undo"]],
  ["pkgtree tree --pl", ["--platform"]],
  ["pkgtree tree ", ["app", "util"]],
  ["pkgtree tree a", ["app", "app.web", "app.db"]],
  ["pkgtree tree app ", []],
  ["pkgtree why util app.web.", ["app.web.views"]],
  ["pkgtree resolve x --from app.d", ["app.db"]],
  ["pkgtree migrate --move ut", ["util="]],
  ["pkgtree migrate --move=util=app.d", ["--move=util=app.db"]],
  ["pkgtree migrate --layout ", []],
  ["pkgtree migrate --style ", STYLES],
  ["pkgtree migrate --strings ", STRING_MODES],
  ["pkgtree --strategy ", STRATEGY_NAMES],
  ["pkgtree --platform ", []],
  ["pkgtree graph --format ", ["files", "json", "dot", "mermaid"]],
  ["pkgtree check --ignore ", [...RULE_NAMES, "all"]],
  ["pkgtree check --select 'old-name,shad", ["old-name,shadowed-module"]],
  ["pkgtree completion ", ["bash", "zsh", "fish"]],
])("after `%s`", (line, words) => {
  expect(offered(line)).toEqual(words);
});

test("modules come from the project that -C names", () => {
  expect(offered(`pkgtree -C "${makeProject(FILES)}" plan u`, makeProject())).toEqual(["util"]);
});

test("an unknown shell is refused", () => {
  expect(pkgtree(makeProject(), "completion", "csh")).toMatchObject({ status: 2, stdout: "" });
});

describe.skipIf(process.platform === "win32")("the script", () => {
  function inShell(shell, script) {
    const dir = makeProject({ ...FILES, "bin/pkgtree": `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n` });
    chmodSync(join(dir, "bin/pkgtree"), 0o755);
    return run(shell, ["-c", script], dir, { PATH: join(dir, "bin") + delimiter + process.env.PATH }).output;
  }
  const isMissing = (shell) => spawnSync(shell, ["--version"]).status !== 0;

  test("for bash replaces only what follows the =", () => {
    const script = `eval "$(pkgtree completion bash)"
      COMP_LINE="pkgtree migrate --move util=app.d --write" COMP_POINT=33
      _pkgtree pkgtree app.d = && echo "\${COMPREPLY[@]}"`;
    expect(inShell("bash", script)).toBe("app.db\n");
  });

  test.skipIf(isMissing("zsh"))("for zsh keeps the cursor after an =", () => {
    const script = `compdef() { : }; _describe() { echo "$whole|$open" }; eval "$(pkgtree completion zsh)"
      words=(pkgtree migrate --move ut) CURRENT=4 PREFIX=ut; _pkgtree`;
    expect(inShell("zsh", script)).toBe("|util=\n");
  });

  test.skipIf(isMissing("fish"))("for fish falls back on files", () => {
    const script = "pkgtree completion fish | source; complete -C 'pkgtree tree app.d'; complete -C 'pkgtree check ut'";
    expect(inShell("fish", script)).toMatch(/^app\.db\s+util\.py\s+$/);
  });
});
