import csv
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ranktiers as rt
from ranktiers._cli.main import main

from support import short_run
from support.crowds import crowd, mixed, survey
from support.votes import votes

LEAGUE = str(rt.datasets.path("premier_league"))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("odd.csv").write_text("winner,loser,count\n=1+1,@b,30\n@b,\x1b[2Jc,30\n")
    Path("votes.csv").write_text("x,y,z\na,b,1\na,b,0\na,b,1\n")

    def running(*arguments):
        return main(arguments), *capsys.readouterr()

    return running


def test_fit_prints_a_table_and_json(run):
    status, out, err = run("fit", LEAGUE)
    assert (status, out.count("Arsenal"), "1,157 wins" in err, "--ties davidson" in out) == (0, 1, True, True)
    found = json.loads(run("fit", LEAGUE, "--json", "--n-tiers", "2", "--prior", "dirichlet:2")[1])
    expected = rt.fit(LEAGUE, n_tiers=2, model=rt.Model(prior=rt.Prior.dirichlet(2)))
    assert (found["tiers"], found["description_length"]) == (expected.tiers, expected.description_length)


def test_sample_writes_every_output(run):
    outputs = ["--save", "post.nc", "--html", "page.html", "--csv", "table.csv", "--json"]
    status, out, _ = run("sample", LEAGUE, "--ties", "davidson", "--home", "--seed", "1", *outputs)
    found, post = json.loads(out), rt.load("post.nc")
    assert (status, found["converged"]) == (0, True)
    assert post.model == rt.Model(ties="davidson", home=True)
    assert found["parameters"]["home"]["mean"] == pytest.approx(post.parameters().loc["home", "mean"])
    assert [row["item"] for row in found["items"]] == post.summary().index.tolist()
    own = post.scores().loc["Everton"].add_prefix("own_").to_dict()
    assert own.items() <= next(row for row in found["items"] if row["item"] == "Everton").items()
    assert Path("table.csv").read_text().startswith("item,tier,p_top_tier")
    assert "Arsenal" in Path("page.html").read_text("utf-8")


def test_sample_prints_the_leaderboard_and_its_files_have_the_same_figures(run):
    out = run("sample", LEAGUE, "--seed", "1", "--csv", "table.csv")[1]
    everton = rt.sample(LEAGUE, seed=1, progress=False).leaderboard().loc["Everton"]
    printed = re.search(r"(?m)^Everton (.*)", out)[1].split()
    assert list(map(float, printed)) == pytest.approx(everton.drop("few_results").tolist(), abs=0.0051)
    assert "90% credible intervals" in out
    saved = next(
        row for row in csv.DictReader(io.StringIO(Path("table.csv").read_text())) if row["item"] == "Everton"
    )
    assert (int(saved["own_rank"]), float(saved["in_tier"])) == (everton["rank"], everton["in_tier"])


def test_misfit_is_announced_with_flags_to_follow(run):
    Path("cycle.txt").write_text("a b 70\nb a 30\nb c 80\nc b 20\nc a 75\na c 25\n")
    out = run("sample", "cycle.txt", "--seed", "1", "--json", "found.json")[1]
    assert ("do not fit one ladder" in out, "--json has more" in out, "matchups()" in out) == (
        True,
        True,
        False,
    )
    found = json.loads(Path("found.json").read_text())
    assert found["misfit"].startswith("The results do not fit one ladder")
    assert {(row["a"], row["b"], row["observed"]) for row in found["matchups"]} == {
        ("a", "b", 70),
        ("b", "c", 80),
        ("c", "a", 75),
    }
    assert "use ranktiers sample --n-tiers" in run("fit", "cycle.txt", "--n-tiers", "2")[1]


def test_sample_takes_a_number_of_tiers(run):
    found = json.loads(
        run("sample", LEAGUE, "--seed", "1", "--n-tiers", "2", "--json", "--html", "page.html")[1]
    )
    assert found["tiers"] == rt.sample(LEAGUE, seed=1, progress=False).consensus(n_tiers=2).tiers
    assert {row["tier"] for row in found["items"]} == {1, 2}
    assert '"_choice": {"basis": "consensus", "level": 2,' in Path("page.html").read_text("utf-8")


def test_items_with_few_results_are_marked(run):
    Path("few.txt").write_text("a b 30\nb c 2\n")
    for command in ("fit", "sample"):
        assert re.findall(r"(?m)^\w+\*", run(command, "few.txt", "--seed", "1")[1]) == ["c*"]


def test_names_stay_text(run):
    assert [row[0] for row in csv.reader(io.StringIO(run("fit", "odd.csv", "--csv")[1]))][1:3] == [
        "'=1+1",
        "'@b",
    ]
    assert "\x1b" not in run("fit", "odd.csv")[1]


def test_options_of_read(run):
    out = run(
        "fit", "votes.csv", "--sides", "x", "y", "--result", "z", "--labels", "1=first", "0=second", "--json"
    )[1]
    assert [(row["item"], row["wins"]) for row in json.loads(out)["items"]] == [("a", 2), ("b", 1)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fit", "missing.csv"], "Cannot open"),
        (["fit", "votes.csv", "--sides", "x", "y", "--result", "w"], "--result w names no column"),
        (["fit", "odd.csv", "--csv", "odd.csv"], "other than the input"),
        (["sample", "odd.csv", "--save", "nowhere/post.nc"], "does not exist"),
        (["sample", "odd.csv", "--home"], "--at-home first"),
        (["sample", "odd.csv", "--draws", "0"], "draws must be"),
        (["sample", "odd.csv", "--n-tiers", "4"], "at most 3"),
        (["fit", "odd.csv", "--prior", "gnedin:x"], "--prior"),
    ],
)
def test_errors_take_one_line(run, arguments, message):
    status, out, err = run(*arguments, "--quiet")
    assert (status, out, err.count("\n"), message in err) == (1, "", 1, True), err


def test_advice_is_in_flags_that_can_be_pasted(run):
    Path("names.csv").write_text("game,player,place\n1,St. Pauli,1\n1,b,2\n1,c,3\n2,St Pauli,1\n2,b,2\n")
    err = run("fit", "names.csv")[2]
    assert "Row 2: St. Pauli > b > c" in err
    assert "--rename 'St Pauli=St. Pauli'" in err
    assert "--unranked last puts" in err
    out = run("fit", "names.csv", "--rename", "St Pauli=St. Pauli", "c=", "--no-lower-wins", "--json")[1]
    assert [(row["item"], row["wins"]) for row in json.loads(out)["items"]] == [("b", 2), ("St. Pauli", 0)]


def test_installed_command():
    command = Path(sys.executable).with_name("ranktiers")
    done = subprocess.run([command, "fit", "-", "--csv"], input="a b 30\n", capture_output=True, text=True)
    assert done.stdout.splitlines()[1].startswith("a,1,")
    done = subprocess.run([command, "fit"], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)


def test_groups_and_covariates(run):
    votes(0, 5, 10, 800, effects=[0.5, 0.1])[0].to_csv("prompts.csv", index=False)
    assert "pass --group prompt." in run("fit", "prompts.csv")[2]
    found = json.loads(
        run("sample", "prompts.csv", "--group", "prompt", "--covariates", "x0", "gap=x0,x1", "--json")[1]
    )
    expected = rt.fit("prompts.csv", group="prompt", covariates={"x0": "x0", "gap": ("x0", "x1")}).parameters
    assert {name: row["mean"] for name, row in found["parameters"].items()} == pytest.approx(expected)
    assert len(found["group_effects"]) == 50


def test_estimates(run):
    Path("rates.csv").write_text("ward,rate,low,high\na,0.0011,0.001,0.0012\nb,0.003,0.0029,0.0031\n")
    flags = "--estimate", "rate", "--interval", "low", "high", "--level", "0.9", "--lower-wins"
    status, out, _ = run("sample", "rates.csv", *flags)
    assert (status, "At the top: a" in out, "0.00110" in out, "wins" in out) == (0, True, True, False)


def test_judges_are_written_with_verdicts_and_camps(run):
    table = crowd(0, mixed(10, 0.2, 0), 100, 8, spread=2)[0]
    table.assign(worker="=" + table["worker"].astype(str)).to_csv("crowd.csv", index=False)
    assert "pass --judge worker" in run("fit", "crowd.csv")[2]
    status, out, err = run(
        "sample", "crowd.csv", "--judge", "worker", "--weigh-judges", "--judges-csv", "j.csv"
    )
    rows = list(csv.DictReader(io.StringIO(Path("j.csv").read_text())))
    assert (status, "()" in out + err, "8 careful, 2 random" in out, "no clear split" in err) == (
        0,
        False,
        True,
        True,
    )
    assert {(row["judge"], row["camp"]) for row in rows if row["verdict"] == "random"} == {
        ("'=0", "1"),
        ("'=1", "1"),
    }
    assert "needs --judge" in run("sample", "crowd.csv", "--judges-csv", "j.csv")[2]


def test_a_best_worst_survey_is_read_by_flags(run):
    survey(0, 50, 6, 3)[0].set_axis([*"pqrxyz"], axis=1).to_csv("survey.csv", index=False)
    flags = ["--best", "x", "--worst", "y", "--item", "p", "--item", "q", "--item", "r"]
    status, out, err = run("fit", "survey.csv", *flags)
    assert (status, "50 tasks" in err, "Best-Worst" in out) == (0, True, True)


def test_a_plan_is_filled_in_and_read_back(run):
    status, out, err = run("next", "odd.csv", "-n", "12", "--among", "=1+1", "Bye")
    header, *rows = csv.reader(io.StringIO(out))
    assert (status, header, len(rows)) == (0, ["a", "b", "winner", "chance", "settles"], 12)
    assert ("Fill in the column winner" in err, [c for row in rows for c in row if c[:1] in (*"=@",)]) == (
        True,
        [],
    )
    with open("plan.csv", "w", newline="") as file:  # by side, by name, a tie, and one left open
        winners = ["a", "B", rows[2][1], "tie", "", *"a" * 7]
        csv.writer(file).writerows(
            [header, *([*row[:2], won, *row[3:]] for row, won in zip(rows, winners, strict=True))]
        )
    alone = rt.read("plan.csv")
    assert (alone.wins.sum(), alone.ties.sum(), {"=1+1", "Bye"} <= {*alone.items}) == (10, 2, True)
    status, out, err = run("fit", "odd.csv", "plan.csv", "--winner", "winner", "--loser", "loser", "--json")
    assert (status, len(json.loads(out)["items"]), "70 wins, 1 tie" in err) == (0, 4, True)
    assert "may hold votes" in run("next", "odd.csv", "--csv", "plan.csv")[2]
    assert "count twice" in run("fit", "odd.csv", "odd.csv")[2]
    assert "other than the input" in run("fit", "odd.csv", "plan.csv", "--csv", "plan.csv")[2]


def test_a_plan_is_that_of_python_with_room_for_the_groups(run):
    crowd(0, [1] * 30, each=10, items=6, taste=1)[0].to_csv("crowd.csv", index=False)
    assert run("next", "crowd.csv", "--group", "worker", "--top", "2", "-n", "9", "--csv", "plan.csv")[0] == 0
    header, *rows = csv.reader(io.StringIO(Path("plan.csv").read_text()))
    expected = short_run("crowd.csv", group="worker").next_pairs(9, top=2)
    assert (header[-1], [row[:2] for row in rows]) == ("worker", expected[["a", "b"]].to_numpy().tolist())


def test_a_plan_with_drift_has_room_for_the_dates(run):
    _, out, err = run("next", LEAGUE, "--drift-rate", "0.3", "-n", "2")
    assert (out.partition("\n")[0].endswith(",date"), "a, b or tie, and date." in err) == (True, True)
    assert "would hold CSV text" in run("next", LEAGUE, "--csv", "plan.xlsx")[2]
    assert "took the file odd.csv" in run("next", LEAGUE, "--among", "Leeds", "odd.csv")[2]
