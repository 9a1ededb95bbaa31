"""Checks requests against the Bot API's machine-readable reference, where there is a copy."""

import json
from functools import cache
from pathlib import Path

from tests.double.refusal import require

PATH = Path(__file__).resolve().parents[3] / "shared" / "telegram-api.json"
_PLAIN = {"String": str, "Integer": int, "Boolean": bool, "Float": float, "InputFile": bytes}


@cache
def reference():
    return json.loads(PATH.read_text("utf-8")) if PATH.exists() else None


def check_request(method, parameters):
    if reference():
        fault = _fault_in(reference()["methods"][method], parameters)
        require(fault is None, f"against the reference, {fault}")


def fault_of(value, kind):
    """Why the value is not of that type, or None."""
    if kind.startswith("Array of "):
        if not isinstance(value, list):
            return f"expected {kind}"
        return next(filter(None, (fault_of(item, kind[9:]) for item in value)), None)
    if kind in _PLAIN:
        return None if type(value) is _PLAIN[kind] else f"expected {kind}"
    definition = reference()["types"][kind]
    if "subtypes" in definition:
        return _fault_of_all(value, definition["subtypes"])
    return _fault_in(definition, value) if isinstance(value, dict) else f"expected {kind}"


def _fault_of_all(value, kinds):
    faults = []
    for kind in kinds:
        if not (fault := fault_of(value, kind)):
            return None
        faults.append(fault)
    return " or ".join(faults)


def _fault_in(definition, values):
    fields = {field["name"]: field for field in definition.get("fields", [])}
    for name, field in fields.items():
        if field["required"] and name not in values:
            return f"{definition['name']} needs {name}"
    for name, value in values.items():
        if name not in fields:
            return f"{definition['name']} has no {name}"
        if fault := _fault_of_all(value, fields[name]["types"]):
            return f"{name}: {fault}"
    return None
