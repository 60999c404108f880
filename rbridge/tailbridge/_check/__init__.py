"""Cross-validation: the same data through tailcore, R's packages and our own R version.
The comparisons are declared in `comparisons`; the rest runs them and judges their results."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import tailcore
from tailbridge._check.cases import answer_of, case_of, surveyed_case
from tailbridge._check.child import Watch
from tailbridge._check.comparisons import declared
from tailbridge._check.comparisons.floods import by_its_events
from tailbridge._check.comparisons.ledgers import by_its_ledger
from tailbridge._check.comparisons.likelihood import by_its_parameters, record_of
from tailbridge._check.comparisons.second_order import with_second_order
from tailbridge._check.declarations import (
    OPTIMISER,
    OWN,
    Case,
    Comparison,
    Figure,
    NoReference,
    Quantity,
)
from tailbridge._check.jobs import Job, run_jobs, unchecked_row
from tailbridge._check.rows import CheckRow
from tailcore._api import (
    DEFAULT_METHOD,
    Message,
    accepts,
    has_history,
    is_truncated,
    new_sample,
    origin_of,
)

_USUAL_LEVELS = 20
_LOWEST_USUAL_LEVEL = 10
_FIRST_PACKAGES = ("evd", "fExtremes", "laeken", "poweRlaw", "evt0", "ReIns", "tea", "evir")
_OF_AN_OPINION = (
    "gamma",
    "rho",
    "beta",
    "quantile",
    "return_level",
    "total_premium",
    "annual_count",
    "annual_mean",
)
_NOT_PLAIN = "No chosen comparison gives this figure for a fit with a trend or with history."
_TAKES_NO_THRESHOLDS = "It cannot use claims whose thresholds differ."
_OWN_WITH_THRESHOLDS = Message(
    "This method is tailgui's own, and there is no second version of it in R. For figures that R "
    "can confirm on claims whose thresholds differ, choose {method[gpd]} or {method[hill]}."
)


def check_r(
    x: ArrayLike | tailcore.Sample,
    *,
    k: ArrayLike | None = None,
    packages: Iterable[str] | None = None,
    time_limit: float = 300.0,
    cancelled: Callable[[], bool] | None = None,
    answer: tailcore.Fit | Mapping[str, Any] | None = None,
    quantiles: Iterable[float] = (0.99, 0.999),
    return_periods: Iterable[float] = (),
    per_year: float | None = None,
    survey: bool = True,
    context: Mapping[str, tailcore.Sample] | None = None,
    second_opinions: Iterable[tuple[tailcore.Sample, Mapping[str, Any]]] = (),
) -> list[CheckRow]:
    """Compare our estimates on x with those of R's packages and of our own R version.

    R runs in a child process, through rpy2 if that works and otherwise through Rscript.

    Parameters
    ----------
    x : array_like or Sample
        The data.
    k : array_like, optional
        The survey's levels; by default 20, from 10 to half the positive values.
    packages : list of str, optional
        By default all. "tailgui" names our own R version.
    time_limit : float
        Seconds after which R is stopped.
    cancelled : callable, optional
        Asked many times a second, in the calling thread.
    answer : Fit or dict, optional
        A fit to x, or what `tailgui fit --json` printed for x. Its figures are checked as they are.
    quantiles, return_periods, per_year
        What is asked of an `answer` that is a Fit.
    survey : bool
        Whether every method is compared too, with its default options, at the levels k.
    context : dict of Sample, optional
        Series that x was made from, under the names that the R calls use.
    second_opinions : list of (Sample, dict), optional
        Other methods' answers in the form of `answer`, each after the Sample that it was fitted
        to. Their γ, ρ, β, quantiles, return levels and premium are checked in the same run of R.

    Raises
    ------
    RError
        If R is missing, crashes or runs out of time; its subclass Cancelled on request.

    Examples
    --------
    >>> x = np.random.default_rng(1).pareto(2, 2000) + 1
    >>> rows = check_r(x, answer=tailcore.fit(x, "weighted_hill", k=100), survey=False)
    >>> rows[0].figure, rows[0].status, rows[0].checked_by
    ('γ', 'agree', 'our R version')
    """
    if not isinstance(time_limit, int | float) or not time_limit > 0:
        raise tailcore.InputError(f"The time limit must be above 0 seconds, not {time_limit!r}.")
    watch = Watch(time_limit, cancelled)
    sample = x if isinstance(x, tailcore.Sample) else tailcore.Sample(x)
    if isinstance(answer, tailcore.Fit):
        answer = answer_of(answer, quantiles, return_periods, per_year)
    has_whole, chosen = "whole" in (context or {}), _chosen(packages)
    answers = [] if answer is None else [(sample, _own_case(answer, sample, has_whole))]
    answers += [(data, _opinion_case(each, data, has_whole)) for data, each in second_opinions]
    listed = _without_history(sample)
    suited = [each for each in chosen if each.suits(sample)]
    jobs = list(_survey_jobs(suited, listed, _levels(listed, k), watch)) if survey else []
    for data, case in answers:
        able = (each for each in chosen if each.suits(data) and each.applies_to(case))
        jobs += [Job(each, [case], data) for each in able]
    rows, engine = run_jobs(jobs, sample, watch, context)
    tried = {row.figure or row.method for row in rows}
    rows += _unsurveyed(tried, listed) if survey else []
    rows += [row for data, case in answers for row in _uncovered(tried, case, data)]
    # The survey's calls, each answer figure by figure, and the methods that the survey lacks.
    names = dict.fromkeys(case.name_of(each) for _, case in answers for each in case.figures)
    place = {name: at for at, name in enumerate(names)}
    rows.sort(key=lambda row: place.get(row.figure, -1 if row.package else len(place)))
    return [replace(row, engine=engine) for row in rows]


def _own_case(answer: object, sample: tailcore.Sample, has_whole: bool) -> Case:
    needed = {"method", "options", "tuning", "gamma", "n"}
    if not isinstance(answer, Mapping) or not needed <= set(answer):
        raise tailcore.InputError("The answer must be a Fit, or the JSON that tailgui fit prints.")
    if answer["n"] != sample.n:
        raise tailcore.InputError(
            f"The answer was fitted to {answer['n']:,} values, and x has {sample.n:,}; give the "
            "data that it was fitted to."
        )
    record = record_of(answer, sample)
    figures = by_its_parameters(by_its_events(by_its_ledger(answer, sample), has_whole), record)
    return replace(case_of(with_second_order(figures), is_own_answer=True), record=record)


def _opinion_case(answer: object, sample: tailcore.Sample, has_whole: bool) -> Case:
    case = _own_case(answer, sample, has_whole)
    figures = tuple(each for each in case.figures if each.quantity.name in _OF_AN_OPINION)
    return replace(case, figures=figures, is_second_opinion=True)


def _without_history(sample: tailcore.Sample) -> tailcore.Sample:
    """The survey's methods take no history, so both sides get the values as they are listed."""
    if not has_history(sample):
        return sample
    origin = replace(origin_of(sample), historic=(), book=None)
    return new_sample(
        origin, sample.values, censored=sample.censored, truncated_at=sample.truncated_at
    )


def _chosen(packages: Iterable[str] | None) -> list[Comparison]:
    """The outside packages come first."""
    comparisons = declared(Comparison)
    outside = (each.package for each in comparisons if each.package != OWN)
    known = {name.lower(): name for name in (*_FIRST_PACKAGES, *outside, OWN)}
    names = [packages] if isinstance(packages, str) else list(packages or known)
    for name in names:
        if name.lower() not in known:
            raise tailcore.InputError(
                f"There is no check against {name!r}; choose from {', '.join(known.values())}."
            )
    wanted = [package for key, package in known.items() if key in map(str.lower, names)]
    return [each for package in wanted for each in comparisons if each.package == package]


def _levels(sample: tailcore.Sample, k: ArrayLike | None) -> list[int]:
    if k is None:
        usable = sample.m if sample.m > _LOWEST_USUAL_LEVEL else sample.n
        highest = max(usable // 2, 2)
        k = np.geomspace(min(_LOWEST_USUAL_LEVEL, highest), highest, _USUAL_LEVELS).round()
    # port_ml takes the widest range of levels, and refuses the rest in tailcore's own words.
    plain = sample if sample.censored is None and not is_truncated(sample) else sample.values
    return [int(level) for level in tailcore.path(plain, "port_ml", k=k).k]


def _survey_jobs(
    comparisons: list[Comparison], sample: tailcore.Sample, levels: list[int], watch: Watch
) -> Iterator[Job]:
    @functools.cache
    def case_at(method: str, k: int) -> Case:
        watch.check()
        return surveyed_case(sample, method, k)

    # Optimisers are asked at the lower level that leaves out values tied with the threshold.
    values = tailcore.diagnostics.survival(sample).x
    untied = sorted({int(np.count_nonzero(values > values[k])) or k for k in levels})
    for each in comparisons:
        if each.ours is not None:
            (name,) = each.gives
            figure = Figure(Quantity(name, name, name, has_unit=False), name, math.nan)
            yield Job(each, [Case(each.methods, None, (figure,))])
        elif each.surveyed:
            chosen = untied if each.tolerance >= OPTIMISER else levels
            cases = (case_at(method, k) for method in each.methods.split() for k in chosen)
            yield Job(each, [case for case in cases if each.applies_to(case)])


def _unsurveyed(tried: set[str], sample: tailcore.Sample) -> list[CheckRow]:
    """A row for each method that no comparison even tried."""
    otherwise = "No chosen comparison covers it in the survey."
    return [
        CheckRow(method=method, status="not checked", note=_reason(method, sample) or otherwise)
        for method in tailcore.methods(every=True)
        if method not in tried
    ]


def _uncovered(tried: set[str], case: Case, sample: tailcore.Sample) -> list[CheckRow]:
    """A row for each figure that no comparison even tried."""
    plain = "No chosen comparison gives this figure for this fit."
    note = _reason(case.method, sample) or (plain if case.is_plain else _NOT_PLAIN)
    missing = (each for each in case.figures if case.name_of(each) not in tried)
    return [unchecked_row(case, each, note) for each in missing]


def _reason(method: str, sample: tailcore.Sample) -> str:
    """Why nothing confirms that method, if there is a general reason."""
    if is_truncated(sample) and (known := tailcore.methods(every=True).get(method)):
        if not accepts(known, sample):
            return _TAKES_NO_THRESHOLDS
        if method == DEFAULT_METHOD:
            return _OWN_WITH_THRESHOLDS
    reasons = (each.reason for each in declared(NoReference) if method in each.methods.split())
    return next(reasons, "")
