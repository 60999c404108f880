"""What the answer adds for historic floods and low outliers."""

import numpy as np

from tailcore._api import fitted_sample, has_history, history_of, origin_of, years_of_values
from tailgui.answer.model import Answer
from tailgui.answer.sections import Section
from tailgui.tables.model import counted
from tailgui.text.listing import Cell, Listing


def history_section(answer: Answer) -> Section | None:
    sample = fitted_sample(answer.levels_fit)
    if not has_history(sample):
        return None
    history, periods = history_of(sample), origin_of(sample).historic
    listed = int(np.isfinite(history.thresholds).sum())
    sentences = []
    if periods:
        sentences.append(
            f"The fit uses {counted(sample.n - listed, 'gauged year')}, and "
            f"{counted(listed + history.quiet_years.size, 'year')} with a threshold, of which "
            f"{history.quiet_years.size:,} have no flood listed and count as below it."
        )
    if sample.high is not None:
        sentences.append(f"Floods known only as a range: {np.sum(~np.isnan(sample.high)):,}.")
    years = years_of_values(sample)
    rows: list[list[Cell]] = [
        [
            str(each),
            each.threshold,
            int(each.holds(years).sum()),
            int(each.holds(history.quiet_years).sum()),
        ]
        for each in periods
        if years is not None
    ]
    table = Listing(["Years", "Threshold", "Floods listed", "Years below"], rows)
    plots = () if years is None else ("record",)
    return Section("history", "History", tuple(sentences), (table,) if rows else (), plots=plots)
