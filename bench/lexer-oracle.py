"""Prints what `ast` says of the imports of each Python file in a folder, one JSON line a file. Runs on 2.7 and 3."""
import ast
import json
import os
import sys
import warnings

CATCHERS = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException", "StandardError"}
BRANCHES = {"If", "For", "AsyncFor", "While", "Match"}


def kind(node):
    return type(node).__name__


def leaf(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def conjuncts(test):
    if kind(test) == "BoolOp" and kind(test.op) == "And":
        return [part for value in test.values for part in conjuncts(value)]
    return [test]


def is_main_test(test):
    if kind(test) != "Compare" or [kind(op) for op in test.ops] != ["Eq"]:
        return False
    sides = [test.left, test.comparators[0]]
    texts = [side.s if kind(side) == "Str" else getattr(side, "value", None) for side in sides]
    return "__main__" in texts and "__name__" in [getattr(side, "id", None) for side in sides]


def catches(node):
    return node is None or any(leaf(each) in CATCHERS for each in ast.walk(node))


def swallows(call):
    name = kind(call) == "Call" and leaf(call.func) or ""
    return ("suppress" in name or "raises" in name.lower()) and catches(call)


def flags_in(node, field, outer):
    """The flags that hold in one block of a compound statement."""
    name = kind(node)
    if name.endswith("FunctionDef"):
        return {"function"} | (outer & {"typeChecking"})
    flags = set(outer)
    if name == "ClassDef" and "function" not in flags:
        flags.add("class")
    if name in BRANCHES or field in ("orelse", "handlers"):
        flags.add("conditional")
    if field == "handlers":
        flags.add("fallback")
    if name.startswith("Try") and field == "body":
        flags.add("inTry")
        if any(catches(handler.type) for handler in getattr(node, "handlers", [])):
            flags.add("guarded")
    if name.endswith("With") and any(swallows(item.context_expr) for item in getattr(node, "items", [node])):
        flags.add("guarded")
    if name == "If" and field == "body":
        if any(leaf(test) in ("TYPE_CHECKING", "MYPY") for test in conjuncts(node.test)):
            flags.add("typeChecking")
        if any(is_main_test(test) for test in conjuncts(node.test)):
            flags.add("mainOnly")
    elif name == "If" and kind(node.test) == "UnaryOp" and leaf(node.test.operand) == "TYPE_CHECKING":
        flags.add("typeChecking")
    return flags


def describe(node, flags):
    names = ", ".join(each.name + (" as " + each.asname if each.asname else "") for each in node.names)
    source = "from %s%s " % ("." * node.level, node.module or "") if kind(node) == "ImportFrom" else ""
    return ["%d: %simport %s" % (node.lineno, source, names), " ".join(sorted(flags))]


def imports_of(tree):
    found = []
    pending = [(tree, set())]
    while pending:
        node, flags = pending.pop()
        if kind(node) in ("Import", "ImportFrom"):
            found.append(describe(node, flags))
        for field in ("finalbody", "orelse", "handlers", "cases", "body"):
            block = getattr(node, field, None)
            if block and isinstance(block, list):
                inner = flags_in(node, field, flags)
                pending.extend((child, inner) for child in reversed(block))
    return found


def main(top):
    warnings.simplefilter("ignore")
    print(json.dumps({"version": sys.version.split()[0], "top": top}))
    for folder, subfolders, names in os.walk(top):
        subfolders[:] = sorted(set(subfolders) - {"site-packages"})
        for path in sorted(os.path.join(folder, name) for name in names if name.endswith((".py", ".pyi"))):
            with open(path, "rb") as file:
                source = file.read()
            try:
                imports = imports_of(ast.parse(source))
            except (SyntaxError, ValueError, TypeError, MemoryError):
                imports = None
            print(json.dumps({"path": path, "imports": imports}))


main(sys.argv[1] if len(sys.argv) > 1 else os.path.dirname(os.__file__))
