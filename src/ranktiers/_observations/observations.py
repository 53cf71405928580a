"""`Observations`: data as a model sees it. It is all that the package asks of a kind of data."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from ranktiers._data.dataset import Dataset
from ranktiers._data.results import FIRST, SECOND, TIE, Ballots, Results, Rows, joined
from ranktiers._errors import InputError
from ranktiers._evidence.pairs import PairCounts
from ranktiers._facade import inner
from ranktiers._mcmc.draws import Draws
from ranktiers._model.cells import Cells, cells_of
from ranktiers._model.design import Design
from ranktiers._model.margins import Points
from ranktiers._model.model import Model, Terms, features_of, model_in_words
from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._model.predict import Scored
from ranktiers._model.problem import FEWEST_RESULTS, Problem, TierEvidence
from ranktiers._observations.meetings import ContextEffects, Meetings
from ranktiers._observations.replay import Replays, Statistics
from ranktiers._observations.sites import RowLikelihood
from ranktiers._observations.twins import families_of_pairs
from ranktiers._observations.votes import PairVotes, Votes
from ranktiers._refusals import check_allowed
from ranktiers._text import amount, names, percent
from ranktiers._types import Flags, Floats, Ints


class Observations(ABC):
    """What is written out here holds wherever items win and lose against each other."""

    def __init__(self, data: Dataset, model: Model) -> None:
        self.data, self.model = data, model
        self.terms: Terms = inner(model)

    @cached_property
    def features(self) -> frozenset[str]:
        return self.data.features | features_of(self.model)

    # The exact route to the tiers.

    def results(self) -> Results:
        """Those that the model counts, summed by pair."""
        results = self.data.results
        if self.model.ties == "half":
            return results.halving_ties()
        return results.where(~results.tied | self.terms.predicts_ties)

    def used(self) -> Results:
        """Those that say anything of the scores."""
        return self.results()

    def exact_evidence(self) -> TierEvidence:
        return PairCounts(self.results(), self.model, self.data.n_items)

    def problem(self, evidence: TierEvidence) -> Problem:
        prior = self.terms.prior.on_partitions(self.data.n_items)
        notes = (*[model_in_words(self.model)] * (self.model != Model()), *self.notes())
        return Problem(
            self.model, evidence, prior, notes, self.terms.first_theta, self.worth() < FEWEST_RESULTS
        )

    def twin_families(self, problem: Problem) -> Ints:
        """Each item's family of `Twins`, where `problem` has the exact evidence."""
        return families_of_pairs(problem)

    # The Gaussian route: a design, and the likelihood of a row given its lead.

    def rows(self) -> tuple[Rows, Ints]:
        """The comparisons that the model counts, one by one, and the line of each."""
        rows, line = self.data.lines.as_pairs()
        tied = rows.outcome == TIE
        if self.terms.predicts_ties or not tied.any():
            return rows, line
        ties, winners = rows.where(tied), [FIRST, SECOND] * (self.model.ties == "half")
        halves = [
            ties._replace(outcome=np.full_like(ties.outcome, won), times=ties.times / 2) for won in winners
        ]
        return joined([rows.where(~tied), *halves]), np.concatenate(
            [line[~tied], *[line[tied]] * len(halves)]
        )

    def fitted_rows(self) -> tuple[Rows, Ints]:
        """Those that the fit learns from."""
        return self.rows()

    def design(self, rows: Rows) -> Design:
        """Its unknowns are the items' scores."""
        return Design.of_sides(rows.first, rows.second, self.data.lineups)

    @abstractmethod
    def likelihood(self, rows: Rows, line: Ints) -> RowLikelihood:
        """Of these rows, in this order. Those of one line lie together."""

    def votes(self, rows: Rows, line: Ints) -> Votes:
        """Of the same rows: only who was preferred."""
        outcome = self.data.lines.as_pairs()[0].outcome[line]  # a halved tie is still a tie
        return PairVotes(rows.times * np.select([outcome == FIRST, outcome == SECOND], [1, -1]))

    def cells(self, rows: Rows, line: Ints) -> list[Cells]:
        return cells_of(self.design(rows), rows.times, self.data.context.where(line))

    # Predictions.

    def by_row(self, rows: Rows, line: Ints, effects: ContextEffects) -> Meetings:
        """A meeting for each of these rows, in a new group."""
        lineups, shift = self.data.lineups, self.data.context.covariates_of(line) @ effects.of_covariates
        shift += effects.of_extra_player * lineups.extra_players(rows.first, rows.second)
        return Meetings.by_row(rows, shift, lineups)

    def meetings(self, effects: ContextEffects) -> Meetings:
        """Each has one prediction, for a new group."""
        return Meetings.by_pair(self.results())

    def as_played(self, problem: Problem, effects: ContextEffects) -> tuple[Problem, Meetings]:
        """What predicts the results in their own groups, as far as those are known."""
        return problem, self.meetings(effects)

    def points(self, parameters: Mapping[str, float]) -> Points | None:
        """What leads mean in margins, given the likelihood's own parameters."""
        return None

    def check_predicts(self, task: str, who: str = "This model") -> None:
        """Before predictions are held against the results."""
        check_allowed(self.features, task, who)
        if not len(self.results().times):
            raise InputError(f"All the results are ties. {who} does not predict those.")

    def units(self) -> Results | Ballots:
        """What the model takes as independent, and so what can be left out."""
        return self.results()

    @abstractmethod
    def log_likelihoods(self, problem: Problem, draws: Scored) -> Iterator[Floats]:
        """Of one of each of the `units`, in blocks of (draw, unit)."""

    @abstractmethod
    def replays(self, problem: Problem, effects: ContextEffects, rng: np.random.Generator) -> Replays:
        """How to play the same meetings again."""

    def drawn_merit(self, score: Floats, start: Ints, rng: np.random.Generator) -> Floats:
        """Numbers in whose order the entries of rankings fall anew. The last axis is as in `Ballots`."""
        return rng.gumbel(score)  # which gives Plackett-Luce

    def predictive_check(
        self, problem: Problem, effects: ContextEffects, draws: Draws, rng: np.random.Generator
    ) -> tuple[Statistics, Statistics]:
        """Under each of some draws: statistics of what was seen, and of a replay."""
        self.check_predicts("predictive_check()")
        if np.any(self.units().times % 1):
            raise InputError("The check replays whole comparisons, but this data has fractional weights.")
        return self.replays(problem, effects, rng).statistics(problem, draws)

    # Words and tables.

    def notes(self) -> list[str]:
        """What the model leaves out of the data, or overstates."""
        return []

    def sets(self) -> Ints:
        """By item. The data says nothing of how items of different sets compare."""
        return self.data.lineups.between_items(self.used()).sets(self.data.n_items)

    def apart_in_words(self) -> list[str]:
        if not self.sets().any():
            return []
        items, between = self.data.items, self.data.lineups.between_items
        return between(self.data.results).apart(items) or between(self.results()).apart(
            items, "meet only in ties"
        )

    def worth(self) -> Floats:
        """By item, how many results the model uses."""
        first, second, _, _, times = self.used()
        return self.data.lineups.totals(np.append(first, second), np.tile(times, 2), self.data.n_items)

    def marked(self, record: pd.DataFrame, few_results: Flags) -> pd.DataFrame:
        """The record, as tables show it."""
        return record.assign(few_results=few_results)

    def in_words(self) -> list[str]:
        """Phrases on the amount of data, the model and the context."""
        lines, context = self.data.lines, self.data.context
        return [
            amount(lines.times.sum(), lines.noun),
            model_in_words(self.model).removesuffix(".") + self.left_out_in_words(),
            *(f"for a new {one.name}" for one in context.groupings),
            *[f"allowing for {names(context.names, 4)}"] * bool(context.names),
        ]

    def left_out_in_words(self) -> str:
        return ""

    def gap_in_words(self, problem: Problem, lead: float, chances: Floats) -> str:
        """To follow "A is stronger than B". `chances` are by outcome, and `lead` is in score."""
        partners = " with equal partners" * self.data.has_teams
        gap = f"and{partners} would win {percent(chances[WIN])} of their comparisons"
        if self.terms.predicts_ties:
            return f"{gap} and lose {percent(chances[LOSS])}"
        if self.data.results.tied.any():
            return gap + (
                ", with a tie as half a win" if self.model.ties == "half" else " that have a winner"
            )
        return gap
