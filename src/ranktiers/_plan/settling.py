"""How many votes between two items will settle their gap. Futures are played out until each is settled."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from ranktiers._plan.outlook import Vote
from ranktiers._types import Flags, Floats, Ints

FIRST_STRONGER, SECOND_STRONGER, TOO_SMALL, UNSETTLED = range(4)
SMALLEST_GAP, SURE = 0.55, 0.95  # unless the user says otherwise
_FUTURES = 1000
_BETWEEN_LOOKS = 1.03  # the votes grow by this factor, once that is more than one vote


class Futures(NamedTuple):
    votes: Floats  # infinite if the budget runs out
    verdict: Ints


def claims(gaps: Floats, smallest: float) -> Flags:
    """As (gap, verdict): whether that verdict is true of it."""
    return np.column_stack([gaps > 0, gaps < 0, np.abs(gaps) < smallest])


def verdict_of(chances: Floats, sure: float) -> Ints:
    """From the chances of the `claims`, along the last axis."""
    return np.where((chances >= sure).any(axis=-1), chances.argmax(axis=-1), UNSETTLED)


def futures(gaps: Floats, vote: Vote, smallest: float, sure: float, budget: int) -> Futures:
    """Quantiles of the drawn `gaps` serve twice: each is the truth of one future, and all are its prior."""
    votes, verdict = (
        np.zeros(_FUTURES),
        np.full(_FUTURES, verdict_of(claims(gaps, smallest).mean(axis=0), sure)),
    )
    truths = np.quantile(gaps, (np.arange(_FUTURES) + 0.5) / _FUTURES)
    logs, holds = vote.log_chances(truths), claims(truths, smallest).astype(float)
    counts, chances = np.zeros(logs.T.shape), softmax(logs.T, axis=1)
    rng, so_far = np.random.default_rng(0), 0
    while so_far < budget and (going := verdict == UNSETTLED).any():
        more = min(max(1, int(so_far * (_BETWEEN_LOOKS - 1))), budget - so_far)
        counts[going] += rng.multinomial(more, chances[going])
        seen, place = np.unique(counts[going], axis=0, return_inverse=True)
        votes[going] = so_far = so_far + more
        verdict[going] = verdict_of(softmax(seen @ logs, axis=1) @ holds, sure)[place.ravel()]
    return Futures(np.where(verdict == UNSETTLED, np.inf, votes), verdict)
