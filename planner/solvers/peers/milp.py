"""The linearised model as a mixed-integer linear program.

The score rises with every risk, so a product of a choice and a risk needs only its lower side:
`product >= risk - highest risk * (1 - choice)`. That takes 3 columns for each person and day
with random testing, and 5 with planned testing.

An expression is a sparse matrix with a row for each person. Its last column is the constant.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from planner.arrays import Floats, Ints
from planner.limits import Limits
from planner.solvers.peers.linearised import Linearised, lowest_risks
from planner.solvers.peers.rows import RuleRows

Matrix = Any  # scipy.sparse has no types.


@dataclass(frozen=True)
class Milp:
    """Minimise `cost @ values + offset`, with `matrix @ values >= least`, within the bounds.

    The first columns are the yes-or-no columns of `rules`. An objective times `unit` is a score.
    """

    rules: RuleRows
    matrix: Matrix
    least: Floats
    lower: Floats
    upper: Floats
    cost: Floats
    offset: float
    unit: float


def build_milp(model: Linearised, limits: Limits) -> Milp:
    return _Builder(model, limits).milp()


def _times(factors: Floats, expression: Matrix) -> Matrix:
    return sparse.diags_array(factors) @ expression


class _Builder:
    def __init__(self, model: Linearised, limits: Limits) -> None:
        self.model, self.rules = model, RuleRows(limits, planned=model.planned)
        self.people, self.days = limits.may_come.shape
        self.used = len(self.rules.lower)
        self.width = self.used + limits.may_come.size * (3 if model.planned else 2) + 1
        self.highest = model.course(limits.may_come.astype(float), limits.must_test.astype(float))
        self.lowest, self.lowest_untested = lowest_risks(model, limits)
        self.uninfected = model.uninfected(self.days)
        self.passing = sparse.csr_array(
            (model.passing, (model.person, model.colleague)), shape=(self.people, self.people)
        )
        self.not_negative = [self.rule_rows()]

    def milp(self) -> Milp:
        model = self.model
        carried, total = self.constant(model.weekend), self.constant(np.zeros(self.people))
        for day in range(self.days):
            waking = _times(model.kept, carried) + self.constant(model.community)
            tested = self.after_test(waking, day)
            caught = self.caught(self.brought(tested, day), day)
            carried = tested + caught
            total = total + (carried if model.counts_carried else caught)
        unit = model.unit / (self.people * self.days if model.counts_carried else 1)
        cost = total.sum(axis=0)
        cost[-1] -= model.floor / unit
        # A plan's score is far below the largest cost, so that is made large.
        scale = (np.abs(cost[:-1]).max() or 1.0) / 1000
        rows = sparse.vstack(self.not_negative, format="csr")
        risks = self.used - len(self.rules.lower)
        return Milp(
            rules=self.rules,
            matrix=rows[:, : self.used],
            least=-rows[:, [-1]].toarray().ravel(),
            lower=np.append(self.rules.lower, np.zeros(risks)),
            upper=np.append(self.rules.upper, np.ones(risks)),
            cost=cost[: self.used] / scale,
            offset=float(cost[-1] / scale),
            unit=float(unit * scale),
        )

    def after_test(self, waking: Matrix, day: int) -> Matrix:
        missed = _times(self.model.missed, waking)
        if self.rules.tests is None:
            return missed
        found = 1 - self.model.missed
        highest = found * self.highest.waking[:, day]
        skipped = self.constant(np.ones(self.people)) - self.columns(self.rules.tests[:, day])
        lowest = found * self.lowest_untested[:, day]
        return missed + self.product(skipped, _times(found, waking), lowest, highest)

    def brought(self, tested: Matrix, day: int) -> Matrix:
        present, lowest = self.columns(self.rules.on_site[:, day]), self.lowest[:, day]
        brought = self.product(present, tested, lowest, self.highest.tested[:, day])
        if self.rules.tests is not None:
            untested = self.lowest_untested[:, day]
            relief = _times(untested - lowest, self.columns(self.rules.tests[:, day]))
            self.require(brought - _times(untested, present) + relief, untested)
        return brought

    def caught(self, brought: Matrix, day: int) -> Matrix:
        exposure = _times(self.uninfected[:, day], self.passing @ brought)
        present = self.columns(self.rules.on_site[:, day])
        return self.product(present, exposure, np.zeros(self.people), self.highest.exposure[:, day])

    def product(self, choice: Matrix, risk: Matrix, lowest: Floats, highest: Floats) -> Matrix:
        """At least `choice * risk`. The new column is the part above the lowest, from 0 to 1."""
        span = np.maximum(highest - lowest, 0)
        above = self.columns(np.arange(self.used, self.used + self.people))
        self.used += self.people
        product = _times(lowest, choice) + _times(span, above)
        self.require(product - risk + self.constant(highest) - _times(highest, choice), highest)
        return product

    def require(self, not_negative: Matrix, size: Floats) -> None:
        """Rows are divided by their size, as a solver's tolerance is absolute."""
        matters = np.flatnonzero(size > 0)
        self.not_negative.append(_times(1 / size[matters], not_negative.tocsr()[matters]))

    def rule_rows(self) -> Matrix:
        sides = [
            (np.append(row.columns, self.width - 1), sign * np.append(row.weights, -limit))
            for row in self.rules.rows
            for sign, limit in ((1, row.least), (-1, row.most))
            if np.isfinite(limit)
        ]
        if not sides:
            return sparse.csr_array((0, self.width))
        columns, weights = zip(*sides, strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        entries = np.concatenate(weights), np.concatenate(columns), starts
        return sparse.csr_array(entries, shape=(len(sides), self.width))

    def columns(self, columns: Ints) -> Matrix:
        entries = np.ones(self.people), columns, np.arange(self.people + 1)
        return sparse.csr_array(entries, shape=(self.people, self.width))

    def constant(self, values: Floats) -> Matrix:
        return _times(values, self.columns(np.full(self.people, self.width - 1)))
