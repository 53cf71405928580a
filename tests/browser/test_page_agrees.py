"""Whatever the reader does, the headline, the list, the downloads and a reopened address agree."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import ranktiers as rt

from support import ROOT, engines

READER = (ROOT / "js/tests/reader.js").read_text("utf-8")
ACTIONS = ["cut", "move", "search", "date", "scroll", "select", "find", "fold", "press"]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    rng = np.random.default_rng(0)
    score = rng.normal(0, 1.2, 70) + rng.normal(0, 0.3, (6, 70)).cumsum(axis=0)
    year, a = rng.integers(6, size=9000), rng.integers(70, size=9000)
    b = (a + rng.integers(1, 70, 9000)) % 70
    winner, loser = np.where(rng.random(9000) < expit(score[year, a] - score[year, b]), [a, b], [b, a])
    games = pd.DataFrame({"winner": winner, "loser": loser}).map("team {}".format).assign(year=2020 + year)
    path = tmp_path_factory.mktemp("page") / "page.html"
    rt.explore(games, model=rt.Model(drift=0.3), seed=0, dates=3).save_html(path)
    return path.as_uri()


def check(seen):
    """It gives the kind of view."""
    table = pd.read_csv(io.StringIO(seen["csv"].removeprefix("\ufeff")), index_col="item")
    svg = seen["svg"]
    assert (svg["headline"], svg["howSurely"]) == (seen["headline"], seen["howSurely"])
    assert seen["caveat"] in svg["warning"]
    assert all(row in svg["rows"] for row in seen["rows"])
    assert all(table["tier"][item] == tier for item, tier in svg["rows"])
    view = table["view"].iloc[0]
    assert view.startswith("Edited") == seen["caveat"].startswith("Edited")
    assert re.findall(r"As of (\d+)", seen["headline"]) == re.findall(r"as of (\d+)", view)
    if seen["search"]:
        assert len(table) == len(svg["rows"])
        return view
    top, named = table.query("tier == 1"), re.findall(r"team \d+", seen["headline"])
    more = sum(map(int, re.findall(r"(\d+) more", seen["headline"])))
    assert named == top.index[: len(named)].tolist()
    assert len(named) + more == (len(top) if table["tier"].max() > 1 else 0)
    for least in re.findall(r"(?:at least|tier is) >?(\d+)%", seen["howSurely"]):
        assert int(least) == pytest.approx(100 * top["p_tier"].min(), abs=1.01)
    for item, tier, score in re.findall(r"(team \d+) \(tier (\d+), (.*?)\)", " ".join(seen["legend"])):
        assert table["tier"][item] == int(tier)
        column, digit = ("elo", 1) if "elo" in table else ("score", 0.01)
        assert table[column][item] == pytest.approx(float(score.replace("−", "-")), abs=0.6 * digit)
    return view


@pytest.mark.parametrize(
    "engine", ["blink", *(pytest.param(name, marks=pytest.mark.slow) for name in ("firefox", "webkit"))]
)
def test_a_random_walk(engine, saved, tmp_path):
    rng, views = np.random.default_rng(0), set()
    with getattr(engines, engine)(tmp_path) as (visit, evaluate):

        def reopen(address):
            visit("about:blank")
            visit(address)
            evaluate(READER)

        reopen(saved)
        assert evaluate("reader.png()") > 10_000
        for action in rng.permutation(ACTIONS * 4).tolist():
            address = evaluate(f"reader.act('{action}', {rng.random()})")
            seen = evaluate("reader.seen()")
            views.add(check(seen))
            reopen(address)
            assert evaluate("reader.seen()") == seen, (action, address)
    assert all(any(kind in view for view in views) for kind in ("cut by hand", "Edited", "as of", "match"))
