"""Sides of several players."""

import io
import json
from collections import Counter

import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._data.lineups import EMPTY

from support import reference
from support.texts import read

LOG = "match,side,player,won / 1,x,A,1 / 1,x,B,1 / 1,y,C,0 / 1,y,D,0 / 2,x,A,0 / 2,y,B,1 / 2,x,C,0 / 2,y,D,1"
BY_LOG = {"game": "match", "team": "side", "item": "player"}
TWO = "AB>CD BD>AC"


def games(data):
    """Such as {"AB>CD": 2, "AC=BD": 1}."""
    inner, found = data._inner, Counter()
    seats = [inner.lineups.seats(sides) for sides in inner.results[:2]]
    for *sides, tied, times in zip(*seats, inner.results.tied, inner.results.times, strict=True):
        names = ["".join(sorted(str(data.items[at]) for at in side if at != EMPTY)) for side in sides]
        found["=".join(sorted(names)) if tied else ">".join(names)] += times
    return found


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("w_player1,w_player2,l_player1,l_player2 / A,B,C,D / D,B,A,C", {}, TWO),
        ("winner1,winner2,loser1,loser2 / A,B,C,D / D,B,A,C", {}, TWO),
        ("Winner 1,Winner 2,Loser 1,Loser 2 / A,B,C,D / D,B,A,C", {}, TWO),
        ("winner,winner2,loser,loser2 / A,B,C,D / D,B,A,C", {}, TWO),
        ("winner,winner_partner,loser,loser_partner / A,B,C,D / D,B,A,C", {}, TWO),
        ("winner1_id,winner1_name,winner2_id,winner2_name,loser1_id,loser1_name,loser2_id,loser2_name / "
         "1,A,2,B,3,C,4,D / 4,D,2,B,1,A,3,C", {}, TWO),
        ("winner_a,winner_b,loser_a,loser_b / A,B,C,D / D,B,A,C", {}, TWO),
        ("red_def,red_att,blue_def,blue_att,red_score,blue_score / A,B,C,D,10,4 / A,C,B,D,3,10", {}, TWO),
        ("home1,home2,away1,away2,home_score,away_score / 1,2,3,4,10,4", {}, "12>34"),
        ("w1,w2,l1,l2 / A,B,C,D / D,B,A,C", {}, TWO),
        ("u,v,x,y / A,B,C,D / D,B,A,C", {"winner": ["u", "v"], "loser": ["x", "y"]}, TWO),
        ("u,v,x / A,B,C", {"winner": ["u", "v"], "loser": "x"}, "AB>C"),
        ("A,B,C,D / D,B,A,C", {"winner": [0, 1], "loser": [2, 3], "header": False}, TWO),
        ("a1,a2,b1,b2,a,b / A,B,C,D,2,1 / A,C,B,D,0,3",
         {"sides": (["a1", "a2"], ["b1", "b2"]), "scores": ("a", "b")}, TWO),
        ("a1,a2,b1,b2,score_a,score_b / A,B,C,D,2,1 / A,C,B,D,0,3", {}, TWO),
        ("a1,a2,b1,b2,winner / A,B,C,D,a / A,C,B,D,b", {}, TWO),
        ("team1_player1,team1_player2,team2_player1,team2_player2,score / A,B,C,D,2-1 / A,C,B,D,1-1", {},
         "AB>CD AC=BD"),
        ("home1,home2,home3,away1,away2,home_score,away_score / A,B,E,C,D,2,1 / A,C,,B,D,0,1", {},
         "ABE>CD BD>AC"),
        ("red_offense,red_defense,blue_offense,blue_defense,red_score,blue_score / A,B,C,D,10,4 / "
         "A,C,B,D,3,10", {}, TWO),
        ("winner1,winner2,loser1,loser2 / A,,C, / A,B,,C / A,B,C,D", {}, "A>C AB>C AB>CD"),
        ("winner1,winner2,loser1,loser2,count / A,B,C,D,2 / B,A,D,C,1", {}, "AB>CD AB>CD AB>CD"),
        ("winner1,winner2,loser1,loser2 / 1,2,3,4 / 1,,2,3", {}, "12>34 1>23"),
        ("winner1,winner2,loser1,loser2 / a,B,C,D", {"rename": {"a": "A"}}, "AB>CD"),
        ("winner,loser / A + B,C+D / D + B,A + C", {"members": "+"}, TWO),
        ("home,away,winner / A & B,C & D,B & A / A & C,B & D,B & D", {"members": "&"}, TWO),
        (LOG, BY_LOG | {"result": "won"}, TWO),
        (LOG, BY_LOG, TWO),
        ("game,team,player,points / 1,x,A,3 / 1,x,B,3 / 1,y,C,1", {"team": "team"}, "AB>C"),
        ("game,team,player,winner / 1,x,A,y / 1,x,B,y / 1,y,C,y", {"team": "team"}, "C>AB"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("as_frame", [False, True])
def test_teams_are_read(text, options, expected, as_frame):
    file = io.StringIO(text.replace(" / ", "\n"))
    data = rt.read(pd.read_csv(file) if as_frame and "header" not in options else file, **options)
    assert games(data) == Counter(expected.split())
    assert "further players" not in repr(data)


def test_teams_are_read_from_objects():
    records = [{"winners": ["A", "B"], "losers": ["C", "D"]}, {"winners": ["D", "B"], "losers": ["A", "C"]}]
    pairs = [(rt.Team(*game["winners"]), rt.Team(*game["losers"])) for game in records]
    for source in (records, io.StringIO(json.dumps(records)), pd.DataFrame(records), pairs):
        assert games(rt.read(source)) == Counter(TWO.split())


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("winner1,winner2,loser1,loser2 / A,B,C,D / A,B,C,A", {}, "Row 3: 'A' is on both sides"),
        ("winner1,winner2,loser1,loser2 / A,B,C,D / A,B,B,A", {}, "Row 3: '[AB]' is on both sides"),
        ("winner,loser / A+B,C+D / A+B,B", {"members": "+"}, "Row 3: 'B' is on both sides"),
        ("winner1,winner2,loser1,loser2 / A,B,C,D / A,A,C,D", {}, "Row 3.*two seats"),
        ("winner,loser / A+A,C+D", {"members": "+"}, "Row 2.*two seats"),
        ("u,v,x / A,B,C", {"winner": ["u", "v"], "loser": ["x", "v"]}, "more than one seat"),
        (LOG + " / 2,z,E,0", BY_LOG, "three or more teams"),
        ("race,crew,place / 1,A+B,1 / 1,C+D,2 / 1,E+F,3", {"members": "+", "item": "crew"}, "three or more"),
        (LOG.replace("1,x,B,1", "1,x,B,0"), BY_LOG, "Row 3.*differs from the rest of its team"),
        (LOG.replace("side", "team"), {}, "team='team'"),
        ("p1,p2,p3,p4,score1,score2 / A,B,C,D,10,5", {}, r"sides=\(\['p1', 'p2'\], \['p3', 'p4'\]\)"),
        ("a1,a2,b1,b2,winner / 1,2,3,4,a", {}, r"sides=\(\['a1', 'a2'\], \['b1', 'b2'\]\)"),
        ("player,partner,opponent1,opponent2,result / A,B,C,D,W", {}, r"sides=\(\['player', 'partner'\]"),
        ("winner,loser / A,B", {"members": ""}, "members must be"),
    ],
)
def test_what_is_no_game_of_two_teams_is_refused(text, options, message):
    with pytest.raises(rt.InputError, match=f"(?s){message}"):
        read(text, **options)


def test_a_name_is_split_only_on_the_sign_that_was_given():
    text = "winner,loser / A + B,C + D / A + C,B + D"
    with pytest.warns(rt.DataWarning, match=r"members='\+'"):
        assert len(read(text).items) == 4
    assert "A + B" in read(text, members=False).items
    assert "members=" not in repr(read("winner,loser / Brighton & Hove,Leeds / Leeds,Hull / Hull,Stoke"))
    assert read("winner,loser / Sandy and Ben,Rand", members="and").items == ["Ben", "Rand", "Sandy"]
    assert read("winner,loser / A-B + C,D & E + F", members="+").items == ["A-B", "C", "D & E", "F"]


def test_partners_who_are_left_out_are_named():
    with pytest.warns(rt.DataWarning, match=r"further players.*winner=\['w_player1', 'w_player2'\]"):
        read("w_player1,w_player2,l_player1,l_player2 / A,B,C,D", winner="w_player1", loser="l_player1")


def test_a_season_of_beach_volleyball_is_read_unaided():
    file = reference("data/wild/beach_2019.csv")
    data, table = rt.read(file, walkovers="keep"), pd.read_csv(file)
    wins = pd.concat([table["w_player1"], table["w_player2"]]).value_counts()
    assert data._inner.record["wins"].loc[wins.index].tolist() == wins.tolist()
    assert data._inner.results.times.sum() == 1453
