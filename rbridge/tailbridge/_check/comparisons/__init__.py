"""One file for each subject, with its declarations in a tuple named DECLARED.
Every module here is found by itself, and every R file here is loaded before the calls run."""

import functools
import importlib
import pkgutil
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


@functools.cache
def _everything() -> list[object]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    modules = [importlib.import_module(f"{__name__}.{name}") for name in names]
    return [each for module in modules for each in module.DECLARED]


def declared(kind: type[T]) -> list[T]:
    return [each for each in _everything() if isinstance(each, kind)]


def r_sources() -> list[str]:
    return [path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.R"))]
