"""Codes, partners and survey answers that a layout could take for results."""

import io

import pandas as pd
import pytest

import ranktiers as rt

from support import results_of
from support.texts import read, results

RANKS = {"layout": "table", "lower_wins": True}
QUALTRICS = (
    "ResponseId,Duration,Q1_1,Q1_2,Q1_3 / Response ID,Duration (in seconds),Rank - A,Rank - B,Rank - C"
    ' / {"ImportId":"a"},{"ImportId":"b"},{"ImportId":"c"},{"ImportId":"d"},{"ImportId":"e"}'
    " / r1,50,1,2,3 / r2,70,2,1,3"
)


@pytest.mark.parametrize(
    ("text", "options", "expected", "says"),
    [
        ("team,opponent,home,away,result / A,B,yes,no,W / B,C,no,yes,L", {}, "A>B; C>B", "no names"),
        ("team,opponent,home,away,result / A,B,2,1,W / B,C,0,3,L", {}, "A>B; C>B", ""),
        ("p1,p2,winner,loser / A,B,W,L / B,C,L,W", {}, "A>B; C>B", "no names"),
        (
            "game,player,winner,loser / 1,A,1,0 / 1,B,0,1",
            {"result": "winner", "labels": {1: "first", 0: "second"}},
            "A>B",
            "",
        ),
        (
            "white_name,black_name,winner,loser / X,Y,white,black / Z,Y,black,white",
            {},
            "X>Y; Y>Z",
            "no names",
        ),
        ("R_fighter,B_fighter,Winner,Loser / X,Y,Red,Blue / Z,Y,Blue,Red", {}, "X>Y; Y>Z", "no names"),
        ("winner,loser / Red,Blue / Blue,Red", {}, "Red>Blue; Blue>Red", "!no names"),
        ("winner,loser,broadcast_partner / A,B,Sky", {}, "A>B", "!further"),
        ("img1,img2,clicked / X,Y,Y / Y,Z,Y", {}, "Y>X; Y>Z", ""),
        ("left,right,selected / X,Y,Y / Y,Z,skip / X,Z,X", {}, "Y>X; X>Z", "'skip' is no result"),
        ("winner,loser / 0,1 / 1,0", {}, "0>1; 1>0", ""),
        ("winner,loser / yes,no", {"winner": "winner", "loser": "loser"}, "yes>no", "look like codes"),
        ("winner,with,loser,against / A,B,C,D / B,A,D,C", {}, "A>C; B>D", "further players"),
        ("winner,loser,W1,L1,W2,L2 / A,B,6,3,6,4", {}, "A>B", "!further"),
        ("winner,loser,host / A,B,C / C,A,B", {}, "A>B; C>A", "!further"),
        ("id,A,B,C / x,1,2,-1 / y,2,1,3", RANKS, "A>B; B>A>C", "-1 was read as 'not ranked'"),
        ("id,A,B,C / x,1,2,99 / y,2,1,3", RANKS, "A>B; B>A>C", "99 was read"),
        ("id,A,B,C,D / x,1,2,0,0 / y,0,0,2,1", RANKS, "A>B; D>C", "0 was read"),
        ("id,A,B,C / x,0,1,2 / y,1,0,2", RANKS, "A>B>C; B>A>C", "!not ranked"),
        ("id,A,B,C / x,-3,1,4 / y,0,-2,2 / z,1,1,5", RANKS, "A>B>C; B>A>C; A=B>C", "!not ranked"),
        ("race,horse,place / x,A,1 / x,B,2 / x,C,0 / y,C,1 / y,A,2 / y,B,3", {}, "A>B; C>A>B", "0 was read"),
        ("p1,p2,p3,place1,place2,place3 / A,B,C,1,2,-99", {}, "A>B", "-99 was read"),
        ("id,Time,Pay,Size / x,1,2,3 / y,3,1,2", RANKS, "Time>Pay>Size; Pay>Size>Time", ""),
        (
            "id,Pay,Task,Fun / x,5,4,1 / y,2,2,1",
            RANKS | {"lower_wins": False},
            "Pay>Task>Fun; Pay=Task>Fun",
            "",
        ),
        ("left,right,answer / A,B,right / B,C,left / A,C,tie", {}, "B>A; B>C; A=C", ""),
        ("left,right,tapped / A,B,B / B,C,B", {}, "B>A; B>C", "taken for the winner"),
        ("left,right,loser / A,B,B / B,C,B", {}, "A>B; C>B", "names the loser"),
        ("left,right,shown_first,pick / A,B,A,B / B,C,C,B", {}, "B>A; B>C", ""),
        ("ID,Age?,Rank,, / ,Response,A,B,C / 1,old,1,2,3 / 2,young,2,1,3", RANKS, "A>B>C; B>A>C", "2 rows"),
        (QUALTRICS, RANKS | {"scores": ["Q1_1", "Q1_2", "Q1_3"]}, "A>B>C; B>A>C", "3 rows"),
        ("notes,winner,,loser / ,A,def.,B / x,B,def.,C", {}, "A>B; B>C", "!2 rows"),
        ("home,away,winner / X,Y,X / Y,Z,-", {}, "X>Y", "labels={'-': 'tie'}"),
        ("winner,loser,sex / A,B,f / C,D,m", {"where": {"sex": "f"}}, "A>B", "Only the rows with 'f'"),
        ("dominant,subordinate / A,B", {}, "A>B", ""),
    ],
)
@pytest.mark.parametrize("as_frame", [False, True])
def test_what_is_mended_is_said(text, options, expected, says, as_frame):
    file = io.StringIO(text.replace(" / ", "\n"))
    data = rt.read(pd.read_csv(file, dtype=str) if as_frame else file, **options)
    assert results_of(data) == results(expected)
    assert (says.removeprefix("!") in repr(data)) != says.startswith("!")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,winner,loser / A,1,0 / B,0,1", "flags or results"),
        ("home,away,score / W,L,2-1 / L,W,0-1", "flags or results"),
        ("left,right,server / A,B,B / B,C,B", "who won"),
        ("choice1,choice2,choice3,selected / A,B,C,B", "only shown.*result='selected'"),
        ("p1,p2,p3,p4,score1,score2 / A,B,C,D,10,5", "as in doubles"),
    ],
)
def test_what_cannot_be_mended_is_refused(text, message):
    with pytest.raises(rt.InputError, match=f"(?s){message}"):
        read(text)


@pytest.mark.parametrize("scores", [True, False])
def test_no_suggestion_loses_ties_that_another_keeps(scores):
    table = pd.DataFrame({"koti": [*"ABCA"], "vieras": [*"BCAC"], "voittaja": [*"A-A-"]})
    table = table.assign(year=2020, km=[2, 1, 0, 0], vm=[0, 1, 3, 0], crowd=[7, 9, 8, 6]) if scores else table
    with pytest.raises(rt.InputError) as asked:
        rt.read(table)
    assert asked.value.choices
    for choice, meaning in zip(asked.value.choices, asked.value.meanings, strict=True):
        assert results_of(rt.read(table, **choice)) == results("A>B; B=C; A>C; A=C")
        assert "2 wins, 2 ties" in meaning
