"""A project as a zip archive of one JSON document and its arrays."""

import json
import zlib
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import tailcore
from tailcore import InputError
from tailgui.project.encoding import UnknownFieldError, decode, encode
from tailgui.project.migrations import (
    from_version_1,
    from_version_2,
    with_every_day,
    with_old_numbers,
    with_terms_for_each_layer,
)
from tailgui.saving import atomic_write
from tailgui.settings import Settings
from tailgui.tables import Table, limits
from tailgui.tables.model import SetAside

if TYPE_CHECKING:
    from zipfile import ZipFile

EXTENSION = ".tailgui"
FORMAT = "tailgui project"
VERSION = 3

_DOCUMENT = "project.json"
_FIRST_NAME_AT = 30  # in the bytes of any zip archive
# A cell takes 9 bytes and a row 16; the rest is room for text.
_MOST_BYTES = 9 * limits.MAX_CELLS + 16 * limits.MAX_ROWS + limits.MAX_BYTES
_DAMAGE = (ValueError, LookupError, TypeError, OverflowError, RuntimeError, EOFError, zlib.error)


@dataclass(frozen=True, eq=False)
class Project:
    table: Table
    settings: Settings


def is_project(path: str | PathLike[str]) -> bool:
    """Whether the file is meant as a project, by its extension or else by its first bytes."""
    path = Path(path)
    if path.suffix.lower() == EXTENSION:
        return True
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            start = stream.read(_FIRST_NAME_AT + len(_DOCUMENT))
    except OSError:
        return False
    return start.startswith(b"PK") and start[_FIRST_NAME_AT:] == _DOCUMENT.encode()


def save_project(path: str | PathLike[str], project: Project) -> None:
    from zipfile import ZIP_DEFLATED, ZipFile

    arrays: dict[str, NDArray[Any]] = {}
    heading = {"format": FORMAT, "version": VERSION, "saved_by": tailcore.__version__}
    document = json.dumps(heading | encode(project, arrays), indent=1, allow_nan=False)
    members = {_DOCUMENT: np.frombuffer(document.encode(), np.uint8), **arrays}
    with (
        atomic_write(path) as stream,
        ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1) as zipped,
    ):
        for name, contents in members.items():
            with zipped.open(name, "w") as member:
                member.write(contents.view(np.uint8).data)


def load_project(path: str | PathLike[str]) -> Project:
    from zipfile import BadZipFile, ZipFile

    path = Path(path)
    try:
        stream = path.open("rb")
    except FileNotFoundError:
        raise InputError(f"There is no file {path}; check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be opened ({error.strerror}); check that it is a file you may read."
        ) from None
    try:
        with stream, ZipFile(stream) as zipped:
            return _read(zipped)
    except UnknownFieldError:
        raise InputError(
            f"{path.name} was saved by a newer tailgui than this one ({tailcore.__version__}); "
            "update tailgui to open it."
        ) from None
    except (BadZipFile, OSError, *_DAMAGE):
        raise InputError(
            f"{path.name} is damaged or is not a tailgui project; open an earlier copy, "
            "or import the data again."
        ) from None


def _read(zipped: "ZipFile") -> Project:
    if sum(member.file_size for member in zipped.infolist()) > _MOST_BYTES:
        raise ValueError("larger than any table")
    document = json.loads(zipped.read(_DOCUMENT))
    if document["format"] != FORMAT or document["version"] < 1:
        raise ValueError("another format")
    if document["version"] > VERSION:
        raise UnknownFieldError
    contents = {key: document[key] for key in document.keys() - {"format", "version", "saved_by"}}
    if document["version"] < 3:
        contents["settings"] = with_terms_for_each_layer(contents["settings"])
    project: Project = decode(Project, contents, zipped.read)
    _check_shape(project.table)
    if document["version"] == 1:
        # Version 1 looked for clusters in the order of the rows, even within one date.
        table = replace(project.table, ordered_within_dates=True)
        settings = with_every_day(table, from_version_1(project.settings))
        return Project(table, with_old_numbers(table, settings))
    if document["version"] == 2:
        return Project(
            project.table, with_every_day(project.table, from_version_2(project.settings))
        )
    return project


def _check_shape(table: Table | SetAside) -> None:
    lengths = {len(table.rows), len(table.rows if table.dates is None else table.dates)}
    for column in table.columns:
        lengths |= {len(column.values), len(column.is_text)}
        if column.is_text.any() and not column.texts:
            raise ValueError("text cells without their text")
        if column.cells is not None:
            lengths.add(len(column.cell_ends))
        if any(code.at.min() < 0 or code.at.max() >= len(table.rows) for code in column.codes):
            raise ValueError("a code outside its column")
        if (totals := column.totals) and not (
            len(totals.at) == len(totals.values)
            and 0 <= totals.at.min() <= totals.at.max() < len(table.rows)
        ):
            raise ValueError("a total outside its column")
    if isinstance(table, SetAside):
        lengths |= {len(table.reason), len(table.is_inside), len(table.may_be_data)}
        if not 0 <= table.reason.min() <= table.reason.max() < len(table.reasons):
            raise ValueError("a row that is set aside for no reason")
    elif table.set_aside is not None:
        _check_shape(table.set_aside)
        if len(table.set_aside.columns) != len(table.columns):
            raise ValueError("rows set aside that have other columns")
    if len(lengths) > 1:
        raise ValueError("columns of unequal length")
