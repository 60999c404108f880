"""The flags of the declared settings."""

import argparse
from typing import Any, TypeVar

from tailgui.choices.kinds import SWITCH
from tailgui.settings import Selection, declared

S = TypeVar("S", bound=Selection)


def add_flags(parser: argparse.ArgumentParser, *groups: Any) -> argparse._ArgumentGroup:
    """Each group's docstring heads its flags in the help. Returns the last heading."""
    for group in groups:
        heading = parser.add_argument_group(group.__doc__)
        for name, each in declared(group).items():
            words = each.help.replace("%", "%%")
            if each.many:
                words += " Can be repeated."
            taking: dict[str, Any] = {"action": "append", "metavar": each.kind.placeholder}
            if each.kind is SWITCH:
                taking = {"action": "append_const", "const": "true"}
            heading.add_argument(each.flag, dest=name, help=words, **taking)
    return heading


def with_flags(settings: S, arguments: argparse.Namespace, *groups: Any) -> S:
    """Each flag replaces its setting, which may be a project's."""
    return settings.with_given({name: typed_for(arguments, name) for name in declared(*groups)})


def typed_for(arguments: argparse.Namespace, name: str) -> list[str] | None:
    # Before Python 3.13, argparse turns the value of --flag=-- into an empty list.
    given = getattr(arguments, name, None)
    return given and ["--" if each == [] else each for each in given]
