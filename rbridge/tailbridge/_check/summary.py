"""What the rows of a cross-validation amount to."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import tailcore
from tailbridge._check.declarations import OWN
from tailbridge._check.rows import CheckRow
from tailcore._api import Message, MethodName, is_published, join

Standing = Literal["differs", "outside package", "package in part", "our R version", "nothing"]

_VERDICTS: dict[Standing, str] = {
    "differs": "R differs",
    "outside package": "Confirmed by an outside package",
    "package in part": "Confirmed by our R code with a package's help",
    "our R version": "Confirmed only by our R version",
    "nothing": "Confirmed by nothing",
}
_PHRASES: dict[Standing, str] = {
    "differs": "R differs on",
    "outside package": "outside packages confirm",
    "package in part": "our R code with a package's help confirms",
    "our R version": "only our R version confirms",
    "nothing": "nothing confirms",
}
_WHOSE = {
    "outside package": "with outside packages",
    "package in part": "with our R code helped by a package",
    "our R version": "with our R version",
}
_SHORT = {"expected_shortfall": "shortfall", "gamma": "γ", "rho": "ρ", "beta": "β"}


class Finding(NamedTuple):
    """The verdict on one figure of the answer, or on a group of the survey's methods."""

    subject: str
    standing: Standing
    verdict: str
    row: CheckRow  # one of those that it rests on


def check_passed(rows: Iterable[CheckRow]) -> bool:
    """Whether something was compared, and all of it agreed.

    Our own R code, with or without a package's help, does not make up for a missing package: it
    passes alone only where no other package could have been asked.

    Examples
    --------
    >>> check_passed([CheckRow(package="laeken", method="hill", status="agree")])
    True
    """
    rows = list(rows)
    standing = _standing(rows)
    is_complete = all(row.status != "not installed" for row in rows)
    is_ours = standing in ("package in part", "our R version")
    return standing == "outside package" or (is_ours and is_complete)


def check_summary(rows: Iterable[CheckRow]) -> str:
    """The verdict in a few sentences, with what it does not cover.

    Examples
    --------
    >>> check_summary([CheckRow(package="laeken", method="hill", status="agree")])
    'R agrees in 1 of 1 comparisons, all with outside packages.'
    """
    rows = list(rows)
    by = Counter[str](row.checked_by for row in rows)
    compared, differing = len(rows) - by["nothing"], sum(row.status == "differ" for row in rows)
    sources = [each for each in _WHOSE if by[each]]
    total = f"of {compared:,} comparisons"
    if not compared:
        is_said = any(row.figure for row in rows)
        verdict = "" if is_said else "Nothing was compared, so nothing is confirmed."
    elif differing:
        verdict = f"R differs in {differing:,} {total}."
    elif len(sources) == 1:
        verdict = f"R agrees in {compared:,} {total}, all {_WHOSE[sources[0]]}."
    else:
        *first, last = (f"{by[each]:,} {_WHOSE[each]}" for each in sources)
        verdict = f"R agrees in {compared:,} {total}: {', '.join(first)} and {last}."
    absent = ", ".join(dict.fromkeys(row.package for row in rows if row.status == "not installed"))
    missing = absent and f"Not installed: {absent}."
    return join([_on_the_answer(rows), _on_the_opinions(rows), verdict, missing])


def check_findings(rows: Iterable[CheckRow]) -> list[Finding]:
    """What confirmed each figure of the answer and its second opinions, and then the survey.

    Returns
    -------
    list
        Each has a `subject`, a `verdict` in words, a `row` that it rests on, and a `standing`:
        "differs", "outside package", "package in part", "our R version" or "nothing".

    Examples
    --------
    >>> row = CheckRow(package="laeken", method="hill", status="agree", figure="γ")
    >>> check_findings([row])[0].verdict
    'Confirmed by an outside package: laeken'
    """
    rows = list(rows)
    return [*_of_the_answer(rows), *_of_the_survey(rows)]


def _standing(rows: Sequence[CheckRow]) -> Standing:
    found = {"differs" if row.status == "differ" else row.checked_by for row in rows}
    return next((standing for standing in _VERDICTS if standing in found), "nothing")


def _of_the_answer(rows: Sequence[CheckRow]) -> Iterator[Finding]:
    for figure in dict.fromkeys(row.figure for row in rows if row.figure):
        mine = [row for row in rows if row.figure == figure]
        standing = _standing(mine)
        deciding = [row for row in mine if _standing([row]) == standing]
        verdict = _VERDICTS[standing]
        if standing in ("differs", "outside package", "package in part"):
            names = (r.against if r.package == OWN else r.package for r in deciding)
            verdict += f": {', '.join(dict.fromkeys(names))}"
        yield Finding(figure, standing, verdict, deciding[-1])


def _on_the_answer(rows: Sequence[CheckRow]) -> str:
    findings = [each for each in _of_the_answer(rows) if not each.row.second_opinion]
    if not findings:
        return ""
    row = findings[0].row
    method, level = row.method.split()[0], f" at k = {row.k:,}" if row.k else ""
    answer = Message("your answer ({name}{level})", name=MethodName(method), level=level)
    known, compared = tailcore.methods(every=True).get(method), _compared(findings)
    if known is None or is_published(known) or not compared:
        return _counted(findings, answer)
    # A count of peaks that agrees must not read as a confirmation of the fit.
    wording = (
        "Nothing confirms {answer} itself. Of the figures that do not rest on its fit, {parts}."
    )
    return Message(wording, answer=answer, parts=_parts(compared))


def _on_the_opinions(rows: Sequence[CheckRow]) -> str:
    findings = [each for each in _of_the_answer(rows) if each.row.second_opinion]
    if not findings:
        return ""
    methods = dict.fromkeys(each.row.second_opinion for each in findings)
    names = join((Message.of_parts([MethodName(each)]) for each in methods), ", ")
    noun = "opinion" if len(methods) == 1 else "opinions"
    return _counted(findings, Message("the second {noun} ({names})", noun=noun, names=names))


def _counted(findings: Sequence[Finding], subject: str) -> str:
    if not _compared(findings):
        return Message("Nothing confirms {subject}.", subject=subject)
    if len({each.standing for each in findings}) == 1:
        words = _PHRASES[findings[0].standing]
        start = words[0].upper() + words[1:]
        return Message("{start} every estimate in {subject}.", start=start, subject=subject)
    wording = "Of the {count} estimates in {subject}, {parts}."
    return Message(wording, count=len(findings), subject=subject, parts=_parts(findings))


def _compared(findings: Sequence[Finding]) -> list[Finding]:
    return [each for each in findings if each.standing != "nothing"]


def _parts(findings: Sequence[Finding]) -> str:
    counts = Counter(each.standing for each in findings)
    return ", ".join(f"{words} {counts[each]}" for each, words in _PHRASES.items() if counts[each])


def _of_the_survey(rows: Sequence[CheckRow]) -> Iterator[Finding]:
    groups: dict[tuple[str, str], list[CheckRow]] = {}
    for row in rows:
        if not row.figure:
            groups.setdefault((row.method.split()[0], row.quantity), []).append(row)
    for standing, verdict in _VERDICTS.items():
        found = [key for key, group in groups.items() if _standing(group) == standing]
        # Methods with the same quantities are named together.
        methods: dict[str, list[str]] = {}
        for method in dict.fromkeys(method for method, _ in found):
            names = [_SHORT.get(name, name) for each, name in found if each == method]
            is_own_name = names == [_SHORT.get(method)]
            whole = standing == "nothing" and all(
                key in found for key in groups if key[0] == method
            )
            heading = "" if is_own_name or whole else f"{', '.join(names)} of "
            name = names[0] if is_own_name else Message.of_parts([MethodName(method)])
            methods.setdefault(heading, []).append(name)
        if found:
            lists = (join([heading, join(names, ", ")], "") for heading, names in methods.items())
            yield Finding(join(lists, "; "), standing, verdict, groups[found[0]][0])
