"""Comparisons of two items, which end in a win, a loss or a tie."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktiers._data.results import Rows
from ranktiers._data.team import Team
from ranktiers._model.cells import Cells
from ranktiers._model.design import Design
from ranktiers._model.outcomes import TIE, WIN
from ranktiers._model.predict import Scored, blocks, log_chances
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._observations.meetings import ContextEffects, Meetings
from ranktiers._observations.observations import Observations
from ranktiers._observations.replay import MOST_REPLAYS, Replays, new_group_effects
from ranktiers._observations.sites import PairLikelihood, RowLikelihood
from ranktiers._text import amount, names
from ranktiers._types import Floats, Ints

_MOST_REPLAYED_ROWS = 2e7  # over all replays; some ten seconds
_MOST_NAMED = 8


class PairObservations(Observations):
    """They are predicted pair by pair."""

    def likelihood(self, rows: Rows, line: Ints) -> RowLikelihood:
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
        notes = []
        if self.data.has_rankings:
            notes.append(
                "The pairs from one ranking are not independent, so pairwise models overstate certainty. "
                "rt.Model('plackett-luce') takes each ranking whole."
            )
        return notes + self._tie_notes()

    def _tie_notes(self) -> list[str]:
        if not (ties := self._dropped_ties()):
            return []
        if self.data.results.tied.all():
            return ["All the results are ties, which this model leaves out: this is the prior alone."]
        return [f"Left out: {amount(ties, 'tie')}. To use them, pass model=rt.Model(ties='davidson')."]

    def left_out_in_words(self) -> str:
        return f", without the {amount(self._dropped_ties(), 'tie')}" * bool(self._dropped_ties())

    def _dropped_ties(self) -> float:
        results = self.data.results
        return float(results.times[results.tied].sum()) if self.model.ties == "drop" else 0.0


class RowObservations(PairObservations):
    """Each has a date, groups, covariates or players of its own, so they are predicted row by row."""

    def meetings(self, effects: ContextEffects) -> Meetings:
        return self.by_row(*self.rows(), effects)

    def as_played(self, problem: Problem, effects: ContextEffects) -> tuple[Problem, Meetings]:
        rows, line = self.rows()
        met = self.by_row(rows, line, effects)
        known = zip(self._fitted_cells(rows, line), effects.of_cells, strict=True)
        added = sum(cells.design.leads(effect.take) for cells, effect in known)
        return replace(problem, group_noise=0.0), _shifted(met, rows, added)

    def replays(self, problem: Problem, effects: ContextEffects, rng: np.random.Generator) -> Replays:
        met, (rows, line) = self.meetings(effects), self.rows()
        affordable = _MOST_REPLAYED_ROWS / len(line) / self.data.lineups.most_players
        if not effects.spreads:
            return super().replays(problem, effects, rng)._replace(affordable=affordable)
        within, signs = replace(problem, group_noise=0.0), self.design(rows).value
        drawn = new_group_effects(self.cells(rows, line), effects.spreads, rng)

        def in_new_groups(score: Floats, _chances: Floats) -> Floats:
            in_groups = _shifted(met, rows, (signs * drawn()).sum(axis=1))
            return met.replayed(in_groups.chances(within, score, within.theta), rng)

        return Replays(met, in_new_groups, affordable)

    def _fitted_cells(self, rows: Rows, line: Ints) -> list[Cells]:
        """As the fit numbers them, for these rows, which are all that are predicted."""
        return self.cells(rows, line)

    def notes(self) -> list[str]:
        if not (sets := self.data.lineups.inseparable(self.used())):
            return super().notes()
        teams = [str(Team(*self.data.index[items])) for items in sets]
        return [
            *super().notes(),
            f"{amount(sum(map(len, sets)), 'player')} cannot be told from a partner, since they only ever "
            f"play together. Only the sum of their scores is known: {names(teams, _MOST_NAMED)}.",
        ]


def _shifted(met: Meetings, rows: Rows, added: Floats | float) -> Meetings:
    """`added` speaks for the rows' first sides."""
    return met._replace(shift=met.shift + np.where(rows.first == met.first, 1, -1) * added)
