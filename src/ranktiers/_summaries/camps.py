"""Do the judges fall into camps? A camp is split in two as long as that is real, large and no continuum."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ranktiers._data.context import Grouping
from ranktiers._data.dataset import Dataset
from ranktiers._gaussian.gaussian_fit import Effects
from ranktiers._model.design import Design
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import observations_of
from ranktiers._summaries.judges import judge_index
from ranktiers._summaries.mixtures import Mixture, Panel, camps_from, continuum_from, log_evidence, placed
from ranktiers._types import Flags, Floats, Ints

MOST_CAMPS = 4
_CLEAR = 3.0  # in log evidence: twenty to one
_ALIKE = 0.9  # the correlation of two ladders that are as good as one order
_MOST_ROWS = 100_000  # of more, the camps are found among a random part of the judges


class Opinion(NamedTuple):
    """Camps are numbered from 0, the largest first."""

    chance: Floats  # [judge, camp]
    divisive: Floats | None  # if opinion is a continuum, how far each item's score varies along it
    is_capped: bool = False
    is_real: bool = True  # else some split was only asked for

    @property
    def camp(self) -> Ints:
        return self.chance.argmax(axis=1)

    def camps_by_judge(self, data: Dataset) -> pd.Series:
        """As users see them, from 1."""
        return pd.Series(self.camp + 1, judge_index(data.need_judges()), name="camp")


class _Split(NamedTuple):
    two: Mixture
    gain: float
    is_real: bool
    divisive: Floats | None


def opinion_of(analysis: Analysis, n_camps: int | None, checkpoint: Callable[[], None]) -> Opinion:
    """With `n_camps`, the best splits are made whether or not they are real."""
    panels, n_judges = _Panels(analysis), len(analysis.data.need_judges().labels)
    searched = panels.affordable()
    camps, ladders = [searched], [np.zeros(analysis.data.n_items)]
    splits = [_split(panels.of(searched), checkpoint)]
    divisive, is_real = splits[0].divisive, True

    def candidates() -> list[int]:
        return [k for k, split in enumerate(splits) if split.is_real or (n_camps and split.gain > -np.inf)]

    while len(camps) < (n_camps or MOST_CAMPS) and candidates():
        at = max(candidates(), key=lambda k: (splits[k].is_real, splits[k].gain))
        two, judges, is_real = splits[at].two, camps[at], is_real and splits[at].is_real
        halves = [judges[two.chance.argmax(axis=1) == side] for side in (0, 1)]
        camps[at : at + 1], ladders[at : at + 1] = halves, two.ladders
        splits[at : at + 1] = [_split(panels.of(half), checkpoint) for half in halves]
    if len(camps) == 1:
        return Opinion(np.ones((n_judges, 1)), divisive)
    chance = placed(panels.of(np.arange(n_judges)), camps_from(panels.of(searched), np.array(ladders)))
    sizes = np.bincount(chance.argmax(axis=1), minlength=len(camps))
    chance = chance[:, np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]]
    return Opinion(
        chance / chance.sum(axis=1, keepdims=True), divisive, not n_camps and bool(candidates()), is_real
    )


def _split(panel: Panel, checkpoint: Callable[[], None]) -> _Split:
    one = camps_from(panel, np.zeros((1, panel.design.shape[1])))
    tries = []
    for start in _starts(panel, one.ladders[0]) if panel.n_judges > 1 else []:
        checkpoint()
        tries.append(camps_from(panel, start))
    if not (tries := [two for two in tries if np.ptp(two.chance.argmax(axis=1))]):
        return _Split(one, -np.inf, False, None)
    two = max(tries, key=lambda two: two.log_likelihood - two.cost)
    gain = log_evidence(panel, two) - log_evidence(panel, one)
    if gain < _CLEAR or np.corrcoef(two.ladders)[0, 1] > _ALIKE:
        return _Split(two, gain, False, None)
    continuum = continuum_from(panel, two.ladders)
    if continuum.log_likelihood > two.log_likelihood + _CLEAR:
        return _Split(two, gain, False, continuum.ladders[1])
    return _Split(two, gain, True, None)


def _starts(panel: Panel, score: Floats) -> list[Floats]:
    """Two ladders each: opposite ones, and ones that part along the lines on which the judges vary most."""
    found = panel.votes.at(panel.design @ score + panel.offset)
    by_judge = sparse.csr_array(
        (found.slope, (panel.judge, np.arange(len(panel.judge)))), (panel.n_judges, len(panel.judge))
    )
    of_items = (1 + abs(panel.design).T @ found.curvature) ** -0.5
    pulls = (by_judge @ panel.design) * of_items * (1 + panel.by_judge(found.curvature))[:, None] ** -0.5
    lines = np.linalg.eigh((pulls.T @ pulls).toarray())[1].T[-2:]
    gaps = 0.7 * np.sqrt(len(score)) * lines
    return [np.array([score, -score]), *(np.array([score + gap, score - gap]) for gap in gaps)]


class _Panels:
    """Rankings count whole, and what the groups and covariates explain is no disagreement."""

    def __init__(self, analysis: Analysis) -> None:
        self._observations, self._judges = observations_of(analysis.data, None), analysis.data.need_judges()
        self._rows, self._line = self._observations.rows()
        self._offset = _offsets(analysis, self._observations.design(self._rows), self._line)

    def affordable(self) -> Ints:
        n_rows = np.bincount(self._judges.code[self._line], minlength=len(self._judges.labels))
        order = np.random.default_rng(0).permutation(len(n_rows))
        return np.sort(order[: max(np.searchsorted(n_rows[order].cumsum(), _MOST_ROWS) + 1, 50)])

    def of(self, judges: Ints) -> Panel:
        """`judges` are in order."""
        at: Flags = np.isin(self._judges.code[self._line], judges)
        rows, line, n_items = self._rows.where(at), self._line[at], self._observations.data.n_items
        return Panel(
            self._observations.votes(rows, line),
            self._observations.design(rows).matrix(n_items),
            self._offset[at],
            np.searchsorted(judges, self._judges.code[line]),
            len(judges),
        )


def _offsets(analysis: Analysis, sides: Design, line: Ints) -> Floats:
    data = analysis.data
    offset = data.context.covariates_of(line) @ analysis.context_effects.of_covariates
    for grouping, effects in zip(data.context.groupings, analysis.group_effects, strict=False):
        if not grouping.is_same_as(data.judges):
            by_group, group = _by_group(grouping, effects, data.n_items), grouping.code[line]
            offset += sides.leads(lambda item: by_group[group, item])  # noqa: B023
    return offset


def _by_group(grouping: Grouping, effects: Effects, n_items: int) -> sparse.csr_array:
    """As [group, item]. The fit has numbered only the groups that it used."""
    code = {label: at for at, label in enumerate(grouping.labels)}
    group = np.array([code[label] for label in effects.labels])[effects.group]
    return sparse.csr_array((effects.mean, (group, effects.item)), (len(code), n_items))
