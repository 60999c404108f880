"""A calculator for `tailcore.theory`, made from its functions' signatures."""

import inspect
import re
from collections.abc import Callable
from typing import Any

from tailcore import InputError, theory
from tailgui.choices.parsing import read_number, split_words
from tailgui.qt.controls.fields import Choice, Entry, Form, Item, in_locale
from tailgui.qt.controls.option_form import method_items, spoken
from tailgui.qt.controls.widgets import Card, column, label, row, sidebar, tell
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.text.listing import Cell, Listing
from tailgui.text.wording import method_label

_TITLES = {
    "variance": "Asymptotic variance",
    "bias": "Asymptotic bias",
    "optimal_k": "Optimal k",
    "areff": "Relative efficiency",
    "best_method": "Best estimator",
    "rho_limit": "Error of the ρ estimate",
    "beta_limit": "Error of the β estimate",
    "abr_a": "Jackknife bias reduction",
    "areff_a": "Jackknife efficiency",
    "optimal_k0": "Optimal inner level k₀",
    "alpha_0": "Unbiased power α₀",
    "v_alpha": "Variance factor V of α",
    "b_alpha": "Bias factor b of α",
}
_METHODS = {"method": "hill", "first": "moment", "second": "hill"}
_STARTS = {
    "gamma": "0.5",
    "rho": "-1",
    "beta": "1",
    "n": "1000",
    "k": "500",
    "a": "2",
    "alpha": "2",
}


class TheoryPage(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self._live = live
        self.fields: dict[str, Choice | Entry] = {}
        names = [name for name in theory.__all__ if inspect.isfunction(getattr(theory, name))]
        items: list[Item] = [(name, _TITLES.get(name, name)) for name in _TITLES if name in names]
        items += [(name, spoken(name)) for name in names if name not in _TITLES]
        self.formula = Choice("Formula", "What is computed.", self._lay_out, items)
        self._form = Form()
        self._meaning = label(wrap=True)
        self.problem = label(role="problem", wrap=True)
        self.result = GridCard(live, "Result")
        explanation = Card(column(self._meaning, self.problem, margin=12))
        side = sidebar(Form(self.formula, stacked=True), self._form)
        self.setLayout(row((column(explanation, (self.result, 1)), 1), side))
        self._lay_out(self.formula.value)

    def _lay_out(self, name: str) -> None:
        function = getattr(theory, name)
        summary = re.split(r"\n\n.*\n-{4,}\n", inspect.getdoc(function) or "")[0]
        paragraphs = summary.replace("`", "").split("\n\n")
        self._meaning.setText("\n\n".join(" ".join(each.split()) for each in paragraphs))
        self._form.empty()
        parameters = inspect.signature(function).parameters.values()
        self.fields = {each.name: self._field(each) for each in parameters}
        for field in self.fields.values():
            self._form.add(field)
        self._compute(None)

    def _field(self, parameter: inspect.Parameter) -> Choice | Entry:
        name, default = parameter.name, parameter.default
        tip = f"The argument {name} of the formula."
        if name in _METHODS:
            choice = Choice(spoken(name), tip, self._compute, method_items())
            choice.display(_METHODS[name])
            return choice
        entry = Entry(spoken(name), tip, self._compute)
        if default is parameter.empty:
            entry.display(_STARTS.get(name, ""))
        elif name.endswith("options"):
            entry.display("", "such as tau=0")
        else:
            shown = " ".join(default) if isinstance(default, tuple) else str(default)
            entry.display("", "optional" if default is None else shown)
        return entry

    def _compute(self, _: object) -> None:
        function = getattr(theory, self.formula.value)
        texts = {n: f.value if isinstance(f, Choice) else f.text() for n, f in self.fields.items()}
        self._live.jobs.start(
            self,
            "Computing",
            lambda _: _evaluated(function, texts),
            self._show_result,
            lambda problem: self._show_result(Listing(), problem),
        )

    def _show_result(self, listing: Listing, problem: str = "") -> None:
        self.result.grid.display(listing)
        tell(self.problem, problem)


def _evaluated(function: Callable[..., Any], texts: dict[str, str]) -> Listing:
    with in_locale():
        given = {name: _argument(name, text) for name, text in texts.items() if text.strip()}
    try:
        inspect.signature(function).bind(**given)
    except TypeError:
        raise InputError("A value that the formula needs is empty; fill it in.") from None
    try:
        result = function(**given)
    except (OverflowError, ZeroDivisionError):
        raise InputError("The formula has no finite value here; try less extreme values.") from None
    parts = result._asdict() if isinstance(result, tuple) else {"value": result}  # type: ignore[attr-defined]
    rows: list[list[Cell]] = [
        [spoken(name), method_label(value) if isinstance(value, str) else float(value)]
        for name, value in parts.items()
    ]
    return Listing(("Quantity", "Value"), rows)


def _argument(name: str, text: str) -> object:
    if name.endswith("options"):
        return dict(word.partition("=")[::2] for word in split_words(text))
    if name == "among":
        return split_words(text)
    return text.strip() if name in (*_METHODS, "case") else read_number(text)
