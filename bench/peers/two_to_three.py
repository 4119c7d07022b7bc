"""Compare what each name reaches after 2to3's import fixers and after pkgtree's preset.

Usage: two_to_three.py ORIGINAL MIGRATED. Needs lib2to3, so Python 3.12 or older. It imports only the standard library.
"""
import ast
import importlib
import json
import sys
import warnings
from pathlib import Path

warnings.simplefilter("ignore")
from lib2to3.refactor import RefactoringTool

SYNTAX = "print except raise exec numliterals ne repr tuple_params paren unicode long".split()
IMPORTS = "imports imports2 urllib".split()
MISSING = object()


def parsed(path, fixers):
    tool = RefactoringTool([f"lib2to3.fixes.fix_{name}" for name in fixers])
    return ast.parse(str(tool.refactor_string(path.read_text("latin1") + "\n", str(path))))


def bindings(tree):
    bound = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            for each in node.names:
                top = each.name.split(".")[0]
                bound.setdefault(each.asname or top, []).append(each.name if each.asname else top)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            for each in node.names:
                bound.setdefault(each.asname or each.name, []).append(f"{node.module}.{each.name}")
    return bound


def look_up(dotted):
    top, *rest = dotted.split(".")
    if top not in sys.stdlib_module_names:
        return MISSING
    try:
        found = importlib.import_module(top)
        for name in rest:
            found = getattr(found, name) if hasattr(found, name) else importlib.import_module(f"{found.__name__}.{name}")
        return found
    except (ImportError, AttributeError):
        return MISSING


def chains(node, parameters=frozenset()):
    """Every dotted name that is read or written, in source order, and whether a parameter hides its head."""
    if isinstance(node, (ast.FunctionDef, ast.Lambda)):
        parameters |= {each.arg for each in node.args.args}
    if isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("importlib.import_module("):
        return  # pkgtree's spelling of an import whose name its package hides
    inner = node
    while isinstance(inner, ast.Attribute):
        inner = inner.value
    if isinstance(inner, ast.Name):
        yield node, inner.id in parameters
    else:
        for child in ast.iter_child_nodes(node):
            yield from chains(child, parameters)


def reached(tree):
    bound = bindings(tree)
    for node, is_hidden in chains(tree):
        text = ast.unparse(node)
        head, dot, rest = text.partition(".")
        found = (look_up(origin + dot + rest) for origin in bound.get(head, []) if not is_hidden)
        yield node.lineno, text, next((each for each in found if each is not MISSING), MISSING)


def same(one, other):
    return one is other or (type(one) is type(other) and one == other)


original, migrated = map(Path, sys.argv[1:])
result = {"agree": 0, "onlyOurs": [], "onlyTheirs": [], "differ": []}
for path in sorted(original.rglob("*.py")):
    name = path.relative_to(original)
    trees = parsed(path, SYNTAX), parsed(path, SYNTAX + IMPORTS), parsed(migrated / name, SYNTAX)
    for (line, text, untouched), (*_, theirs), (*_, ours) in zip(*map(reached, trees), strict=True):
        if same(theirs, ours):
            result["agree"] += untouched is MISSING and ours is not MISSING
        else:
            kind = "onlyOurs" if theirs is MISSING else "onlyTheirs" if ours is MISSING else "differ"
            result[kind].append(f"{name}:{line} {text}")
print(json.dumps(result))
