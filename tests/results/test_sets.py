"""Sets of items that never meet, such as troops."""

import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._view import words

from support.votes import votes

pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.DataWarning")


def troops():
    """Each is the same ladder of five, so the best is known in each and unknown over all."""
    table, score = votes(0, items=5, groups=2, size=1500, spread=0)
    parts = [
        table.assign(
            left=troop + table["left"].astype(str), right=troop + table["right"].astype(str), troop=troop
        )
        for troop in "abc"
    ]
    return pd.concat(parts).rename(columns={"prompt": "observer"}), score.argmax()


def test_troops_as_groups_get_one_warning_and_no_effects():
    with pytest.warns(rt.DataWarning) as caught:
        data = rt.read(troops()[0], group="troop")
    (warning,) = (str(one.message) for one in caught)
    assert "3 sets that never meet" in warning
    assert "'troop' changes nothing" in str(data)
    assert rt.fit(data).tiers == rt.fit(troops()[0]).tiers


@pytest.mark.parametrize("group", [None, "troop", "observer"])
def test_every_answer_says_that_the_sets_have_no_order(group):
    table, best = troops()
    post = rt.sample(table, group=group, seed=1, progress=False)
    printed, analysis = str(post), post._inner.analysis
    assert "At the top" not in printed
    assert f"The best scores of the sets: a{best}, b{best}, c{best}." in printed
    for said in (printed, str(post.consensus()), " ".join(words.notes(analysis))):
        assert said.count("3 sets that never meet") == 1
    for said in (post.table(), words.warning(analysis)):
        assert "ranks hold only within a set" in said


def test_a_few_strays_are_named_but_leave_the_top():
    table = votes(0, items=20, size=2000)[0]
    table.loc[0, ["left", "right"]] = [98, 99]
    printed = str(rt.sample(table, seed=1, progress=False))
    assert "At the top" in printed
    assert "Outside the largest: 2 items (98, 99)" in printed


def test_sets_that_meet_only_in_ties_are_apart_unless_the_model_uses_ties():
    table = pd.DataFrame({"left": [*"acb"], "right": [*"bdc"], "winner": ["left", "left", "tie"]})
    assert "2 sets that meet only in ties" in str(rt.fit(table))
    assert "sets" not in str(rt.fit(table, model=rt.Model(ties="davidson")))
