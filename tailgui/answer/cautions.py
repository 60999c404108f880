"""Warnings that arise from the questions that were asked, rather than from the data or the fit."""

from collections.abc import Iterable, Iterator, Mapping

from tailcore import Estimate, Sample
from tailcore._api import ANNUAL_MINIMA, Caution, Remedy, code_of, kind_of, time_of, trend_warnings

# A stated rate this many times the dates' is more likely to count other values than to be a plan.
_FAR_FROM_THE_DATES = 1.5
# The warnings that ask for a rate, and the figure that each offers.
_OFFERED_RATES = {
    "gap_in_dates": "rate",
    "trend_in_number": "last",
    "thin_recent_years": "rate",
    "short_last_year": "rate",
}
# The warnings that the intervals allow for, and that cast doubt only on a layer's annual figures.
OF_LAYERS = frozenset({"counts_vary"})
# The warnings that concern one fit's tail, and not the data behind it.
OF_ONE_FIT = frozenset(
    {"beyond_the_end", "lognormal", "not_heavy", "record_beyond_fit", "shifted", "small_k", "tied"}
)


def is_a_statement(caution: str) -> bool:
    """Whether it only says what was done, and casts no doubt on a figure."""
    if code_of(caution) == "clustered" and isinstance(caution, Caution):
        # The return levels count the peaks, unless the series may be one of prices.
        return "count" in caution.figures and not caution.figures["prices"]
    return code_of(caution) in ("from_sample", "method_replaced")


def on_the_rate(warnings: Iterable[str], sample: Sample, stated: float | None) -> Iterator[str]:
    """Drop the warnings that a stated rate settles, and warn if it is far from the dates' rate."""
    yield from (w for w in warnings if stated is None or code_of(w) not in _OFFERED_RATES)
    # A rate of events has a stricter warning of its own.
    if stated is None or not (dated := sample.per_year) or kind_of(sample).are_events:
        return
    doubts = (*time_of(sample).warnings, *trend_warnings(sample))
    offered = [w.figures[_OFFERED_RATES[w.code]] for w in doubts if w.code in _OFFERED_RATES]
    known = [dated, *offered]
    if not min(known) / _FAR_FROM_THE_DATES <= stated <= max(known) * _FAR_FROM_THE_DATES:
        rate = float(f"{known[-1]:.4g}")
        yield Caution(
            "stated_rate",
            "Figures per year use the {stated:,g} a year that you gave, but by their dates the "
            "{n:,} values that are analysed come {rate:,g} times a year. Check that your rate "
            "counts only such values: indexing, filters and groups leave others out "
            "({setting[per_year]}).",
            Remedy(f"Use {rate:,g} a year", "per_year", f"{rate:.15g}"),
            stated=stated,
            rate=rate,
            n=sample.n,
        )


def below_zero(lows: Iterable[tuple[str, Estimate]]) -> Iterator[Caution]:
    """For low levels, in their own sign, of data that has no negative value."""
    if labels := [label for label, low in lows if low.value < 0]:
        yield Caution(
            "below_zero",
            "{labels}: The fit runs below zero, although no value does. If values cannot be "
            "negative, do not use these figures; count annual minima instead "
            "({setting[events=annual-minima]}).",
            Remedy("Count annual minima", "events", ANNUAL_MINIMA.name),
            labels=", ".join(labels),
        )


def with_advice(warning: str, advice: Mapping[str, str]) -> str:
    """Append the task's advice for the warning's code, if it has any."""
    if not isinstance(warning, Caution) or warning.code not in advice:
        return warning
    added = advice[warning.code]
    return Caution(warning.code, "{text} {added}", warning.remedy, text=warning, added=added)


def caveats(notes: Iterable[tuple[str, str]]) -> Iterator[Caution]:
    """Turn the estimates' notes into warnings, each headed by the labels of its figures.

    All the figures that lie far beyond the data share one warning.
    """
    labels_by_note: dict[str, list[str]] = {}
    for label, note in notes:
        if note:
            labels_by_note.setdefault(note, []).append(label)
    far = [note for note in labels_by_note if code_of(note) == "far_beyond"]
    also = [label for note in far[1:] for label in labels_by_note.pop(note)]
    for note, labels in labels_by_note.items():
        rest = f" Also far beyond the data: {', '.join(also)}." if also and note == far[0] else ""
        yield Caution(
            code_of(note), "{labels}: {note}{rest}", labels=", ".join(labels), note=note, rest=rest
        )
