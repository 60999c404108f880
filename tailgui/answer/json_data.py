"""The core's results as data for JSON. Messages keep their typed parts until they are printed."""

from collections.abc import Mapping
from typing import Any

from tailgui.text.styles import for_terminal


def data_of(result: Any) -> dict[str, Any]:
    """Its `to_dict()`, with the notes and warnings as messages rather than as Python's text."""
    data: dict[str, Any] = result.to_dict()
    _restore_messages(data, result)
    return data


def _restore_messages(data: dict[str, Any], result: Any) -> None:
    for key, value in data.items():
        part = getattr(result, key, None)
        if part is None:
            continue
        if key == "note":
            data[key] = part
        elif key == "warnings":
            data[key] = list(part)
        elif isinstance(value, dict):
            _restore_messages(value, part)


def rendered(data: Any) -> Any:
    """Write each message in the data as the command line does."""
    if isinstance(data, Mapping):
        return {key: rendered(value) for key, value in data.items()}
    if isinstance(data, list):
        return [rendered(each) for each in data]
    return for_terminal(data) if isinstance(data, str) else data
