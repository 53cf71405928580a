"""Scores within one group: the general scores plus the group's effects, from the fit to all the groups."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ranktiers._data.context import Grouping
from ranktiers._data.dataset import Dataset
from ranktiers._data.subset import subset
from ranktiers._gaussian.dense import DenseGaussian
from ranktiers._gaussian.gaussian_fit import Effects, FittedParameter, GaussianFit, Scope
from ranktiers._gaussian.of_results import claims_in_words, spread_name, steady_fit_of
from ranktiers._gaussian.steady import SteadyRound
from ranktiers._model.cells import Cells
from ranktiers._model.design import Design
from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._observations.observations import Observations
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints


def data_within(data: Dataset, lines: Flags, title: str) -> Dataset:
    """These lines, with all the items, and with the groupings that still vary."""
    part = subset(data, lines, np.arange(data.n_items))
    source = data.origin.partition("\n")[0]
    return replace(
        part,
        context=part.context.with_groupings(one for one in part.context.groupings if len(one.labels) > 1),
        origin=f"{source}\nOnly those in {title}.",
        notes=(),
    )


class WithinGroups:
    """It fits again, since a `GaussianFit` keeps too little. The same data gives the same fit."""

    def __init__(self, observations: Observations, whole: GaussianFit) -> None:
        self._observations, self._whole, self._n = observations, whole, observations.data.n_items
        self._fit, solver, _ = steady_fit_of(observations)
        self._unknowns, self._line = solver.unknowns, observations.fitted_rows()[1]

    def fit(self, part: Observations, lines: Flags, title: str) -> GaussianFit:
        """`part` has the `data_within` these lines. A prompt's scores include those of its category."""
        rows, families = np.flatnonzero(lines[self._line]), self._unknowns.cells
        fixed = [k for k, cells in enumerate(families) if not np.ptp(cells.grouping.code[rows])]
        total, unmet = self._sum_of(fixed, rows[0])
        mean, covariance, _ = self._moments(self._fit.best, total, unmet, fixed, rows[0])
        moves = total @ self._fit.moves.T

        # The evidence is the posterior without its prior, under which the items are independent.
        centre, spread, prior = self._moments(self._fit.for_tiers, total, unmet, fixed, rows[0])
        precision = np.linalg.inv(spread)
        evidence = (precision + precision.T) / 2 - np.eye(self._n) / prior

        cells, judging = part.cells(*part.fitted_rows()), self._whole.judging
        effects, spreads = self._other_effects(cells, rows, fixed)
        borrowed = f"Where the results in {title} are few, the scores borrow from the other groups."
        if few := int((part.worth() < FEWEST_RESULTS).sum()):
            borrowed += (
                f" With under {FEWEST_RESULTS} results in it, "
                f"and so placed by the others: {amount(few, 'item')}."
            )
        weighed = ["Each judge is weighed, and described, by all of their votes."] * bool(judging)
        return GaussianFit(
            evidence,
            precision @ centre,
            mean,
            covariance + moves @ moves.T,
            (borrowed, *weighed, claims_in_words(part.data.context, cells)),
            (*(one for one in self._whole.parameters if one.kind != "spread"), *spreads),
            effects,
            judging=judging and judging.of(np.unique(self._observations.data.need_judges().code[lines])),
            scope=Scope(title, self._observations.sets(), self._observations.worth() < FEWEST_RESULTS),
        )

    def _sum_of(self, fixed: list[int], row: int) -> tuple[sparse.csr_array, Floats]:
        """What adds up the unknowns by item; and as [family, item], 1 where the group has no such cell."""
        items, places, unmet = [np.arange(self._n)], [np.arange(self._n)], np.ones((len(fixed), self._n))
        for missing, k in zip(unmet, fixed, strict=True):
            cells = self._unknowns.cells[k]
            ours = cells.group == cells.grouping.code[row]
            items.append(cells.item[ours])
            places.append(self._unknowns.places[k][ours])
            missing[items[-1]] = 0
        item, place = np.concatenate(items), np.concatenate(places)
        return sparse.csr_array((np.ones(len(item)), (item, place)), (self._n, self._unknowns.size)), unmet

    def _moments(
        self, solved: SteadyRound, total: sparse.csr_array, unmet: Floats, fixed: list[int], row: int
    ) -> tuple[Floats, Floats, float]:
        """The mean and covariance of the sums, and their variance a priori. `row` is one of the group's.

        Given the border, the group's block is normal with precision A and a mean that falls by A^-1 B.
        """
        design, n_border, gaussian = self._unknowns.design, self._unknowns.n_border, solved.gaussian
        assert isinstance(gaussian, DenseGaussian)  # as it is with any groups
        block = np.searchsorted(design.first_row, np.flatnonzero(self._unknowns.order == row)[0], "right") - 1
        rows, own = (
            slice(*design.first_row[block : block + 2]),
            slice(*n_border + design.first_unknown[block : block + 2]),
        )
        z = Design(design.local[rows], 1.0 * design.sign[rows]).matrix(own.stop - own.start)
        x = Design(design.column[rows], design.value[rows]).matrix(n_border)
        weighed, of_block = z.T * solved.sites.precision[rows], total[:, own].toarray()
        through = np.linalg.solve((weighed @ z).toarray() + np.diag(gaussian.prior[own]), of_block.T).T
        of_border = total[:, :n_border].toarray() - through @ (weighed @ x).toarray()

        variances = 1 / gaussian.prior[[self._unknowns.places[k][0] for k in fixed]]
        covariance = of_border @ gaussian.covariance @ of_border.T + through @ of_block.T
        covariance += np.diag(variances @ unmet)
        return total @ solved.mean, covariance, float(1 / gaussian.prior[0] + variances.sum())

    def _other_effects(
        self, cells: list[Cells], rows: Ints, fixed: list[int]
    ) -> tuple[tuple[Effects, ...], list[FittedParameter]]:
        """For the part's cells. What goes by this group and another together now goes by the other."""
        names = [one.grouping.name for one in cells]
        means, variances = ([np.zeros(len(one.item)) for one in cells] for _ in range(2))
        spreads = [one for one in self._whole.parameters if one.kind == "spread"]
        merged: list[list[FittedParameter]] = [[] for _ in cells]
        for k, (family, effects) in enumerate(zip(self._unknowns.cells, self._whole.effects, strict=True)):
            if k not in fixed:
                at = names.index(effects.name) if effects.name in names else -1
                source = np.zeros(len(means[at]), int)
                source[cells[at].design.column] = family.design.column[rows]
                means[at] += effects.mean[source]
                variances[at] += effects.error[source] ** 2
                merged[at].append(spreads[k])
        found = tuple(
            Effects(*one.grouping[:2], one.group, one.item, one.results, mean, np.sqrt(variance))
            for one, mean, variance in zip(cells, means, variances, strict=True)
        )
        return found, [_combined(one.grouping, some) for one, some in zip(cells, merged, strict=True)]


def _combined(grouping: Grouping, spreads: list[FittedParameter]) -> FittedParameter:
    total = float(np.log(np.linalg.norm([one.value for one in spreads])))
    return max(spreads, key=lambda one: one.value)._replace(name=spread_name(grouping.name), centre=total)
