"""`tailgui methods`."""

import argparse
import textwrap
from collections.abc import Iterable

import tailcore
from tailcore._api import methods_by_purpose


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="describe one method's options")


def run(arguments: argparse.Namespace) -> int:
    methods, rules = tailcore.methods(every=True), tailcore.rules()
    if arguments.name is None:
        for title, group in methods_by_purpose(every=True).items():
            fitting = [(method.name, method.advice) for method in group]
            _section(f"Methods (--method): {title.lower()}", fitting)
        _section("Rules (--k)", [(rule.name, rule.advice) for rule in rules.values()])
        print("tailgui methods NAME lists a method's options.")
        return 0
    if arguments.name not in methods:
        raise tailcore.InputError(
            f"No method is named {arguments.name!r}; tailgui methods lists them."
        )
    method = methods[arguments.name]
    _section(method.label, [("use", method.advice), ("source", method.reference)])
    _section(
        "Rules (--k), the default first", [(name, rules[name].advice) for name in method.rules]
    )
    options = [*method.options, *(each for name in method.rules for each in rules[name].options)]
    _section("Options (--option NAME=VALUE)", [(each.name, _describe(each)) for each in options])
    return 0


def _describe(option: tailcore.Option) -> str:
    words = f" Words: {', '.join(option.choices)}." if option.choices else ""
    default = "" if option.default is None else f" Default: {option.default}."
    return option.help + words + default


def _section(title: str, rows: Iterable[tuple[str, str]]) -> None:
    if not (listed := list(rows)):
        return
    print(title)
    for name, text in listed:
        print(textwrap.fill(text, 100, initial_indent=f"  {name:<29}", subsequent_indent=" " * 31))
    print()
