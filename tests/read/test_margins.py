"""By how much each game was won."""

import io

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt

from support import reference
from support.texts import read

NAN = np.nan


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("home,away,home_score,away_score / A,B,3,1 / B,C,0,4 / A,C,2,2 / C,A,,", {}, [2, 4, 0]),
        ("home,away,score / A,B,3-1 / B,C,0:4 / A,C,1-1 (4-3 pen.)", {}, [2, 4, 0]),
        ("home,away,home_score,away_score / A,B,3,1 / B,C,0,4 / A,C,1 (4),1 (2)", {}, [2, 4, 0]),
        ("home,away,result,home_goals,away_goals / A,B,H,3,1 / B,C,A,0,4 / A,C,H,,", {}, [2, 4, NAN]),
        ("HomeTeam,AwayTeam,FTHG,FTAG,FTR / A,B,3,1,H / B,C,0,4,A", {}, [2, 4]),
        ("home,away,home_score,away_score / A,B,3,1 / B,C,0,4", {"lower_wins": True}, [2, 4]),
        ("p1,p2,t1,t2 / A,B,1:10.3,1:10.1 / B,C,59.3,59.1 / A,C,58,59 / A,C,DNF,61",
         {"scores": ("t1", "t2"), "lower_wins": True}, [0.2, 0.2, 1, NAN]),
        ("winner,loser,winner_score,loser_score / A,B,21,15 / B,C,21,19", {}, [6, 2]),
        ("winner,loser,x,y / A,B,21,15 / B,C,21,19",
         {"winner": "winner", "loser": "loser", "scores": ("x", "y")}, [6, 2]),
        ("winner,loser,winner_score,loser_score / A,B,68,72 / B,C,70,71", {"lower_wins": True}, [4, 1]),
        ("winner,loser,score / A,B,6-4 6-2 / B,C,6-4 3-6 7-5 / A,C,6-1 2-0 RET", {}, [2, 1, NAN]),
        ("winner,loser,margin / A,B,7 / B,C,3", {}, [7, 3]),
        ("home,away,winner,score / A,B,B,21-15 / B,C,B,21-19", {"result": "winner"}, [6, 2]),
        ("game,team,points / 1,A,3 / 2,B,9 / 1,B,1 / 2,C,2", {}, [2, 7]),
        ("game,team,result,points / 1,A,W,3 / 2,B,W,9 / 1,B,L,1 / 2,C,L,2", {}, [2, 7]),
        ("date,team,opponent,pf,pa / 2020-01-01,A,B,3,1 / 2020-01-01,B,A,1,3 / 2020-01-02,B,C,0,7 / "
         "2020-01-02,C,B,7,0", {}, [2, 7]),
        ("team,opponent,result / A,B,W 21-14 / A,C,L 10-13", {}, [7, 3]),
        ("a1,a2,b1,b2,score_a,score_b / A,B,C,D,21,11 / A,C,B,D,18,21", {}, [10, 3]),
        ("game,team,player,points / 1,x,A,3 / 1,x,B,3 / 1,y,C,1 / 2,x,A,0 / 2,y,C,5",
         {"team": "team"}, [2, 5]),
        ("winner,loser,score / A,B,21-15 21-10 / B,C,21-9 9-21 21-3 / A,C,21-8", {}, [2, 1, NAN]),
        ("winner,loser,x,y,comment / A,B,2,0,Completed / B,C,2,1,Completed / A,C,1,0,Retired",
         {"scores": ("x", "y")}, [2, 1, NAN]),
        ("winner,loser,margin / A,B,7 / B,C,3 / A,C,OT", {}, [7, 3, NAN]),
        ("winner,loser,margin" + " / A,B,7 / B,C,3" * 4 + " / A,C,-2", {}, [7, 3] * 4 + [NAN]),
        ("game,team,plus_minus / 1,A,3 / 1,B,-3 / 2,A,-8 / 2,C,8",
         {"scores": "plus_minus", "lower_wins": False}, [3, 8]),
        ("winner,loser / A,B / B,C", {}, None),
        ("white,black,result / A,B,1-0 / B,C,0-1 / A,C,1/2-1/2", {}, None),
        ("winner,loser,winner_points,loser_points / A,B,900,400 / B,C,400,700 / A,C,900,700", {}, None),
        ("winner,loser,score / A,B,good / B,C,close", {}, None),
    ],
)  # fmt: skip
@pytest.mark.parametrize("as_frame", [False, True])
def test_margins_are_read(text, options, expected, as_frame):
    file = io.StringIO(text.replace(" / ", "\n"))
    data = rt.read(pd.read_csv(file) if as_frame else file, **options)
    assert ("margins=True" in repr(data)) == (expected is not None)
    assert data._inner.margins == (expected and pytest.approx(expected, nan_ok=True))


def test_stated_scores_must_follow_the_winners():
    with pytest.raises(rt.InputError, match="worse score in 1 row, first in row 3"):
        read("w,l,x,y / A,B,9,4 / B,C,4,7 / A,C,9,7", winner="w", loser="l", scores=("x", "y"))


def test_a_mark_of_neutral_ground_puts_the_first_team_at_home():
    file = reference("data/wild/nfl_games.csv")
    data, table = rt.read(file), pd.read_csv(file)
    assert "'team1' taken to be at home" in repr(data)
    assert data._inner.listed.home_sign.tolist() == (1 - table["neutral"]).tolist()
    assert data._inner.margins.tolist() == (table["score1"] - table["score2"]).abs().tolist()
    assert not rt.read(file, at_home=False)._inner.listed.home_sign.any()


def test_a_published_game_log_gives_points_and_not_fouls():
    file = reference("data/paper/nba-gamelog-2023-24.csv")
    expected = pd.read_csv(file).query("wl == 'W'")["plus_minus"]
    assert sorted(rt.read(file)._inner.margins) == sorted(expected)


def test_scores_with_slips_are_named_but_a_rankings_points_are_not():
    games = "winner,loser,winner_points,loser_points" + " / A,B,9,4 / B,C,7,6" * 2 + " / A,C,3,9"
    assert "worse score in 1 row, first in row 6" in repr(read(games))
    assert "margins" not in repr(read(games + " / C,A,3,9"))
