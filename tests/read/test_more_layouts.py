"""Rankings, squares, cells that hold two sides, and nested records."""

import json

import numpy as np
import pandas as pd
import polars as pl
import pytest

import ranktiers as rt

from support import results_of
from support.texts import read, results

TABLE = {"layout": "table", "lower_wins": False}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        # contests
        (
            "heat,athlete,time / 1,A,1:02.5 / 1,B,59.9 / 1,C,1:00:00 / 1,D,DNF / 1,E,DSQ / 1,F,DNS",
            {},
            "B>A>C>D=E",
        ),
        ("event,golfer,pos / x,A,T2 / x,B,1 / x,C,T2 / x,D,CUT", {}, "B>A=C>D"),
        ("race,driver,team,grid,position,points / x,A,T,3,1,9 / x,B,T,2,2,6 / x,C,U,1,3,4", {}, "A>B>C"),
        ("game,player,score / 1,A,5 / 1,B,7 / 1,C,6 / 2,A,2 / 2,C,1 / 3,A,1", {}, "B>C>A; A>C"),
        (
            "g,p,test_error / 1,A,5 / 1,B,7 / 1,C,6",
            {"game": "g", "item": "p", "scores": "test_error"},
            "A>C>B",
        ),
        ("task,method,seed,f1 / x,A,0,.1 / x,A,1,.9 / x,B,0,.4 / x,B,1,.4 / x,C,0,.6", {}, "C>A>B"),
        ("task,method,acc / x,A,.1 / x,A,.2 / x,A,.3 / x,B,.3 / x,B,.2 / x,B,.1 / x,C,0", {}, "A=B>C"),
        (
            "race,driver,place / Race 1,, / x,A,1 / x,B,2 / x,C,3 / y,A,1",
            {"unranked": "last"},
            "A>B>C; A>B=C",
        ),
        ("game,player,time / 1,A,1:02 / 1,B,0:59", {"scores": "time"}, "B>A"),
        ("race,driver,place / x,A,1 / x  ,B,2 / x,C,3", {}, "A>B>C"),
        ("race,driver,position,status / 1,A,1,Finished / 1,B,2,Finished / 1,C,,DNF", {}, "A>B>C"),
        ("race,horse,pos / 1,A,2 / 1,B,1 / 1,C,PU", {}, "B>A>C"),
        (
            "ballot_id,rank,choice / 1,1,A / 1,2,B / 1,3,undervote / 2,1,B / 2,2,overvote / 2,3,C",
            {},
            "A>B; B>C",
        ),
        ("task,model,metric,score / x,A,acc,.9 / x,B,acc,.8 / y,A,rmse,1 / y,B,rmse,2", {}, "A>B*2"),
        ("dataset,method,rmse / x,mean,3 / x,A,2 / x,B,1", {}, "B>A>mean"),
        # seats
        ("p1,p2,p3,score1,score2,score3,winner / A,B,C,5,5,1,B", {}, "B>A>C"),
        ("p1,p2,p3,place1,place2,place3 / A,B,C,2,3,1 / A,B,,1,2,", {}, "C>A>B; A>B"),
        ("player_a,player_b,player_c,winner / A,B,C,B", {}, "B>A=C"),
        (
            "n,e,s,x,y,z / A,B,C,1,2,3",
            {"item": [*"nes"], "scores": [*"xyz"], "lower_wins": False, "count": False},
            "C>B>A",
        ),
        # tables
        ("task,fold,A,B,C / x,1,1,5,3 / x,2,9,4,3 / y,1,1,2,OOM / Average,,3,3,3", TABLE, "A>B>C; B>A>C"),
        ("dataset,n_samples,A,B,Mean / x,150,**91.2** ± 0.3,90%,1", TABLE, "A>B"),
        ("judge,age,A,B,C / x,40,1,3,2", {"scores": [*"ABC"], "lower_wins": True}, "A>C>B"),
        ("model,t1,t2 / A,1,5 / B,2,4 / C,3,", TABLE | {"item": "model"}, "C>B>A; A>B"),
        ("Timestamp,A,B,C / x,2nd choice,1st choice,3rd choice", {"layout": "table"}, "B>A>C"),
        ("Player,g1,g2,Points / Ana,1,2,9 / Max,5,3,1", TABLE | {"item": "Player"}, "Max>Ana*2"),
        ("game,Ana,Max / 1,1,2", TABLE, "Max>Ana"),
        # ballots
        (
            "voter,rank1,rank2,rank3 / v,Oak,Elm,Ash / w,Elm,Oak,Ash / x,Ash,Elm,Oak",
            {},
            "Oak>Elm>Ash; Elm>Oak>Ash; Ash>Elm>Oak",
        ),
        ("rank1,rank2,Number of votes / A,B,30 / B,A,2", {}, "A>B*30; B>A*2"),
        ("Year,Winner,Runner-up,Third,Last / 1930,A,B,C,D", {}, "A>B>C>D"),
        ("Choice 1 of 2 (0243),Choice 2 of 2 (2243) / A,B", {}, "A>B"),
        ("ID,Email,Name,Rank these / 1,anonymous,,A;B;C; / 2,anonymous,,C;A;B;", {}, "A>B>C; C>A>B"),
        ("id,Rank 10,Rank 2,Rank 1,count / 1,C,B,A,3", {}, "A>B>C*3"),
        ("Year,Gold,Silver,Bronze / 1,A,B,C", {}, "A>B>C"),
        ("rank1,rank2,rank3 / A,overvote,B / C,A|B,A / B,Write-in,C", {}, "A>B; C>A; B>C"),
        ("rank1,rank2,rank3 / A,, / B,C,", {"unranked": "last"}, "A>B=C; B>C>A"),
        ("voter,rank1,rank2,rank3 / x,A,B,C / y,B,, / z,C,A,", {"layout": "ballots"}, "A>B>C; C>A"),
        ("id,Your order / 1,A;B;C; / 2,C;A;B;", {"header": True, "sep": ","}, "A>B>C; C>A>B"),
        ("voter,ranking / x,A > B = C / y,C > A", {}, "A>B=C; C>A"),
        ("A > B > C / C > A > B", {"layout": "ballots"}, "A>B>C; C>A>B"),
        # squares
        ("Player,1,2,3 / A,*,1 ½,0 0 / B,0 ½,*,1 1 / C,1 1,0 0,*", {}, "A>B; A=B; C>A*2; B>C*2"),
        (",A,B,C,Pts / A,,1,0.5,1.5 / B,0,,1,1 / C,0.5,0,,0.5", {}, "A>B; A=C; B>C"),
        ("No,Name,Elo,1,2,3 / 2,B,9,0,X,1 / 1,A,8,X,1,= / 3,C,7,=,0,X", {}, "A>B; A=C; B>C"),
        ("Home,AJA,PSV,AZA / A,—,2–1,0–0 / B,3–0,—, / C,0–1,1–2,—", {}, "A>B; A=C; B>A; A>C; B>C"),
        ("Rk.,Name,1.Rd,2.Rd / 1,A,2w1,3b½ / 2,B,1b0,-1 / 3,C,-1,1w½", {}, "A>B; A=C"),
        ("No,Name,R1,R2 / 7,A,W8,D9 / 8,B,L7,H / 9,C,B,D7", {}, "A>B; A=C"),
        # two sides
        ("Aggressor,Recipient,Aggressor_won / A,B,1 / B,C,0", {}, "A>B; C>B"),
        ("Visitor,G,Home,G,LOG / A,3,B,5,2:31", {}, "B>A"),
        ("EVENT,BOUT,OUTCOME,METHOD,TIME / x,A vs. B,W/L,KO,2:10 / x,B vs. C,L/W,KO,1:10", {}, "A>B; C>B"),
        ("home_team,away_team,home_score,away_score,result / A,B,3,10,-7", {}, "B>A"),
        ("home,away,home_score,away_score,state / A,B,2,1,NS", {}, "A>B"),
        ("White,Black,Result / A,B,1 - 0 / B,C,- - +", {}, "A>B"),
        ("Tm,Opp,W/L / A,B,W / A,B,L", {}, "A>B; B>A"),
        ("date,Game,Score / x,A @ B,3-1 / y,B @ C,0-0", {}, "A>B; B=C"),
        ("id,Fixture,Winner / 1,A - B,B / 2,B - C,Draw", {}, "B>A; B=C"),
        ("Date,Match / x,A 2-1 B / y,B 0-0 C", {"header": True}, "A>B; B=C"),
        ("Team,Opponent,W/L / A,@ B,W / A,vs C,L", {}, "A>B; C>A"),
        ("Winner/tie,Pts,Loser/tie,Pts / A,3,B,1 / B,2,C,2 / A,,C,", {}, "A>B; B=C"),
        ("actor,recipient,winner / A,B,B / B,C,B", {}, "B>A; B>C"),
        ("Red Corner,Blue Corner,Winner / A,B,Blue / B,C,NC / A,C,Red", {}, "B>A; A>C"),
        ("p1,p2,time1,time2 / A,B,1:02.5,59.1 / A,C,1:10,DNF", {"scores": ("time1", "time2")}, "B>A; A>C"),
        ("p1,p2,time1,time2 / A,B,9,10", {"sides": ("p1", "p2"), "scores": ("time2", "time1")}, "A>B"),
        ("p1,p2,time1,time2 / A,B,9,10", {"sides": ("p2", "p1"), "scores": ("time2", "time1")}, "A>B"),
        ("p1,p2,score / A,B,68-72", {"lower_wins": True}, "A>B"),
        ("team1,team2,result,winner / A,B,runs,A / A,C,tie, / B,C,no result,", {}, "A>B; A=C"),
        ("winner,loser,n / A,B,1 / A,C,2 / B,C,3 / A,B,4", {}, "A>B*2; A>C; B>C"),
        ("team,opp,result / A,B,W / A,C,L / B,C,OTW", {"labels": {"OTW": "first"}}, "A>B; C>A; B>C"),
        (
            "left,right,label / A,B,0.25 / A,C,0.5",
            {"labels": {1: "first", 0: "second"}},
            "A>B*.25; B>A*.75; A=C",
        ),
        ("model_1,model_2,preference / A,B,1.75 / A,C,1 / B,C,2 / A,B,", {}, "A>B*.25; B>A*.75; A>C; C>B"),
    ],
)
def test_text(text, options, expected):
    assert results_of(read(text, **options)) == results(expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("race,driver,time / x,A,1:30:00.1 / x,B,+1.2 / x,C,+3", {}, "Row 3.*gap"),
        ("event,player,rank,score / x,A,1,3 / x,B,2,9 / x,C,3,20", {}, "scores='rank'"),
        ("prompt,model,duration / x,A,1 / x,B,2 / x,C,3", {}, "scores='duration'"),
        ("task,model,metric,value / x,A,p,1 / x,A,q,2 / x,B,p,3 / x,B,q,1", {}, "'metric'"),
        ("race,runner,time / 1,A,10:01 / 1,B,10:02 / 1,C,00:00", {}, "Row 4.*is no time"),
        ("p1,p2,p3,p4,score1,score2 / A,B,C,D,1,2", {}, "4 players but two scores"),
        ("task,A,B / x,1,2 / y,oops,3 / z,1,2", TABLE, "Row 3.*'oops'"),
        ("task,A,A / x,1,2", TABLE, "more than one column"),
        ("Player,1,2,3 / A,X,1,½ / B,1,X,½ / C,½,½,X", {}, "Row 2.*disagrees"),
        ("No,Name,R1,R2 / 1,A,W2,D3 / 2,B,W1, / 3,C,,D1", {}, "disagree"),
        ("left,right,label / A,B,L / A,C,R", {"labels": {"R": "second"}}, "'L'"),
        ("Match,Score / A v B v C,1-0", {}, "several ways"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(rt.InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "example"),
    [
        ("Team,,Opponent,Result / A,@,B,W / A,,C,W", "A beat B, away"),
        ("Team,Opponent,Result / A,@B,W / A,C,W", "A beat B, away"),
        ("Game,Score / A @ B,1-3", "B beat A, at home"),
        ("home,away,result,location / A,B,H,Neutral / A,C,H,Home", "A beat B, on neutral ground"),
        ("home,away,result,neutral_field / A,B,H,N / A,C,H,", "A beat B, on neutral ground"),
        ("home,away,result,neutral_field / A,B,H,N / A,C,H,Y", "A beat B, at home"),
    ],
)
def test_venues(text, example):
    assert f"Row 2: {example}." in repr(read(text))


def game(home, away, goals):
    return {"homeTeam": {"id": ord(home), "name": home}, "awayTeam": {"id": ord(away), "name": away}} | {
        "score": {
            "halfTime": {"home": 0, "away": 5},
            "fullTime": dict(zip(["home", "away"], goals, strict=True)),
        }
    }


GAMES = [game("A", "B", (2, 1)), game("B", "C", (0, 0)), game("C", "A", (None, None))]
LISTED = [{"teams": ["A", "B"], "scores": [2, 1]}, {"teams": ["B", "C"], "scores": [0, 0]}]


@pytest.mark.parametrize(
    "document",
    [
        GAMES,
        {"data": {"season": {"year": 1}, "matches": GAMES}, "teams": [{"name": "A"}, {"name": "B"}]},
        {"rounds": [{"name": "one", "matches": GAMES[:1]}, {"name": "two", "matches": GAMES[1:]}]},
        {"2023": GAMES[:1], "2024": GAMES[1:]},
        LISTED,
        [
            {"home": {"team": a, "goals": p}, "away": {"team": b, "goals": q}}
            for a, b, p, q in ["AB21", "BC00"]
        ],
        [
            {"id": a, "players": [{"name": a, "score": p}, {"name": b, "score": q}]}
            for a, b, p, q in ["AB21", "BC00"]
        ],
        [
            {"model_a": a, "model_b": b, "winner": w, "chat": [{"role": "x"}] * 2}
            for a, b, w in ["ABA", "BC="]
        ],
    ],
)
def test_nested_records(document):
    assert results_of(read(json.dumps(document))) == results_of(rt.read(document)) == results("A>B; B=C")


def test_frames():
    assert results_of(rt.read(pl.DataFrame(GAMES))) == results("A>B; B=C")
    table = pd.DataFrame({"A": [1, 3, np.nan], "B": [2, 2, 2], "C": [3, 1, 1]}, index=[*"xyz"])
    assert results_of(rt.read(table, **TABLE)) == results("C>B>A; A>B>C; B>C")
    race = pd.DataFrame({"race": 1, "driver": [*"ABC"], "time": pd.to_timedelta([3, 1, 2], "s")})
    assert results_of(rt.read(race)) == results("B>C>A")
    assert results_of(rt.read([[*"AB"], [*"CAB"]], unranked="last")) == results("A>B>C; C>A>B")


def test_an_election_with_many_votes_for_one_name_puts_the_unranked_last():
    text = "rank1,rank2,count / A,undervote,100 / B,A,60"
    assert results_of(read(text)) == results("A>B*100; B>A*60")
    with pytest.warns(rt.DataWarning, match="100 ballots with only one item"):
        assert results_of(read(text, unranked="skip")) == results("B>A*60")
