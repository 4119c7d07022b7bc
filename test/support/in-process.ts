import { beforeEach, vi } from "vitest";
import { checkProject } from "../../src/check/check.js";
import { resolveQueries } from "../../src/resolve/query.js";
import { openProject } from "../../src/scan/project.js";
import { makeProject } from "./project.js";

// The environment that runs the tests must not become that of the projects under test.
beforeEach(() => {
  vi.stubEnv("VIRTUAL_ENV", undefined);
  vi.stubEnv("CONDA_PREFIX", undefined);
});

export const SITE = ".venv/lib/python3.11/site-packages";
export const VENV = { ".venv/pyvenv.cfg": "version = 3.11.7\n", [`${SITE}/README.txt`]: "" };

export function open(files, options = {}) {
  return openProject({ directory: makeProject(files), ...options });
}

export function ask(project, query, options = {}) {
  return resolveQueries(project, [query], options)[0];
}

/** Where each name of a query leads: its file, `stdlib`, or the status of a miss. */
export function places(project, query, options = {}) {
  return resolveQueries(project, [query], options).map(({ status, file, origin }) =>
    status === "found" ? (file ?? origin) : status,
  );
}

export function place(project, query, options = {}) {
  return places(project, query, options).at(-1);
}

export function findings(files, { select, ignore, paths, ...options } = {}) {
  return checkProject(open(files, options), { select, ignore, paths }).findings;
}

/** The findings of `check`, each as `file:line severity rule`. */
export function summaries(files, options = {}) {
  return findings(files, options).map(({ file, line, severity, rule }) => `${file}:${line} ${severity} ${rule}`);
}

/** The error that a piece of work throws. */
export function failureOf(work) {
  try {
    work();
  } catch ({ message, hint, exitCode }) {
    return { message, hint, exitCode };
  }
  throw new Error("it did not fail");
}
