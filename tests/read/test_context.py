"""Rows keep the columns that are in use, and plain data keeps only its sums."""

import io

import numpy as np
import pytest

import ranktiers as rt
from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._read.options import Options
from ranktiers._read.read import read_dataset


def read(text, context=None, **options):
    return read_dataset(io.StringIO(text.replace(" / ", "\n")), Options(**options), context)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "winner,loser,day / B,A,mon / A,A,tue / B,A,wed",
            [(2, "mon", "B", "A", FIRST, 1), (4, "wed", "B", "A", FIRST, 1)],
        ),
        (
            "winner,loser,count,ties,day / B,A,2,0,mon / A,B,0,3,tue",
            [(2, "mon", "B", "A", FIRST, 2), (3, "tue", "A", "B", TIE, 3)],
        ),
        (
            "home,away,result,day / B,A,A,mon / A,B,,tue / B,A,D,wed",
            [(2, "mon", "B", "A", SECOND, 1), (4, "wed", "B", "A", TIE, 1)],
        ),
        (
            "team1,team2,wins1,wins2,day / B,A,0,2,mon / A,B,1,4,tue",
            [
                (2, "mon", "B", "A", SECOND, 2),
                (3, "tue", "A", "B", FIRST, 1),
                (3, "tue", "A", "B", SECOND, 4),
            ],
        ),
        (
            "game,team,points,day / 1,B,0,mon / 2,A,1,tue / 1,A,3,mon / 2,B,1,tue",
            [(2, "mon", "B", "A", SECOND, 1), (3, "tue", "A", "B", TIE, 1)],
        ),
        (
            "game,team,opponent,result,day / 1,B,A,L,mon / 1,A,B,W,mon / 2,B,A,W,tue",
            [(2, "mon", "B", "A", SECOND, 1), (4, "tue", "B", "A", FIRST, 1)],
        ),
    ],
)
def test_each_row_keeps_its_number_its_context_and_the_order_of_its_sides(text, expected):
    data, plain = read(text, {"group": "day"}), read(text)
    first, second, outcome, _, times = data.rows
    columns = data.context.index, data.context["group"], data.index[first], data.index[second], outcome, times
    assert sorted(zip(*columns, strict=True)) == expected
    for ours, summed, theirs in zip(data.results, data.rows.summed(2), plain.results, strict=True):
        assert ours.tolist() == summed.tolist() == theirs.tolist()
    assert plain.rows is plain.context is None


def test_each_ballot_keeps_its_context():
    data = read("voter,rank1,rank2,rank3 / x,A,B,C / y,D,, / z,C,A,", {"group": "voter"}, layout="ballots")
    assert data.context["group"].to_dict() == {2: "x", 4: "z"}
    assert np.diff(data.ballots.start).tolist() == [3, 2]


def test_a_matrix_has_no_rows_to_keep():
    with pytest.raises(rt.InputError, match="group= needs a table with a row for each"):
        read(",A,B,C / A,0,1,2 / B,1,0,1 / C,0,1,0", {"group": "A"})
