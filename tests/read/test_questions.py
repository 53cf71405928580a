"""An ambiguous input is refused with each possible call, and following a call gives the meaning beside it."""

import io
import pickle
import re
import shlex

import numpy as np
import pytest

import ranktiers as rt
from ranktiers._cli.main import main

from support.texts import read

AMBIGUOUS = [
    ("1,2,1 / 2,3,3 / 1,3,1 / 3,1,3", "sides=(0, 1), result=2  # Row 1: 1 beat 2"),
    ("a,b,1 / b,c,2 / a,c,3 / c,a,4 / a,b,5", "count=False  # Row 1: a beat b"),
    ("a,b,c / b,a,c / c,a,b", "layout='ballots'  # Row 1: a > b > c"),
    ("0 2 / 1 0", "layout='matrix'"),
    ("Col1,Col2 / x,y / y,z", "winner='Col2', loser='Col1'  # Row 2: y beat x"),
    ("Team,Rival / x,y / y,z", "header=False  # Row 1: Team beat Rival"),
    ("away,home,score / A,B,110-99", "sides=('home', 'away')  # Row 2: B beat A, at home"),
    ("Opponent,Team,Score / Owls,Hawks,3-1", "sides=('Team', 'Opponent')  # Row 2: Hawks beat Owls"),
    ("left,right,label / A,B,0 / A,C,1", "labels={'0': 'second', '1': 'first'}  # Row 2: B beat A"),
    ("left,right,label / A,B,-1 / A,C,1 / B,C,0", "labels={'-1': 'first', '1': 'second', '0': 'tie'}"),
    ("team,opponent,result / A,B,V / A,C,D / B,C,N", "labels={'V': 'first', 'D': 'second', 'N': 'tie'}"),
    ("left,right,preference / A,B,0.9 / A,C,0.2", "labels={1: 'first', 0: 'second'}"),
    ("winner,loser,games / A,B,30", "count='games'  # Row 2: A beat B, 30 times"),
    ("winner,loser,wins,losses / A,B,3,2", "# Row 2: A beat B, 3 times; B beat A, 2 times"),
    ("winner,loser,count,weight / A,B,1,2", "count='weight'  # Row 2: A beat B, 2 times"),
    ('winner,loser,count / A,B,"1,234"', "decimal='.'  # Row 2: A beat B, 1,234 times"),
    ("winner,loser / A,B / Draw,A", "rename={'Draw': None}"),
    ("home,away / A,B", "winner='away', loser='home'  # Row 2: B beat A"),
    ("p1,p2,strokes1,strokes2 / A,B,68,70", "scores=('strokes1', 'strokes2')  # Row 2: A beat B"),
    ("Red Team,Other One,Red's,Theirs / A,B,1,2 / B,A,3,1", "lower_wins=False  # Row 2: B beat A"),
    ("left,right,home,away,winner / A,B,C,D,A", "sides=('left', 'right')  # Row 2: A beat B"),
    ("home,away,result,home_score,away_score / A,B,H,0,1", "result='result'  # Row 2: A beat B"),
    ("team,opponent,result / A,B,W / B,A,L / A,C,W", "layout='log'  # Row 2: A beat B (3 items, 2 wins"),
    ("game,team,opponent,result / 1,A,B,W / 2,B,A,L", "game=False  # Row 2: A beat B (2 items, 1 win"),
    ("date,team,opp,wl / 1,Ajax,AZ,W / 1,AZ,Ajax A.,L / 2,Ajax,AZ,L / 2,AZ,Ajax A.,W", "{'Ajax A.': 'Ajax'}"),
    ("race,driver,value / x,A,1 / x,B,2 / x,C,3", "lower_wins=True  # Row 2: A > B > C"),
    ("task,model,accuracy,rmse / x,A,1,1 / x,B,2,2 / x,C,3,3", "scores='accuracy'  # Row 2: C > B > A"),
    ("year,race,driver,place / 1,x,A,1 / 1,x,B,2 / 2,x,A,2 / 2,x,B,1", "game=['race', 'year']"),
    ("who,when,how / A,x,1 / B,x,2 / C,x,3", "game='when', item='who', scores='how', lower_wins=True"),
    ("model,mmlu,gsm / A,1,2 / B,2,3 / C,3,4", "item='model', lower_wins=False  # Column 'mmlu': C > B > A"),
    ("player1,player2,player3 / A,B,C / C,A,B", "layout='ballots', item=('player1', 'player2', 'player3')"),
    ("R_fighter,B_fighter,Winner,R_wins,B_wins / A,B,Blue,5,2", "layout='sides'  # Row 2: B beat A"),
    ("p1,p2,p3,score1,score2,score3,winner / A,B,C,20,60,99,A", "lower_wins=True  # Row 2: A > B > C"),
    ("game,player,score,winner / 1,A,20,1 / 1,B,60,0 / 1,C,99,0", "lower_wins=True  # Row 2: A > B > C"),
    (
        "Date,Race,Horse,Place / x,1,A,1 / x,1,B,2 / y,1,C,1 / y,1,D,2",
        "game=['Race', 'Date']  # Row 2: A > B,",
    ),
    ("play_id,game,player,score / 1,x,A,5 / 1,x,B,2 / 2,x,C,1 / 2,x,D,9", "game=['game', 'play_id']"),
    ("tournament,golfer,score / x,A,-3 / x,B,E / x,C,+2", "lower_wins=True  # Row 2: A > B > C"),
    ("Home,,,Away / A,2,1,B / B,0,3,C", "scores=(1, 2), lower_wins=False  # Row 2: A beat B"),
    ("id,model_1,model_2,g1_winner,turn / 8,A,B,model_2,1", "result='g1_winner'  # Row 2: B beat A"),
    ("choice1,choice2,selected / A,B,B / A,C,A", "result='selected'  # Row 2: B beat A"),
    ("Mayor rank 1,Mayor rank 2,Clerk rank 1,Clerk rank 2 / A,B,C,D", "# Row 2: C > D"),
]


def calls(message):
    return [line.strip().split("  # ") for line in message.splitlines() if "  # " in line]


def holds(meaning, report):
    meaning, *sizes = re.split(r" \((\d+ items), (.*)\)$", meaning)
    return meaning in report and all(size in report.splitlines()[0] for size in sizes)


@pytest.mark.parametrize(("text", "expected"), AMBIGUOUS)
def test_in_python(text, expected):
    with pytest.raises(rt.InputError, match=re.escape(expected)) as asked:
        read(text)
    found = calls(str(asked.value))
    assert len({meaning for _, meaning in found}) > (len(found) > 1)
    for call, meaning in found:
        assert holds(meaning, repr(read(text, **eval(f"dict({call})")))), call


@pytest.mark.parametrize(("text", "_expected"), AMBIGUOUS)
def test_on_the_command_line(text, _expected, tmp_path, capsys):
    with pytest.raises(rt.InputError) as asked:
        read(text)
    (file := tmp_path / "results").write_text(text.replace(" / ", "\n"))
    assert main(["fit", str(file)]) == 1
    found = calls(capsys.readouterr().err)
    assert [meaning for _, meaning in found] == [meaning for _, meaning in calls(str(asked.value))]
    for call, meaning in found:
        assert main(["fit", str(file), "--no-refine", *shlex.split(call)]) == 0, call
        assert holds(meaning, "Comparisons" + capsys.readouterr().err.partition("Comparisons")[2]), call


@pytest.mark.parametrize("make", [lambda: iter([[1, 2, 3], [2, 3, 1]]), lambda: np.array([[1, 2], [2, 1]])])
def test_objects(make):
    with pytest.raises(rt.InputError) as asked:
        rt.read(make())
    assert str(pickle.loads(pickle.dumps(asked.value))) == str(asked.value)
    found = calls(str(asked.value))
    assert len(found) > 1
    for call, meaning in found:
        assert holds(meaning, repr(rt.read(make(), **eval(f"dict({call})"))))


def test_a_long_table():
    with pytest.raises(rt.InputError, match=r"sides=\('home', 'away'\)  # Row 2: B beat A, at home"):
        rt.read(io.StringIO("away,home,score\n" + "A,B,2-1\nBYE,B,0-1\n" * 6000))


@pytest.mark.parametrize(
    "text", ["Ana,12 / Ben,9 / Cy,7", "Ana,2-1 / Ben,0-3", "name,score / Ana,12 / Ben,9"]
)
def test_names_beside_scores_are_no_winners_and_losers(text):
    with pytest.raises(rt.InputError):
        read(text)
