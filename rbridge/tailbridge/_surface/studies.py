"""The lists of methods and parents, and simulation studies, for R."""

from collections.abc import Mapping
from typing import Any

import tailcore
from tailbridge._surface.values import Reply, columns_of, warn


def _methods(every: bool) -> Reply:
    return columns_of(
        [
            {name: each for name, each in vars(method).items() if not name.startswith("_")}
            | {
                "options": ", ".join(option.name for option in method.options),
                "rules": ", ".join(method.rules),
            }
            for method in tailcore.methods(every=every).values()
        ]
    )


def _options() -> Reply:
    owners: list[tailcore.Method | tailcore.Rule] = [
        *tailcore.methods(every=True).values(),
        *tailcore.rules().values(),
    ]
    return columns_of(
        [
            {
                "of": owner.name,
                "name": option.name,
                "default": "" if option.default is None else str(option.default),
                "choices": ", ".join(option.choices),
                "help": option.help,
            }
            for owner in owners
            for option in owner.options
        ]
    )


def _simulate(settings: Mapping[str, Any]) -> Reply:
    from tailcore.simulation import simulate

    study = simulate(**settings)
    warn(study.notes)
    rows, count = study.rows(), len(study.curves)
    return {
        "summary": columns_of(rows[:count]),
        "paths": columns_of(rows[count:]),
        "notes": study.notes,
        "text": str(study).splitlines(),
    }


def _parents() -> Reply:
    from tailcore.simulation import families

    return columns_of(
        [
            {
                "name": family.name,
                "label": family.label,
                "parameters": ", ".join(each.name for each in family.parameters),
                "example": family.example,
            }
            for family in families().values()
        ]
    )


FUNCTIONS = {"methods": _methods, "options": _options, "simulate": _simulate, "parents": _parents}
