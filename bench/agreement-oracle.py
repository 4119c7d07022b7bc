"""Asks the running interpreter about every import of some installed packages. Unlike pkgtree, it runs their code.

usage: python agreement-oracle.py OUTPUT.json PACKAGE...
"""
import ast
import importlib.util
import json
import os
import sys
import sysconfig
import warnings
from functools import lru_cache
from pathlib import Path

SITE = Path(sysconfig.get_paths()["purelib"])


@lru_cache(maxsize=None)
def find(name):
    """The spec that the interpreter's finders give, one component at a time, with nothing executed."""
    parent, _, _ = name.rpartition(".")
    path = find(parent) and find(parent).submodule_search_locations if parent else None
    if parent and path is None:
        return None
    for finder in sys.meta_path:
        try:
            spec = finder.find_spec(name, path)
        except KeyError:  # A namespace package asks sys.modules for its parent.
            importlib.import_module(parent)
            spec = finder.find_spec(name, path)
        if spec:
            return spec
    return None


def location(spec):
    if spec.has_location:
        return spec.origin
    if spec.origin is None and spec.submodule_search_locations:
        return list(spec.submodule_search_locations)[0] + "/"
    return spec.origin or "hook"


@lru_cache(maxsize=None)
def load(name):
    try:
        return importlib.import_module(name)
    except BaseException:
        return None


@lru_cache(maxsize=None)
def member(module, name):
    """What `from module import name` gives when it is really run."""
    if load(module) is None:
        return "not-loadable"
    try:
        value = getattr(__import__(module, fromlist=[name]), name)
    except BaseException:
        return "not-loadable" if find(f"{module}.{name}") else "missing"
    is_submodule = value is sys.modules.get(f"{module}.{name}", object())
    return "submodule" if is_submodule and find(f"{module}.{name}") else "attribute"


def imports_of(path):
    package = ".".join(path.relative_to(SITE).parts[:-1])
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name, alias.name, False) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from ((node.lineno, module, alias.name, True) for alias in node.names)


def main(output, *packages):
    del sys.path[0]
    warnings.simplefilter("ignore")
    rows = []
    for path in sorted(path for package in packages for path in (SITE / package).rglob("*.py")):
        for line, module, name, is_from in imports_of(path):
            spec, child = find(module), is_from and name != "*" and find(f"{module}.{name}")
            rows.append({
                "file": str(path.relative_to(SITE)), "line": line, "module": module, "name": name, "isFrom": is_from,
                "found": spec and location(spec), "child": location(child) if child else None,
            })

    # Only now is anything imported, so that no hook of the packages has a say in the answers above.
    if "django" in packages:
        import django
        from django.conf import settings
        apps = "admin auth contenttypes flatpages redirects sessions sites".split()
        settings.configure(INSTALLED_APPS=[f"django.contrib.{app}" for app in apps])
        django.setup()
    for row in rows:
        if row["found"] is None:
            row["loads"] = load(row["module"]) is not None
        elif row["isFrom"] and row["name"] != "*":
            row["member"] = member(row["module"], row["name"])
    Path(output).write_text(json.dumps({"site": str(SITE), "version": sys.version.split()[0], "rows": rows}))
    os._exit(0)  # Some of what was imported has started threads.


main(*sys.argv[1:])
