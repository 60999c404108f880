"""Tell totals from data. A value is data unless its own column's arithmetic proves it a total,
or its row holds nothing but a plain label."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from tailgui.tables.cells.shapes import DATE, MISSING, NUMBER, TEXT, Shape
from tailgui.tables.columns.field import Field
from tailgui.tables.columns.sums import FOOT, Hints, are_statistics, confirmed_totals, find_totals
from tailgui.tables.layout.body import Layout
from tailgui.tables.model import Bools, Floats, Ints

_MOST_LABELS = 100_000  # whose texts are compared


class Totals:
    """The rows and cells of a table's body that sum up others. Positions count within the body."""

    def __init__(self, fields: list[Field], layout: Layout) -> None:
        self._fields, self._rows = fields, layout.body
        self._numeric = [field for field in fields if field.kind == "number"]
        self._named = self._among(np.ones(len(self._rows), bool), lambda s: s.mentions_summary)
        self._odd = self._lacking_a_usual_cell()
        self._follows_a_gap = layout.is_blank[self._rows - 1] & (self._rows > self._rows[0])
        labelled = self._labelled()
        hints = Hints(labelled, self._named, self._odd)
        self.proven = {field: find_totals(field.values, hints) for field in self._numeric}
        self._confirm_in_other_columns()
        whole_rows = labelled | self._summed_rows()
        self._under_the_total = self._rows_under_the_total(whole_rows)
        self.left_out = {
            "labelled as a total or summary": whole_rows & self._named,
            "total without a label": whole_rows & ~self._named,
            "below the total": self._closing_remarks(whole_rows),
        }
        self.is_kept: Bools = ~np.logical_or.reduce(list(self.left_out.values()))
        subtotals = self._among(self._named, lambda shape: shape.is_subtotal)
        self._suspect = self._under_the_total | subtotals | self._has_a_total()

    def lookalikes(self, field: Field) -> Ints:
        """The values that were kept for want of proof, although much speaks for a total."""
        is_data = self.is_kept & ~self.proven[field] & np.isfinite(field.values)
        found = is_data & self._suspect
        if np.count_nonzero(self.proven[field] & self._named) > 1:
            found |= is_data & self._named
        for end in (int(is_data.argmax()), len(is_data) - 1 - int(is_data[::-1].argmax())):
            if is_data[end] and self._nearly_sums_up(field.values, is_data, end):
                found[end] = True
        return np.flatnonzero(found)

    def _nearly_sums_up(self, values: Floats, is_data: Bools, at: int) -> bool:
        """Whether the largest value, at an end, is like a total that is out of date.

        It must be within 0.2% of the sum of the others, or within a factor of two if its row stands
        apart from them.
        """
        value = float(values[at])
        if np.count_nonzero(is_data) < 20 or value < values.max(where=is_data, initial=-np.inf):
            return False
        is_other = is_data & (values < 1e290) & (values > -1e290)
        is_other[at] = False
        total = float(values.sum(where=is_other))
        if not total > 0 or total < values.max(where=is_other, initial=0):
            return False
        is_apart = self._follows_a_gap[at] or any(
            hint[at] and np.count_nonzero(hint & is_data) <= 3 for hint in (self._odd, self._named)
        )
        return total / 2 < value < 2 * total if is_apart else abs(value - total) < 0.002 * total

    def _among(self, chosen: Bools, test: Callable[[Shape], bool]) -> Bools:
        """Those of the chosen rows in which the shape of some cell passes the test."""
        rows = self._rows if chosen.all() else self._rows[chosen]
        passes, found = np.zeros(len(rows), bool), np.zeros(len(chosen), bool)
        for field in self._fields:
            if (field.cells.kinds == TEXT)[rows].any():
                passes |= field.cells.where(test, rows)
        found[chosen] = passes
        return found

    def _lacking_a_usual_cell(self) -> Bools:
        """The rows that lack a date, name or number that most rows have."""
        odd = np.zeros(len(self._rows), bool)
        for field in self._fields if len(self._fields) > 1 else ():
            kinds = field.cells.kinds[self._rows]
            usual = kinds > MISSING if field.kind == "text" else (kinds == NUMBER) | (kinds == DATE)
            if np.count_nonzero(usual) > len(usual) / 2:
                odd |= ~usual
        return odd

    def _labelled(self) -> Bools:
        """The rows that hold a plain label such as "Total", and besides it only figures."""
        labelled = np.zeros(len(self._rows), bool)
        at = np.flatnonzero(self._among(self._named, lambda shape: shape.is_summary))
        rows = self._rows[at]
        is_plain, has_label = np.ones(len(at), bool), np.zeros(len(at), bool)
        for field in self._fields if at.size else ():
            is_label = field.cells.where(lambda shape: shape.is_summary, rows)
            kinds = field.cells.kinds[rows]
            # A number before the label is a key, or a value with statistics set beside it.
            is_figure = (kinds == NUMBER) & has_label & (field.kind != "date")
            is_plain &= is_label | is_figure | (kinds <= MISSING)
            has_label |= is_label
        labelled[at[is_plain]] = True
        for field in self._fields if labelled.any() else ():
            if field.kind == "text":
                labelled[self._names_of_data(field, labelled)] = False
        return labelled

    def _names_of_data(self, field: Field, labelled: Bools) -> Ints:
        """The labelled rows whose label is really a name in this column of text.

        "Max" amid other names is one more, and a "Total" that recurs may be a cause of loss.
        """
        cells, rows = field.cells, self._rows
        if not (cells.kinds[rows[~labelled]] == TEXT).any():
            return np.arange(0)
        is_total = labelled & cells.where(lambda shape: shape.is_total, rows)
        # Labels that stand together at an end of the table, or with a total, are statistics.
        blocks = np.cumsum(~labelled)
        closing = [blocks[0] if labelled[0] else -1, blocks[-1], *blocks[is_total].tolist()]
        is_label = labelled & cells.where(lambda shape: shape.is_summary, rows)
        names = np.flatnonzero(is_label & ~np.isin(blocks, closing))

        at = np.flatnonzero(is_label & ~cells.where(lambda s: s.is_subtotal, rows))[:_MOST_LABELS]
        texts = np.array([text.lower() for text in cells.grid.texts(cells.index, rows[at])])
        amounts = [each for each in self._numeric if each.cells.index > cells.index][:1]
        for text, count in Counter(texts.tolist()).items():
            alike = at[texts == text]
            is_name = np.isin(alike, names).any()
            if count > 1 and (is_name or _are_ordinary(amounts, alike, labelled)):
                names = np.union1d(names, alike)
        return names

    def _has_a_total(self) -> Bools:
        found = np.zeros(len(self._rows), bool)
        for proven in self.proven.values():
            found |= proven
        return found

    def _confirm_in_other_columns(self) -> None:
        """Accept a sum at a weaker level if its row has a proven total in another column.

        Small counts add up by chance too often to be proof alone.
        """
        totals = self._has_a_total()
        for field, proven in self.proven.items():
            if (totals & ~proven & np.isfinite(field.values)).any():
                proven |= confirmed_totals(field.values, totals)

    def _summed_rows(self) -> Bools:
        """The rows that hold a total, and no value that could be data."""
        found = self._has_a_total()
        for field, proven in self.proven.items() if found.any() else ():
            found &= proven | ~np.isfinite(field.values)
        return found

    def _rows_under_the_total(self, totals: Bools) -> Bools:
        """The few rows that follow the only total, or block of statistics, of a table."""
        under = np.zeros(len(totals), bool)
        first = int(totals.argmax())
        if totals[first] and first >= max(len(totals) - FOOT, 2 * FOOT):
            under[first:] = ~totals[first:]
        return under

    def _closing_remarks(self, totals: Bools) -> Bools:
        """Figures under the total, such as an exposure, unless they are written like the data."""
        under, first = self._under_the_total, int(totals.argmax())
        if not under.any():
            return under
        is_apart = np.zeros(len(totals), bool)
        is_apart[first:] = np.logical_or.accumulate(self._follows_a_gap[first:])
        is_dated = np.zeros(len(totals), bool)
        for field in self._fields:
            is_dated |= field.cells.kinds[self._rows] == DATE
        remarks = under & (is_apart | self._odd | self._named) & ~is_dated
        for field, proven in self.proven.items():
            data = field.values[:first][np.abs(field.values[:first]) < 1e290]
            at = np.flatnonzero(under & ~is_dated & np.isfinite(field.values))
            if data.size and at.size:
                proven[at] |= are_statistics(field.values[at], data)
        found: Bools = remarks | (under & self._summed_rows())
        return found


def _are_ordinary(amounts: list[Field], at: Ints, labelled: Bools) -> bool:
    """Whether half of those rows are at most the data's 80% point, unlike totals."""
    for field in amounts:
        sizes = np.abs(field.values)
        if (data := sizes[~labelled & np.isfinite(sizes)]).size:
            return bool(np.mean(sizes[at] <= np.quantile(data, 0.8)) >= 0.5)
    return False
