"""Work out a formula over the columns of a table, each in its own unit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from . import moments
from .columns import Floats
from .formulas import Chain, Formula, Place
from .report import Report

Quantity = Literal["count", "duration", "share", "figure"]
LARGEST = 1e15  # beyond any count or duration, and safe to square


@dataclass(frozen=True)
class Arithmetic:
    """``read`` gives a column as a quantity, and ``between`` the seconds between two columns."""

    table: Report
    read: Callable[[int, Quantity], Floats]
    between: Callable[[int, int], Floats]

    def value(self, formula: Formula, quantity: Quantity) -> Floats:
        """The formula in each row, NaN where it has no value."""
        if isinstance(formula, Place):
            return self.read(formula.at, quantity)
        if not isinstance(formula, Chain):
            return np.full(len(self.table.lines), formula)
        with np.errstate(all="ignore"):
            if formula.signs[0] == "+":
                values = self._sum(formula, quantity)
            else:
                values = self._product(formula, quantity)
        return np.where(np.abs(values) < LARGEST, values, np.nan)

    def _sum(self, formula: Chain, quantity: Quantity) -> Floats:
        """A blank adds nothing, but a row with nothing to add, or to subtract, has no value."""
        spans, terms = moments.paired(self.table, formula)
        added = [self.value(x, quantity) for sign, x in terms if sign == "+"]
        total = np.zeros(len(self.table.lines))
        if added:
            total += np.nansum(added, axis=0)
            total[np.isnan(added).all(axis=0) & (not spans)] = np.nan
        for span in spans:
            total += self.between(*span)
        taken = [self.value(x, quantity) for sign, x in terms if sign == "-"]
        if taken:
            total -= np.nansum(taken, axis=0)
            total[np.isnan(taken).all(axis=0)] = np.nan
        return np.round(total, 9)  # so that 0.3 - 0.1 - 0.2 is not negative

    def _product(self, formula: Chain, quantity: Quantity) -> Floats:
        """One factor bears the unit. The others are counts or shares."""
        factors = [x for sign, x in zip(*formula, strict=True) if sign == "*"]
        columns = [x for x in factors if not isinstance(x, float)] or factors
        bearer = next((x for x in columns if self._kind(x) == quantity), columns[0])
        values = np.ones(len(self.table.lines))
        for sign, operand in zip(*formula, strict=True):
            kind: Quantity = "count" if self._kind(operand) in ("count", "number") else "figure"
            timed = quantity == "duration" and operand is bearer
            factor = self.value(operand, "duration" if timed else kind)
            values = values * factor if sign == "*" else values / factor
        return values

    def _kind(self, formula: Formula) -> str | None:
        """What a factor seems to be. A 'number' with fractions, such as 0.125, is no count."""
        if isinstance(formula, Chain):
            return self._kind(formula.operands[0])
        if not isinstance(formula, Place):
            return None
        heading = self.table.headings[formula.at]
        small = heading.kind == "number" and any(x[:2] in ("0.", "0,") for x in heading.sample)
        return "share" if small else heading.kind
