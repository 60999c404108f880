"""A comparison with its cases: what R is asked, and the rows that its reply makes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import tailcore
from tailbridge._check.child import Watch, ask_r
from tailbridge._check.comparisons import r_sources
from tailbridge._check.comparisons.ledgers import book_of
from tailbridge._check.declarations import OWN, Case, Comparison, Figure
from tailbridge._check.rows import CheckRow
from tailbridge._check.verdict import Verdict, judge, their_values
from tailcore._api import is_truncated, join, message_of

_R_EPOCH = np.datetime64("1970-01-01")
_ON_DEBIAN = ("actuar", "evd", "fExtremes", "fGarch", "laeken", "poweRlaw", "survival")


@dataclass(frozen=True)
class Job:
    """`sample` is what the cases were fitted to, where that is not the check's own data."""

    comparison: Comparison
    cases: list[Case]
    sample: tailcore.Sample | None = None

    def figures(self, case: Case) -> list[Figure]:
        return [figure for figure in case.figures if self.comparison.call_for(figure.quantity)]

    def request(self) -> dict[str, Any]:
        comparison = self.comparison
        return {
            "package": "base" if comparison.package == OWN else comparison.package,
            "fit": comparison.fit,
            "tolerance": comparison.tolerance,
            "cases": [self._case_request(case) for case in self.cases],
        }

    def _case_request(self, case: Case) -> dict[str, Any]:
        figures = [
            {
                "call": self.comparison.call_for(figure.quantity),
                "given": figure.given,
                "ours": figure.value,
                "referee": self.comparison.referee if figure.quantity.name == "gamma" else "",
            }
            for figure in self.figures(case)
        ]
        given = {
            "method": case.method,
            "k": case.k,
            "options": case.options,
            "record": case.record,
            "answer": case.answer if case.is_own_answer else None,
        }
        return {"given": given, "figures": figures}

    def rows(self, sample: tailcore.Sample, reply: Mapping[str, Any]) -> Iterator[CheckRow]:
        if "version" not in reply:
            yield from self._not_installed(" ".join(reply["problem"].split()))
            return
        version = tailcore.__version__ if self.comparison.package == OWN else reply["version"]
        rows = [
            replace(row, version=version)
            for case, results in zip(self.cases, reply["cases"], strict=True)
            for row in self._judged(self._with_ours(case, sample, results), results)
        ]
        # Each path stays in one piece.
        order = {name: at for at, name in enumerate(dict.fromkeys(row.method for row in rows))}
        yield from sorted(rows, key=lambda row: order[row.method])

    def _with_ours(self, case: Case, sample: tailcore.Sample, results: list[Any]) -> Case:
        if self.comparison.ours is None:
            return case
        try:
            k, value = self.comparison.ours(sample, their_values(results[0]))
        except tailcore.InputError as error:
            return replace(case, figures=(replace(case.figures[0], excuse=message_of(error)),))
        return replace(case, k=k, figures=(replace(case.figures[0], value=value),))

    def _judged(self, case: Case, results: list[Any]) -> Iterator[CheckRow]:
        on_gamma: Verdict | None = None
        for figure, result in zip(self.figures(case), results, strict=True):
            verdict = judge(self.comparison, case, figure, result, on_gamma)
            if figure.quantity.name == "gamma":
                on_gamma = verdict
            if verdict.status in ("agree", "differ"):
                part = join([self.comparison.our_part_in(figure.quantity), verdict.our_part])
                verdict = verdict._replace(our_part=part)
            difference = 0.0 if figure.value == verdict.theirs else figure.value - verdict.theirs
            yield replace(self._row(case, figure), difference=difference, **verdict._asdict())

    def _row(self, case: Case, figure: Figure) -> CheckRow:
        call = self.comparison.shown(figure.quantity)
        return replace(unchecked_row(case, figure), package=self.comparison.package, call=call)

    def _not_installed(self, problem: str) -> Iterator[CheckRow]:
        """One row for each figure of the answer, and one for each path of the survey."""
        package = self.comparison.package
        debian = f", or apt install r-cran-{package.lower()}" if package in _ON_DEBIAN else ""
        note = f'Run install.packages("{package}") in R{debian}.'
        note = f"It does not load: {problem}. {note}" if problem else note
        rows = (self._row(case, figure) for case in self.cases for figure in self.figures(case))
        for row in {(row.method, row.figure): row for row in rows}.values():
            kept = row if row.figure else replace(row, k=None, ours=math.nan)
            yield replace(kept, status="not installed", note=note)


def run_jobs(
    jobs: list[Job],
    sample: tailcore.Sample,
    watch: Watch,
    context: Mapping[str, tailcore.Sample] | None = None,
) -> tuple[list[CheckRow], str]:
    """The rows, and R's version with the route to it."""
    of_jobs = [sample if job.sample is None else job.sample for job in jobs]
    samples = {id(each): each for each in of_jobs}
    asked = [
        job.request() | {"sample": list(samples).index(id(each)) + 1}
        for job, each in zip(jobs, of_jobs, strict=True)
    ]
    others = {name: _for_r(each) for name, each in (context or {}).items()}
    data = [_for_r(each) for each in samples.values()]
    request = {"samples": data, "context": others, "sources": r_sources(), "jobs": asked}
    reply, route = ask_r(request, watch)
    results = zip(jobs, of_jobs, reply["results"], strict=True)
    rows = [row for job, each, result in results for row in job.rows(each, result)]
    return rows, f"R {reply['r_version']} through {route}"


def _for_r(sample: tailcore.Sample) -> dict[str, Any]:
    days = None if sample.dates is None else (sample.dates - _R_EPOCH) / np.timedelta64(1, "D")
    censored = np.zeros(sample.n, bool) if sample.censored is None else sample.censored
    return {
        "series": sample.values,
        "dates": days,
        "censored": censored,
        "truncated_at": sample.truncated_at if is_truncated(sample) else None,
        "book": book_of(sample),
    }


def unchecked_row(case: Case, figure: Figure, note: str = "") -> CheckRow:
    name, given = figure.quantity.name, figure.given
    at = [f"{given[key]:.12g}" for key in ("probability", "years", "level") if key in given]
    is_plain = name == "gamma" or not case.answer
    return CheckRow(
        method=case.method if is_plain else " ".join([case.method, *at, name]),
        quantity=name,
        k=case.k,
        ours=figure.value,
        status="not checked",
        note=note,
        figure=case.name_of(figure),
        second_opinion=case.method if case.is_second_opinion else "",
    )
