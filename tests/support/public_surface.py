"""The names, flags and answers that a program can rely on, as plain values.

Run as a script with a release on the path, it prints that release's record.
"""

import contextlib
import importlib
import inspect
import io
import json
import re
from dataclasses import fields, is_dataclass

import pytest

from tailgui.cli import COMMANDS, main

MODULES = (
    "tailcore",
    "tailcore.diagnostics",
    "tailcore.theory",
    "tailcore.simulation",
    "tailbridge",
    "tailgui",
)


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main(list(arguments))
    return out.getvalue()


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def names():
    """Each public name and attribute, with its parameters if it is a function."""
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(value) if inspect.isfunction(value) else []
            if inspect.isclass(value) and not issubclass(value, BaseException):
                members = dict(inspect.getmembers(value))
                members |= (
                    {each.name: None for each in fields(value)} if is_dataclass(value) else {}
                )
                found |= {
                    f"{path}.{member}": parameters(each) if inspect.isfunction(each) else []
                    for member, each in members.items()
                    if not member.startswith("_")
                }
    return found


def flags(command):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", printed(command, "--help"))))


def _record():
    import tailcore

    commands = [
        f"fit --example {example} --method {method} --exceed {level} --quantile 0.5 "
        "--quantile 0.999 --json"
        for example, level in (("danish_fire", 100), ("eur_gbp", 0.02))
        for method in ("auto", *tailcore.methods())
    ]
    commands += [
        "fit --example eur_usd --json",
        "fit --example eur_usd --tail absolute --returns simple --confidence 0.9 --json",
        "fit --example danish_fire --k 150 --per-year 100 --return-period 200 --json",
        "fit --example danish_fire --method hill --k bootstrap --seed 3 --json",
        "fit --example eur_gbp --method corrected_hill --k median --option tau=1 --json",
        "fit --example eur_gbp --method weighted_hill --k largest_run --json",
    ]
    answers = {command: json.loads(printed(*command.split())) for command in commands}
    return {"names": names(), "flags": {c: flags(c) for c in COMMANDS}, "answers": answers}


def assert_holds(now, released, where="", traced=False):
    """All that was released is there. Keys may have been added.

    Profile limits are `traced` on a grid, and the release's were only good to about 1 in 10,000.
    """
    if isinstance(released, dict):
        traced = traced or released.get("interval") == "profile"
        for key, value in released.items():
            assert_holds(now[key], value, f"{where}/{key}", traced)
    elif isinstance(released, list):
        for each, value in zip(now, released, strict=True):
            assert_holds(each, value, where, traced)
    elif isinstance(released, float) and traced and where.endswith(("/low", "/high")):
        assert now == pytest.approx(released, rel=1e-3, abs=0), where
    elif isinstance(released, float):
        assert now == pytest.approx(released, rel=1e-7, abs=0), where
    else:
        assert now == released, where


def without_prose(value):
    """Wording may be improved; numbers, names and keys may not change."""
    if isinstance(value, dict):
        prose = ("note", "notes", "warnings")
        return {k: type(v)() if k in prose else without_prose(v) for k, v in value.items()}
    return [without_prose(each) for each in value] if isinstance(value, list) else value


if __name__ == "__main__":
    sections = (
        f'"{name}": {{\n'
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(without_prose(v))}" for k, v in rows.items())
        + "\n}"
        for name, rows in _record().items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
