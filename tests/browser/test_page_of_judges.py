"""The page's switch for groups and camps, and its table of judges."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ranktiers as rt

from support.crowds import crowd
from support.pages import show, table

RISKY = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def post():
    votes = crowd(0, [0, *np.ones(19)], 150, 10, spread=1.5, camps=np.arange(20) // 12)[0]
    rare = pd.DataFrame({"left": [-1], "right": [0], "winner": ["left"], "worker": [2]})  # in one camp only
    votes = pd.concat([votes, rare], ignore_index=True)
    votes["worker"] = votes["worker"].map(lambda judge: f"w{judge}" if judge else RISKY)
    return rt.sample(
        votes.assign(topic=votes.index % 5), judge="worker", group="topic", seed=0, progress=False
    )


def test_each_part_shows_its_own_posterior_and_keeps_the_selection(page, tmp_path, post):
    show(page, rt.explore(post), tmp_path)
    page.locator(".rt-name").get_by_text("7", exact=True).click()
    parts = {"topic: 3": post.within(3), "Camp 2 (8 judges)": post.camps()[2], "all the results": post}
    for name, part in parts.items():
        page.get_by_label("Tiers for").select_option(label=name)
        if part is not post:
            page.wait_for_url(f"**part={name[:4]}*")
            page.reload()
        expect(page.locator(".rt-detail h3")).to_have_text("7")
        found, board = table(page), part.leaderboard()
        assert found.index.map(str).str.lstrip("'").tolist() == board.index.map(str).tolist()
        assert found["tier"].tolist() == board["tier"].tolist()
    assert page.problems == []


def test_the_judges_are_listed_as_text_with_their_verdicts(page, tmp_path, post):
    show(page, rt.explore(post), tmp_path)
    page.locator(".rt-judges summary").click()
    expect(page.locator(".rt-judges summary")).to_contain_text("may call a whole camp random")
    rows, judges = page.locator(".rt-judges tbody tr"), post.judges()
    assert rows.locator("th").all_inner_texts() == judges.index.tolist()
    assert RISKY in judges.index
    shown = rows.locator("td:nth-of-type(1)").all_inner_texts()
    assert [text.partition(" (")[0] for text in shown] == judges["verdict"].tolist()
    assert page.problems == []


def test_python_knows_which_part_is_on_display(post):
    explorer = rt.explore(post)
    explorer.wait()
    explorer._choice = explorer._choice | {"part": "Camp 2 (8 judges)"}
    assert explorer.tiers == post.camps()[2].consensus().tiers != post.consensus().tiers


@pytest.mark.filterwarnings("ignore:All the results are ties")
def test_judges_who_cannot_be_judged_leave_the_rest_of_the_page(page, tmp_path):
    votes = crowd(0, np.ones(3), 5, 4)[0].assign(winner="tie")
    show(page, rt.explore(votes, judge="worker", seed=0), tmp_path)
    expect(
        page.get_by_text("Not all the groups and judges can be shown. All the results are ties")
    ).to_be_visible()
