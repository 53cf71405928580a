"""`Standing`: what the votes so far say. Its figures are those that `sample` gives for the same file."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ranktiers._collect.vote_file import VoteRow
from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset, item_index
from ranktiers._data.results import FIRST, SECOND, TIE, Rows
from ranktiers._plan.outlook import Outlook
from ranktiers._routes.routes import analyse
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._summaries.reliability import reliability

_OUTCOMES = {"left": FIRST, "right": SECOND, "tie": TIE}


class Place(NamedTuple):
    item: str
    rank: int
    low: int
    high: int


class Standing(NamedTuple):
    n_votes: int
    outlook: Outlook  # of the items on offer, in their order
    ranking: Sequence[Place] = ()
    reliability: dict[str, float] | None = None  # once all have a result
    is_joined: bool = True

    @classmethod
    def of(cls, rows: Sequence[VoteRow], names: list[str], checkpoint: Callable[[], None]) -> "Standing":
        votes = [row for row in rows if row.winner != "skip" and row.left != row.right]
        if all(vote.winner == "tie" for vote in votes):
            return cls(len(votes), Outlook.before_any_vote(names))
        analysis = analyse(Comparisons(_dataset(votes)))
        own = OwnScores.of(analysis, checkpoint)
        outlook, ranges, items = (
            Outlook.of(analysis, own, names).only(names),
            own.columns(0.9),
            analysis.data.items,
        )
        ranking = [
            Place(
                str(items[at]), int(own.rank[at]), int(ranges["rank_low"][at]), int(ranges["rank_high"][at])
            )
            for at in own.order
        ]
        found = None if outlook.is_new.any() else reliability(own, 0.9)
        return cls(len(votes), outlook, ranking, found, not analysis.sets.any())


def _dataset(votes: Sequence[VoteRow]) -> Dataset:
    """Without `read`, whose warnings would come at every vote."""
    index = item_index(sorted({name for vote in votes for name in vote[:2]}))
    first, second = (index.get_indexer([vote[side] for vote in votes]) for side in (0, 1))
    outcome = np.array([_OUTCOMES[vote.winner] for vote in votes], np.int8)
    return Dataset(index, Rows(first, second, outcome, 0 * outcome, np.ones(len(votes))).summed())
