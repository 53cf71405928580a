import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import ranktiers as rt
from ranktiers._model.predict import even_quantiles
from ranktiers._plan.outlook import Vote
from ranktiers._plan.settling import FIRST_STRONGER, futures

from support import short_run
from support.studies import votes_it_took


@pytest.fixture(scope="module")
def post():
    return short_run([("a", "b", 12), ("b", "a", 10), ("b", "c", 40), ("c", "b", 2)])


def test_the_futures_match_an_enumeration_of_all_runs_of_votes():
    """The chance of each count of wins that has not yet settled it is carried forward, vote by vote."""
    gaps = 0.3 + 0.6 * even_quantiles(4000)
    p, going, settled, first_wins = expit(gaps), np.full((1, len(gaps)), 1 / len(gaps)), [], 0.0
    for _ in range(60):
        going = np.pad(going * (1 - p), [(0, 1), (0, 0)]) + np.pad(going * p, [(1, 0), (0, 0)])
        ahead = going[:, gaps > 0].sum(axis=1) / going.sum(axis=1).clip(1e-300)
        done = (ahead >= 0.95) | (ahead <= 0.05)
        settled.append(going[done].sum())
        first_wins += going[ahead >= 0.95].sum()
        going[done] = 0
    found = futures(gaps, Vote.plain(), 0.01, 0.95, 60)
    exact = [*np.cumsum(settled)[[9, 29, 59]], first_wins]
    ours = [*(np.mean(found.votes <= n) for n in (10, 30, 60)), np.mean(found.verdict == FIRST_STRONGER)]
    np.testing.assert_allclose(ours, exact, atol=3 * np.sqrt(0.25 / len(found.votes)))


def test_it_says_what_pair_says_and_gives_a_range(post):
    needed, stronger = post.votes_needed("b", "a"), post.pair("a", "b").loc["stronger", "probability"]
    assert 0 < needed.low < needed.median < needed.high < 10_000
    assert f"a is {stronger:.0%} likely to be the stronger" in repr(needed)
    assert f"about {needed.median:.0f} more votes" in repr(needed)
    assert needed.verdicts["b_stronger"] > needed.verdicts["a_stronger"]
    assert post.votes_needed("a", "b", smallest_gap=0.65).high < needed.high
    assert post.votes_needed("a", "b", sure=0.99).median > needed.median


def test_what_is_settled_needs_no_votes(post):
    assert "no more votes are needed.\n  So far, b is >99%" in repr(post.votes_needed("c", "b"))
    level = short_run([("a", "b", 2000), ("b", "a", 1990)]).votes_needed("a", "b")
    assert (level.high, level.verdicts["too_small"], "too small to matter" in repr(level)) == (0, 1, True)


def test_a_verdict_on_a_few_results_comes_with_a_caution(post):
    assert "leans on the prior" in repr(short_run([("a", "b", 5)]).votes_needed("a", "b"))
    assert "leans on the prior" not in repr(post.votes_needed("b", "c"))


def test_it_says_when_no_affordable_number_will_do():
    close = short_run([("a", "b", 5000), ("b", "a", 4990)])
    needed = close.votes_needed("a", "b", smallest_gap=0.501, budget=1000)
    assert (needed.median, "no affordable number" in repr(needed)) == (np.inf, True)


def test_items_that_nothing_joins_are_never_settled():
    apart = short_run([(f"{part}1", f"{part}2", 500) for part in "xy"])
    assert apart.pair("x1", "y2").loc["stronger", "probability"] > 0.95  # if the sets are equally strong
    needed = apart.votes_needed("x1", "y2")
    assert (needed.low > 0, "No chain of results" in repr(needed)) == (True, True)


@pytest.mark.parametrize(
    ("items", "options", "message"),
    [
        ("aa", {}, "two different items"),
        ("az", {}, "no item 'z'"),
        ("ab", {"smallest_gap": 0.05}, "between 0.5 and 1, such as 0.55"),
        ("ab", {"smallest_gap": 55}, "between 0.5 and 1"),
        ("ab", {"sure": 1.0}, "sure must be"),
        ("ab", {"budget": 0}, "budget must be"),
    ],
)
def test_bad_arguments(post, items, options, message):
    with pytest.raises(rt.InputError, match=message):
        post.votes_needed(*items, **options)


def test_estimates_are_refused():
    estimates = short_run(pd.DataFrame({"model": [*"abc"], "estimate": [1, 2, 3], "se": 0.5}))
    for ask in (estimates.next_pairs, lambda: estimates.votes_needed("a", "b")):
        with pytest.raises(rt.InputError, match="needs wins and losses"):
            ask()


@pytest.mark.slow
def test_the_range_holds_when_all_the_results_are_fitted_anew():
    found = [(forecast, took) for forecast, took in map(votes_it_took, range(30)) if forecast.high]
    for claimed, held in [
        (0.9, [f.low <= n <= f.high for f, n in found]),
        (0.5, [n <= f.median for f, n in found]),
    ]:
        assert abs(np.mean(held) - claimed) < 3 * np.sqrt(claimed * (1 - claimed) / len(held))
