"""The programme as rows to edit: from the settings to a row for each layer, and back."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tailcore import InputError
from tailcore._api import checked_terms
from tailgui.session.field_text import read_field
from tailgui.settings import Settings, declared
from tailgui.tasks.claims.settings import ANNUAL_TERMS, Cover, LayerChoices, read_amount

# A layer's value for each of the COLUMNS.
Row = dict[str, Any]

_DECLARED = declared(LayerChoices)
_TERMS = [name for name in _DECLARED if name in ANNUAL_TERMS]
COLUMNS = {
    "limit": "Limit",
    "attachment": "Attachment",
    **{name: _DECLARED[name].label for name in _TERMS},
}
_EXAMPLES = {"limit": "2m, or unlimited", "attachment": "1m"}
_MEANINGS = {
    "limit": "The most that the layer pays of one claim, such as 2m, or unlimited.",
    "attachment": "The amount of a claim above which the layer pays, such as 1m.",
}


def meaning(name: str) -> str:
    """A term's help goes on to say how to give several, which a cell has no use for."""
    return _MEANINGS.get(name) or _DECLARED[name].help.partition(". ")[0] + "."


def rows_of(settings: Settings) -> list[Row]:
    """Also of terms that `Settings.programme` refuses, so that they can be put right."""
    return [
        {"limit": cover.limit, "attachment": cover.attachment, **settings.annual_terms_of(at)}
        for at, cover in enumerate(settings.layers)
    ]


def cell_text(row: Row, name: str) -> str:
    """Empty for a term that the layer does not have."""
    return "" if name in _TERMS and row[name] == ANNUAL_TERMS[name] else _shown(name, row[name])


def empty_text(name: str) -> str:
    """What an empty cell stands for."""
    return _shown(name, ANNUAL_TERMS[name]) if name in _TERMS else ""


def with_cell(settings: Settings, at: int, name: str, text: str) -> Settings:
    rows = rows_of(settings)
    row = rows[at] = {**rows[at], name: _read(name, text.strip())}
    checked_terms(row["limit"], row["attachment"], *(row[term] for term in ANNUAL_TERMS))
    return _with_rows(settings, rows)


def with_typed_layers(settings: Settings, text: str) -> Settings:
    """From text such as "2m xs 1m; 5m xs 3m"."""
    return with_layers(settings, read_field(_DECLARED["layers"], text))


def with_layers(settings: Settings, covers: Sequence[Cover]) -> Settings:
    """They have no annual terms, unless some were given before there was any layer."""
    if not covers:
        return settings
    if not settings.layers:
        return replace(settings, layers=tuple(covers))
    added = [{"limit": x.limit, "attachment": x.attachment, **ANNUAL_TERMS} for x in covers]
    return _with_rows(settings, [*rows_of(settings), *added])


def without_layer(settings: Settings, at: int) -> Settings:
    rows = rows_of(settings)
    del rows[at]
    return _with_rows(settings, rows)


def next_layer(settings: Settings) -> Cover | None:
    """It starts where the programme ends and doubles that; None if there is no such end."""
    top = max((cover.attachment + cover.limit for cover in settings.layers), default=math.inf)
    top = float(f"{top:.12g}")  # 0.1 + 0.2 must not show all its digits
    return Cover(top, top) if top < math.inf else None


def _shown(name: str, value: object) -> str:
    # A limit and an attachment are amounts, as an aggregate limit is.
    return _DECLARED[name if name in _TERMS else "aggregate_limit"].kind.show(value)


def _read(name: str, text: str) -> Any:
    if name in _TERMS:
        return _DECLARED[name].kind.read(text) if text else ANNUAL_TERMS[name]
    if not text:
        raise InputError(f"A layer needs its {name}; type an amount such as {_EXAMPLES[name]}.")
    return read_amount(text)


def _with_rows(settings: Settings, rows: Sequence[Row]) -> Settings:
    """A term that all the layers share is kept once, as it would be typed in a command."""
    terms: dict[str, Any] = {}
    for name, default in ANNUAL_TERMS.items():
        values = tuple(row[name] for row in rows)
        if all(value == default for value in values):
            terms[name] = ()
        else:
            terms[name] = values[:1] if len(set(values)) == 1 else values
    layers = tuple(Cover(row["limit"], row["attachment"]) for row in rows)
    return replace(settings, layers=layers, **terms)
