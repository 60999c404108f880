"""The usual kinds of setting."""

from collections.abc import Mapping
from typing import Any

from tailcore._api import unknown_name
from tailgui.choices.declaration import Kind
from tailgui.choices.parsing import (
    digits,
    percentage,
    read_integer,
    read_number,
    read_probability,
    read_share,
)

TEXT = Kind(str, "TEXT")
COLUMN = Kind(str, "COLUMN", names_column=True)
INTEGER = Kind(read_integer, "N")
NUMBER = Kind(read_number, "N", digits)
AMOUNT = Kind(read_number, "AMOUNT", digits)
PROBABILITY = Kind(read_probability, "Q", digits)
SHARE = Kind(read_share, "SHARE", percentage)


def one_of(what: str, labels: Mapping[Any, str]) -> Kind:
    """Words, each with its label. The value None is typed as "none"."""
    words = {str(value).lower(): value for value in labels}

    def read(text: str) -> Any:
        if text not in words:
            raise unknown_name(what, text, words)
        return words[text]

    return Kind(read, "{" + ",".join(words) + "}", choices=labels)


def _read_switch(text: str) -> bool:
    return bool(one_of("answer", {True: "Yes", False: "No"}).read(text.lower()))


# Its flag takes no value, and its field is a check box.
SWITCH = Kind(_read_switch, "")
