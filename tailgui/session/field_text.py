"""A setting's value as the text of one field, and back."""

import re
from typing import Any

from tailcore import InputError
from tailgui.choices.parsing import (
    AmbiguousError,
    digits,
    percentage,
    read_field_probability,
    read_integer,
    read_number,
    read_probability,
    read_several,
    typed,
)
from tailgui.settings import Setting

# An amount with a mark in it, alone or at the end of a comparison.
_AMOUNT = re.compile(r"(?:^|(?<=[<>])|(?<=[<>]=)) *-?\d+([.,]\d{3})*[.,]\d+ ?(k|m|bn)?(?=;|$)")


def read_field(setting: Setting, text: str) -> Any:
    """An empty field gives the default."""
    kind, text = setting.kind, text.strip()
    read = read_field_probability if kind.read is read_probability else kind.read
    if not text.strip(";"):
        return setting.default
    if re.search("AMOUNT.COLUMN|COLUMN=VALUE", kind.placeholder):
        # These stay text, which is read later, where the system's decimal mark is not known.
        text = _AMOUNT.sub(lambda found: repr(read_number(found[0])).removesuffix(".0"), text)
    if not setting.many:
        return read(text)
    if _is_numeric(setting):
        return read_several(text, read)
    try:
        return tuple(read(each.strip()) for each in text.split(";") if each.strip())
    except InputError as error:
        if ", " not in text or isinstance(error, AmbiguousError):
            raise
        return read_field(setting, text.replace(", ", ";"))


def shown_in_field(setting: Setting, value: Any) -> str:
    if not _is_numeric(setting):
        return "; ".join(setting.shown(value))
    values = (value or ()) if setting.many else [] if value is None else [value]
    return typed(values, percentage if setting.kind.read is read_probability else setting.kind.show)


def _is_numeric(setting: Setting) -> bool:
    return setting.kind.show is digits or setting.kind.read is read_integer
