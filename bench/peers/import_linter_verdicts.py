"""Prints import-linter's verdict on each contract of the current folder. `lint-imports` stops at the first invalid one."""

import json
import os
import sys
from copy import deepcopy

import grimp
from importlinter import configuration
from importlinter.application import use_cases

sys.path.insert(0, os.getcwd())
configuration.configure()
options = use_cases.read_user_options()
session = options.session_options
types = dict(use_cases._get_built_in_contract_types())
graph = grimp.build_graph(
    *session["root_packages"],
    include_external_packages=session.get("include_external_packages") == "True",
    exclude_type_checking_imports=session.get("exclude_type_checking_imports") == "True",
    cache_dir=None,
)


def verdict(contract):
    try:
        check = types[contract["type"]](contract["name"], session, contract).check(deepcopy(graph), verbose=False)
    except Exception:
        return "invalid"
    return "kept" if check.kept else "broken"


json.dump({contract["name"]: verdict(contract) for contract in options.contracts_options}, sys.stdout)
