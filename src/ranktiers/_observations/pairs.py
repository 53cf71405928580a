"""Comparisons of two items, which end in a win, a loss or a tie."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktiers._data.results import Rows
from ranktiers._model.cells import cells_of
from ranktiers._model.design import Design
from ranktiers._model.outcomes import TIE, WIN
from ranktiers._model.predict import Scored, blocks, log_chances
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._observations.meetings import ContextEffects, Meetings
from ranktiers._observations.observations import Observations
from ranktiers._observations.replay import MOST_REPLAYS, Replays, new_group_effects
from ranktiers._observations.sites import PairLikelihood
from ranktiers._text import amount
from ranktiers._types import Floats, Ints

_MOST_REPLAYED_ROWS = 2e7  # over all replays; some ten seconds


class PairObservations(Observations):
    """They are predicted pair by pair."""

    def likelihood(self, rows: Rows, line: Ints) -> PairLikelihood:
        return PairLikelihood(self.terms.pair_model, self.terms.first_theta, rows.outcome, rows.times)

    def log_likelihoods(self, problem: Problem, draws: Scored) -> Iterator[Floats]:
        first, second, tied, home_sign, _ = self.results()
        for block in blocks(len(first), len(draws.theta)):
            leads = Design.of_sides(first[block], second[block]).leads(draws.item_scores)
            logs = log_chances(problem, draws.theta, leads, venue_kinds(home_sign[block], self.model))
            yield np.where(tied[block], logs[TIE], logs[WIN])

    def replays(self, problem: Problem, effects: ContextEffects, rng: np.random.Generator) -> Replays:
        met = self.meetings(effects)
        return Replays(met, lambda _, chances: met.replayed(chances, rng), MOST_REPLAYS)

    def notes(self) -> list[str]:
        results, notes = self.data.results, []
        if self.data.has_rankings:
            notes.append(
                "The pairs from one ranking are not independent, so pairwise models overstate certainty. "
                "rt.Model('plackett-luce') takes each ranking whole."
            )
        if not (ties := self._dropped_ties()):
            return notes
        if results.tied.all():
            return [*notes, "All the results are ties, which this model leaves out: this is the prior alone."]
        return [
            *notes,
            f"Left out: {amount(ties, 'tie')}. To use them, pass model=rt.Model(ties='davidson').",
        ]

    def left_out_in_words(self) -> str:
        return f", without the {amount(self._dropped_ties(), 'tie')}" * bool(self._dropped_ties())

    def _dropped_ties(self) -> float:
        results = self.data.results
        return float(results.times[results.tied].sum()) if self.model.ties == "drop" else 0.0


class RowObservations(PairObservations):
    """Each has a date, groups or covariates of its own, so they are predicted row by row."""

    def meetings(self, effects: ContextEffects) -> Meetings:
        rows, line = self.rows()
        return Meetings.by_row(rows, self.data.context.covariates_of(line) @ effects.of_covariates)

    def as_played(self, problem: Problem, effects: ContextEffects) -> tuple[Problem, Meetings]:
        rows, line = self.rows()
        context = self.data.context.where(line)
        shift = self.data.context.covariates_of(line) @ effects.of_covariates
        for cells, known in zip(cells_of(rows, context, self.data.n_items), effects.of_cells, strict=True):
            shift += cells.design.leads(known.take)
        return replace(problem, group_noise=0.0), Meetings.by_row(rows, shift)

    def replays(self, problem: Problem, effects: ContextEffects, rng: np.random.Generator) -> Replays:
        met, (rows, line) = self.meetings(effects), self.rows()
        affordable = _MOST_REPLAYED_ROWS / len(line)
        if not effects.spreads:
            return super().replays(problem, effects, rng)._replace(affordable=affordable)
        within, sides = (
            replace(problem, group_noise=0.0),
            np.where(rows.first == met.first, 1, -1)[:, None] * [1, -1],
        )
        drawn = new_group_effects(self.data, rows, line, effects.spreads, rng)

        def in_new_groups(score: Floats, _chances: Floats) -> Floats:
            in_groups = met._replace(shift=met.shift + (sides * drawn()).sum(axis=1))
            return met.replayed(in_groups.chances(within, score, within.theta), rng)

        return Replays(met, in_new_groups, affordable)
