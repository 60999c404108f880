"""An argument parser whose errors are one sentence, like every other bad input."""

import argparse
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NoReturn

from tailcore import InputError


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, epilog: str | None = None) -> None:
        super().__init__(
            prog,
            description=description,
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            # An abbreviation would stop working as soon as a later flag shared it.
            allow_abbrev=False,
        )

    def lead_with(self, names: Sequence[str]) -> None:
        """Put those arguments first in the help. The others follow under their own headings."""
        by_name = {action.dest: action for action in self._actions}
        for group in self._action_groups:
            listed = _listed_in(group)
            listed[:] = [action for action in listed if action.dest not in names]
        usual = self.add_argument_group("what most analyses need")
        _listed_in(usual).extend(by_name[name] for name in names)
        self._action_groups.remove(usual)
        self._action_groups.insert(0, usual)
        self._optionals.title = "every other flag"
        # The usual line of usage would name every flag before any is explained.
        self.usage = "%(prog)s FILE [flags]"

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}; see {self.prog} --help.")

    def read(self, arguments: list[str]) -> argparse.Namespace:
        parsed, unknown = self.parse_known_args(arguments)
        flags = [each.partition("=")[0] for each in unknown if each.startswith("-")]
        if flags:
            if nearest := get_close_matches(flags[0], self._option_string_actions, n=1):
                raise InputError(f"There is no option {flags[0]}; did you mean {nearest[0]}?")
            self.error(f"there is no option {flags[0]}")
        if unknown:
            self.error(f"the argument {unknown[0]!r} is one too many")
        return parsed

    def refuse_misspelt_command(self, arguments: list[str], commands: Iterable[str]) -> None:
        if not arguments or arguments[0].startswith("-") or Path(arguments[0]).exists():
            return
        if nearest := get_close_matches(arguments[0], commands, n=1, cutoff=0.7):
            raise InputError(f"There is no command {arguments[0]!r}; did you mean {nearest[0]}?")
        raise InputError(f"There is no file or command {arguments[0]!r}; see {self.prog} --help.")


def _listed_in(group: argparse._ArgumentGroup) -> list[argparse.Action]:
    """argparse has no public way to move an argument to another heading."""
    return group._group_actions  # noqa: SLF001


def number(text: str) -> float:
    """An argument type that argparse names well in its errors."""
    return float(text)


def integer(text: str) -> int:
    return int(text)


def named_values(pairs: Iterable[str] | None) -> dict[str, str]:
    """NAME=VALUE arguments. The core converts and checks the values."""
    values = {}
    for pair in pairs or ():
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise InputError(f"--option takes NAME=VALUE, such as tau=0, not {pair!r}.")
        if name in ("x", "method", "k", "confidence", "seed"):
            raise InputError(f"{name} is not an option of a method; see tailgui methods.")
        values[name] = value
    return values
