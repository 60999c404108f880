"""The application. Its interface is the command line, `read_series` and `read_sample`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tailgui.sources import read_sample, read_series

__all__ = ["read_sample", "read_series"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the commands start quickly.
    if name in __all__:
        from tailgui import sources

        return getattr(sources, name)
    raise AttributeError(f"module 'tailgui' has no attribute {name!r}")
