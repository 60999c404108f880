"""`tailgui path`."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

import tailcore
from tailgui.choices.parsing import read_probability
from tailgui.cli.parser import integer, named_values
from tailgui.cli.source import add_source_arguments, read_one_column
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.text.styles import for_terminal

_ROWS_AT_ONCE = 50_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    paths = parser.add_argument_group(
        "paths (--method, --k, --option and --quantile can be repeated)"
    )
    paths.add_argument(
        "--method", action="append", metavar="NAME", help="hill and corrected_hill by default"
    )
    paths.add_argument("--k", type=integer, action="append", help="every valid k by default")
    paths.add_argument(
        "--option", action="append", metavar="NAME=VALUE", help="for each method that has it"
    )
    paths.add_argument(
        "--quantile", type=read_probability, action="append", metavar="Q", help="add its path"
    )
    paths.add_argument(
        "--confidence", type=read_probability, default=Settings.confidence, metavar="LEVEL"
    )
    paths.add_argument("--second-order", action="store_true", help="print ρ(k) and β(k) instead")


def run(arguments: argparse.Namespace) -> int:
    data = prepare(*read_one_column(arguments))
    options: dict[str, Any] = named_values(arguments.option)
    if arguments.second_order:
        if arguments.method or arguments.quantile:
            raise tailcore.InputError("--second-order takes no --method or --quantile; drop them.")
        header = ["k", "rho", "beta"]
        blocks = [("", list(tailcore.second_order_path(data.sample, k=arguments.k, **options)))]
    else:
        quantiles = arguments.quantile or []
        header = ["method", "k", "threshold", "gamma", "low", "high"]
        header += [f"quantile_{q}{end}" for q in quantiles for end in ("", "_low", "_high")]
        blocks = [
            (f"{path.method},", _columns(path, quantiles))
            for path in _paths(data.sample, arguments, options)
        ]
    for note in data.notes:
        print(f"Note: {for_terminal(note)}", file=sys.stderr)
    print(",".join(header))
    for prefix, columns in blocks:
        _print_rows(prefix, columns)
    return 0


def _paths(
    sample: tailcore.Sample, arguments: argparse.Namespace, options: dict[str, Any]
) -> Iterator[tailcore.Path]:
    names = arguments.method or [overlay.method for overlay in Settings.overlays]
    declared = {
        name: {option.name for option in method.options}
        for name, method in tailcore.methods().items()
        if name in names
    }
    # An option that no method has goes to each, for the core to refuse.
    unclaimed = set(options).difference(*declared.values())
    for name in names:
        own = {key: options[key] for key in options if key in unclaimed | declared.get(name, set())}
        yield tailcore.path(sample, name, k=arguments.k, confidence=arguments.confidence, **own)


def _columns(path: tailcore.Path, quantiles: Sequence[float]) -> list[NDArray[Any]]:
    bands = [column for q in quantiles for column in path.quantile(q)]
    return [path.k, path.threshold, path.gamma, path.low, path.high, *bands]


def _print_rows(prefix: str, columns: Sequence[NDArray[Any]]) -> None:
    """At full precision, with an empty cell for what is undefined."""
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        cells = [map(repr, column[start : start + _ROWS_AT_ONCE].tolist()) for column in columns]
        rows = (",".join(row).replace("nan", "") for row in zip(*cells, strict=True))
        print("\n".join(prefix + row for row in rows))
