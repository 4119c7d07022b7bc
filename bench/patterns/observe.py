"""Asks each tool what its patterns say of every module: observe.py FOLDER... prints {folder: {tool: {module's id: answer}}}."""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

TOOLS = {}


def tool(*settings_files):
    def register(function):
        TOOLS.update(dict.fromkeys(settings_files, function))
        return function

    return register


def printed(main, *args):
    out = io.TextIOWrapper(io.BytesIO(), write_through=True)
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(out), contextlib.suppress(SystemExit):
        main(*args)
    return out.buffer.getvalue().decode()


def run(*words):
    return subprocess.run(words, capture_output=True, text=True).stdout


def named_in(output):
    return lambda path: bool(re.search(rf"(?m)(?:^|\./|{re.escape(os.getcwd())}/){re.escape(path)}", output))


@tool("ruff.toml")
def ruff():
    return named_in(run(Path(sys.executable).with_name("ruff"), "check", "--no-cache", "--output-format=concise", "."))


@tool("pyproject.toml")
def black():
    return named_in(subprocess.run([sys.executable, "-m", "black", "--check", "-W1", "."], capture_output=True, text=True).stderr)


@tool(".flake8")
def flake8():
    from flake8.main.cli import main

    return named_in(printed(main, ["-j1", "--select=F401", "."]))


@tool(".isort.cfg")
def isort():
    from isort import Config, files

    return named_in("\n".join(map(str, files.find(["."], Config(settings_path=os.getcwd()), [], []))))


@tool("mypy.ini")
def mypy():
    from mypy.main import process_options

    sources, options = process_options(["."])
    checked = {os.path.normpath(source.path): options.clone_for_module(source.module).ignore_errors for source in sources}
    return checked.get


@tool(".coveragerc")
def coverage():
    from coverage import Coverage, files

    files.set_relative_directory()
    omit = files.GlobMatcher(files.prep_patterns(Coverage().config.run_omit), "omit")
    return lambda path: omit.match(os.path.abspath(path))


@tool("pytest.ini")
def pytest():
    collected = named_in(run(sys.executable, "-Bm", "pytest", "--co", "-q", "-pno:cacheprovider", "--import-mode=importlib"))
    return lambda path: "test" in Path(path).name and collected(path)


@tool(".pylintrc")
def pylint():
    return named_in(run(sys.executable, "-m", "pylint", "--recursive=y", "--persistent=n", "-dall", "-eW0611", "."))


@tool(".pre-commit-config.yaml")
def pre_commit():
    from pre_commit.clientlib import load_config
    from pre_commit.commands.run import filter_by_include_exclude

    config = load_config(".pre-commit-config.yaml")
    return lambda path: bool(list(filter_by_include_exclude([path], config["files"], config["exclude"])))


@tool(".gitattributes")
def git():
    run("git", "init", "-q")
    return lambda path: run("git", "check-attr", "export-ignore", path).split()[-1]


@tool("CODEOWNERS")
def codeowners():
    from codeowners import CodeOwners

    return CodeOwners(Path("CODEOWNERS").read_text()).of


@tool(".editorconfig")
def editorconfig():
    from editorconfig import get_properties

    return lambda path: dict(get_properties(os.path.abspath(path)))


@tool(".dockerignore")
def docker():
    from docker.utils.build import exclude_paths

    return exclude_paths(".", Path(".dockerignore").read_text().split()).__contains__


def observe(folder):
    os.chdir(folder)
    modules = {found[1]: str(path) for path in Path().rglob("*.py") if (found := re.match(r"# id: (\S+)", path.read_text()))}
    return {file: {name: answer(path) for name, path in modules.items()} for file, ask in TOOLS.items() for answer in [ask()]}


print(json.dumps({folder: observe(folder) for folder in sys.argv[1:]}))
