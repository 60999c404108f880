"""`tailgui check-r`."""

import argparse
import json
import math
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import tailbridge
from tailbridge import CheckRow
from tailcore import InputError
from tailgui.answer import Answer, analyse
from tailgui.answer.json_data import rendered
from tailgui.answer.r_check import (
    SCOPE,
    answer_and_survey,
    check_answer,
    closest_call,
    our_parts,
    remark_on,
    short_name,
    title_of,
    why_unconfirmed,
)
from tailgui.choices.parsing import read_integer
from tailgui.cli.fit import add_question_arguments, with_questions
from tailgui.cli.flags import typed_for
from tailgui.cli.parser import number
from tailgui.cli.source import add_source_arguments, read_one_column
from tailgui.selection import Data, prepare
from tailgui.settings import ASKING, Settings, declared
from tailgui.text.styles import for_terminal

_NOT_CONFIRMED = 1
_WIDTH = 100
_MOST_LEVELS_SHOWN = 3
# A longer name gets a line of its own, so that the verdicts keep their room.
_WIDEST_NAME = 38
_COLUMNS = f"{'ours':>19}{'R':>19}{'difference':>12}{'tolerance':>11}  verdict"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_question_arguments(parser)
    check = parser.add_argument_group(
        "the check",
        "It covers the answer that tailgui fit gives with the same flags, and its second opinions. "
        "Without --method it also surveys every method, at each --k or at 20 levels.",
    )
    check.add_argument(
        "--package",
        action="append",
        metavar="NAME",
        help="repeatable; all by default, and tailgui is our own R version",
    )
    check.add_argument(
        "--time-limit", type=number, default=300.0, metavar="SECONDS", help="%(default)g by default"
    )
    check.add_argument("--json", action="store_true", help="print every row as strict JSON")


def run(arguments: argparse.Namespace) -> int:
    table, settings = read_one_column(arguments)
    survey, typed = arguments.method is None, typed_for(arguments, "k") or []
    if len(typed) > 1 and not survey:
        raise InputError("One answer has one k; give --k once, or leave --method out.")
    is_rule = len(typed) == 1 and typed[0].isidentifier()
    levels = [] if is_rule else [read_integer(each) for each in typed]
    if not is_rule:
        arguments.k = [str(levels[0])] if len(levels) == 1 else None
    settings = with_questions(settings, arguments)
    data = prepare(table, settings)
    for note in data.notes:
        print(f"Note: {for_terminal(note)}", file=sys.stderr)
    try:
        rows = check_answer(
            data,
            _answer(data, settings, is_asked=is_rule or _asks_a_question(arguments)),
            k=levels or None,
            survey=survey,
            packages=arguments.package,
            time_limit=arguments.time_limit,
        )
    except tailbridge.RError as error:
        print(f"tailgui: {for_terminal(error)}", file=sys.stderr)
        if arguments.json:
            print("[]")
        return _NOT_CONFIRMED
    if arguments.json:
        print(json.dumps([rendered(row.to_dict()) for row in rows], indent=2, allow_nan=False))
        print(tailbridge.check_summary(rows), file=sys.stderr)
    else:
        print(f"{data.table.source}, column {data.series.name}: {data.description}")
        print(*_summary(rows), *_details(rows), sep="\n")
    return 0 if tailbridge.check_passed(rows) else _NOT_CONFIRMED


def _asks_a_question(arguments: argparse.Namespace) -> bool:
    return any(getattr(arguments, name) for name in ("option", *declared(*ASKING)) if name != "k")


def _answer(data: Data, settings: Settings, is_asked: bool) -> Answer | None:
    """The survey goes on without an answer that nobody asked for."""
    try:
        return analyse(data, settings)
    except InputError as error:
        if is_asked:
            raise
        print(f"Note: There is no answer to check. {for_terminal(error)}", file=sys.stderr)
        return None


def _summary(rows: Sequence[CheckRow]) -> Iterator[str]:
    of_answer, survey = answer_and_survey(rows)
    if of_answer:
        yield from ("", _wrapped(tailbridge.check_summary(of_answer)))
        width = _width_for(map(short_name, of_answer))
        for opinion, group in groupby(of_answer, lambda row: row.second_opinion):
            yield from ("", title_of(opinion))
            yield from _verdicts(list(group), width)
    if survey:
        yield from ("", _wrapped(f"Survey of all methods. {tailbridge.check_summary(survey)}"))
        for each in tailbridge.check_findings(survey):
            yield _wrapped(f"  {each.verdict}: {each.subject}.", hanging="    ")
    yield from ("", _wrapped(SCOPE, hanging=""))


def _verdicts(rows: Sequence[CheckRow], width: int) -> Iterator[str]:
    for each in tailbridge.check_findings(rows):
        *above, name = _name_lines(short_name(each.row), width)
        start = f"{name}{_shown(each.row.ours, '.6g'):>13}  "
        yield from (*above, _wrapped(each.verdict, start, " " * len(start)))
    yield from (_wrapped(remark, "  ") for remark in (*our_parts(rows), *why_unconfirmed(rows)))


def _details(rows: Sequence[CheckRow]) -> Iterator[str]:
    ran = [row for row in rows if row.version]
    if ran:
        notation = f"{rows[0].engine}. {tailbridge.CALL_NOTATION}"
        yield from ("", "Details", "-" * _WIDTH, _wrapped(notation, hanging=""))
    of_answer, survey = answer_and_survey(ran)
    for opinion, against in dict.fromkeys((row.second_opinion, row.against) for row in of_answer):
        mine = [r for r in of_answer if (r.second_opinion, r.against) == (opinion, against)]
        width = _width_for(map(short_name, mine))
        yield from ("", f"{title_of(opinion)} against {against}")
        yield from (f"  {call}" for call in dict.fromkeys(row.call for row in mine))
        yield " " * (width + 2) + _COLUMNS
        for row in mine:
            *above, name = _name_lines(short_name(row), width)
            yield from (*above, *_lines(name, row))
    for (against, method, call), group in groupby(survey, lambda r: (r.against, r.method, r.call)):
        yield from ("", f"{method} against {against}", f"  {call}", f"{'k':>9}{_COLUMNS}")
        yield from _path(list(group))
    yield ""
    reasons: dict[tuple[str, str], dict[str, None]] = {}
    for row in rows:
        if not row.version and (row.package or not row.figure):
            reasons.setdefault((row.status, row.note), {})[row.package or row.method] = None
    for (status, note), names in reasons.items():
        yield _wrapped(f"{', '.join(names)}: {status}. {for_terminal(note)}")


def _width_for(names: Iterable[str]) -> int:
    return max((len(name) for name in names if len(name) <= _WIDEST_NAME), default=0)


def _name_lines(name: str, width: int) -> list[str]:
    """The last of them is as wide as the column, and the numbers follow on it."""
    return [f"  {name:<{width}}"] if len(name) <= width else [f"  {name}", " " * (width + 2)]


def _path(rows: Sequence[CheckRow]) -> Iterator[str]:
    shown = rows
    if len(rows) > _MOST_LEVELS_SHOWN:
        shown = [row for row in rows if row.status == "differ"] or [closest_call(rows)]
    for row in shown:
        yield from _lines(f"{row.k or '':>9}", row)
    if len(shown) < len(rows):
        agreeing = sum(row.status == "agree" for row in rows)
        yield f"{'':11}{agreeing} of {len(rows)} levels agree; --json lists them all."


def _lines(start: str, row: CheckRow) -> Iterator[str]:
    yield (
        f"{start}{_shown(row.ours, '.12g'):>19}{_shown(row.theirs, '.12g'):>19}"
        f"{_shown(row.difference, '.1e'):>12}{_shown(row.tolerance, '.1e'):>11}  {row.status}"
    )
    if remark := remark_on(row):
        yield _wrapped(remark, " " * 11)


def _shown(value: float, form: str) -> str:
    return "-" if math.isnan(value) else format(value, form)


def _wrapped(text: str, indent: str = "", hanging: str | None = None) -> str:
    later = indent or "  " if hanging is None else hanging
    return textwrap.fill(for_terminal(text), _WIDTH, initial_indent=indent, subsequent_indent=later)
