"""`Posterior`: the draws, and the questions that they answer."""

import os
import threading
from collections.abc import Callable, Iterable
from functools import partial
from numbers import Real
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from ranktiers import _arviz as arviz
from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset
from ranktiers._data.team import Team
from ranktiers._errors import InputError, one_of, probability, whole_number
from ranktiers._mcmc.draws import Draws
from ranktiers._model.model import Model
from ranktiers._observations.replay import compared
from ranktiers._plan.settling import SMALLEST_GAP, SURE
from ranktiers._results.camps import Camps, camps_of
from ranktiers._results.export import arviz_groups, log_likelihood_group, own_scores_group, same_tier
from ranktiers._results.fair import fair_teams
from ranktiers._results.forecast import predictions
from ranktiers._results.groups import group_named, tiers_by_group, within
from ranktiers._results.history import USUAL_DATES, awaited_standings, chosen_dates, history_table
from ranktiers._results.inference import Inference
from ranktiers._results.leaderboard import leaderboard, steps_of
from ranktiers._results.next_pairs import next_pairs
from ranktiers._results.ranking import CredibleBall, Ranking
from ranktiers._results.reported import A_BAND, ReportedTiers
from ranktiers._results.typeset import MARKUPS, typeset
from ranktiers._results.votes_needed import VotesNeeded
from ranktiers._results.words import posterior_report
from ranktiers._routes.routes import analyse
from ranktiers._run.progress import follow
from ranktiers._run.run import Run
from ranktiers._solve.tiers import score_tiers
from ranktiers._storage import file
from ranktiers._storage.packing import Saved
from ranktiers._summaries import pairwise
from ranktiers._summaries.diagnostics import diagnostics
from ranktiers._summaries.groups import effects_table
from ranktiers._summaries.items import item_columns
from ranktiers._summaries.judges import judges_table
from ranktiers._summaries.pair import pair_table
from ranktiers._summaries.parameters import parameter_intervals
from ranktiers._summaries.reliability import familiar_figures, reliability
from ranktiers._summaries.stability import ball, fates
from ranktiers._text import Printable, Report
from ranktiers._types import Floats, Ints, Item
from ranktiers._waiting import stage, staged

# Not an attribute, since a lock cannot be pickled.
_extending: "WeakKeyDictionary[Posterior, threading.Lock]" = WeakKeyDictionary()


class Posterior(Printable):
    """Draws of tiers and scores, as returned by `sample` and `load`.

    Tables are indexed by item, best first. Scores are centred on the items' mean, draw by draw.
    Those of estimates are in the estimates' unit.
    """

    def __init__(self, inference: Inference) -> None:
        self._inner = inference

    @property
    def data(self) -> Comparisons:
        """The comparisons behind the draws."""
        return self._inner.analysis.comparisons

    @property
    def model(self) -> Model:
        """The model behind the draws."""
        return self._inner.problem.model

    @property
    def seed(self) -> int:
        """Give this to `sample` to repeat the run."""
        return self._inner.sample.seed

    @property
    def converged(self) -> bool:
        """Whether the chains pass the checks of `diagnostics`."""
        return self._inner.convergence.reached

    @staged("Summing up")
    def leaderboard(
        self,
        prob: float = 0.9,
        *,
        n_tiers: int | None = None,
        scale: Literal["logit", "elo", "points"] = "logit",
    ) -> pd.DataFrame:
        """The table to report, with one row for each item.

        `rank` and `score` are from the own `scores`, each with a central credible interval: `rank_low` to
        `rank_high`, `score_low` to `score_high`. Equal scores share a rank. `tier` is the item's tier in
        the `consensus`, and `in_tier` its `membership` of that tier. Its record follows, and `few_results`
        marks an item with too few results to place. Estimates have their `estimate` and `se` instead.
        With margins, `points` is the score in points.

        Args:
            prob: The probability that each interval holds.
            n_tiers: As in `consensus`.
            scale: As in `scores`.
        """
        return leaderboard(self._cut_into(n_tiers), probability("prob", prob), scale)

    @staged("Summing up")
    def table(
        self,
        format: Literal["markdown", "latex"] = "markdown",
        prob: float = 0.9,
        *,
        top: int | None = None,
        n_tiers: int | None = None,
        scale: Literal["logit", "elo", "points"] = "logit",
    ) -> str:
        """The `leaderboard` as text for a paper, with a caption that says what it shows.

        Args:
            format: "latex" needs the package booktabs.
            prob: The probability that each interval holds.
            top: List only the best few.
            n_tiers: As in `consensus`.
            scale: As in `scores`.
        """
        one_of("format", format, MARKUPS)
        top = None if top is None else whole_number("top", top)
        return typeset(self._cut_into(n_tiers), format, probability("prob", prob), top, scale)

    def n_tiers(self) -> pd.Series:
        """The probability of each number of tiers."""
        fewest, shares = self._inner.draws.n_tiers_shares()
        return pd.Series(
            shares, pd.RangeIndex(fewest, fewest + len(shares), name="n_tiers"), name="probability"
        )

    def coclustering(self, items: Iterable[Item] | None = None) -> pd.DataFrame:
        """The probability that two items share a tier; for all items, or for `items` in their order."""
        return self._item_by_item(pairwise.same_tier, items)

    def ranked_above(self, items: Iterable[Item] | None = None) -> pd.DataFrame:
        """The probability that the row is in a higher tier than the column."""
        return self._item_by_item(pairwise.above, items)

    @staged("Summing up")
    def summary(self, prob: float = 0.9) -> pd.DataFrame:
        """The draws of the tiers, summed up by item. For the table to report, see `leaderboard`.

        `tier` is its tier in the consensus, and `p_top_tier` the share of draws that put it in their
        best tier. `score` is its mean score. `score_low` and `score_high` bound the score of
        *its tier*, and are narrower than its own: see `scores`. `rank_low` and `rank_high` allow it
        any place within its tier. Its record follows, and `few_results` marks an item with too
        few results to place. Estimates have their `estimate` and `se` instead.

        Args:
            prob: The probability that each interval holds.
        """
        columns, unit = item_columns(self._inner.draws, probability("prob", prob)), self._inner.problem.unit
        low, high = unit.interval_of_tiers(columns["score_low"], columns["score_high"])
        columns |= {"score": unit.of_tiers(columns["score"]), "score_low": low, "score_high": high}
        pooled = self._inner.analysis.twins.pooled
        return self._inner.consensus.frame({name: pooled(values) for name, values in columns.items()})

    @staged("Summing up")
    def scores(
        self,
        prob: float = 0.9,
        *,
        scale: Literal["logit", "elo", "points"] = "logit",
        anchor: tuple[Item, float] | None = None,
    ) -> pd.DataFrame:
        """Each item's own `score`, best first, with intervals: `low` to `high`, `rank_low` to `rank_high`.

        They come from Bradley-Terry without tiers (Plackett-Luce for ballots), with this model's
        ties and home advantage. How widely the scores spread is learnt from the results. The first
        call works them out. With groups or covariates they allow for those. For estimates they are the
        estimates themselves, in their own unit.

        Args:
            prob: The probability that each interval holds.
            scale: "logit" is log odds, around 0. "elo" gives 400 points for tenfold odds, around 1000.
                With margins, "points" is about the margin to expect against an average item. Those
                results have a column `points` on any scale.
            anchor: An item and its score on that scale, such as `("Everton", 1500)`. The intervals
                are then of the distance from that item.
        """
        prob = probability("prob", prob)
        pinned = None if anchor is None else _checked_anchor(anchor, self._inner.data)
        steps, own = steps_of(self._inner, scale), self._inner.checked_own()
        columns = own.columns(prob, steps, pinned) | self._inner.analysis.in_points(own.mean)
        frame = pd.DataFrame(columns, self._inner.data.index)
        return frame.iloc[own.order]

    def score_draws(self) -> pd.DataFrame:
        """Draws of the own `scores`, as draw by item, for questions that the tables do not answer.

        They are separate from the draws of the tiers, and do not depend on the seed.
        """
        own, unit = self._inner.checked_own(), self._inner.problem.unit
        score = unit.of(own.draws.item_scores(own.order))
        index = pd.RangeIndex(len(score), name="draw")
        return pd.DataFrame(score, index, self._inner.data.index[own.order], copy=False)

    @staged("Checking the matchups")
    def matchups(self) -> pd.DataFrame:
        """Every pair that has met, beginning with those that the ladder gets most wrong.

        Of their `comparisons`, `a` won the `observed` number, which is more than the own scores had
        `expected`, given venues, groups and covariates. `surprise` is the gap in standard deviations.
        Among hundreds of pairs, chance alone gives some a 3. Ties are left out, or halved if the model
        halves them. With drift, only the last few periods count; with weighed judges, only the votes
        of one draw of the most careful.
        A game of teams counts for every two opponents.

        Rankings also have a `swing`: the standard deviation of the gap between the two places, as a share
        of a ranking's length. Opposed camps raise it above the `expected_swing`. `surprise` is then the
        greater of the two.
        """
        self._inner.analysis.check_allowed("matchups()")
        self._inner.checked_own()
        return self._inner.misfit.table(self._inner.data.index)

    def group_effects(self, prob: float = 0.9) -> pd.DataFrame:
        """Which items do unusually well or badly in which groups? It needs `group=`.

        There is a row for each group and item with `results` there, the clearest first. `by` names the
        column of groups. `effect` is what the group adds to the item's own score, from `low` to `high`,
        and is drawn towards 0 where results are few. It is `unusual` if that interval leaves out 0.
        """
        effects, prob = self._inner.analysis.group_effects, probability("prob", prob)
        if not effects:
            if self._inner.analysis.scope:
                raise InputError("This posterior is within one group. Ask the one that it came from.")
            raise InputError("There are no groups. Name their column when reading, as in group='prompt'.")
        return effects_table(effects, self._inner.data.index, prob)

    def within(self, group: Any, *, by: str | None = None, progress: bool = True) -> "Posterior":
        """The tiers and scores in one group, such as a category of prompts. It needs `group=`.

        A score is the item's general one plus its effect in the group, so where the group has few results
        it borrows from the others. Records, and checks of the fit, are of the group's own results.

        Args:
            group: Its name in the column of groups.
            by: That column, if several have such a group.
            progress: Show a progress bar.
        """
        with stage("Fitting the group", progress):
            part = within(self._inner, group_named(self._inner.analysis, group, by), follow)
        part.warn_unless_converged()
        return Posterior(part)

    def tiers_by_group(
        self,
        groups: Iterable[Any] | None = None,
        prob: float = 0.9,
        *,
        by: str | None = None,
        progress: bool = True,
    ) -> pd.DataFrame:
        """By group and item, the leaderboard's figures `within` that group. Items are in the overall order.

        `effect` and `unusual` are those of `group_effects`: they say which differences from the overall
        scores are real. A change of tier alone is no such sign, since each group has its own borders.

        Args:
            groups: The default is all of them, up to 50.
            prob: The probability that each interval holds.
            by: The column of groups. Of several, the default is the one with the fewest.
            progress: Show a progress bar.
        """
        labels = None if groups is None else _listed("groups", groups)
        with stage("Summing up", progress):
            return tiers_by_group(self._inner, labels, by, probability("prob", prob))

    @staged("Weighing the judges")
    def judges(self) -> pd.DataFrame:
        """Who is careless? There is a row for each judge, the least trusted first. It needs `judge=`.

        Of a judge's `votes`, the `ties` are set aside. `agreement` is the share of the others that go with
        the order of all the other votes, and `expected` is that of a careful judge with the same pairs.
        `bias` runs from 1, for always picking the first (left) side, to -1; `favours` names a clear one.
        The `verdict` is "careful", "random", "reversed" or "too few votes". `probability` is that of the
        verdict, or with too few votes, of being careful. `weight` is what each vote counts for under
        `Model(weigh_judges=True)`, from 1 to -1.

        The majority is taken as right, so a minority opinion looks the same as carelessness: see `camps`.
        """
        return judges_table(self._inner.analysis)

    def camps(self, n_camps: int | None = None, *, progress: bool = True) -> "Camps[Posterior]":
        """Do the judges fall into camps with different orders? It needs `judge=`. Print the result.

        One camp is the usual answer, and at most four are found. Personal tastes, carelessness and a
        continuum of opinion make no camps.

        Args:
            n_camps: Cut the judges into this many, even if they form no real camps.
            progress: Show a progress bar.
        """
        with stage("Looking for camps", progress):
            opinion, parts = camps_of(self._inner, n_camps, follow)
        for part in parts:
            part.warn_unless_converged()
        return Camps(self._inner, opinion, [Posterior(part) for part in parts], n_camps is not None)

    @staged("Working out the reliability")
    def reliability(self, prob: float = 0.9) -> pd.Series:
        """How much of the spread of the own scores is real, from 0 to 1.

        `reliability` is the figure to trust: their expected squared correlation with the true scores. Its
        credible interval is `low` to `high`, which is wide if only near neighbours were ever paired.
        The others are for comparing with published studies, and count all votes alike. `separation` is scale
        separation reliability (SSR), which adaptive pairing inflates. `split_half` is the median correlation
        between the scores from random halves of the judges, or of the votes if no judges are known.
        Those two are left out with drift, and within a group.
        """
        self._inner.analysis.check_allowed("reliability()")
        found = reliability(self._inner.checked_own(), probability("prob", prob))
        return pd.Series(found | familiar_figures(self._inner.analysis), name="reliability")

    def history(self, dates: Any = USUAL_DATES, prob: float = 0.9, *, progress: bool = True) -> pd.DataFrame:
        """By date and active item: its `tier`, and its own `score` from `low` to `high`. It needs drift.

        Each date uses only the results up to it, but all share one drift, learnt from all the results.
        For an answer that owes nothing to later results, sample with `as_of=`. Scores are from the mean
        of that date's active items. Earlier tiers come from shorter runs, so a doubtful border may differ.

        Args:
            dates: How many, evenly spaced up to the posterior's own; or a list of dates.
            prob: The probability that each interval holds.
            progress: Show a progress bar.
        """
        analysis, prob = self._inner.analysis, probability("prob", prob)
        found = awaited_standings(self._inner, chosen_dates(analysis, dates), progress)
        return history_table(analysis, found, prob)

    @staged("Summing up")
    def consensus(self, n_tiers: int | None = None) -> Ranking:
        """The tiers to report: the order of the own scores, cut into bands of similar strength.

        There are as many as the median draw has, or more if a band would hold two items that are
        surely apart.

        Args:
            n_tiers: Cut the order into exactly this many classes, even if one then holds items that
                are surely apart.
        """
        return Ranking(self._cut_into(n_tiers).consensus)

    @staged("Finding the most probable tiers")
    def mode(self) -> Ranking:
        """The most probable tiers, as `fit` gives them. They are often coarser than a typical draw.

        The first call works them out.
        """
        return Ranking(
            ReportedTiers.of(
                self._inner.analysis, self._inner.analysis.solver.mode, "Most probable tiers", A_BAND
            )
        )

    @staged("Summing up")
    def membership(self) -> pd.DataFrame:
        """The probability that each item belongs to each tier of the consensus.

        In each draw an item counts for the tiers whose scores are nearest to its own. Two items
        that are each 90% in one tier share a tier in most draws, unless the consensus has just one.
        """
        shares = self._inner.membership()
        columns = pd.RangeIndex(1, shares.shape[1] + 1, name="tier")
        return pd.DataFrame(shares, index=self._inner.data.index, columns=columns).iloc[
            self._inner.consensus.order
        ]

    def pair(self, a: Item, b: Item) -> pd.DataFrame:
        """Is `a` better than `b`?

        The row `stronger` answers that: `a` has the better own score. The other rows go by the tiers.
        `above`, `same_tier` and `below` place the tier of `a` against that of `b`, and `win` is that `a`
        wins their next comparison if tier-mates are equal, as in `predict`. Estimates have no `win`.
        The columns are the `probability` and its Monte Carlo standard error, `mcse`.
        """
        first, second = self._inner.data.positions([a, b])[:, None]
        table = pair_table(self._inner.analysis, self._inner.draws, self._inner.checked_own(), first, second)
        return table.rename_axis(f"{a} against {b}")

    @staged("Predicting")
    def predict(self, a: Any, b: Any, *, at_home: bool = False, tiers: bool = True, prob: float = 0.9) -> Any:
        """The probabilities that `a` has a `win`, a `tie` or a `loss` in its next comparison with `b`.

        A model that does not predict ties gives them 0: it speaks of comparisons that have a winner.
        With `ties="half"`, `win` is the expected share of the points instead. With groups, the comparison
        is in a new group. Covariates are 0: neither side gains from them. With drift, an inactive item
        is predicted from its own score.

        With margins it adds the expected `margin` in favour of `a`, and the range in which that one game's
        margin will fall: `margin_low` to `margin_high`.

        Args:
            a: An item or a `Team`, for a Series; or a list of those, for a frame with a row for each pair.
                Two players of teams are predicted as if their partners were equal.
            b: Likewise. One side is paired with all of the other list.
            at_home: `a` plays at home, not on neutral ground. The model must have `home=True`.
            tiers: With False, predict from the items' own `scores`. Tier-mates are then no longer even.
            prob: The probability that the margin's range holds.
        """
        self._inner.analysis.check_allowed("predict()")
        if tiers not in (True, False):
            raise InputError(f"tiers must be True or False, not {tiers!r}.")
        if at_home not in (True, False) or (at_home and not self.model.home):
            raise InputError("at_home must be True or False, and True needs model=rt.Model(home=True).")
        return predictions(self._inner, a, b, bool(at_home), bool(tiers), probability("prob", prob))

    @staged("Trying the teams")
    def fair_teams(self, players: Iterable[Item]) -> tuple[Team, Team]:
        """Split `players` into the two sides whose chances are nearest to even, by their own scores.

        The sizes differ by at most one. Each team lists its best player first, and the first team has the
        best of all. `predict(a, b, tiers=False)` gives their chances. Up to 20 players, all splits are tried.
        """
        self._inner.analysis.check_allowed("fair_teams()")
        return fair_teams(self._inner, _listed("players", players))

    def next_pairs(
        self, n: int = 100, *, top: int | None = None, among: Iterable[Item] | None = None, seed: int = 0
    ) -> pd.DataFrame:
        """A plan of the `n` pairs to judge next, the most useful first.

        `chance` is that `a` beats `b`, as in `predict(a, b, tiers=False)`, and `settles` says what the pair
        is for. The plan first joins any sets that never met. A tenth of the rest is random, which keeps the
        intervals honest. Each item is `a` as often as `b`, give or take one. With groups, it warns if
        new ones are needed. Add a column `winner` of "a", "b" or "tie", and `read` takes the table.

        Args:
            n: How many pairs. One that matters much may come several times.
            top: Aim to find the best so many, and not the whole order.
            among: Aim to place these items, so that each pair has one of them. They need have no results.
            seed: The same seed and results give the same plan.
        """
        self._inner.analysis.check_allowed("next_pairs()")
        items = None if among is None else _listed("among", among)
        return next_pairs(self._inner.analysis, self._inner.checked_own(), n, top, items, seed)

    @staged("Forecasting the votes")
    def votes_needed(
        self,
        a: Item,
        b: Item,
        *,
        smallest_gap: float = SMALLEST_GAP,
        sure: float = SURE,
        budget: int = 10_000,
        prob: float = 0.9,
    ) -> VotesNeeded:
        """How many more votes between `a` and `b` will tell them apart, or show that the gap is too small?

        The votes are independent, on neutral ground, and with groups each in a new one. Only who wins counts.
        Ties count if the model has them, and otherwise come on top.

        Args:
            a: An item.
            b: Another.
            smallest_gap: The smallest that matters, as the chance that the better wins.
            sure: How sure the verdict must be. For who is stronger, this is the row `stronger` of `pair`.
            budget: The most votes that can be afforded.
            prob: The probability that the range holds.
        """
        self._inner.analysis.check_allowed("votes_needed()")
        own = self._inner.checked_own()
        return VotesNeeded(self._inner.analysis, own, a, b, smallest_gap, sure, budget, prob)

    def parameters(self, prob: float = 0.9) -> pd.DataFrame:
        """The model's parameters, such as `tie` and `home`: their `mean`, `low` and `high`.

        A covariate's row is the log odds that one unit of it adds, and `extra player` is what an average
        player adds to the larger team. A row such as `spread by prompt` is the
        standard deviation of an item's score between groups. `drift` is a rate: over a short time a
        score moves by this, times the square root of the years, seasons or rounds.
        `noise` is the scale of the luck in a margin, in points.
        """
        rows = parameter_intervals(self._inner.analysis, self._inner.draws, probability("prob", prob))
        return pd.DataFrame.from_dict(rows, "index", columns=["mean", "low", "high"]).rename_axis("parameter")

    @staged("Summing up")
    def stability(self, tolerance: float = 0.1) -> pd.DataFrame:
        """For each consensus tier, the probability that it stays `whole`, `splits`, or `mixes` with others.

        It mixes when its average member shares a tier with outsiders. Otherwise it splits when
        its members are not all together.

        Args:
            tolerance: The share of outsiders, or of strays, that is overlooked.
        """
        found = self._inner.consensus.found
        shares = fates(self._inner.draws, found.tier, tolerance and probability("tolerance", tolerance))
        return pd.DataFrame(
            {"size": found.sizes, **shares}, pd.RangeIndex(1, len(found.score) + 1, name="tier")
        )

    @staged("Summing up")
    def credible_ball(self, prob: float = 0.9) -> CredibleBall:
        """The `coarsest` and `finest` plausible tiers, as `Ranking`s, within a `radius` of the consensus.

        The radius, in bits of variation of information, holds the share `prob` of the draws.
        """
        radius, coarsest, finest = ball(
            self._inner.draws, self._inner.consensus.found.tier, probability("prob", prob)
        )
        return CredibleBall(
            radius,
            self._drawn_ranking(coarsest, "Coarsest plausible tiers"),
            self._drawn_ranking(finest, "Finest plausible tiers"),
        )

    @staged("Replaying the results")
    def predictive_check(self) -> pd.DataFrame:
        """Where does the model misfit? The same meetings are replayed under 400 draws.

        The rows count `upsets` (wins by the draw's lower tier), `home_wins`, `ties` and
        `ties_when_close` where they apply, and give chi-square sums over items and over pairs.
        `low` to `high` holds 90% of the replays. `p_value` is the share of replays that exceed
        what was observed: near 0 or 1 means misfit. Plackett-Luce replays whole rankings, fewer times
        if there are very many, and counts the pairs that they imply. Groups are replayed as new ones.
        Estimates have the one row `item_misfit`. With drift, only the last few periods are replayed.
        With weighed judges, only the votes of the most careful are.
        """
        analysis, rng = self._inner.analysis, np.random.default_rng(self.seed)
        return compared(
            *analysis.current.predictive_check(
                analysis.problem, analysis.context_effects, self._inner.draws, rng
            )
        )

    @staged("Checking the chains")
    def diagnostics(self) -> pd.DataFrame:
        """R-hat and effective sample sizes, from ArviZ. Warns if the run has not converged.

        It has converged when R-hat is at most 1.01 and `ess_bulk` at least 400 in every row, and
        the chains agree on the items' scores. A quantity that never changes has an R-hat of 1.
        """
        self._inner.warn_unless_converged()
        return diagnostics(self._inner.draws, self._inner.problem)

    def extend(self, draws: int = 1000, *, executor: Any = None, progress: bool = True) -> "Posterior":
        """Add `draws` to each chain, in place, and return this posterior.

        `executor` and `progress` are as in `sample`. Calls from several threads take turns.
        """
        run = Run(self._inner.problem, executor)
        with _extending.setdefault(self, threading.Lock()), stage("Sampling", progress):
            sample = follow(run, run.extending(self._inner.sample, whole_number("draws", draws)))
            self._inner = self._inner.with_sample(sample)
        self._inner.warn_unless_converged()
        return self

    @staged("Expanding the draws")
    def to_arviz(
        self, *, log_likelihood: bool | None = None, coclustering: Iterable[Item] | None = None
    ) -> Any:
        """The draws in the installed ArviZ's own container.

        `posterior` holds `tier` (1 is the best) and `score` by chain, draw and item,
        `n_tiers`, and the model's parameters. `sample_stats` holds `lp`, which is
        minus the description length. With groups or covariates, the parameters are drawn apart from
        the tiers and from each other. `own_scores` holds the `score` of `score_draws`, in its own chains.

        Args:
            log_likelihood: Add that group, for `arviz.loo`: a `result` for each draw and each comparison,
                or ranking. By default it is there if the model has one and it takes at most 80 MB.
            coclustering: Items. For each `pair` of them, `posterior` gains `same_tier`, which is 1 or 0.
                `arviz.summary` of it gives the probabilities of `coclustering`, with their errors.
        """
        if log_likelihood not in (True, False, None):
            raise InputError(f"log_likelihood must be True, False or None, not {log_likelihood!r}.")
        groups = arviz_groups(self._inner, () if coclustering is None else ("pair", "same_tier"))
        groups |= own_scores_group(self._inner)
        if coclustering is not None:
            groups["posterior"]["same_tier"] = same_tier(self._inner, _listed("coclustering", coclustering))
        return arviz.container(groups | log_likelihood_group(self._inner, log_likelihood))

    @staged("Saving")
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one netCDF file, which `load` and ArviZ open. It holds the data and the model too."""
        analysis = self._inner.analysis
        saved = Saved(
            analysis.whole, self.model, analysis.gaussian_fit, analysis.solver.mode, self._inner.sample
        )
        file.write(path, saved, arviz_groups(self._inner))

    def _cut_into(self, n_tiers: int | None) -> Inference:
        return self._inner if n_tiers is None else self._inner.cut_into(n_tiers)

    def _drawn_ranking(self, draw: int, title: str) -> Ranking:
        inference = self._inner
        tier = inference.draws.pooled().tier[draw].astype(np.int64)
        found = score_tiers(inference.problem, tier, theta=inference.mean_theta)
        return Ranking(ReportedTiers.of(inference.analysis, found, title))

    @staged("Comparing every pair")
    def _item_by_item(
        self, shares: Callable[[Draws, Ints], Floats], items: Iterable[Item] | None
    ) -> pd.DataFrame:
        if items is None:
            pairwise.check_size(self._inner.data.n_items)
        positions = (
            self._inner.consensus.order
            if items is None
            else self._inner.data.positions(_listed("items", items))
        )
        index = self._inner.data.index[positions]
        table = self._inner.analysis.twins.by_pair(partial(shares, self._inner.draws), positions)
        return pd.DataFrame(table, index=index, columns=index, copy=False)

    @staged("Summing up")
    def _report(self) -> Report:
        return posterior_report(self._inner)


def _listed(argument: str, items: Iterable[Item]) -> list[Item]:
    if isinstance(items, str):
        raise InputError(f"{argument} must be a list of names, such as [{items!r}].")
    if not isinstance(items, Iterable):
        raise InputError(f"{argument} must be a list of names, not {items!r}.")
    return list(items)


def _checked_anchor(anchor: Any, data: Dataset) -> tuple[int, float]:
    match anchor:
        case (item, Real() as value) if np.isfinite(float(value)):
            return int(data.positions([item])[0]), float(value)
    raise InputError(f"anchor must be an item and a number, such as ({data.items[0]!r}, 0), not {anchor!r}.")


@staged("Loading")
def load(path: str | os.PathLike[str]) -> Posterior:
    """Open a file that `Posterior.save` wrote. The posterior summarises, explores and extends as before."""
    saved = file.read(path)
    analysis = analyse(Comparisons(saved.data), saved.model, saved.gaussian_fit, checked=True)
    analysis.solver.known_mode = saved.mode
    return Posterior(Inference(analysis, saved.sample))
