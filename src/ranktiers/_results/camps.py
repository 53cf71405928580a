"""`Camps`: judges who share an order."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.subset import subset
from ranktiers._errors import InputError, whole_number
from ranktiers._facade import Facade, inner
from ranktiers._results.inference import Inference, Waiting
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import analyse
from ranktiers._summaries.camps import MOST_CAMPS, Opinion, opinion_of
from ranktiers._text import Printable, Report, amount, names, percent
from ranktiers._types import Flags, Floats, Ints
from ranktiers._waiting import staged

_MOST_NAMED = 3
_SURELY_PLACED = 0.95
_MOST_ASKED = 2 * MOST_CAMPS
_ONE_ORDER = (
    "Verdicts on all the judges together may call a whole camp random or reversed, just for disagreeing."
)
_ONLY_A_CUT = "The votes do not show so many camps, so the differences may be chance, tastes or carelessness."
_NO_SPLIT = "The judges show no clear split. A small camp, or a small difference, could go unseen."

_known: WeakKeyDictionary[Analysis, dict[int | None, Opinion]] = WeakKeyDictionary()

CampPosterior = TypeVar("CampPosterior", bound=Facade[Inference])


class Camps(Printable, Generic[CampPosterior]):
    """Judges who share an order, as returned by `Posterior.camps`. Camps are numbered from 1, largest first.

    `len(camps)` is their number, and `camps[1]` is the posterior of the first.
    """

    def __init__(
        self, whole: Inference, opinion: Opinion, posteriors: list[CampPosterior], asked: bool
    ) -> None:
        self._whole, self._opinion, self._posteriors, self._asked = whole, opinion, posteriors, asked

    @property
    def n_camps(self) -> int:
        """How many there are. One is the usual answer."""
        return len(self._posteriors)

    @property
    def continuum(self) -> bool:
        """Whether the judges differ by degrees, with no gap between them. That counts as one camp."""
        return self._opinion.divisive is not None

    @property
    def judges(self) -> pd.Series:
        """Each judge's likeliest camp."""
        return self._opinion.camps_by_judge(self._whole.data)

    @property
    def posteriors(self) -> dict[int, CampPosterior]:
        """By camp, the `Posterior` of its judges' votes. It lacks any item that they never judged."""
        return dict(enumerate(self._posteriors, start=1))

    def membership(self) -> pd.DataFrame:
        """The probability that each judge belongs to each camp. A careless judge fits them all alike."""
        columns = pd.RangeIndex(1, self.n_camps + 1, name="camp")
        return pd.DataFrame(self._opinion.chance, self.judges.index, columns)

    @staged("Summing up")
    def differences(self) -> pd.DataFrame:
        """By item, its `rank`, `tier` and `score` in each camp. The widest `gap` in score comes first."""
        parts = dict(enumerate(map(inner, self._posteriors), start=1))
        columns = {
            f"{name}_{camp}": pd.Series(values(part), part.data.index)
            for name, values in _FIGURES.items()
            for camp, part in parts.items()
        }
        table = pd.DataFrame({name: one.reindex(self._whole.data.index) for name, one in columns.items()})
        scores = table[[f"score_{camp}" for camp in parts]]
        gap = (scores.max(axis=1) - scores.min(axis=1)).where(scores.count(axis=1) > 1)
        return table.assign(gap=gap).sort_values("gap", ascending=False, kind="stable")

    def __len__(self) -> int:
        return self.n_camps

    def __getitem__(self, camp: int) -> CampPosterior:
        if camp not in self.posteriors:
            raise KeyError(f"The camps are numbered from 1 to {self.n_camps}, so there is no camp {camp!r}.")
        return self.posteriors[camp]

    def __iter__(self) -> Iterator[int]:
        return iter(self.posteriors)

    @staged("Summing up")
    def _report(self) -> Report:
        opinion, n = self._opinion, self.n_camps
        asked = ", as you asked" * self._asked
        heading = f"{amount(n, 'camp')} among {amount(len(opinion.chance), 'judge')}{asked}."
        continuum = (
            []
            if opinion.divisive is None
            else [_continuum_in_words(opinion.divisive, self._whole.data.index)]
        )
        if n == 1:
            advice = (
                ["camps(2) cuts it in two all the same."] if continuum else [_NO_SPLIT] * (not self._asked)
            )
            return Report([heading, *continuum, *advice])
        sure = opinion.chance.max(axis=1).mean()
        doubt = " Each camp's posterior takes its judges as given, which overstates the differences a little."
        lines = [
            heading,
            *continuum,
            f"{_ONE_ORDER} camps[{n}].judges() holds a camp to its own order."
            if opinion.is_real
            else _ONLY_A_CUT,
            *[f"There seem to be more than {n}. camps({n + 1}) asks for another."] * opinion.is_capped,
            f"On average a judge is {percent(sure)} likely to be in the camp given."
            + doubt * bool(sure < _SURELY_PLACED),
            f"They differ most over {self._widest_in_words()}. differences() has the rest.",
        ]
        parts = [inner(posterior) for posterior in self._posteriors]
        table = {
            "camp": list(self.posteriors),
            "judges": np.bincount(opinion.camp),
            "tiers": [part.consensus.n_tiers for part in parts],
            "best": [names(part.data.index[part.own.order[:_MOST_NAMED]].tolist()) for part in parts],
        }
        return Report(lines, pd.DataFrame(table))

    def _widest_in_words(self) -> str:
        ranks = self.differences().filter(like="rank_")
        ranks = ranks.iloc[np.argsort(ranks.nunique(axis=1) < 2, kind="stable")].head(_MOST_NAMED)
        return "; ".join(
            f"{item} (ranks {', '.join('none' if np.isnan(rank) else f'{rank:.0f}' for rank in row)})"
            for item, row in zip(ranks.index, ranks.to_numpy(float), strict=True)
        )


_FIGURES: dict[str, Callable[[Inference], Floats | Ints]] = {
    "rank": lambda part: part.own.rank,
    "tier": lambda part: part.consensus.found.tier + 1,
    "score": lambda part: part.own.mean,
}


def _continuum_in_words(divisive: Floats, items: pd.Index) -> str:
    order, n = np.argsort(divisive), min(_MOST_NAMED, len(items) // 2)
    one, other = (names(items[end[:n]].tolist()) for end in (order, order[::-1]))
    return (
        "Opinion is a continuum: the judges differ, but by degrees, with no clear gap between them. "
        f"One end leans to {one}, and the other to {other}."
    )


def division_in_words(opinion: Opinion, items: pd.Index) -> str:
    if (n := opinion.chance.shape[1]) > 1:
        return f"The judges fall into {n} camps, whose orders differ. {_ONE_ORDER}"
    return _NO_SPLIT if opinion.divisive is None else _continuum_in_words(opinion.divisive, items)


@staged("Looking for camps")
def opinion_known(analysis: Analysis, n_camps: int | None, checkpoint: Callable[[], None]) -> Opinion:
    """It is worked out once."""
    analysis.check_allowed("camps()")
    n_judges, known = len(analysis.data.need_judges().labels), _known.setdefault(analysis, {})
    if n_camps is not None and whole_number("n_camps", n_camps) > (most := min(_MOST_ASKED, n_judges)):
        raise InputError(f"n_camps={n_camps} is too many for {amount(n_judges, 'judge')}: at most {most}.")
    if n_camps not in known:
        known[n_camps] = opinion_of(analysis, n_camps, checkpoint)
    return known[n_camps]


def camps_of(
    whole: Inference, n_camps: int | None, wait: Waiting, checkpoint: Callable[[], None] = lambda: None
) -> tuple[Opinion, list[Inference]]:
    """With the sample of each camp."""
    analysis, opinion = whole.analysis, opinion_known(whole.analysis, n_camps, checkpoint)
    if (found := opinion.chance.shape[1]) < (n_camps or 1):
        raise InputError(f"These judges are too alike to make {n_camps} camps. The most is {found}.")
    if found == 1:
        return opinion, [whole]
    lines = [opinion.camp[analysis.data.need_judges().code] == camp for camp in range(found)]
    return opinion, [
        whole.part(opinion.camp.tobytes() + bytes([camp]), partial(_of_camp, analysis, ours, camp + 1), wait)
        for camp, ours in enumerate(lines)
    ]


def _of_camp(whole: Analysis, lines: Flags, camp: int) -> Analysis:
    data = whole.data
    item, line = data.lineups.appearances(data.lines)
    part, source = subset(data, lines, np.unique(item[lines[line]])), data.origin.partition("\n")[0]
    origin = f"{source}\nOnly those of the {amount(len(part.need_judges().labels), 'judge')} in camp {camp}."
    part = replace(
        part, origin=origin, notes=(), advice="", name=f"{data.name or 'Leaderboard'}, camp {camp}"
    )
    return analyse(Comparisons(part), whole.problem.model, checked=True)
