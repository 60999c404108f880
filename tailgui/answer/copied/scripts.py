"""Code that reproduces an analysis: in Python, in R and as a command.

The code reads the origin's file, or else the built-in example. Where neither holds the data, it
carries the series itself.
"""

import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

from tailcore import InputError
from tailcore._api import SampleOrigin, is_list_of_events, is_truncated, new_sample, origin_of
from tailgui.answer.compose import analyse
from tailgui.answer.copied.quoting import (
    flag_text,
    posix_word,
    powershell_word,
    python_literal,
    r_literal,
)
from tailgui.answer.model import Answer
from tailgui.answer.sections import Call
from tailgui.selection.origin import Origin, example_name
from tailgui.settings import ASKING, SELECTING, Selection, Settings, declared

MOST_VALUES_IN_CODE = 100_000
_LARGEST_R_SEED = 2**53
_WIDTH = 88
_NOWHERE = Origin()
_FIT = re.compile(r"\bfit\b")


def as_python(answer: Answer, origin: Origin = _NOWHERE) -> str:
    reading = _reading(answer, origin)
    if reading is None:
        lines = ["import tailcore", "", f"x = [\n{_wrapped_values(answer)}\n]"]
    else:
        arguments = _arguments(reading, python_literal, "=")
        lines = [
            "import tailcore",
            "import tailgui",
            "",
            _call("x = tailgui.read_sample", arguments) + _group(answer, "[{}]", python_literal),
        ]
    fitting = _arguments(answer.settings.fit_arguments, python_literal, "=")
    lines += [_call("fit = tailcore.fit", ["x", *fitting]), "print(fit)"]
    lines += _in_python(_calls(answer, reading is None))
    for other, calls in _second_opinions(answer, reading is None):
        lines += ["", other.python.format(_listed(other.arguments, python_literal, "="))]
        lines += _in_python(calls)
    return "\n".join(lines) + "\n"


def _in_python(calls: Iterable[Call]) -> Iterator[str]:
    for label, call, _, given in calls:
        figure = call.format(_listed(given, python_literal, "="))
        yield f"print({python_literal(f'{label}:')}, {figure})"


def as_r(answer: Answer, origin: Origin = _NOWHERE) -> str:
    if answer.settings.seed > _LARGEST_R_SEED:
        raise InputError("R would round so large a seed; choose one of at most 15 digits.")
    reading = _reading(answer, origin)
    lines = ["library(tailcore)", ""]
    if reading is None:
        lines.append(f"x <- c(\n{_wrapped_values(answer)}\n)")
    else:
        read = _call("x <- tail_read", _arguments(reading, r_literal, " = "))
        lines.append(read + _group(answer, "[[{}]]", r_literal))
    fitting = _arguments(answer.settings.fit_arguments, r_literal, " = ")
    lines += [_call("fit <- tail_fit", ["x", *fitting]), "print(fit)"]
    lines += _in_r(_calls(answer, reading is None))
    for other, calls in _second_opinions(answer, reading is None):
        lines += ["", other.r.format(_listed(other.arguments, r_literal, " = ")), *_in_r(calls)]
    return "\n".join(lines) + "\n"


def _in_r(calls: Iterable[Call]) -> Iterator[str]:
    for label, _, call, given in calls:
        yield f"print({call.format(_listed(given, r_literal, ' = '))})  # {' '.join(label.split())}"


def as_command(
    answer: Answer,
    origin: Origin = _NOWHERE,
    powershell: bool = sys.platform == "win32",
    *,
    command: str = "fit",
    groups: tuple[Any, ...] = ASKING,
) -> str:
    """For a POSIX shell, or on Windows for PowerShell."""
    reading = _reading(answer, origin)
    given = dict(reading or {"": "-", "column": "x", "header_row": 1, "separator": "none"})
    if (chosen := answer.data.selection).by and reading and command != "fit":
        # Only fit takes all the groups at once.
        given |= {"by": "", "where": [*chosen.where, f"{chosen.by}={chosen.group}"]}
    words = ["tailgui", command, *([given.pop("")] if "" in given else [])]
    for flag, text in _flags(answer, origin, given, groups, embedded=reading is None):
        # Joined, a value is not taken for a flag, and an empty one survives PowerShell.
        words += [f"{flag}={text}"] if text[:1] in ("-", "") else [flag, text]
    line = " ".join(map(powershell_word if powershell else posix_word, words))
    if reading is not None:
        return line
    values = "\n".join(["x", *_values(answer)])
    if powershell:
        return f"@'\n{values}\n'@ | {line} --decimal point\n"
    return f"{line} --decimal point <<'END'\n{values}\nEND\n"


def _group(answer: Answer, form: str, literal: Callable[[object], str]) -> str:
    """The subscript that picks the group on screen, since all groups are read together."""
    selection = answer.data.selection
    return form.format(literal(selection.group)) if selection.by else ""


def _reading(answer: Answer, origin: Origin) -> dict[str, Any] | None:
    """The arguments of `read_series`, with the path under ""; None if nothing holds the data."""
    data = answer.data
    # Settings of another command, such as a backtest's own columns, are not read for a fit.
    groups = (Selection,) if answer.outline else SELECTING
    selection = _typed(data.selection, origin.held, *groups)
    selection |= {"returns": data.selection.returns or "none", "tail": data.selection.tail}
    if (
        data.selection.events == "auto"
        and origin_of(data.sample).is_settled
        and not data.kind.are_events
    ):
        # The task has decided that every value counts, and code has no task.
        selection["events"] = data.kind.name
    if example := example_name(data.table):
        return {"example": example, **selection}
    if (path := origin.unchanged_path) is None:
        return None
    overrides = {name: each for name, each in asdict(origin.overrides).items() if each is not None}
    if overrides.get("separator") == "\t":
        overrides["separator"] = "tab"  # a terminal takes a pasted tab as a key
    return {"": str(path.absolute()), **overrides, **selection}


def _typed(settings: Selection, held: Selection, *groups: Any) -> dict[str, Any]:
    """The settings that differ from their defaults, or from those that a project on disk holds."""
    found: dict[str, Any] = {}
    for name, each in declared(*groups).items():
        if (value := getattr(settings, name)) != each.default or value != getattr(held, name):
            texts = each.shown(value) or [""]
            found[name] = texts if len(texts) > 1 else texts[0]
    return found


def _calls(answer: Answer, embedded: bool) -> Iterator[Call]:
    """A call for each figure. Values written into the code have no dates, so need a rate."""
    rate = answer.per_year if embedded else answer.settings.per_year
    for each in answer.findings:
        name, given = each.measure.name, {"": each.at}
        if each.measure.argument == "years" and rate is not None:
            given["per_year"] = rate
        if hasattr(answer.fit, name):
            yield Call(each.label, f"fit.{name}({{}})", f"{name}(fit, {{}})", given)
        else:
            calls = f'fit.measure("{name}", {{}})', f'tail_measure(fit, "{name}", {{}})'
            yield Call(each.label, *calls, given)
    for call in (call for section in answer.sections for call in section.calls):
        filled = {name: rate if name == "per_year" else x for name, x in call.arguments.items()}
        yield call._replace(arguments={name: x for name, x in filled.items() if x is not None})


def _second_opinions(answer: Answer, embedded: bool) -> Iterator[tuple[Call, list[Call]]]:
    """The line that makes each fit, under the name `other`, and the calls for its key figure."""
    for opinion in answer.second_opinions:
        if (sample := _sample_in_code(opinion, answer)) is None:
            continue
        python, r = (
            f"other = tailcore.fit({sample[0]}, {{}})",
            f"other <- tail_fit({sample[1]}, {{}})",
        )
        of_key = replace(
            opinion, findings=() if opinion.sections or not opinion.lead else (opinion.lead,)
        )
        calls = [
            Call(
                f"{each.label}, by {opinion.fit.method}",
                _FIT.sub("other", each.python),
                _FIT.sub("other", each.r),
                each.arguments,
            )
            for each in _calls(of_key, embedded)
        ]
        yield Call("", python, r, opinion.settings.fit_arguments), calls


def _sample_in_code(opinion: Answer, answer: Answer) -> tuple[str, str] | None:
    """What the opinion was fitted to, in Python and in R; None if x does not hold it."""
    origin = origin_of(opinion.data.sample)
    if origin.kind is answer.data.kind:
        return "x", "x"
    if answer.data.kind.are_events:
        return None
    if origin.kind.has_threshold:
        # Had the user chosen a threshold or a run length, x would be the peaks already.
        return "tailcore.peaks(x)", "tail_peaks(x)"
    given = {"year_start": origin.year_start, "least_coverage": answer.settings.least_coverage}
    python, r = _listed(given, python_literal, "="), _listed(given, r_literal, " = ")
    return f"tailcore.annual_maxima(x, {python})", f"tail_annual_maxima(x, {r})"


def _flags(
    answer: Answer, origin: Origin, reading: dict[str, Any], groups: tuple[Any, ...], embedded: bool
) -> Iterator[tuple[str, str]]:
    settings, known = answer.settings, declared(Settings)
    if embedded:
        settings = replace(settings, per_year=answer.per_year)
    # The method is always named, which sets aside a project's k and options.
    asked = {"method": settings.method} | _typed(settings, origin.held, *groups)
    for name, value in (*reading.items(), *asked.items()):
        flag = known[name].flag if name in known else f"--{name.replace('_', '-')}"
        yield from ((flag, flag_text(x)) for x in (value if isinstance(value, list) else [value]))
    for name, value in settings.options.items():
        if value is not None:
            yield "--option", f"{name}={flag_text(value)}"


def _listed(given: Mapping[str, Any], literal: Callable[[object], str], equals: str) -> str:
    return ", ".join(_arguments(given, literal, equals))


def _arguments(
    given: Mapping[str, Any], literal: Callable[[object], str], equals: str
) -> list[str]:
    def written(value: object) -> str:
        if not isinstance(value, list):
            return literal(value)
        return ("c({})" if literal is r_literal else "[{}]").format(", ".join(map(literal, value)))

    return [f"{name and name + equals}{written(value)}" for name, value in given.items()]


def _call(function: str, arguments: list[str]) -> str:
    line = f"{function}({', '.join(arguments)})"
    if len(line) <= _WIDTH:
        return line
    return f"{function}(\n    " + ",\n    ".join(arguments) + "\n)"


def _has_a_counted_rate(answer: Answer) -> bool:
    """Whether prices allow for the error in the claims a year, which a stated rate would not."""
    return answer.settings.per_year is None and is_list_of_events(answer.data.sample)


def _follows_from_values(answer: Answer) -> bool:
    sample = answer.data.sample
    if sample.censored is not None or answer.data.kind.are_events or answer.settings.trend:
        return False
    if answer.outline and sample.covariates:
        return False
    if is_truncated(sample) or (answer.settings.layers and _has_a_counted_rate(answer)):
        return False
    values = new_sample(SampleOrigin(side=origin_of(sample).side), sample.values)
    bare = replace(answer.data, sample=values, whole=values)
    again = analyse(bare, replace(answer.settings, per_year=answer.per_year), with_sections=False)
    return repr(again.findings) == repr(answer.findings)


def _values(answer: Answer) -> list[str]:
    values = answer.data.sample.values
    if len(values) > MOST_VALUES_IN_CODE or not _follows_from_values(answer):
        raise InputError(
            f"The {len(values):,} values are in no file as they stand, and are too many to write "
            "into code, or need their dates or censoring; save the project, then copy again."
        )
    return [repr(value) for value in values.tolist()]


def _wrapped_values(answer: Answer) -> str:
    lines = textwrap.wrap(", ".join(_values(answer)), _WIDTH - 4, break_on_hyphens=False)
    comment = f"# The {answer.data.description}, oldest first."
    return "\n".join(f"    {line}" for line in (comment, *lines))
