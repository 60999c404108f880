"""What a task declares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import Any, Literal

from tailgui.choices.declaration import declared

Part = Literal["selection", "sections", "plots", "panels"]
# A measure and its argument; None stands for the rarest that was asked.
Question = tuple[str, float | None]
RAREST_QUANTILE: Question = ("quantile", None)
# For values that are levels, and no losses.
LEVEL_LABELS = {"quantile": "{} quantile", "expected_shortfall": "Mean beyond the {} quantile"}


@dataclass(frozen=True, kw_only=True)
class Task:
    """What the data is for. It sets the words, the usual questions and the headline.

    Attributes
    ----------
    name, label, help : str
        In flags and projects, where it is also its folder's name; and for people.
    noun : str
        For one observation.
    clue_words : str
        A pattern of the starts of words that give its columns and files away.
    suggestion : str
        What the import page says of values that the task recognises, while another is chosen.
    return_periods : tuple of float
        Those that are answered unasked.
    headline : tuple
        The measures that can lead the answer, each with its argument, in order of preference.
    labels : mapping
        Its own words for measures.
    compared : tuple of str
        The few methods that stand beside the answer, unless a Section compares its own.
    front_plot : str
        The plot for a report's first page, if a Section has it.
    diagnostics : tuple of str
        The plots that check the fit. The window shows the first three that the answer has.
    advice : mapping
        What it adds to a warning, by the warning's code.
    report_hint : str
        What the window says after it has saved a report.
    prior : str or None
        Of the automatic method.
    has_readings : bool
        Whether the values are read at a regular step, and are called days or weeks after it.
    has_levels : bool
        Whether the values are levels, such as flows or temperatures. They keep their own sign in
        the lower tail, are not expected to be prices, and need no definition of a Value at Risk.
    has_separate_events : bool
        Whether each value is an event of its own however they bunch, as claims are.
    shows_percent : bool
        Whether returns are shown in percent.
    implied : mapping
        General settings that the task changes, with the values that they get back when it is left.
    selecting, asking, elsewhere : tuple of type
        Its groups of settings: those that choose the data, those that ask of the fit, and those
        of a command of its own.
    parts : tuple of str
        The modules in its folder. They are loaded when they are needed, so that the command line
        starts without matplotlib or Qt.

        - `selection` may have `prepare(series, table, selection)`, which gives the next Series;
          `suited(settings, table)`, which gives the data that the task is about; `chosen(settings,
          table)`, the window's defaults; and `recognises(series)`.
        - `sections` has `sections(answer)`, and may have `lead(answer, finding)` for a quantile,
          and `key_sections(answer)`: those with a key figure, which other methods answer too.
        - `plots` has `PLOTS`, and `panels` has `TABS`.
    """

    name: str | None
    label: str
    help: str
    noun: str
    clue_words: str = ""
    suggestion: str = ""
    return_periods: tuple[float, ...] = ()
    headline: tuple[Question, ...] = (RAREST_QUANTILE,)
    labels: Mapping[str, str] = field(default_factory=dict)
    compared: tuple[str, ...] = ()
    front_plot: str = "answer"
    diagnostics: tuple[str, ...] = ("fitted_tail", "pareto_quantiles", "mean_excess")
    advice: Mapping[str, str] = field(default_factory=dict)
    report_hint: str = ""
    prior: str | None = None
    has_readings: bool = False
    has_levels: bool = False
    has_separate_events: bool = False
    shows_percent: bool = False
    implied: Mapping[str, Any] = field(default_factory=dict)
    selecting: tuple[type, ...] = ()
    asking: tuple[type, ...] = ()
    elsewhere: tuple[type, ...] = ()
    parts: tuple[Part, ...] = ()

    @cached_property
    def settings(self) -> frozenset[str]:
        return frozenset(declared(*self.selecting, *self.asking, *self.elsewhere))

    def load(self, part: Part) -> ModuleType:
        return import_module(f"{__package__}.{self.name}.{part}")

    def member(self, part: Part, name: str) -> Any:
        """What that module of the task has under the name, or None."""
        return getattr(self.load(part), name, None) if part in self.parts else None
