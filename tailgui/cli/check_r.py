"""`tailgui check-r`."""

import argparse
import json
import math
import sys
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

import tailbridge
from tailbridge import CheckRow
from tailgui.analysis import prepare
from tailgui.cli.parser import integer, number
from tailgui.cli.source import add_source_arguments, read_one_column

_NOT_CONFIRMED = 1
_WIDTH = 100
_HEADER = f"{'k':>9}{'ours':>19}{'R':>19}{'difference':>12}{'tolerance':>11}  verdict"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    check = parser.add_argument_group("the check (--k and --package can be repeated)")
    check.add_argument("--k", type=integer, action="append", help="20 levels by default")
    check.add_argument(
        "--package", action="append", metavar="NAME", help="every R package by default"
    )
    check.add_argument(
        "--time-limit", type=number, default=300.0, metavar="SECONDS", help="%(default)g by default"
    )
    check.add_argument("--json", action="store_true", help="print the rows as strict JSON")


def run(arguments: argparse.Namespace) -> int:
    data = prepare(*read_one_column(arguments))
    for note in data.notes:
        print(f"Note: {note}", file=sys.stderr)
    try:
        rows = tailbridge.check_r(
            data.sample, k=arguments.k, packages=arguments.package, time_limit=arguments.time_limit
        )
    except tailbridge.RError as error:
        print(f"tailgui: {error}", file=sys.stderr)
        if arguments.json:
            print("[]")
        return _NOT_CONFIRMED
    if arguments.json:
        print(json.dumps([row.to_dict() for row in rows], indent=2, allow_nan=False))
        print(tailbridge.check_summary(rows), file=sys.stderr)
    else:
        print(f"{data.table.source}, column {data.series.name}: {data.description}")
        print(*_lines(rows), sep="\n")
    return 0 if tailbridge.check_passed(rows) else _NOT_CONFIRMED


def _lines(rows: Sequence[CheckRow]) -> Iterator[str]:
    yield _wrapped(f"{rows[0].engine}. {tailbridge.CALL_NOTATION}")
    ran = [row for row in rows if row.version]
    for (package, version, method, call), group in groupby(
        ran, lambda row: (row.package, row.version, row.method, row.call)
    ):
        yield from ("", f"{method} against {package} {version}", f"  {call}", _HEADER)
        for row in group:
            yield (
                f"{row.k or '':>9}{_shown(row.ours, '.12g'):>19}{_shown(row.theirs, '.12g'):>19}"
                f"{_shown(row.difference, '.1e'):>12}{_shown(row.tolerance, '.1e'):>11}"
                f"  {row.status}"
            )
            if row.note:
                yield _wrapped(row.note, " " * 11)
    yield ""
    reasons: dict[tuple[str, str], dict[str, None]] = {}
    for row in rows:
        if not row.version:
            reasons.setdefault((row.status, row.note), {})[row.package or row.method] = None
    for (status, note), names in reasons.items():
        yield _wrapped(f"{', '.join(names)}: {status}. {note}")
    yield from ("", _wrapped(tailbridge.check_summary(rows)))


def _shown(value: float, form: str) -> str:
    return "-" if math.isnan(value) else format(value, form)


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent or "  ")
