"""The tailgui application. Its interface is the command line and `read_series`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tailgui.sources import read_series

__all__ = ["read_series"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the commands start quickly.
    if name == "read_series":
        from tailgui.sources import read_series

        return read_series
    raise AttributeError(f"module 'tailgui' has no attribute {name!r}")
