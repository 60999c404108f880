"""Code that reproduces an analysis: in Python, in R and as a command.

The code reads the origin's file, or else the built-in example. Where neither holds the data, it
carries the series itself.
"""

import sys
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

from tailcore import InputError
from tailgui.analysis.answer import Analysis
from tailgui.analysis.origin import Origin, example_name
from tailgui.analysis.quoting import (
    flag_text,
    posix_word,
    powershell_word,
    python_literal,
    r_literal,
)
from tailgui.analysis.settings import Settings

MOST_VALUES_IN_CODE = 100_000
_LARGEST_R_SEED = 2**53
_WIDTH = 88
_NOWHERE = Origin()


def as_python(analysis: Analysis, origin: Origin = _NOWHERE) -> str:
    reading = _reading(analysis, origin)
    if reading is None:
        lines = ["import tailcore", "", f"x = [\n{_wrapped_values(analysis)}\n]"]
    else:
        arguments = _arguments(reading, python_literal, "=")
        lines = [
            "import tailcore",
            "import tailgui",
            "",
            _call("x = tailgui.read_series", arguments),
        ]
    fitting = _arguments(_fitting(analysis.settings), python_literal, "=")
    lines += [_call("fit = tailcore.fit", ["x", *fitting]), "print(fit)"]
    lines += [
        f'print("{label}:", fit.{function}({", ".join(_arguments(given, python_literal, "="))}))'
        for label, function, given in _measures(analysis)
    ]
    return "\n".join(lines) + "\n"


def as_r(analysis: Analysis, origin: Origin = _NOWHERE) -> str:
    if analysis.settings.seed > _LARGEST_R_SEED:
        raise InputError("R would round so large a seed; choose one of at most 15 digits.")
    reading = _reading(analysis, origin)
    lines = ["library(tailcore)", ""]
    if reading is None:
        lines.append(f"x <- c(\n{_wrapped_values(analysis)}\n)")
    else:
        lines += [
            "# tailgui's own reader, so that the rows and the returns are those of the window.",
            "invisible(tail_methods())  # starts the Python that tailcore is tied to",
            'tailgui <- reticulate::import("tailgui", convert = FALSE)',
            _call("series <- tailgui$read_series", _arguments(reading, r_literal, " = ")),
            # By way of a list, since an older reticulate cannot convert NumPy 2's arrays.
            "x <- reticulate::py_to_r(series$tolist())",
        ]
    fitting = _arguments(_fitting(analysis.settings), r_literal, " = ")
    lines += [_call("fit <- tail_fit", ["x", *fitting]), "print(fit)"]
    lines += [
        f"print({function}(fit, {', '.join(_arguments(given, r_literal, ' = '))}))  # {label}"
        for label, function, given in _measures(analysis)
    ]
    return "\n".join(lines) + "\n"


def as_command(
    analysis: Analysis, origin: Origin = _NOWHERE, powershell: bool = sys.platform == "win32"
) -> str:
    """For a POSIX shell, or on Windows for PowerShell."""
    reading = _reading(analysis, origin)
    given = dict(reading or {"": "-", "column": "x", "header_row": 1, "separator": "none"})
    words = ["tailgui", "fit", *([given.pop("")] if "" in given else [])]
    for name, value in (*given.items(), *_flags(analysis)):
        flag, text = f"--{name.replace('_', '-')}", flag_text(value)
        # Joined, a value is not taken for a flag, and an empty one survives PowerShell.
        words += [f"{flag}={text}"] if text[:1] in ("-", "") else [flag, text]
    command = " ".join(map(powershell_word if powershell else posix_word, words))
    if reading is not None:
        return command
    values = "\n".join(["x", *_values(analysis)])
    if powershell:
        return f"@'\n{values}\n'@ | {command} --decimal point\n"
    return f"{command} --decimal point <<'END'\n{values}\nEND\n"


def _reading(analysis: Analysis, origin: Origin) -> dict[str, Any] | None:
    """The arguments of `read_series`, with the path under ""; None if nothing holds the data."""
    data = analysis.data
    selection = {"column": data.series.name, "returns": data.returns or "none", "tail": data.tail}
    if example := example_name(data.table):
        return {"example": example, **selection}
    if (path := origin.unchanged_path) is None:
        return None
    overrides = {name: each for name, each in asdict(origin.overrides).items() if each is not None}
    if overrides.get("separator") == "\t":
        overrides["separator"] = "tab"  # a terminal takes a pasted tab as a key
    return {"": str(path.absolute()), **overrides, **selection}


def _fitting(settings: Settings) -> dict[str, Any]:
    given = {
        "method": settings.method,
        "k": settings.k,
        "confidence": settings.confidence,
        "seed": settings.seed,
        **settings.options,
    }
    return {name: value for name, value in given.items() if value is not None}


def _measures(analysis: Analysis) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Each measure's label, function and arguments."""
    for function, measures, more in (
        ("quantile", analysis.quantiles, {}),
        ("expected_shortfall", analysis.shortfalls, {}),
        ("return_level", analysis.return_levels, {"per_year": analysis.per_year}),
        ("exceedance_probability", analysis.exceedances, {}),
    ):
        for label, at, _ in measures:
            yield label, function, {"": at, **more}


def _flags(analysis: Analysis) -> Iterator[tuple[str, object]]:
    """Defaults too: a project on disk may hold other settings than those on screen."""
    settings = analysis.settings
    for name, value in _fitting(settings).items():
        is_option = name in settings.options
        yield ("option", f"{name}={flag_text(value)}") if is_option else (name, value)
    for flag, measures in (
        ("quantile", analysis.quantiles),
        ("return_period", analysis.return_levels),
        ("exceed", analysis.exceedances),
    ):
        yield from ((flag, measure.at) for measure in measures)
    if analysis.per_year is not None:
        yield "per_year", analysis.per_year


def _arguments(given: dict[str, Any], literal: Callable[[object], str], equals: str) -> list[str]:
    return [f"{name and name + equals}{literal(value)}" for name, value in given.items()]


def _call(function: str, arguments: list[str]) -> str:
    line = f"{function}({', '.join(arguments)})"
    if len(line) <= _WIDTH:
        return line
    return f"{function}(\n    " + ",\n    ".join(arguments) + "\n)"


def _values(analysis: Analysis) -> list[str]:
    values = analysis.data.series.values
    if len(values) > MOST_VALUES_IN_CODE:
        raise InputError(
            f"The {len(values):,} values are in no file as they stand, and are too many to write "
            "into code; save the project, then copy again."
        )
    return [repr(value) for value in values.tolist()]


def _wrapped_values(analysis: Analysis) -> str:
    lines = textwrap.wrap(", ".join(_values(analysis)), _WIDTH - 4, break_on_hyphens=False)
    comment = f"# The {analysis.data.description}, oldest first."
    return "\n".join(f"    {line}" for line in (comment, *lines))
