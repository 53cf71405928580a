"""The leaderboard, its table for a paper, and the draws behind it."""

import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from markdown_it import MarkdownIt

import ranktiers as rt

from support import HOSTILE_NAMES, planted, short_run

NAMES = [*HOSTILE_NAMES[:5], "a|b *c* [d](e) `f`", "R&D_100% #1 ~{x}^ a--b", "two\nlines"]


@pytest.fixture(scope="module")
def post():
    return rt.sample(rt.datasets.load("premier_league"), seed=1, progress=False)


@pytest.fixture(scope="module")
def losses():
    given = pd.DataFrame({"loss": [0.010, 0.0102, 0.015, 0.020], "e": 0.0004}, [*"abcd"])
    return short_run(given, estimate="loss", se="e", lower_wins=True)


def markdown_rows(text):
    """As a reader sees them. Any markup in a cell would be missing from its text."""
    rows = []
    for token in MarkdownIt("commonmark").enable("table").parse(text.partition("\nTable: ")[0]):
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "inline":
            rows[-1].append("".join(child.content for child in token.children if child.type == "text"))
    return rows


def test_each_column_comes_from_its_owner(post):
    board, own = post.leaderboard(0.8, scale="elo"), post.scores(0.8, scale="elo")
    assert board.columns.tolist() == [
        *["rank", "rank_low", "rank_high", "tier", "in_tier", "score", "score_low", "score_high"],
        *["wins", "losses", "ties", "few_results"],
    ]
    assert board["rank"].tolist() == list(range(1, 27))
    pd.testing.assert_frame_equal(
        board.rename(columns={"score_low": "low", "score_high": "high"})[own.columns], own
    )
    assert board["tier"].equals(post.consensus().to_frame()["tier"])
    assert post.leaderboard(n_tiers=5)["tier"].equals(post.consensus(5).to_frame()["tier"])


def test_score_draws_give_the_scores_and_who_is_stronger(post):
    drawn = post.score_draws()
    assert (drawn.index.name, drawn.columns.tolist()) == ("draw", post.leaderboard().index.tolist())
    np.testing.assert_allclose(drawn.mean(), post.scores()["score"], atol=1e-9)
    found = post.pair("Everton", "Crystal Palace")
    assert found.index.tolist() == ["above", "same_tier", "below", "win", "stronger"]
    p, error = found.loc["stronger"]
    assert p == (drawn["Everton"] > drawn["Crystal Palace"]).mean()
    assert 0.5 < error / np.sqrt(p * (1 - p) / len(drawn)) < 2
    drawn.iloc[:] = 0
    assert post.score_draws().to_numpy().any()


def test_estimates_keep_their_unit_and_direction(losses):
    board = losses.leaderboard()
    np.testing.assert_allclose(board["score"], board["estimate"])
    np.testing.assert_allclose(losses.score_draws().mean(), board["estimate"])
    assert losses.pair("a", "d").loc["stronger", "probability"] == 1
    assert "lower is better" in losses.table()
    assert "90% confidence intervals" in losses.table()


def test_markdown_table_shows_the_leaderboard(post):
    text, board = post.table("markdown", 0.8, top=10), post.leaderboard(0.8).head(10)
    heading, *rows = markdown_rows(text.replace("−", "-"))
    shown = pd.DataFrame(rows, columns=heading)
    assert shown["Item"].tolist() == board.index.tolist()
    np.testing.assert_allclose(shown["Score"].astype(float), board["score"], atol=0.005)
    last = board.iloc[-1]
    assert shown.iloc[-1, [1, 4, 6, 7]].tolist() == [
        f"{last['rank_low']} to {last['rank_high']}",
        f"{last['in_tier']:.0%}",
        f"{last['score_low']:.2f} to {last['score_high']:.2f}",
        f"{last['wins']}–{last['losses']}–{last['ties']}",
    ]
    for words in ["26 items", "first 10", "80% credible intervals", "log odds", "band of similar strength"]:
        assert words in text.partition("Table: ")[2]


def test_names_stay_text_in_both_formats():
    post = short_run(planted(np.linspace(1, -1, len(NAMES)), 300, names=NAMES))
    assert {row[2] for row in markdown_rows(post.table())[1:]} == {
        name.replace("\n", r"\n") for name in NAMES
    }
    latex = post.table("latex")
    assert r"R\&D\_100\% \#1 \textasciitilde{}\{x\}\textasciicircum{} a-{}-b" in latex
    assert r"\$x\$ and \$\textbackslash{}y\{\$" in latex
    rows = [line for line in latex.splitlines() if line.endswith(r"\\")]
    assert [len(re.findall(r"(?<!\\)&", row)) for row in rows] == [7] * (1 + len(NAMES))
    assert not re.search(r"(?<!\\)%", latex)


def test_a_run_that_has_not_converged_says_so_in_its_caption(post):
    assert "not converged" in short_run(post.data, draws=5).table()
    assert "not converged" not in post.table()


@pytest.mark.parametrize(
    "wrong", [{"format": "html"}, {"prob": 90}, {"top": 0}, {"n_tiers": 27}, {"scale": "x"}]
)
def test_bad_arguments_are_named(post, wrong):
    with pytest.raises(rt.InputError, match=next(iter(wrong))):
        post.table(**wrong)


@pytest.mark.slow
def test_a_leaderboard_of_20000_items_needs_no_table_of_all_pairs():
    n = 20_000
    post = short_run(rt.simulate(n, 10 * n, n_tiers=5, seed=0).data, draws=20, chains=2)
    tracemalloc.start()
    try:
        assert len(post.leaderboard()) == n
        assert tracemalloc.get_traced_memory()[1] < n * n  # even at one byte for each pair
    finally:
        tracemalloc.stop()
