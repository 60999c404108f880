"""Find totals and subtotals among the data rows, by their labels and by their arithmetic."""

import numpy as np

from tailgui.tables.cells.shapes import DATE, MISSING, NUMBER, TEXT
from tailgui.tables.columns.field import Field
from tailgui.tables.columns.sums import hinted_totals, resolution, unhinted_totals
from tailgui.tables.layout.body import Layout
from tailgui.tables.model import Bools

_FOOTER = 5  # rows


class Totals:
    """The rows of a table's body that sum up others. Positions count within the body."""

    def __init__(self, fields: list[Field], layout: Layout) -> None:
        self.fields, self.rows = fields, layout.body
        self.mentioned = np.zeros(len(self.rows), bool)
        self.is_odd = np.zeros(len(self.rows), bool)  # lacks what nearly all rows have
        self.is_dated = np.zeros(len(self.rows), bool)
        self.labelled = np.zeros(len(self.rows), bool)
        self.summed = np.zeros(len(self.rows), bool)
        self._is_blank = layout.is_blank
        for field in fields:
            self._read_hints(field)
        self._is_footer = np.zeros(len(self.rows), bool)  # the labelled rows that end the table
        self._is_footer[len(self.rows) - int(self.mentioned[::-1].argmin()) :] = True
        # Sparse cells to the right of the data are remarks, or statistics set beside the table.
        first = next((field for field in fields if field.kind == "number"), fields[0])
        labelling = [
            field
            for field in fields
            if field.cells.index <= first.cells.index
            or 2 * np.count_nonzero(field.cells.kinds[self.rows]) > len(self.rows)
        ]
        for field in labelling:
            self._trust_labels(field)
        self.labelled |= self._is_footer & self.is_odd & ~self.is_dated
        for field in fields:
            if field.kind == "number":
                self._check_sums(field)
        self.labelled |= self.summed & self.mentioned
        self.summed &= ~self.labelled
        self.below_total = self._below_total()

    def doubt_last_value(self, field: Field) -> None:
        """Refuse or note a last value that is much like a total, yet not the sum."""
        is_kept = ~(self.labelled | self.summed | self.below_total) & (np.abs(field.values) < 1e290)
        if np.count_nonzero(is_kept) < 20:
            return
        last = len(is_kept) - 1 - int(is_kept[::-1].argmax())
        value, others = float(field.values[last]), field.values[:last][is_kept[:last]]
        if value <= (largest := others.max()):
            return
        total, row = float(others.sum()), int(self.rows[last])
        is_apart = self._is_blank[row - 1] or any(
            hint[last] and np.count_nonzero(hint & is_kept) <= 3
            for hint in (self.is_odd, self.mentioned)
        )
        if total < largest or value < total / 2 or (value > 2 * total and not is_apart):
            return
        cause = (
            f"'{field.cells.text(row)}' in row {row + 1} of column '{field.name}' looks like a "
            f"total, although the values above it add up to {total:.10g}"
        )
        if is_apart and not self.is_dated[last] and not field.problem:
            field.problem = f"{cause}; delete that row, or write it like the others if it is data."
        else:
            field.notes.append(f"{cause}; it was kept, so delete that row if it is not data.")

    def _read_hints(self, field: Field) -> None:
        kinds = field.cells.kinds[self.rows]
        self.mentioned |= field.cells.where(lambda shape: shape.mentions_summary, self.rows)
        if field.kind == "date":
            self.is_dated |= kinds == DATE
        usual = {"text": kinds > MISSING, "date": (kinds == DATE) | (kinds == NUMBER)}.get(
            field.kind, kinds == NUMBER
        )
        if len(self.fields) > 1 and np.count_nonzero(usual) > len(usual) / 2:
            self.is_odd |= ~usual

    def _trust_labels(self, field: Field) -> None:
        """Labels that need no arithmetic. Elsewhere "Total loss" or "Max" may well be data."""
        at = np.flatnonzero(field.cells.where(lambda shape: shape.mentions_summary, self.rows))
        if not at.size:
            return
        if field.kind != "text":
            self.labelled[at[~self.is_dated[at]]] = True
            return
        cells, undated = field.cells, at[~self.is_dated[at]]
        self.labelled[at[cells.where(lambda shape: shape.is_subtotal, self.rows[at])]] = True
        if self.is_dated.any():
            self.labelled[undated] = True
        exact = at[cells.where(lambda shape: shape.is_summary, self.rows[at])]
        if np.count_nonzero(cells.kinds[self.rows] == TEXT) == len(at) < len(self.rows) / 2:
            self.labelled[exact[~self.is_dated[exact]]] = True  # a column for nothing else
        above = self.rows[exact[~self._is_footer[exact]][:1000]]
        as_data = {text.lower() for text in cells.grid.texts(cells.index, above)}
        for position in exact[self._is_footer[exact]][-100:].tolist():
            self.labelled[position] |= cells.text(self.rows[position]).lower() not in as_data

    def _check_sums(self, field: Field) -> None:
        values = np.where(np.abs(field.values) < 1e290, field.values, 0)
        if np.count_nonzero(values) < 3:
            return
        step = resolution(values)
        found = np.zeros(len(values), bool)
        odd, tried = self.is_odd | self.mentioned, 0
        for hinted in (self.mentioned, self.mentioned | (odd & ~self.is_dated), odd):
            if len(at := np.flatnonzero(hinted & (values != 0))) > tried:
                found[hinted_totals(values, at, step, hinted is self.mentioned)] = True
                tried = len(at)
        is_term = (values != 0) & ~(found | self.summed | self.labelled)
        rest = np.flatnonzero(is_term)
        found[rest[unhinted_totals(values[rest], self.is_dated[rest], step)]] = True
        if np.count_nonzero(found) == 1 and self._is_beside_data(field, int(found.argmax())):
            row = int(self.rows[found][0])
            field.drop(int(found.argmax()), row)
            field.notes.append(f"Left out row {row + 1} of column '{field.name}', its total.")
        else:
            self.summed |= found

    def _is_beside_data(self, field: Field, at: int) -> bool:
        """Whether a total ends a short column while longer ones go on."""
        return (
            not self.mentioned[at]
            and not np.isfinite(field.values[at + 1 :]).any()
            and any(
                other.kind == "number" and np.isfinite(other.values[at : at + 2]).sum() == 2
                for other in self.fields
            )
        )

    def _below_total(self) -> Bools:
        """The few undated rows under a grand total: more statistics, under labels of any kind."""
        found = np.flatnonzero(self.labelled | self.summed)
        below = np.zeros(len(self.rows), bool)
        if found.size and len(below) > 30 and found[0] >= len(below) - 1 - _FOOTER:
            below[found[0] :] = ~self.is_dated[found[0] :]
            below[found] = False
        return below
