// Installs the pinned peers and corpora into bench/.work, each once.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PEERS = { ruff: "0.17.8", grimp: "3.21", rope: "1.16.0", libcst: "1.10.0" };

export const BACKENDS = {
  setuptools: "84.2.1",
  hatchling: "1.33.0",
  "poetry-core": "2.5.0",
  flit_core: "4.2.0",
  "pdm-backend": "2.5.0",
  uv_build: "0.14.0",
};

export const PATTERN_TOOLS = {
  black: "26.12.0",
  codeowners: "0.9.0",
  coverage: "7.18.0",
  docker: "7.2.0",
  editorconfig: "0.17.1",
  flake8: "7.5.0",
  isort: "9.0.2",
  mypy: "2.5.0",
  "pre-commit": "4.7.0",
  pylint: "4.2.0",
  pytest: "9.2.0",
};

export const PACKAGES = {
  astropy: "8.0.3",
  celery: "5.7.0",
  django: "5.2",
  networkx: "3.6.1",
  nltk: "3.10.4",
  pandas: "3.1.2",
  pylint: "4.2.0",
  ray: "2.61.0",
  scapy: "2.8.0",
  sphinx: "9.0.4",
  sqlalchemy: "2.1.10",
  statsmodels: "0.15.0",
  sympy: "1.14.0",
  twisted: "26.10.0",
  "yt-dlp": "2026.12.12",
};

/** Kept for judging `plan`: tuning it on these would spoil them. */
export const HELD_OUT = {
  biopython: "1.88",
  docutils: "0.23.2",
  kombu: "5.7.0",
  "scikit-learn": "1.9.1",
  scrapy: "2.19.0",
};

const CORPORA = {
  django: { django: PACKAGES.django },
  sympy: { sympy: PACKAGES.sympy },
  large: PACKAGES,
  "held-out": HELD_OUT,
};

export function progress(message) {
  process.stderr.write(`${message}\n`);
}

function workFolder() {
  const folder = fileURLToPath(new URL(".work", import.meta.url));
  // An empty .git ends the search for ignore rules: ours ignore this folder, and would hide it from both sides.
  mkdirSync(join(folder, ".git"), { recursive: true });
  return realpathSync(folder);
}

/** The stamp is written last and lists the pins, so an interrupted or outdated install is made again. */
function installed(name, pins, install) {
  const folder = join(workFolder(), name);
  const stamp = `${folder}.pins`;
  if (existsSync(folder) && existsSync(stamp) && readFileSync(stamp, "utf8") === pins.join("\n")) return folder;
  progress(`installing ${name}: ${pins.join(" ")}`);
  rmSync(stamp, { force: true });
  rmSync(folder, { recursive: true, force: true });
  install(folder);
  writeFileSync(stamp, pins.join("\n"));
  return folder;
}

function pipInstall(python, args) {
  const quietly = ["--quiet", "--disable-pip-version-check"];
  execFileSync(python, ["-m", "pip", "install", ...quietly, ...args], { stdio: ["ignore", 2, 2] });
}

function programIn(environmentName, versions, name) {
  const pins = Object.entries(versions).map((pin) => pin.join("=="));
  const environment = installed(environmentName, pins, (folder) => {
    execFileSync(process.env.PYTHON ?? "python3", ["-m", "venv", folder], { stdio: ["ignore", 2, 2] });
    pipInstall(join(folder, "bin/python"), pins);
  });
  return join(environment, "bin", name);
}

/** The path of a program in the peers' virtual environment. */
export function tool(name) {
  return programIn("tools", PEERS, name);
}

/** An interpreter that has isort. */
export function isortPython() {
  return programIn("isort", { isort: "9.0.2" }, "python");
}

/** The same for import-linter's, which is apart so that its libraries stay out of the other peers' way. */
export function importLinter(name) {
  return programIn("import-linter", { "import-linter": "2.18", grimp: PEERS.grimp }, name);
}

/** An interpreter that has the tools whose patterns a migration repairs. */
export function patternsPython() {
  return programIn("patterns", { ruff: PEERS.ruff, ...PATTERN_TOOLS }, "python");
}

/** An interpreter that has the build backends, and a folder with setuptools-scm, which acts wherever it is installed. */
export function builders() {
  const python = programIn("builders", BACKENDS, "python");
  const pins = ["setuptools-scm==10.3.4", "vcs-versioning==2.6.0"];
  const plugins = installed("setuptools-scm", pins, (folder) =>
    pipInstall(python, ["--no-deps", "--target", folder, ...pins]),
  );
  return { python, plugins };
}

/** An interpreter that has Django and Celery. */
export function frameworkPython() {
  return programIn("frameworks", { django: PACKAGES.django, celery: PACKAGES.celery }, "python");
}

/** The folder of `django`, `sympy`, `large` or `held-out`. */
export function corpus(name) {
  const pins = Object.entries(CORPORA[name]).map((pin) => pin.join("=="));
  return installed(name, pins, (folder) =>
    pipInstall(tool("python"), ["--no-deps", "--no-compile", "--target", folder, ...pins]),
  );
}

/** A release for Python 2, installed by the interpreter that `PYTHON2` names. */
export function python2Library(name, version) {
  const pins = [`${name}==${version}`];
  return installed(`python2-${name}`, pins, (folder) =>
    pipInstall(process.env.PYTHON2 ?? "python2", ["--no-deps", "--no-compile", "--target", folder, ...pins]),
  );
}

/** A project's unpacked sdist, and an interpreter that has pytest and what the project's tests need. */
export function sourceRelease({ name, version, needs = [], pytest = "8.4.2" }) {
  const pins = [`pytest==${pytest}`, ...needs];
  const folder = installed(`project-${name}`, [version, ...pins], (home) => {
    const python = join(home, "venv/bin/python");
    execFileSync(process.env.PYTHON ?? "python3", ["-m", "venv", join(home, "venv")], { stdio: ["ignore", 2, 2] });
    pipInstall(python, pins);
    const download = ["-m", "pip", "download", "--quiet", "--no-deps", "--no-binary", name, `${name}==${version}`];
    execFileSync(python, download, { cwd: home, stdio: ["ignore", 2, 2] });
    const archive = readdirSync(home).find((file) => file.endsWith(".tar.gz"));
    mkdirSync(join(home, "source"));
    const unpack = ["--no-same-owner", "--strip-components=1", "--exclude=*.egg-info", "-C", "source", "-xf", archive];
    execFileSync("tar", unpack, { cwd: home });
  });
  return { python: join(folder, "venv/bin/python"), source: join(folder, "source") };
}

let scratchFolder;

/** Each run has its own, so that two at once do not read each other's output. */
function ownScratchFolder() {
  if (!scratchFolder) {
    scratchFolder = mkdtempSync(join(workFolder(), "scratch-"));
    process.on("exit", () => rmSync(scratchFolder, { recursive: true, force: true }));
  }
  return scratchFolder;
}

/** An empty folder for generated projects and output, or a fresh copy of `original`. */
export function scratch(name, original) {
  const folder = join(ownScratchFolder(), name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  if (original) cpSync(original, folder, { recursive: true });
  return folder;
}
