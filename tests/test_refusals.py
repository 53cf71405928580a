"""The table of refused combinations."""

import re
from pathlib import Path

import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._model.model import features_of
from ranktiers._refusals import REFUSALS, TASKS, check_allowed

from support.crowds import survey
from support.votes import rankings, votes


def test_every_feature_in_the_table_can_occur():
    """A misspelt one would refuse nothing, in silence."""
    many = pd.DataFrame({"x": range(2001), "e": 1.0}, [f"i{k}" for k in range(2001)])
    data = [
        rt.read(votes(0, 5, 6, 80, effects=[1], tie=1)[0], group="prompt", covariates="x0"),
        rt.read(rankings(0)[0]),
        rt.read(survey(0)[0], judge="respondent", group="respondent"),
        rt.simulate(4, 5, team_size=2).data,
        rt.read(many, estimate="x", se="e"),
        rt.read(many[:2], estimate="x", covariance=[[1, 0.5], [0.5, 1]]),
    ]
    models = [
        *map(rt.Model, ["thurstone", "luck-depth", "plackett-luce", "best-worst", lambda d: 1 / (1 + 2**-d)]),
        rt.Model(margins=True, weigh_judges=True),
        rt.Model("springrank", beta=2, ties="half"),
        rt.Model(ties="davidson", home=True, prior="rc-btl", drift=True, period=1, inactive_after=1),
    ]
    part = rt.sample(votes(0, 5, 6, 80)[0], group="prompt", progress=False).within(0, progress=False)
    occurring = TASKS.union(
        part._inner.analysis.features, *(one._inner.features for one in data), *map(features_of, models)
    )
    assert {name for refusal in REFUSALS for some in refusal.alternatives for name in some} <= occurring


@pytest.mark.parametrize("refusal", REFUSALS, ids=lambda refusal: refusal.message[:40])
def test_each_refusal_is_reached_and_has_a_whole_message(refusal):
    features = {some[0] for some in refusal.alternatives}
    task = "".join(features & TASKS)
    with pytest.raises(rt.InputError) as raised:
        check_allowed(features - TASKS, task, likelihood="x", ties="y", n_items=3)
    assert str(raised.value).endswith(refusal.message.rpartition("}")[2])
    assert "None" not in str(raised.value)


def test_every_task_is_checked_somewhere():
    package = Path(rt.__file__).parent
    source = "".join(path.read_text("utf-8") for path in package.rglob("*.py") if path.stem != "_refusals")
    assert [task for task in TASKS if not re.search(rf'check_\w+\([^"]*"{re.escape(task)}"', source)] == []
