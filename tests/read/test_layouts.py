"""Each layout, its ambiguities and its errors."""

import json

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt

from support import reference, results_of
from support.texts import read

A_BEATS_B_TIES_C = {("A", ">", "B"): 1, ("A", "=", "C"): 1, ("B", ">", "C"): 1}


def test_published_files():
    for row in pd.read_csv(reference("expected/files.csv")).itertuples():
        source = reference(f"data/{row.file}")
        options = {"winner": "u", "loser": "v"} if "edgelist" in row.file else {}
        options |= {"walkovers": "keep"} if "tennis-data" in row.file else {}
        if "leaderbot" in row.file:
            raw = json.loads(source.read_text())
            source = pd.DataFrame(np.array(raw["models"])[raw["X"]], columns=["model_a", "model_b"])
            source[["wins_a", "wins_b", "ties", "both_bad"]], options = raw["Y"], {"both_bad": "drop"}
        data = rt.read(source, **options)
        assert (len(data.items), data.wins.sum(), data.ties.sum() / 2) == (row.items, row.wins, row.ties), (
            row.file
        )


@pytest.mark.parametrize(
    "text",
    [
        "winner,loser,draw / A,B,FALSE / C,A,TRUE / B,C,",
        "Winner,Loser,Result / A,B,win / C,A,draw / B,C,win",
        "winner_id,winner_name,loser_id,loser_name,tie / 1,A,2,B,0 / 3,C,1,A,1 / 2,B,3,C,0",
        "model_a,model_b,winner / A,B,model_a / C,A,tie (bothbad) / C,B,model_b",
        "left,right,winner / B,A,right / C,A,tie / B,C,Left",
        "player1,player2,winner / B,A,A / C,A,draw / B,C,B",
        "player 1,player 2,result / B,A,2 / C,A,X / B,C,1",
        "HomeTeam,AwayTeam,FTR,HTR / B,A,A,H / C,A,D,H / B,C,H,A",
        "White,Black,Result / B,A,0-1 / C,A,1/2-1/2 / B,C,1-0 / A,B,*",
        "White,Black,Score / B,A,0 / C,A,0.5 / B,C,1",
        "away,home,away_goals,home_goals / A,B,10,9 / C,A,0,0 / C,B,1,2 / A,C,,",
        "home,away,winner,home_score,away_score / A,B,A,1,1 / C,A,,2,2 / C,B,B,0,1",
        "home,away,FTR,FTHG,FTAG / A,B,H,awarded, / C,A,D,0,0 / C,B,A,0,1",
        "Visitor/Neutral,PTS,Home/Neutral,PTS / A,110,B,99 / C,90,A,90 / C,80,B,81",
        "team1,team2,result,winner / A,B,normal,A / A,C,tie,tie / B,C,normal,B",
        "home,away,score / A,B,2-1 (0-1) / C,A,1–1 (0–1) / C,B,0-1 aet",
        "Black,White,Result / B,A,1-0 / C,A,½-½ / B,C,0-1",
        "team,opponent,result / A,B,W 3-1 / A,C,T 0-0 / C,B,L 1-2",
        "winner,loser,n_wins,ties / A,B,1,0 / A,C,0,1 / B,C,1,",
        '"winner" "loser" "tie" / "1" "A" "B" FALSE / "2" "A" "C" TRUE / "3" "B" "C" FALSE',
        "|winner|loser|tie| / |:---|---|---| / |A|B|0| / |A|C|1| / |B|C|0|",
        "Team 1,FT,Team 2 / A,10–9,B / C,1 : 1,A / C,0−2,B",
        "a_name,b_name,wins_a,wins_b,draws / B,A,0,1, / A,C,0,0,1 / B,C,1,0,0",
        "model_a,model_b,winner_model_a,winner_model_b,winner_tie / B,A,0,1,0 / A,C,0,0,1 / B,C,1,0,0",
        "p1,p2,win1,win2,ties / A,B,1,0,0 / B,A,0,1,0 / A,C,0,0,1 / C,A,0,0,1 / B,C,1,0,0 / C,B,0,1,0",
        "game_id,team,wl / 1,A,W / 2,C,T / 1,B,L / 2,A,T / 3,C,L / 3,B,W",
        "match,team,goals / 1,A,2 / 1,B,1 / 2,C,0 / 2,A,0 / 3,C,1 / 3,B,3",
        "team,opponent,result / A,B,W / B,A,L / A,C,D / C,A,D / B,C,W / C,B,L",
        "team,opponent,result / A,B,W / A,C,D / C,B,L",
        "date,team,opp,gf,ga / 1,A,B,1,0 / 1,B,A,0,1 / 2,A,C,1,1 / 3,C,B,0,2 / 3,B,C,2,0",
    ],
)
def test_layouts_of_the_same_three_results(text):
    assert results_of(read(text)) == A_BEATS_B_TIES_C


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C / A,0,3,1 / B,2,0,0 / C,0,4,0",
        "Wins in 2020 / id,C,A,B / A,1,X,3 / B,,2,NA / C,-,0,4",
        ",A,b,C,Total / A,,3,1,4 / B,2,,0,2 / C,0,4,,4 / Total,2,7,1,10",
        "C,B,A, / 1,3,0,A / 0,0,2,B / 0,4,0,C",
        ",A,B,C,result / A,0,3,1,good / B,2,0,0,bad / C,0,4,0,good",
        "A B C / A 0 3 1 / B 2 0 0 / C 0 4 0",
        "A,B,C / 0,3,1 / 2,0,0 / 0,4,0",
        "name,sex,A,B,C / A,m,0,3,1 / B,f,2,0,0 / C,f,0,4,0",
        "A B 3 / A C / B A 2 / C B 4",
        "winner,loser,weight / A,B,1.5 / A,B,1.5 / A,C,1 / B,A,2 / C,B,4",
    ],
)
def test_layouts_of_the_same_counts(text):
    assert results_of(read(text)) == {
        ("A", ">", "B"): 3,
        ("A", ">", "C"): 1,
        ("B", ">", "A"): 2,
        ("C", ">", "B"): 4,
    }


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            "x,y,z / A,B,1 / A,C,2 / C,B,0",
            {"sides": ("x", "y"), "result": "z", "labels": {1: "first", 0: "second", 2: "tie"}},
        ),
        ("x,y,p,q / A,B,1,0 / A,C,2,2 / C,B,0,3", {"sides": ("X", "Y"), "scores": ("p", "q")}),
        (
            "x,y,p,q,r / A,B,1,0,0 / A,C,0,0,1 / C,B,0,1,0",
            {"sides": ("x", "y"), "wins": ("p", "q"), "tie": "r"},
        ),
        ("away,home,score / A,B,2-1 / A,C,0-0 / C,B,0-1", {"sides": ("away", "home")}),
        ("away,home,away_pts,home_pts / A,B,2,1 / A,C,0,0 / C,B,0,1", {"scores": ("away_pts", "home_pts")}),
        ("away,home,home_win / A,B,0 / A,C,0.5 / C,B,1", {"sides": ("away", "home")}),
        ("game,team,opp,wl / 1,A,B,W / 2,B,A,L / 3,A,C,T / 4,C,A,T / 5,B,C,W / 6,C,B,L", {"game": False}),
        ("B,A,n / C,A,y / C,B,n", {"winner": 1, "loser": 0, "tie": 2, "header": False}),
        ("winner,loser,weight,tie / A,B,80,0 / A,C,70,1 / B,C,75,0", {"count": False}),
        (
            "s,g,who,pts / 1,1,A,1 / 1,1,B,0 / 2,1,A,1 / 2,1,C,1 / 2,2,B,1 / 2,2,C,0",
            {"game": ["s", "g"], "item": "who"},
        ),
    ],
)
def test_arguments_override(text, options):
    assert results_of(read(text, **options)) == A_BEATS_B_TIES_C


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no comparisons"),
        ("winner,loser", "no comparisons"),
        ("a a / b b", "no comparisons.*2 self-comparisons"),
        ("winner,loser / A,B /  / ,C", "Row 4, column 'winner'"),
        ("a b / c / b c", "Row 2"),
        ("a / b a / b c", "Row 1"),
        ("winner,loser,count / A,B,1 / A,C,-2", "Row 3.*negative"),
        ("winner,loser,count / A,B,many", "Row 2.*not a number"),
        ("winner,loser,count / A,B,inf", "Row 2.*not a number"),
        ('winner,loser,count / A,B,"1,234"', "decimal="),
        ("winner,loser,draw / A,B,maybe", "Row 2.*'maybe'"),
        ("winner,loser / A,B / Smith, John,B", "Row 3.*more cells"),
        ('winner,loser / A,B / "C,D / A,B', "Row 3 opens a quote"),
        ("winner,loser,count,weight / A,B,1,2", "count="),
        ("left,right,winner / A,B,left / A,B,neither", "Row 3.*'neither'.*labels="),
        ("left,right,winner / A,B,A / A,B,C", "Row 3"),
        ("left,right,winner / A,B,0 / A,B,1", "labels="),
        ("model_a,model_b,winner / B,A,A / A,B,B / A,B,A", "both a name and a label"),
        ("home,away / A,B", "who won"),
        ("loser,weight / A,1 / B,2", "'loser', 'weight'"),
        ("home,away,home_score,away_score / A,B,1,", "Row 2"),
        ("home,away,result,home_score,away_score / A,B,H,0,1", "Row 2.*contradicts"),
        ("left,right,home,away,winner / A,B,C,D,A", "sides="),
        ("from,to / A,B / B,C / C,A", "header"),
        ("x,y,z,w / A,B,1,2 / B,C,2,1", "'x', 'y', 'z', 'w'"),
        ("game_id,team,wl / 1,A,W / 1,B,W", "Row 2.*disagree"),
        ("game_id,team,wl / 1,A,W / 1,B,L / 2,A,W", "Row 4.*two rows"),
        ("team,opponent,result / A,B,W / B,A,L / A,C,W", "game="),
        ("date,team,opponent,result / 1,A,B,W / 1,B,A,W", "disagree"),
        ("0 1 / 1 0", "layout="),
        ("away,home,score / A,B,110-99", "either side first"),
        ("winner,loser,games / A,B,30", "count='games'"),
        ("winner,loser,wins,losses / A,B,3,2", "wins="),
        ("game,team,opponent,result / 1,A,B,W / 2,B,A,L", "game=False"),
        ("loser,A,B,C / A,0,1,1 / B,1,0,1 / C,1,1,0", "transpose"),
        ("W,L / 1,2 / 2,3", "header"),
        ("1 2 3 / 2 1 3 / 3 1 2 / 1 3 2", "ballots"),
        ("a,b,c / b,a,c / c,a,b / a,c,b", "ballots"),
        (",A,B,C / A,0,1,1 / B,-1,0,1 / C,1,1,0", "Row 3.*negative"),
        (",A,B,C / A,0,1,1 / B,1,0,1 / Cc,1,1,0", "'Cc'.*'C'"),
    ],
)
def test_bad_or_ambiguous_text_is_refused(text, message):
    with pytest.raises(rt.InputError, match=message):
        read(text)


def test_options_that_would_do_nothing_are_refused():
    with pytest.raises(rt.InputError, match="tie= has no meaning"):
        rt.read(1 - np.eye(4), tie="n")
    with pytest.raises(rt.InputError, match="'champion' names no column"):
        read("winner,loser / A,B", winner="champion")
    with pytest.raises(TypeError, match=r"Model\(home="):
        rt.fit([("a", "b")], home=True)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("home,away,result,neutral / A,B,H,0 / A,C,A,0 / B,C,H,1", {}),
        ("away,home,result,neutral / B,A,H,0 / C,A,A,0 / C,B,H,1", {"sides": ("away", "home")}),
        ("winner,loser,where / A,B,home / C,A,away / B,C,N", {"at_home": "where"}),
        (
            "game,team,matchup,wl / 1,A,A vs. B,W / 1,B,B @ A,L / 2,A,A vs. C,L / "
            "2,C,C @ A,W / 3,B,B @ C,W / 3,C,C @ B,L",
            {},
        ),
    ],
)
def test_venues_follow_the_winner(text, options):
    results = read(text, **options)._inner.results
    assert list(zip(results.first, results.second, results.home_sign, strict=True)) == [
        (0, 1, 1),
        (1, 2, 0),
        (2, 0, -1),
    ]


def test_report_says_what_was_left_out():
    text = "model_a,model_b,winner / A,B,model_a / A,A,model_a / A,Z, / A,B,tie / A,B,tie (bothbad)"
    report = repr(read(text))
    for part in [
        "1 win, 2 ties",
        "'winner'",
        "1 self-comparison",
        "1 unplayed game",
        "'Z'",
        "1 'both bad' vote",
    ]:
        assert part in report
    assert read(text, both_bad="drop").ties.sum() == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b / c d", "2 sets that never meet"),
        ("O'Neil 7 / 7.0 O’Neil", "'7', '7.0'.*O’Neil"),
        ("winner,loser,winner_score,loser_score / A,B,2,2", "Level scores"),
        ("a b 1 / b c 0", "result=2"),
        ("0,2,3,5 / 1,0,4,5 / 0,1,0,1 / 1,3,7,11", "totals"),
        ("Ann bob / Bob Ann", "'Bob', 'bob'"),
        ("home,away,result / A,B,D", "All the results are ties"),
        ("winner_id,winner,loser_id,loser / 1,Lee,2,Kim / 3,Lee,2,Kim", "ids do not match.*'Lee'"),
        (",A,B,C,age / A,0,1,1,7 / B,1,0,1,8 / C,1,1,0,9", "'age'"),
    ],
)
def test_warnings(text, message):
    with pytest.warns(rt.DataWarning, match=message):
        read(text)


def test_ballots():
    listed = rt.read([["a", ["b", "c"], "d"]] * 2 + [["d", "a"]])
    expected = {(a, ">", b): 2 for a, b in ["ab", "ac", "ad", "bd", "cd"]} | {
        ("b", "=", "c"): 2,
        ("d", ">", "a"): 1,
    }
    assert results_of(listed) == expected
    names = " / ".join(f"# ALTERNATIVE NAME {k + 1}: {name}" for k, name in enumerate("abcde"))
    assert results_of(read(f"{names} / 2: 1, {{2, 3}}, 4 / 1: 4,1")) == expected
    assert results_of(read("4 / 1,a / 2,b / 3,c / 4,d / 3,3,2 / 2,1,{2,3},4 / 1,4,1")) == expected
    assert read("a,b,c / c,a", layout="ballots").wins.sum() == 4
    assert read(
        "voter,rank1,rank2,count / v1,a,b,3 / v2,b,a,1", layout="ballots"
    ).wins.toarray().tolist() == [[0, 3], [1, 0]]
    for bad, message in [("1: 1,9", "Row 6.*9"), ("1: 1,2,1", "Row 6.*twice"), ("1: 1,{2", "Row 6")]:
        with pytest.raises(rt.InputError, match=message):
            read(f"{names} / {bad}")
