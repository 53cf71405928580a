"""`Posterior`: the draws, and the questions that they answer."""

import os
from collections.abc import Callable, Iterable
from copy import copy
from functools import cached_property
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd

from ranktiers import _arviz as arviz
from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import ConvergenceWarning, InputError, one_of, probability, warn, whole_number
from ranktiers._mcmc.chain import MOST_TIERS
from ranktiers._mcmc.draws import Draws
from ranktiers._model.model import Model
from ranktiers._model.outcomes import AT_HOME, LOSS, ON_NEUTRAL_GROUND, TIE, WIN
from ranktiers._results import storage
from ranktiers._results.ranking import AS_MANY_AS_ASKED, NOT_TOLD_APART, CredibleBall, Ranking
from ranktiers._results.words import at_the_top, headline
from ranktiers._run.progress import follow
from ranktiers._run.run import Run, Sample
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import Tiers, score_in_order, score_tiers
from ranktiers._summaries import pairwise
from ranktiers._summaries.bands import bands
from ranktiers._summaries.convergence import Convergence
from ranktiers._summaries.items import item_columns, mean_scores
from ranktiers._summaries.membership import membership
from ranktiers._summaries.own_scores import SCALES, score_columns
from ranktiers._summaries.predict import chances, mean_chances
from ranktiers._summaries.replicate import predictive_check
from ranktiers._summaries.stability import ball, fates
from ranktiers._text import Printable, amount
from ranktiers._types import Floats, Ints, Item
from ranktiers._untiered.hmc import OwnDraws, own_draws


class Posterior(Printable):
    """Draws of tiers and scores, as returned by `sample` and `load`.

    Tables are indexed by item, best first. Scores are centred on the items' mean, draw by draw.
    """

    def __init__(self, search: Search, mode: Tiers, sample: Sample) -> None:
        self._search = search
        self._mode = mode
        self._sample = sample
        self._asked_tiers: Ranking | None = None

    @property
    def data(self) -> Comparisons:
        """The comparisons behind the draws."""
        return self._search.data

    @property
    def model(self) -> Model:
        """The model behind the draws."""
        return self._search.problem.model

    @property
    def seed(self) -> int:
        """Give this to `sample` to repeat the run."""
        return self._sample.seed

    @property
    def converged(self) -> bool:
        """Whether the chains pass the checks of `diagnostics`."""
        return self._convergence.reached

    def n_tiers(self) -> pd.Series:
        """The probability of each number of tiers."""
        drawn = self._draws.n_tiers.ravel()
        index = pd.RangeIndex(drawn.min(), drawn.max() + 1, name="n_tiers")
        return pd.Series(np.bincount(drawn)[drawn.min() :] / drawn.size, index=index, name="probability")

    def coclustering(self, items: Iterable[Item] | None = None) -> pd.DataFrame:
        """The probability that two items share a tier; for all items, or for `items` in their order."""
        return self._item_by_item(pairwise.same_tier, items)

    def ranked_above(self, items: Iterable[Item] | None = None) -> pd.DataFrame:
        """The probability that the row is in a higher tier than the column."""
        return self._item_by_item(pairwise.above, items)

    def summary(self, prob: float = 0.9) -> pd.DataFrame:
        """One row for each item.

        `tier` is its tier in the consensus, and `p_top_tier` the probability that it is in the
        best tier. `score` is its mean score. `score_low` and `score_high` bound the score of
        *its tier*, and are narrower than its own: see `scores`. `rank_low` and `rank_high` allow it
        any place within its tier. Its record follows, and `few_results` marks an item with too
        few results to place.

        Args:
            prob: The probability that each interval holds.
        """
        return self._consensus._frame(item_columns(self._draws, probability("prob", prob)))

    def scores(
        self,
        prob: float = 0.9,
        *,
        scale: Literal["logit", "elo"] = "logit",
        anchor: tuple[Item, float] | None = None,
    ) -> pd.DataFrame:
        """Each item's own `score`, best first, with intervals: `low` to `high`, `rank_low` to `rank_high`.

        They come from Bradley-Terry without tiers (Plackett-Luce for ballots), with this model's
        ties and home advantage. How widely the scores spread is learnt from the results. The first
        call works them out.

        Args:
            prob: The probability that each interval holds.
            scale: "logit" is log odds, around 0. "elo" gives 400 points for tenfold odds, around 1000.
            anchor: An item and its score on that scale, such as `("Everton", 1500)`. The intervals
                are then of the distance from that item.
        """
        prob = probability("prob", prob)
        one_of("scale", scale, SCALES)
        pinned = None if anchor is None else _checked_anchor(anchor, self.data)
        frame = pd.DataFrame(score_columns(self._own().score, prob, scale, pinned), index=self.data._index)
        return frame.sort_values("score", ascending=False, kind="stable")

    def consensus(self, n_tiers: int | None = None) -> Ranking:
        """The tiers to report: the items in order, cut where the draws most often put them apart.

        Args:
            n_tiers: Cut the order into exactly this many tiers. With fewer than the default, a
                tier may hold items that do rank apart.
        """
        if n_tiers is None:
            return self._consensus
        return self._bands(checked_n_tiers(n_tiers, self.data))

    def mode(self) -> Ranking:
        """The most probable tiers, as `fit` gives them. They are often coarser than a typical draw."""
        return Ranking(self._search, self._mode, "Most probable tiers", NOT_TOLD_APART)

    def membership(self) -> pd.DataFrame:
        """The probability that each item belongs to each tier of the consensus.

        In each draw an item counts for the tiers whose scores are nearest to its own. Two items
        that are each 90% in one tier share a tier in most draws, unless the consensus has just one.
        """
        shares = self._membership()
        columns = pd.RangeIndex(1, shares.shape[1] + 1, name="tier")
        return pd.DataFrame(shares, index=self.data._index, columns=columns).iloc[self._order]

    def pair(self, a: Item, b: Item) -> pd.DataFrame:
        """Is `a` better than `b`?

        The rows are `above`, `same_tier`, `below`, and `win`: that `a` wins their next comparison,
        as in `predict`.
        The columns are the `probability` and its Monte Carlo standard error, `mcse`.
        """
        first, second = self.data._positions([a, b])[:, None]
        gap = self._draws.tier[..., first].astype(int) - self._draws.tier[..., second]
        win = chances(self._search.problem, self._draws.pooled(), first, second)[WIN].reshape(gap.shape)
        events = np.concatenate([gap < 0, gap == 0, gap > 0, win], axis=-1)
        columns = {"probability": events.mean(axis=(0, 1)), "mcse": arviz.monte_carlo_error(events)}
        index = pd.Index(["above", "same_tier", "below", "win"], name=f"{a} against {b}")
        return pd.DataFrame(columns, index=index)

    def predict(self, a: Any, b: Any, *, at_home: bool = False, tiers: bool = True) -> Any:
        """The probabilities that `a` has a `win`, a `tie` or a `loss` in its next comparison with `b`.

        A model that does not predict ties gives them 0: it speaks of comparisons that have a winner.
        With `ties="half"`, `win` is the expected share of the points instead.

        Args:
            a: An item, for a Series; or a list of items, for a frame with a row for each pair.
            b: Likewise. One item is paired with all of the other list.
            at_home: `a` plays at home, not on neutral ground. The model must have `home=True`.
            tiers: With False, predict from the items' own `scores`. Tier-mates are then no longer even.
        """
        if tiers not in (True, False):
            raise InputError(f"tiers must be True or False, not {tiers!r}.")
        if at_home not in (True, False) or (at_home and not self.model.home):
            raise InputError("at_home must be True or False, and True needs model=rt.Model(home=True).")
        many = [isinstance(side, list | range | np.ndarray | pd.Series | pd.Index) for side in (a, b)]
        if all(many) and len(a) != len(b):
            raise InputError(f"a and b must be equally long, but have {len(a)} and {len(b)} items.")
        sides = [
            self.data._positions(side if is_list else [side])
            for side, is_list in zip((a, b), many, strict=True)
        ]
        first, second = np.broadcast_arrays(*sides)
        venue = np.full(len(first), AT_HOME if at_home else ON_NEUTRAL_GROUND)
        if tiers:
            means = mean_chances(self._search.problem, self._draws.pooled(), first, second, venue)
        else:
            own = self._own()
            means = mean_chances(own.problem, own, first, second, venue)
        index = pd.MultiIndex.from_arrays(
            [self.data._index[first], self.data._index[second]], names=["a", "b"]
        )
        frame = pd.DataFrame(means[[WIN, TIE, LOSS]].T, index, ["win", "tie", "loss"])
        return frame if any(many) else frame.iloc[0].rename(f"{a} against {b}")

    def parameters(self, prob: float = 0.9) -> pd.DataFrame:
        """The model's parameters, such as `tie` and `home`: their `mean`, `low` and `high`."""
        prob = probability("prob", prob)
        rows = {
            name: [values.mean(), *arviz.interval(values[..., None], prob)[0]]
            for name, values in self._search.problem.reported(self._draws.theta).items()
        }
        return pd.DataFrame.from_dict(rows, "index", columns=["mean", "low", "high"]).rename_axis("parameter")

    def stability(self, tolerance: float = 0.1) -> pd.DataFrame:
        """For each consensus tier, the probability that it stays `whole`, `splits`, or `mixes` with others.

        It mixes when its average member shares a tier with outsiders. Otherwise it splits when
        its members are not all together.

        Args:
            tolerance: The share of outsiders, or of strays, that is overlooked.
        """
        found = self._consensus._found
        shares = fates(self._draws, found.tier, tolerance and probability("tolerance", tolerance))
        return pd.DataFrame(
            {"size": found.sizes, **shares}, pd.RangeIndex(1, len(found.score) + 1, name="tier")
        )

    def credible_ball(self, prob: float = 0.9) -> CredibleBall:
        """The `coarsest` and `finest` plausible tiers, as `Ranking`s, within a `radius` of the consensus.

        The radius, in bits of variation of information, holds the share `prob` of the draws.
        """
        radius, coarsest, finest = ball(self._draws, self._consensus._found.tier, probability("prob", prob))
        drawn = self._draws.pooled().tier
        return CredibleBall(
            radius,
            self._drawn_ranking(drawn[coarsest], "Coarsest plausible tiers"),
            self._drawn_ranking(drawn[finest], "Finest plausible tiers"),
        )

    def predictive_check(self) -> pd.DataFrame:
        """Where does the model misfit? The same meetings are replayed under 400 draws.

        The rows count `upsets` (wins by the draw's lower tier), `home_wins`, `ties` and
        `ties_when_close` where they apply, and give chi-square sums over items and over pairs.
        `low` to `high` holds 90% of the replays. `p_value` is the share of replays that exceed
        what was observed: near 0 or 1 means misfit.
        """
        return predictive_check(self.data, self._search.problem, self._draws, self.seed)

    def diagnostics(self) -> pd.DataFrame:
        """R-hat and effective sample sizes, from ArviZ. Warns if the run has not converged.

        It has converged when R-hat is at most 1.01 and `ess_bulk` at least 400 in every row, and
        the chains agree on the items' scores. A quantity that never changes has an R-hat of 1.
        """
        self._warn_unless_converged()
        return self._convergence.table.copy()

    def extend(self, draws: int = 1000, *, executor: Any = None, progress: bool = True) -> "Posterior":
        """Add `draws` to each chain, in place, and return this posterior.

        `executor` and `progress` are as in `sample`.
        """
        run = Run(self._search.problem, executor)
        sample = follow(run, run.extending(self._sample, whole_number("draws", draws)), progress)
        self._replace_sample(sample)
        self._warn_unless_converged()
        return self

    def to_arviz(self) -> Any:
        """The draws in the installed ArviZ's own container.

        `posterior` holds `tier` (1 is the best) and `score` by chain, draw and item,
        `n_tiers`, and the model's parameters. `sample_stats` holds `lp`, which is
        minus the description length.
        """
        return arviz.container(self._groups())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one netCDF file, which `load` and ArviZ open. It holds the data and the model too."""
        storage.write(path, self._groups(), self._search, self._mode, self._sample)

    def _groups(self) -> dict[str, Any]:
        draws = self._draws
        if draws.tier.size > 2e7:  # halve the largest array by far
            draws = draws._replace(score=draws.score.astype(np.float32))
        variables: dict[str, Floats | Ints] = {
            "tier": draws.tier[..., self._order].astype(np.int16) + 1,
            "score": draws.item_scores(self._order),
            "n_tiers": draws.n_tiers.copy(),
            **self._search.problem.reported(draws.theta),
        }
        items = self.data._index[self._order].to_numpy()
        return {
            "posterior": arviz.dataset(variables, item=items),
            "sample_stats": arviz.dataset({"lp": draws.lp.copy()}),
        }

    def _replace_sample(self, sample: Sample) -> None:
        self._sample, self._asked_tiers = sample, None
        for derived in ("_free_consensus", "_convergence"):
            self.__dict__.pop(derived, None)

    @property
    def _draws(self) -> Draws:
        return self._sample.draws

    @property
    def _order(self) -> Ints:
        return self._consensus._order

    @property
    def _consensus(self) -> Ranking:
        return self._asked_tiers or self._free_consensus

    @cached_property
    def _free_consensus(self) -> Ranking:
        return self._bands(None)

    def _cut_into(self, n_tiers: int | None) -> "Posterior":
        """The same draws, with every table and picture built on `consensus(n_tiers)`."""
        twin = copy(self)
        twin._asked_tiers = self.consensus(n_tiers)
        return twin

    def _bands(self, n_tiers: int | None) -> Ranking:
        tier, means = bands(self._draws, n_tiers), mean_scores(self._draws)
        start = np.bincount(tier, means) / np.bincount(tier)
        found = score_in_order(self._search.problem, tier, start, self._mode.theta)
        meaning = NOT_TOLD_APART if n_tiers is None else AS_MANY_AS_ASKED
        return Ranking(self._search, found, "Consensus tiers", meaning, means)

    def _membership(self) -> Floats:
        classes = self._consensus is not self._free_consensus
        return membership(self._draws, self._consensus._found.tier, classes)

    def _drawn_ranking(self, tier: Ints, title: str) -> Ranking:
        found = score_tiers(self._search.problem, tier.astype(np.int64), theta=self._mode.theta)
        return Ranking(self._search, found, title)

    def _why_fewer(self) -> str:
        free = self._consensus is self._free_consensus
        if free and np.mean(self._draws.n_tiers > len(self._consensus.scores)) > 0.5:
            return " (most draws have more, but differ on where the extra borders lie)"
        return ""

    def _top_in_words(self) -> str:
        top, *lower = self._free_consensus._groups()
        if not lower:
            return "No item stands clear of the others."
        return at_the_top(
            self._free_consensus._marked(top), (self._draws.tier[..., top] == 0).mean(axis=(0, 1))
        )

    @cached_property
    def _own_draws(self) -> OwnDraws:
        return own_draws(self._search)

    def _own(self) -> OwnDraws:
        if not self._own_draws.converged:
            warn(
                "The own scores have not converged, so they and their intervals may be off. That happens "
                "when very many items are linked only through long chains of results, or upsets never occur.",
                ConvergenceWarning,
            )
        return self._own_draws

    @cached_property
    def _convergence(self) -> Convergence:
        return Convergence.of(self._draws, self._search.problem)

    def _warn_unless_converged(self) -> None:
        if not self.converged:
            more = max(1000, self._draws.per_chain)
            advice = f"Run them longer with post.extend({more}), or sample again with a larger thin."
            warn(f"{self._convergence.in_words()} {advice}", ConvergenceWarning)

    def _item_by_item(
        self, shares: Callable[[Draws, Ints], Floats], items: Iterable[Item] | None
    ) -> pd.DataFrame:
        if isinstance(items, str):
            raise InputError(f"items must be a list of names, such as [{items!r}].")
        if items is None:
            pairwise.check_size(len(self.data._index))
        positions = self._order if items is None else self.data._positions(items)
        index = self.data._index[positions]
        return pd.DataFrame(shares(self._draws, positions), index=index, columns=index, copy=False)

    def _lines(self) -> list[str]:
        chains, draws = self._draws.lp.shape
        return [
            f"Posterior of {amount(len(self.data._index), 'item')}. {headline(self._draws.n_tiers)}",
            self._top_in_words(),
            f"{amount(chains, 'chain')} of {amount(draws, 'draw')}, thinned by {self._sample.thin}.",
            self._convergence.in_words(),
            *self._search.problem.notes,
            *(
                f"{name} = {x:.3g} ({low:.3g} to {high:.3g} at 90%)."
                for name, x, low, high in self.parameters().itertuples()
            ),
            *self._consensus._key(),
            f"The consensus has {amount(len(self._consensus.scores), 'tier')}{self._why_fewer()}:",
        ]

    def _table(self) -> pd.DataFrame:
        return self._consensus._table()


def _checked_anchor(anchor: Any, data: Comparisons) -> tuple[int, float]:
    match anchor:
        case (item, Real() as value) if np.isfinite(float(value)):
            return int(data._positions([item])[0]), float(value)
    raise InputError(f"anchor must be an item and a number, such as ({data.items[0]!r}, 0), not {anchor!r}.")


def checked_n_tiers(n_tiers: int, data: Comparisons) -> int:
    most = min(len(data.items), MOST_TIERS)
    if whole_number("n_tiers", n_tiers) > most:
        raise InputError(
            f"n_tiers={n_tiers} is too many for {amount(len(data.items), 'item')}: at most {most:,}."
        )
    return int(n_tiers)


def load(path: str | os.PathLike[str]) -> Posterior:
    """Open a file that `Posterior.save` wrote. The posterior summarises, explores and extends as before."""
    return Posterior(*storage.restore(path))
