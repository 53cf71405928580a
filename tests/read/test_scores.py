"""Scores with brackets or sets, games won without play, and win rates."""

import pandas as pd
import pytest

import ranktiers as rt

from support import results_of
from support.texts import read, results

SCORES = {
    "A>B": [
        *(
            "(4) 1-1 (3)",
            "1 (4) - (3) 1",
            "1(4)-1(3)",
            "1-1 (4-3)",
            "1-1 (4-3p)",
            "1-1 (pens 4-3)",
            "0-0, 5-4 pen",
        ),
        *("1:1 n.V. (4:3 i.E.)", "1-1 (a.e.t.) (4–3 pens)", "4-3 pen. 1-1 a.e.t. (1-1, 0-1)", "2-2 (SO 1-0)"),
        *(
            "1-1 [4-2 on penalties]",
            "3-3 (0-1) (3-2 PK)",
            "2-1 (3-4 agg.)",
            "1-0 (2-4 pen.)",
            "3-1 (20-25, 25-9)",
        ),
        *(
            "0-6 7-6(5) 7-6 (7-2)",
            "6/4 6/3",
            "21-19, 2-21, 15-13",
            "3-6 6-4 [10-8]",
            "3-6 6-4 1-0(7)",
            "7-6(5)",
        ),
        *("9.15 (69) - 10.2 (62)", "1-12 (15) - 2-8 (14)", "２－１"),
    ],
    "B>A": [
        "1-1 (1-0, 1-1, 3-4 pen)",
        "1-1 (3 PK 4)",
        "1-1 (1-2 aet)",
        "6-0 4-6 (8-10)",
        "3:4 n.E.",
        "6-0|6⁵-7|4-6",
        "(3) 1-1 (4)",
        "0-0 (2-4 pen.)",
        "6-0 6-7 6-7",
    ],
    "A=B": ["1-1 (1-0)", "2-2 (agg. 4-3)", "2-2 (1-0, 0-1, 1-1)", "6-4 4-6"],
}


@pytest.mark.parametrize(("score", "expected"), [(one, key) for key, some in SCORES.items() for one in some])
def test_a_score_in_one_cell(score, expected):
    table = pd.DataFrame({"home": ["A"], "away": ["B"], "score": [score]})
    assert results_of(rt.read(table)) == results(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("home,away,home_score,away_score / A,B,1 (3),1 (4) / A,C,2,0", "B>A; A>C"),
        ("home,away,home_score,away_score / A,B,1 (0),1 (1) / A,C,2 (1),0 (0)", "A=B; A>C"),
        ("home,away,home_score,away_score / A,B,9.15 (69),10.2 (62) / A,C,12.8 (80),12.10 (82)", "A>B; C>A"),
        ("day,match / 1,A 1-1 (3-4 pen.) B / 2,A 0-0 C (4-2 pen.) / 3,B (2) 1-1 (3) C", "B>A; A>C; C>B"),
        ("home,away,home_score,away_score,home_pens,away_pens / A,B,1,1,3,4 / A,C,2,0,,", "B>A; A>C"),
        ("p1,p2,set1,set2,set3 / A,B,6-0,4-6,4-6 / A,C,6-4,6-4,", "B>A; A>C"),
        ("winner,result,loser / A,def.,B", "A>B"),
        ("winner,loser,comment / A,B,not a walkover", "A>B"),
        ("no,name,R1,R2 / 1,A,2w1,3b+ / 2,B,1b0,4w1 / 3,C,4w1,1w- / 4,D,3b0,2b0", "A>B; C>D; B>D"),
        ("p1,p2,score / A,B,6-3 2-1 RET / A,C,6-3 6-2", "A>C"),
    ],
)
def test_scores_in_other_places(text, expected):
    assert results_of(read(text, header=True)) == results(expected)


@pytest.mark.parametrize(
    "score", ["2-1 1-0", "1-0 0-2 1-0", "6-4 3-3", "1-1 (B won 4-3 on penalties)", "1-1 (pens)"]
)
def test_periods_are_not_taken_for_sets(score):
    with pytest.raises(rt.InputError, match="neither a known result"):
        read(f"home,away,score / A,B,{score}")


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"winner,loser,score / A,B,6-4 6-4 / C,A,{mark}"
            for mark in ["w.o.", "DEF", "6-4 2-1 Def.", "Forfeit or other"]
        ),
        "winner,loser,Comment / A,B,Retired / C,A,Walkover",
        "winner,loser,walkover / A,B,0 / C,A,1",
        "winner,loser,termination / A,B,Time forfeit / C,A,Default",
        "winner,loser,notes / A,B,won w/o a break / C,A,won by forfeit (illness)",
        "winner,loser,method / A,B,Fall / C,A,MFF",
        "white,black,result,termination / A,B,1-0,Normal / C,A,1-0,Unplayed",
        "winner,loser,method / A,B,default / C,A,Forfeit",
        "home,away,score / A,B,1-0 / C,A,3-0 (forfeit)",
        "home,away,result,status / A,B,H,FT / C,A,H,AWARDED",
        "white,black,result / A,B,1-0 / C,A,+/-",
        "white,black,result / A,B,1-0 / C,A,1F-0F",
        "game,team,result,notes / 1,A,W, / 1,B,L, / 2,C,W, / 2,A,L,no-show",
        ",A,B,C / A,X,W,- / B,L,X, / C,+,,X",
    ],
)
def test_walkovers_count_only_if_they_are_kept(text):
    data = read(text)
    assert results_of(data) == results("A>B")
    assert "walkovers='keep'" in repr(data)
    assert results_of(read(text, walkovers="keep")) == results("A>B; C>A")


def test_a_walkover_is_found_among_free_text():
    table = pd.DataFrame(
        {"winner": "A", "loser": "B", "notes": [*(f"court {k}" for k in range(999)), "Walkover"]}
    )
    assert rt.read(table).wins.sum() == 999


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C / A,-,62%,40% / B,38%,-,70% / C,60%,30%,-",
        ",A,B,C / A,50,62,40 / B,38,50,70 / C,60,30,50",
        ",A,B,C / A,,0.62,0.4 / B,0.38,,0.7 / C,0.6,0.3,",
        ",A,B,C / A,,62 %,40 % / B,,,70 % / C,,,",
    ],
)
def test_win_rates_need_the_number_of_games(text):
    with pytest.raises(rt.InputError, match=r"number of games.*count="):
        read(text)
    assert results_of(read(text, count=50)) == pytest.approx(
        results("A>B*31; B>A*19; A>C*20; C>A*30; B>C*35; C>B*15")
    )
