"""`Outlook`: what is known of the items' scores, and what one more vote would teach."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_expit

from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.predict import even_quantiles, log_chances
from ranktiers._model.problem import Problem
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Flags, Floats, Ints, Item
from ranktiers._untiered.normal import with_inactive

_LEADS = np.linspace(-20, 20, 4001)
_PRIOR_DRAWS = 1000


class Vote(NamedTuple):
    """One comparison on neutral ground, in a new group. Only its winner counts, or that it is a tie."""

    table: Floats  # log chances, as (outcome, lead)

    @classmethod
    def plain(cls) -> "Vote":
        return cls(log_expit(np.array([_LEADS, -_LEADS])))

    @classmethod
    def under(cls, problem: Problem, theta: Floats) -> "Vote":
        table = log_chances(problem, theta[None], _LEADS[None])[:, 0]
        return cls(table[[WIN, LOSS, TIE][: problem.pair_model.n_outcomes]].clip(-700))

    def log_chances(self, leads: Floats) -> Floats:
        return np.array([np.interp(leads, _LEADS, row) for row in self.table])

    def information(self) -> Floats:
        """Fisher's, about the lead. `look_up` reads it."""
        return np.sum(np.exp(self.table) * np.gradient(self.table, _LEADS, axis=1) ** 2, axis=0) + 1e-12

    def lead_for(self, chance: float) -> float:
        """At which the first side wins this share of the votes that have a winner."""
        return float(np.interp(np.log(chance / (1 - chance)), self.table[WIN] - self.table[LOSS], _LEADS))


def look_up(by_lead: Floats, leads: Floats) -> Floats:
    place = (leads - _LEADS[0]) / (_LEADS[1] - _LEADS[0]) + 0.5
    return by_lead[place.astype(np.intp).clip(0, len(_LEADS) - 1)]


class Outlook(NamedTuple):
    items: list[Item]
    score: Floats  # [draw, item]
    mean: Floats
    sets: Ints  # no chain of results leads from one to another
    is_new: Flags  # it has no results
    vote: Vote

    @classmethod
    def of(cls, analysis: Analysis, own: OwnScores, more: Sequence[Item] = ()) -> "Outlook":
        """Of the items that have tiers, and `more`, which may be inactive or have no results."""
        whole, listed = analysis.whole, set(analysis.data.items)
        known, more = set(whole.items), [item for item in more if item not in listed]
        places, draws, mean = analysis.active, own.draws, own.mean
        if len(idle := whole.positions(item for item in more if item in known)):
            places, drift = np.append(places, idle), analysis.drift
            draws = with_inactive(draws, analysis.active, drift.score, drift.variance, places)
            mean = np.append(mean, drift.score[idle])
        items, vote = whole.index[places].tolist(), Vote.under(draws.problem, draws.theta.mean(axis=0))
        found = cls(items, draws.score, mean, analysis.all_sets[places], np.zeros(len(items), bool), vote)
        new = [item for item in more if item not in known]
        return found.with_new(new, found.spread) if new else found

    @classmethod
    def before_any_vote(cls, items: Sequence[Item]) -> "Outlook":
        score, none = np.zeros((_PRIOR_DRAWS, 0), np.float32), np.zeros(0, int)
        return cls([], score, np.zeros(0), none, none > 0, Vote.plain()).with_new(items, 1.0)

    @property
    def spread(self) -> float:
        return float(self.score.std())

    def with_new(self, items: Sequence[Item], spread: float) -> "Outlook":
        """Each is taken to be a random one of the items' kind."""
        n = len(items)
        return Outlook(
            [*self.items, *items],
            np.hstack([self.score, spread * self._noise(n, 0)]),
            np.append(self.mean, np.zeros(n)),
            np.append(self.sets, self.sets.max(initial=0) + 1 + np.arange(n)),
            np.append(self.is_new, np.ones(n, bool)),
            self.vote,
        )

    def only(self, items: Sequence[Item]) -> "Outlook":
        place = {item: at for at, item in enumerate(self.items)}
        kept = np.array([place[item] for item in items])
        return Outlook(
            list(items), self.score[:, kept], self.mean[kept], self.sets[kept], self.is_new[kept], self.vote
        )

    def scores_of(self, items: Ints) -> Floats:
        """The posterior takes sets that never met to be equally strong. A plan must not count on that."""
        score, sizes = self.score[:, items].astype(float), np.bincount(self.sets)
        stray = (self.sets[items] != sizes.argmax()) & ~self.is_new[items]
        if stray.any():
            sets, place = np.unique(self.sets[items][stray], return_inverse=True)
            score[:, stray] += self.spread * self._noise(len(sets), 1)[:, place]
        return score

    def _noise(self, n: int, seed: int) -> Floats:
        quantiles = even_quantiles(len(self.score)).astype(np.float32)
        return np.random.default_rng(seed).permuted(np.tile(quantiles[:, None], n), axis=0)
