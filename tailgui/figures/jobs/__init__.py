"""The plots of one task: claims, floods or markets. A module lists its own in `PLOTS`."""

from importlib import import_module
from pkgutil import iter_modules

from tailgui.figures.drawing.style import Plot


def plots_of_tasks() -> dict[str, Plot]:
    modules = (import_module(f"{__name__}.{each.name}") for each in iter_modules(__path__))
    return {name: plot for each in modules for name, plot in getattr(each, "PLOTS", {}).items()}
