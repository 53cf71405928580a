"""Several sources, read as one."""

import io
import os
import warnings

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._facade import inner

from support import planted, results_of, short_run
from support.crowds import crowd, panel, survey


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(**texts):
    for name, text in texts.items():
        with open(f"{name}.csv", "w") as file:
            file.write(text)
    return [f"{name}.csv" for name in texts]


def assert_same(ours, theirs):
    ours, theirs = inner(ours), inner(theirs)
    assert list(map(str, ours.items)) == list(map(str, theirs.items))
    for name in ("results", "listed", "dates", "margins", "judges"):
        np.testing.assert_equal(getattr(ours, name), getattr(theirs, name), name)
    np.testing.assert_equal(ours.context, theirs.context)


def test_order_of_columns_and_container_may_differ():
    table, rng = crowd(0, np.ones(6), each=30, items=8)[0], np.random.default_rng(0)
    days = pd.date_range("2024-01-01", periods=len(table)).strftime("%Y-%m-%d")
    table = table.assign(
        prompt=rng.integers(9, size=len(table)), length=rng.integers(-5, 6, len(table)), date=days
    )
    table.to_csv("all.csv", index=False)
    table[:50].to_csv("a.csv", index=False)
    table[50:90][table.columns[::-1]].to_excel("b.xlsx", index=False)
    table[90:150].to_parquet("c.parquet")  # where names, judges and prompts are numbers
    table[150:].to_json("d.jsonl", orient="records", lines=True)
    options = {"group": "prompt", "judge": "worker", "covariates": ["length"]}
    joined = rt.read(["a.csv", "b.xlsx", "c.parquet", "d.jsonl"], **options)
    assert_same(joined, rt.read("all.csv", **options))
    assert "From a.csv (50 comparisons), b.xlsx (40 comparisons), c.parquet" in repr(joined)
    early = rt.read(["a.csv", "c.parquet"], as_of="2024-01-10")
    assert results_of(early) == results_of(rt.read("all.csv", as_of="2024-01-10"))


@pytest.mark.parametrize(
    "make", [lambda: panel(0, np.ones(5))[0], lambda: survey(0, 60)[0]], ids=["ballots", "tasks"]
)
def test_rankings_and_tasks_stay_whole_and_take_pairs_too(make):
    table = make()
    assert_same(rt.read([table[:25], table[25:]]), rt.read(table))
    pairs = pd.DataFrame({"a": "i00", "b": "new", "winner": ["b"] * 30 + ["tie"]})
    data = rt.read([table, pairs])
    assert results_of(data) == results_of(rt.read(table)) | {("new", ">", "i00"): 30, ("i00", "=", "new"): 1}
    assert "of two" in data.notes[-1]
    assert short_run(data).pair("new", "i00").loc["stronger", "probability"] > 0.99


def test_teams_and_margins():
    one, two, both = files(
        one="team1,team2,score1,score2\nA+B,C+D,11,3\nA+C,B+D,11,9\n",
        two="winner,loser\nE,A\nD+B,C+A\n",
        both="team1,team2,score1,score2\nA+B,C+D,11,3\nA+C,B+D,11,9\nE,A,1,0\nD+B,C+A,1,0\n",
    )
    data = rt.read([one, two], members="+")
    assert results_of(data) == results_of(rt.read(both, members="+"))
    np.testing.assert_equal(inner(data).margins, [8, 2, np.nan, np.nan])


def test_what_needs_all_the_results_is_judged_on_all():
    """Alone, each has one group, a constant covariate, sets that never meet, and perhaps no 'c'."""
    batches = {}
    for k, (winner, loser) in enumerate(zip("abcde", "bcdea", strict=True)):
        pairs = [f"{winner},{loser}", f"{winner},{loser}", "x,y" if k else "x,a"]
        batches[f"day{k}"] = "winner,loser,prompt,rest\n" + "".join(f"{pair},p{k},{k}\n" for pair in pairs)
    with warnings.catch_warnings(action="error"):
        data = rt.read(files(**batches), group="prompt", covariates=["rest"], rename={"c": "Cy"})
    assert (data.notes, "Groups in 'prompt': 5." in repr(data)) == ([], True)


def test_data_that_was_read_with_other_arguments_joins():
    old, new = files(old="x,y\na,b\nc,d\n", new="winner,loser\nb,c\nc,c\n")
    first = rt.read(old, winner="y", loser="x")
    assert "never meet" in first.notes[0]
    data = rt.read([first, new])
    assert results_of(data) == {("b", ">", "a"): 1, ("d", ">", "c"): 1, ("b", ">", "c"): 1}
    assert data.notes == ["In new.csv: Left out: 1 self-comparison."]


@pytest.mark.parametrize(
    ("second", "options", "message"),
    [
        ("loser,winner\na,b\n,b\nb,a\n", {}, "In two.csv: Row 3, column 'loser': an empty cell"),
        ("left,right,winner\na,b,left\na,b,right\na,b,c\n", {}, "In two.csv: Row 4, column 'winner': 'c'"),
        ("winner,loser\na,b\n", {"group": "prompt"}, "In two.csv: group='prompt' names no column"),
        ("x,y,z\na,b,1\na,b,0\n", {}, "(?s)In two.csv: .*Pass one of these"),
        ("model,estimate,se\na,1,0.1\nb,2,0.1\n", {}, "In two.csv: Estimates cannot be joined"),
        ("winner,loser,season\na,b,2020\n", {"as_of": "2024"}, "different kinds|In two.csv"),
        ("a,b,chance,settles\nx,y,0.5,z\n", {}, "In two.csv: This is a plan with no votes"),
        ("a,b,winner,chance,settles\nB,A,A,.5,x\nC,D,a,.5,x\n", {}, "Row 2.* both a name and a label"),
        ("a,b,winner\nB,A,A\nC,D,b\n", {}, "Row 2.* both a name and a label"),
    ],
)
def test_an_error_names_the_file(second, options, message):
    with pytest.raises(rt.InputError, match=message):
        rt.read(files(one="winner,loser,prompt,date\na,b,p,2024-01-01\n", two=second), **options)


def test_new_results_are_read_with_the_groups_and_judges_of_the_old():
    table = crowd(0, np.ones(6), each=10, items=4)[0]
    for option in ("group", "judge"):
        old, new = rt.read(table[:50], **{option: "worker"}), table[50:]
        assert_same(rt.read([old, new]), rt.read(table, **{option: "worker"}))
        with pytest.raises(rt.InputError, match="In source 2: .*'worker' names no column"):
            rt.read([old, new.drop(columns="worker")])
        with pytest.raises(
            rt.InputError, match=f"source 2 has nothing. Read them all with the same {option}="
        ):
            rt.read([old, rt.read(new)])


def test_the_same_file_twice_is_refused_under_any_name():
    one, two = files(one="winner,loser\na,b\n", two="winner,loser\na,b\n")
    os.symlink(one, "link.csv")
    data, frame = rt.read(one), pd.read_csv(one)
    with open(one) as opened:
        for twice in (
            [one, two, one],
            [one, f"./{one}"],
            [one, "link.csv"],
            [one, opened],
            [data] * 2,
            [frame] * 2,
            [data, one],
            [rt.read([one, two]), two],
        ):
            with pytest.raises(rt.InputError, match="would count twice"):
                rt.read(twice)
    assert results_of(rt.read([one, two])) == {("a", ">", "b"): 2}


def test_an_export_that_holds_an_earlier_one_is_warned_of():
    table = pd.DataFrame(planted(np.zeros(6), 40), columns=["winner", "loser"])
    table.to_csv("friday.csv", index=False)
    table[:20].to_parquet("monday.parquet")
    with pytest.warns(rt.DataWarning, match="leave monday.parquet out"):
        rt.read(["friday.csv", "monday.parquet"])
    assert rt.read([table[20:], "monday.parquet"]).notes == []


def test_other_lists(tmp_path):
    files(one="winner,loser\na,b\n", two="winner,loser\nb,c\n")
    assert rt.read(tmp_path.glob("*.csv")).items == ["a", "b", "c"]
    assert rt.read(["one.csv", io.StringIO("winner,loser\nb,d\n")]).items == ["a", "b", "d"]
    assert repr(rt.read(["one.csv"])) == repr(rt.read("one.csv"))
    with pytest.raises(rt.InputError, match="Did you mean 'two.csv'"):
        rt.read(["one.csv", "twoo.csv"])
    with pytest.raises(rt.InputError, match="is not a .winner, loser. pair"):
        rt.read(("Ann", "Bo"))


def test_numbers_take_the_type_that_the_first_source_gives_them():
    [text], numbers = files(text="winner,loser\n2,3\n"), pd.DataFrame({"winner": [1], "loser": [2]})
    assert (rt.read([numbers, text]).items, rt.read([text, numbers]).items) == ([1, 2, 3], ["1", "2", "3"])


def test_doubtful_sources_are_warned_of():
    plan = pd.DataFrame(planted(np.zeros(6), 30), columns=["a", "b"]).assign(winner="a")
    with pytest.warns(rt.DataWarning, match="leave source 1 out"):
        rt.read([plan.assign(winner=["a", "", "a"] * 10), plan])
    one, empty = files(one="winner,loser\na,b\n", empty="left,right,winner,judge,voted_at\n")
    with pytest.warns(rt.DataWarning, match="In empty.csv: There are no comparisons"):
        data = rt.read([one, empty])
    files(one="winner,loser\na,b\nb,c\n")
    with pytest.warns(rt.DataWarning, match="one file, which has changed"):
        rt.read([data, one])


def test_a_plan_that_went_through_a_spreadsheet():
    old, plan = files(old="w,l\n-x,B\n", plan="A,B,Winner\nA,B,b\nA,B,Winner\n'-x,B,a\n")
    assert results_of(rt.read([old, plan], winner="w", loser="l")) == {
        ("-x", ">", "B"): 2,
        ("B", ">", "A"): 1,
    }
