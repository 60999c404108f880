"""Choose, among several columns of dates, the one that says when the values happened."""

import re
from dataclasses import dataclass

import numpy as np

from tailgui.tables.model import Dates

_OF_THE_EVENT = re.compile(
    r"loss|occur|accident|incident|event|\bdol\b|peak|observ|sampl|trade|schaden|ereignis|unfall"
    r"|sinistr|survenance|siniestro|ocurr|schade|skade"
)
_OF_THE_PAPERWORK = re.compile(
    r"since|birth|\bdob\b|incept|policy|expir|renew|valu|as (of|at)|report|notif|paid|pay|clos"
    r"|settle|export|creat|updat|modif|change|seit|geburt|vertrag|meld|stichtag|naissance|contrat"
    r"|d[eé]clar|depuis|p[oó]liza|nacim"
)


@dataclass
class Candidate:
    words: str
    filled: float  # the share of its cells
    dates: Dates | None  # of a sample of the rows

    @property
    def known(self) -> Dates:
        return np.empty(0, "M8[s]") if self.dates is None else self.dates[~np.isnat(self.dates)]

    @property
    def span(self) -> float:
        return float(np.ptp(self.known.view(np.int64))) if self.known.size else 0.0


def by_name(words: str) -> int:
    """1 for a name such as Date of loss, -1 for one such as Customer since."""
    score = 1 if _OF_THE_EVENT.search(words) else 0
    return score - 1 if _OF_THE_PAPERWORK.search(words) else score


def choose_among(candidates: list[Candidate]) -> tuple[int, bool]:
    """The position of the best, and whether a rival would give another rate per year.

    Names decide first. Failing them, the dates of events vary from row to row, unlike those of
    valuations, and cover less time than those of births or contracts.
    """
    filled = max(candidate.filled for candidate in candidates)
    varied = max(len(np.unique(candidate.known)) for candidate in candidates)
    merits = [
        (
            each.filled > 0.8 * filled,
            by_name(each.words),
            5 * len(np.unique(each.known)) > varied,
            round(each.filled, 1),
        )
        for each in candidates
    ]
    rivals = [at for at, merit in enumerate(merits) if merit == max(merits)]
    shortest = min(candidates[at].span for at in rivals)
    alike = [at for at in rivals if candidates[at].span <= 1.5 * shortest]
    return alike[0], len(alike) < len(rivals)
