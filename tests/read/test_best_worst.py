"""Best-worst surveys, wide and long."""

import io

import pytest

import ranktiers as rt

from support import reference

TASKS = ["B > A = C > D", "A > C = E > B"]
LONG = "p1,1,A,0 / p1,1,B,1 / p1,1,C,0 / p1,1,D,-1 / p1,2,A,1 / p1,2,B,-1 / p1,2,C,0 / p1,2,E,0"


def read(text, **options):
    return rt.read(io.StringIO(text.replace(" / ", "\n")), **options)


def tasks(data):
    listed, found = data._inner.listed, []
    assert listed.noun == "task"
    for start, end in zip(listed.start, listed.start[1:], strict=False):
        places, items = listed.place[start:end], listed.item[start:end]
        tiers = [sorted(str(data.items[at]) for at in items[places == place]) for place in sorted({*places})]
        found.append(" > ".join(map(" = ".join, tiers)))
    return found


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("shown1,shown2,shown3,shown4,most,least / A,B,C,D,B,D / A,B,C,E,A,B", {}),
        ("rank1,rank2,rank3,rank4,most,least / A,B,C,D,B,D / A,B,C,E,A,B", {}),
        ("choice1,choice2,choice3,choice4,favourite,least favourite / A,B,C,D,B,D / A,B,C,E,A,B", {}),
        ("option1,option2,option3,option4,best,worst / A,B,C,D,2,4 / A,B,C,E,1,2", {}),
        ("p,q,r,s,x,y / A,B,C,D,B,D / A,B,C,E,A,B", {"best": "x", "worst": "y", "item": [*"pqrs"]}),
        (f"id,block,issue,value / {LONG}", {}),
        (f"id,block,issue,value / {LONG}", {"lower_wins": False}),
        (
            f"id,block,issue,value / {LONG}".replace(",1 /", ",+ /").replace("-1", "1").replace("+", "-1"),
            {"lower_wins": True},
        ),
        (f"a,b,c,d / {LONG}", {"game": ["a", "b"], "item": "c", "scores": "d"}),
        (
            "task,flavour,best,worst / 1,A,0,0 / 1,B,1,0 / 1,C,0,0 / 1,D,0,1 / "
            "2,A,1,0 / 2,B,0,1 / 2,C,0,0 / 2,E,0,0",
            {},
        ),
    ],
)
def test_each_form_gives_the_same_tasks(text, options):
    assert tasks(read(text, **options)) == TASKS


def test_missing_picks_and_empty_seats_are_said():
    data = read("shown1,shown2,shown3,best,worst / A,B,C,B, / A,B,C,,A / A,B,C,, / A,B,,A,B")
    assert tasks(data) == ["B > A = C", "B = C > A", "A > B"]
    assert data.notes == [
        "Left out: 1 task without a pick.",
        "With only one of the two picks, which counts: 2 tasks.",
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("shown1,shown2,shown3,best,worst / A,B,C,B,A / A,B,C,Z,A", {}, "Row 3, column 'best': 'Z' is none"),
        ("shown1,shown2,shown3,best,worst / A,B,C,B,B", {}, "Row 2.* both the best and the worst"),
        ("shown1,shown2,shown3,best,worst / A,B,A,B,", {}, "Row 2.* shown twice"),
        ("x,y / A,B / B,C", {"best": "x", "worst": "y"}, "Which items were shown"),
        ("x,y / A,B / B,C", {"best": "x"}, "go together"),
        (
            "id,block,issue,value / "
            + " / ".join(LONG.replace("p1", f"p{k}") for k in range(9)).replace("p0", "p 0", 1),
            {},
            "Row 2, .* alone in its task",
        ),
        (f"a,b,c,d / {LONG} / {LONG.replace('p1', 'p2')}", {"game": "b"}, "only together"),
        (
            "id,block,issue,value / "
            + " / ".join(LONG.replace("p1", f"p{k}") for k in range(9)).replace("A,0", "A,99", 1),
            {},
            "Row 2, column 'value': '99' must mark",
        ),
        (
            f"a,b,c,d / {LONG} / p1,2,F,1",
            {"game": ["a", "b"], "scores": "d", "layout": "best-worst"},
            "Row 10.* a second best",
        ),
    ],
)
def test_bad_tasks_name_their_row(text, options, message):
    with pytest.raises(rt.InputError, match=message):
        read(text, **options)


def test_numbers_that_could_be_items_or_seats_are_warned_of():
    with pytest.warns(rt.DataWarning, match="read as items"):
        assert tasks(read("shown1,shown2,shown3,best,worst / 3,1,2,1,2 / 2,3,1,3,1")) == [
            "1 > 3 > 2",
            "3 > 2 > 1",
        ]


def test_the_real_survey_reads_unaided_and_points_to_its_respondents():
    data = rt.read(reference("data/wild/maxdiff_issues.csv"))
    assert (len(data.items), len(data._inner.listed.times)) == (13, 350 * 13)
    assert "pass group='id'" in repr(data)
    assert "pass judge='id'" in repr(data)
