"""Open whatever holds data: a spreadsheet, a text file, a project or a built-in example."""

import warnings
from collections.abc import Callable
from dataclasses import fields
from os import PathLike
from typing import Any, TypeVar, overload

from tailcore import InputError, Sample
from tailcore._api import Floats, Message, join, message_of, unknown_name
from tailgui.project import Project, is_project, load_project
from tailgui.selection import Series, each_group, prepare, selected_series
from tailgui.selection.rows.kept import with_kept_rows
from tailgui.settings import Selection, Settings, declared, example_settings
from tailgui.tables import EXAMPLES, ReadOptions, Table, read_table

Source = str | PathLike[str] | None
T = TypeVar("T")


@overload
def read_series(
    path: Source = ..., *, example: str | None = ..., by: None = ..., **choices: Any
) -> Floats: ...
@overload
def read_series(
    path: Source = ..., *, example: str | None = ..., by: str, **choices: Any
) -> dict[str, Floats]: ...
def read_series(
    path: Source = None, *, example: str | None = None, by: str | None = None, **choices: Any
) -> Floats | dict[str, Floats]:
    """The values that the window and `tailgui fit` analyse, one for each row that is used.

    They are finite and in date order, and the lower tail is negated. A UserWarning says so if
    rows were left out. `read_sample` also keeps their dates, censoring and events.

    Parameters
    ----------
    path : path, optional
        A CSV, spreadsheet or project file.
    example : str, optional
        The name of a built-in series, in place of a path.
    by : str, optional
        A column of groups. The result is then a dict, with the values of each group by its name.
    **choices
        Each flag of `tailgui fit` that reads or chooses data, such as ``column="Paid"``,
        ``where="Line=Fire"`` or ``header_row=2``. Give a list for a flag that is repeated. One
        that is left out is detected, or taken from the project or the example.

    Examples
    --------
    >>> read_series(example="danish_fire").size
    2167
    >>> read_series(example="danish_fire", where=["Date>=1990", "Loss>10"]).size
    11
    """
    return _read(_values, *_chosen(path, example, choices | {"by": by}), each=bool(by))


@overload
def read_sample(
    path: Source = ..., *, example: str | None = ..., by: None = ..., **choices: Any
) -> Sample: ...
@overload
def read_sample(
    path: Source = ..., *, example: str | None = ..., by: str, **choices: Any
) -> dict[str, Sample]: ...
def read_sample(
    path: Source = None, *, example: str | None = None, by: str | None = None, **choices: Any
) -> Sample | dict[str, Sample]:
    """The Sample that the window and `tailgui fit` analyse. It takes what `read_series` does.

    Examples
    --------
    >>> round(read_sample(example="danish_fire").per_year)
    197
    """
    return _read(_sample, *_chosen(path, example, choices | {"by": by}), each=bool(by))


def open_source(
    path: str | PathLike[str] | None, example: str | None, options: ReadOptions
) -> Project:
    """The table, with the settings that it comes with."""
    if path is None and example in EXAMPLES:
        chosen = EXAMPLES[example]
        return Project(read_table(chosen.path, options), example_settings(chosen))
    if path is None or example is not None:
        raise InputError(
            Message(
                "Give either a FILE or {setting[example]} with one of {names}.",
                names=", ".join(EXAMPLES),
            )
        )
    if not is_project(path):
        return Project(read_table(path, options), Settings())
    if options != ReadOptions():
        raise InputError(
            "A project holds its table as it was read; leave out the options for reading a file."
        )
    return load_project(path)


def _chosen(
    path: str | PathLike[str] | None, example: str | None, choices: dict[str, Any]
) -> tuple[Table, Selection]:
    reading = {each.name: choices.pop(each.name, None) for each in fields(ReadOptions)}
    for name in choices.keys() - declared(Selection).keys():
        raise unknown_name("choice", name, [*declared(Selection), *reading])
    project = open_source(path, example, ReadOptions(**reading))
    return project.table, project.settings.with_given(choices)


def _read(
    read: Callable[[Table, Selection], tuple[Series, T]],
    table: Table,
    selection: Selection,
    each: bool,
) -> T | dict[str, T]:
    found, said = {}, []
    for name, chosen in (each_group(table, selection) if each else {"": selection}).items():
        where = f"{chosen.by} = {name}:" if each else ""
        try:
            series, found[name] = read(table, chosen)
        except InputError as error:
            if not each:
                raise
            said.append(join([where, "No values.", message_of(error)]))
            continue
        if (kept := with_kept_rows(table, chosen)).left_out or series.cells.left_out:
            heading = f"Not every row of {table.source} is used."
            said.append(join([where, heading, *kept.notes, *series.notes]))
        said += [join([where, warning]) if each else warning for warning in series.warnings]
    if not found:
        raise InputError(join(["No group can be read.", said[0]]))
    for message in said:
        # As it is, with its parts, so that R can name the settings in its own way.
        warnings.warn(message, stacklevel=3)
    return found if each else found[""]


def _values(table: Table, selection: Selection) -> tuple[Series, Floats]:
    series = selected_series(table, selection)
    return series, series.values if series.counts is None else _sample(table, selection)[1].values


def _sample(table: Table, selection: Selection) -> tuple[Series, Sample]:
    data = prepare(table, selection)
    return data.series, data.sample
