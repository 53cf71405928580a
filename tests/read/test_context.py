"""Rows keep their groups and covariates, and plain data keeps only its sums."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._data.results import FIRST, SECOND, TIE

VOTES = "left,right,winner,prompt,a,b / A,B,left,p,1,4 / B,A,left,p,2,2 / A,B,right,q,5,1 / A,B,tie,q,0,1"


def read(text, **options):
    return rt.read(io.StringIO(text.replace(" / ", "\n")), **options)


def groups_of(data):
    _, labels, code = data._inner.context.groupings[0]
    return [labels[at] for at in code]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "winner,loser,day / B,A,x / A,A,y / B,A,x",
            [("x", "B", "A", FIRST, 1), ("x", "B", "A", FIRST, 1)],
        ),
        (
            "winner,loser,count,ties,day / B,A,2,0,x / A,B,0,3,y",
            [("x", "B", "A", FIRST, 2), ("y", "A", "B", TIE, 3)],
        ),
        (
            "home,away,result,day / B,A,A,x / A,B,,y / B,A,D,x",
            [("x", "B", "A", SECOND, 1), ("x", "B", "A", TIE, 1)],
        ),
        (
            "team1,team2,wins1,wins2,day / B,A,0,2,x / A,B,1,4,y",
            [
                ("x", "B", "A", SECOND, 2),
                ("y", "A", "B", FIRST, 1),
                ("y", "A", "B", SECOND, 4),
            ],
        ),
        (
            "game,team,points,day / 1,B,0,x / 2,A,1,y / 1,A,3,x / 2,B,1,y / 3,A,1,x / 3,B,0,x",
            [("x", "B", "A", SECOND, 1), ("y", "A", "B", TIE, 1), ("x", "A", "B", FIRST, 1)],
        ),
        (
            "game,team,opponent,result,day / 1,B,A,L,x / 1,A,B,W,x / 2,B,A,W,x",
            [("x", "B", "A", SECOND, 1), ("x", "B", "A", FIRST, 1)],
        ),
    ],
)
def test_each_row_keeps_its_group_and_the_order_of_its_sides(text, expected):
    grouped, plain = read(text, group="day"), read(text)._inner
    data = grouped._inner
    first, second, outcome, _, times = data.listed
    columns = groups_of(grouped), data.index[first], data.index[second], outcome, times
    assert sorted(zip(*columns, strict=True)) == sorted(expected)
    for ours, summed, theirs in zip(data.results, data.listed.summed(), plain.results, strict=True):
        assert ours.tolist() == summed.tolist() == theirs.tolist()
    assert (plain.listed is None, plain.context.is_given) == (plain.margins is None, False)


def test_each_ballot_keeps_its_group():
    data = read(
        "voter,rank1,rank2,rank3 / x,A,B,C / y,D,, / z,C,A, / x,B,A,", group="voter", layout="ballots"
    )
    assert groups_of(data) == ["x", "z", "x"]


def test_a_tables_numbered_groups_are_no_items():
    data = read("task,kind,knn,rf,svm / s,1,3,2,1 / t,1,3,1,2 / u,2,1,2,3", group="kind", lower_wins=False)
    assert (data.items, groups_of(data)) == (["knn", "rf", "svm"], ["1", "1", "2"])


@pytest.mark.parametrize(
    ("covariates", "names", "values"),
    [
        ("a", ("a",), [[1, 2, 5, 0]]),
        (["a", 5], ("a", "b"), [[1, 2, 5, 0], [4, 2, 1, 1]]),
        ({"gap": ("a", "b"), "own": "b"}, ("gap", "own"), [[-3, 0, 4, -1], [4, 2, 1, 1]]),
    ],
)
def test_covariates_speak_for_the_first_side(covariates, names, values):
    context = read(VOTES, covariates=covariates)._inner.context
    assert (context.names, context.covariates.T.tolist()) == (names, values)


@pytest.mark.parametrize("columns", [("weight", "n"), ("score_left", "score_right"), ("neutral", "tie")])
def test_a_covariate_is_not_also_taken_for_counts_or_results(columns):
    data = read(VOTES.replace("a,b", ",".join(columns)), covariates=list(columns), at_home="first")
    assert (data.wins.sum(), data.ties.sum(), data._inner.listed.home_sign.all(), data.notes) == (
        3,
        2,
        True,
        [],
    )


def test_true_and_false_are_one_and_zero():
    data = read("winner,loser,rested / A,B,True / B,A,FALSE", covariates=["rested"])
    assert data._inner.context.covariates.ravel().tolist() == [1, 0]


def test_nested_fields_serve():
    row = {"model_a": "A", "model_b": "B", "winner": "model_a"}
    lines = " / ".join(json.dumps(row | {"meta": {"topic": 7, "lead": k}}) for k in range(3))
    data = read(lines, group="meta.topic", covariates=["meta.lead"])
    assert (groups_of(data), data._inner.context.covariates.sum()) == ([7, 7, 7], 3)


def test_rows_that_are_no_results_may_have_gaps():
    data = read(VOTES + " / A,B,,,,", group="prompt", covariates=["a"])
    assert groups_of(data) == ["p", "p", "q", "q"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (VOTES, {"group": "topic"}, "group='topic' names no column"),
        (VOTES + " / A,B,left,,1,1", {"group": "prompt"}, "'prompt' is missing in 1 row: row 6"),
        (VOTES + " / A,B,tie,p,,1 / A,B,tie,p,NA,1", {"covariates": ["a"]}, "missing in 2 rows: rows 6, 7"),
        (VOTES, {"covariates": ["prompt"]}, "Row 2, column 'prompt': 'p' is not a number"),
        (VOTES + " / A,B,left,p,-inf,1", {"covariates": ["a"]}, "Row 6, column 'a': '-inf' is not a number"),
        (VOTES, {"covariates": {"x": ("a", "a")}}, "'x' is constant: it is always 0. Leave it out.$"),
        ("winner,loser,x / A,B,2 / B,A,2", {"covariates": ["x"]}, "is constant.*home=True"),
        (VOTES, {"covariates": [("a", "b")]}, "map names to two columns"),
        (VOTES, {"covariates": ["a", "a"]}, "different columns"),
        (",A,B,C / A,0,1,2 / B,1,0,1 / C,0,1,0", {"group": "A"}, "group= needs a table with a row for each"),
        ("A,B,1 / B,A,2 / A,B,2", {"group": 2}, "as in winner=0, loser=1"),
        ("rank1,rank2,rank3,x / A,B,C,1 / B,A,C,2", {"covariates": ["x"]}, "holds rankings"),
        ("game,team,points,x / 1,A,1,3 / 1,B,0,2", {"covariates": ["x"]}, "needs both sides' columns"),
        ("game,team,points,x / 1,A,1,3 / 1,B,0,2", {"group": "x"}, "Row 3.*must share one"),
        ("race,driver,place,x / 1,A,1,u / 1,B,2,u / 1,C,3,v", {"group": "x"}, "Row 4.*must share one"),
    ],
)
def test_bad_context_is_refused(text, options, message):
    with pytest.raises(rt.InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(("label", "warning"), [("NA", "'NA' is one group"), ("P", "'P'")])
def test_doubtful_names_of_groups_are_warned_of(label, warning):
    assert any(warning in note for note in read(f"{VOTES} / A,B,left,{label},1,1", group="prompt").notes)


def test_few_groups_and_idle_groups_are_warned_of():
    with pytest.warns(rt.DataWarning, match="only 2 groups in 'prompt', little can be known"):
        read(VOTES, group="prompt")
    with pytest.warns(rt.DataWarning, match="'a' changes nothing"):
        assert not read(VOTES, group="a")._inner.context.is_given


@pytest.mark.parametrize(
    ("columns", "suggested"),
    [
        ({"worker": 4, "Question ID": 5}, "Question ID"),
        ({"judge": 3}, "judge"),
        ({"judge": 1}, None),
        ({"question_id": 40}, None),
        ({"season": 4}, None),
    ],
)
def test_an_unused_column_of_groups_is_suggested(columns, suggested):
    votes = pd.DataFrame(
        {"winner": "A", "loser": "B"} | {name: np.arange(40) % n for name, n in columns.items()}
    )
    assert ("group=" in repr(rt.read(votes))) == bool(suggested)
    if suggested:
        assert f"pass group={suggested!r}." in repr(rt.read(votes))
        assert "group=" not in repr(rt.read(votes, group=suggested)) + repr(rt.read(votes, group=False))
