"""What the printed data shows, what is no game, and what is counted twice."""

import io

import pandas as pd
import pytest

import ranktiers as rt

from support import results_of, short_run
from support.texts import read, results


def test_the_report_shows_a_row_the_codes_and_the_records(tmp_path):
    data = read(
        "Opponent,Team,Venue,Result / Owls,Hawks,Home,W / Bears,Hawks,Away,W / Owls,Bears,Home,W / "
        "Owls,Hawks,Away,D"
    )
    for part in [
        "Row 2: Hawks beat Owls, at home. It reads [Opponent: Owls | Team: Hawks | Venue: Home | Result: W].",
        "'W' is a win for 'Team' (3); 'D' is a tie (1)",
        "Best records (won-lost-tied): Hawks (2-0-1).",
        "Worst records: Owls (0-2-1).",
    ]:
        assert part in repr(data)
    short_run(data).save(tmp_path / "saved.nc")
    assert repr(rt.load(tmp_path / "saved.nc").data) == repr(data)


def test_one_lucky_win_is_not_the_best_record():
    assert "Best records (won-lost): A (30-3)" in repr(read("A B 30 / B A 3 / C B 1"))


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("A,bye,,", "1 bye"),
        ("A,Bye,+/-,", "1 bye"),
        ("A,,Bye week,", "1 row of headings"),
        ("Unknown,A,1,0", "unknown name ('Unknown')"),
        ("#VALUE!,A,1,0", "spreadsheet error"),
        ("A,C,#DIV/0!,1", "1 unplayed game"),
        ("A,C,-1,-1", "-1 for both sides"),
        ("A,C,999,999", "999 for both sides"),
        ("Semi-finals,,,", "'Semi-finals'"),
        ("Final,Final,Final,Final", "'Final'"),
        ("---,---,---,---", "Skipped|headings"),
        ("Total,,3,2", "'Total'"),
        (",,3,2", "no names"),
        ("home,away,home_goals,away_goals", "1 repeat of the header"),
        ("Source:,the league,,", "Source"),
    ],
)
@pytest.mark.parametrize("through", [lambda file: file, pd.read_csv], ids=["text", "frame"])
@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1)], ids=["between", "last"])
def test_what_is_no_game_is_left_out_and_counted(rows, note, through, order):
    lines = ["A,B,2,1", rows, "B,C,1,1"]
    data = rt.read(
        through(io.StringIO("\n".join(["home,away,home_goals,away_goals", *(lines[at] for at in order)])))
    )
    assert results_of(data) == results("A>B; B=C")
    assert any(part in repr(data) for part in note.split("|"))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("winner,loser / Bye,A / A,Bye", {}, "Bye>A; A>Bye"),
        ("winner,loser / Tie,Hat / Scarf,Tie", {}, "Tie>Hat; Scarf>Tie"),
        ("winner,loser / Total,Shell / Shell,BP", {}, "Total>Shell; Shell>BP"),
        ("winner,loser / A,UNK", {"rename": {"UNK": "UNK"}}, "A>UNK"),
        ("p1,p2,score1,score2 / A,B,-1,-1 / A,C,2,-3", {}, "A=B; A>C"),
        ("home,away,result,status / A,B,H,FT / A,C,H,AET", {}, "A>B; A>C"),
        ("home,away,result,finished / A,B,H,true / A,C,D,false", {}, "A>B"),
    ],
)
def test_what_only_looks_like_no_game_stays(text, options, expected):
    assert results_of(read(text, **options)) == results(expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("home,away,score / " + "A,B,1-0 / " * 6 + "A,C,0-0 / " * 4, {}, "4 games in a row"),
        (
            "home,away,home_pts,away_pts / A,B,99,80 / A,C,0,0 / B,C,90,91 / C,A,70,80",
            {},
            "1 game with a score of 0-0",
        ),
        ("p1,p2,winner / A,B,A / B,A,A / A,C,C / C,A,C / B,C,B / C,B,B", {}, "3 rows mirror"),
        ("date,home,away,result / 1,A,B,H / 1,B,A,A / 2,A,C,D / 2,C,A,D", {}, "2 rows mirror"),
        ("game_id,winner,loser / 1,A,B / 1,A,B / 2,A,C", {}, "'game_id' repeats"),
        ("winner,loser / " + "".join(f"A,{k} / " * 2 for k in range(10)), {}, "even number"),
        (",A,B,C / A,,71,90 / B,29,,64 / C,10,36,", {}, "add up to 100"),
        ("winner,loser,weight / A,B,.7 / B,A,.3 / A,C,.6 / C,A,.4", {}, "win rates"),
        ("winner,loser,win_rate / A,B,.7", {"count": "win_rate"}, "holds rates"),
        (
            'winner,loser / "Carlsen, Magnus",X / Magnus Carlsen,X / Magnus Carlsen,Y',
            {},
            "'Carlsen, Magnus': 'Magnus Carlsen'",
        ),
        ("winner,loser / GPT-4,X / gpt4,X", {}, "look alike"),
        ("winner,loser / Arsenal FC,X / Arsenal,X", {}, "look alike"),
        ("race,driver,place / Spa,A,1 / spa,B,2 / Spa,C,3", {}, "'Spa', 'spa'"),
        ("winner,loser / NA,X", {}, "rename={'NA': None}"),
        ("winner,loser / A,B", {"rename": {"Z": "A"}}, "not among the items: 'Z'"),
        ("Opponent,Team,Result / A,B,W", {"sides": ("Opponent", "Team")}, r"sides=\('Team', 'Opponent'\)"),
        ("p1,p2,x,y / A,B,1,2", {"scores": ("x", "y")}, "lower_wins=True"),
        ("a b 1 / b c 0", {"sides": (0, 1), "result": 2}, "winner's position"),
        ("task,obs,A,B,C / x,1500,.1,.2,.3", {"layout": "table", "lower_wins": True}, "'obs' was ranked"),
    ],
)
def test_warnings(text, options, message):
    with pytest.warns(rt.DataWarning, match=message):
        read(text, **options)


def test_different_names_do_not_look_alike():
    assert read("winner,loser / C++,C# / C,C# / gpt-3.5,gpt-35 / gpt-35,C / A-,A / A,C").notes == []


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("winner,loser / a,B / A,C / X,A", {}),
        ("p1,p2,winner / B,a,a / A,C,A / X,A,X", {}),
        ("team,opp,wl / A,B,W / B,a,L / A,C,W / C,a,L / X,A,W", {}),
        (",a,A,B,C,X / a,,0,1,0,0 / A,0,,0,1,0 / B,0,0,,0,0 / C,0,0,0,,0 / X,0,1,0,0,", {}),
        ("rank1,rank2,rank3 / a,X,B / A,a,C", {}),
        ("race,driver,place / 1,a,1 / 1,X,2 / 1,B,3 / 2,A,1 / 2,C,2", {}),
        ("task,a,B,C,X / x,2,1,,5 / y,2,,1,", {"layout": "table", "lower_wins": False}),
    ],
)
def test_rename_joins_names_and_leaves_them_out(text, options):
    assert results_of(read(text, rename={"a": "A", "X": None}, **options)) == results("A>B; A>C")
