"""Builds the wheel and the sdist of each folder named on a line of standard input, with its own backend.

For each it prints a line of JSON: the first line of every file in either, by its path there, or else the error.
"""

import importlib
import json
import os
import shutil
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

PLUGINS = sys.argv[1]


def first_line(content):
    return content.split(b"\n")[0].decode("latin1")


def build(kind, folder, out):
    """Works in a copy, since setuptools leaves files behind that change its next build."""
    os.chdir(shutil.copytree(folder, out / kind, symlinks=True))
    file = Path("pyproject.toml")
    system = tomllib.loads(file.read_text() if file.exists() else "").get("build-system", {})
    # setuptools-scm acts by merely being installed.
    if "setuptools-scm" in system.get("requires", []):
        sys.path.append(PLUGINS)
    backend = importlib.import_module(system.get("build-backend", "setuptools.build_meta"))
    return out / getattr(backend, f"build_{kind}")(str(out))


def contents(kind, path):
    if kind == "wheel":
        with zipfile.ZipFile(path) as wheel:
            return {name: first_line(wheel.read(name)) for name in wheel.namelist() if not name.endswith("/")}
    with tarfile.open(path) as sdist:
        return {item.name.partition("/")[2]: first_line(sdist.extractfile(item).read()) for item in sdist if item.isfile()}


def in_child(kind, folder, out):
    result = out / f"{kind}.json"
    if os.fork() == 0:
        log = os.open(out / "log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
        os.dup2(log, 1)
        os.dup2(log, 2)
        try:
            result.write_text(json.dumps({kind: contents(kind, build(kind, folder, out))}))
        except BaseException as error:
            result.write_text(json.dumps({"error": f"{error} {(out / 'log').read_text()[-300:]}"}))
        os._exit(0)
    os.wait()
    return json.loads(result.read_text())


for name in "setuptools.build_meta hatchling.builders.wheel poetry.core.masonry.api flit_core.buildapi pdm.backend".split():
    importlib.import_module(name)
for line in sys.stdin:
    with tempfile.TemporaryDirectory() as scratch:
        results = [in_child(kind, line.rstrip("\n"), Path(scratch)) for kind in ("wheel", "sdist")]
    print(json.dumps({**results[0], **results[1]}), flush=True)
