"""Each layout says whether it fits, and the strongest evidence decides."""

import io

import pytest

import ranktiers as rt
from ranktiers._read.containers.files import open_file
from ranktiers._read.options import Options
from ranktiers._read.recognise import fits
from ranktiers._read.tables.tabulate import tabulate


@pytest.mark.parametrize(
    ("text", "given", "order", "why"),
    [
        ("winner,loser\na,b", {}, ["winners"], "winners and losers"),
        ("a b\nb c\nc a", {}, ["winners"], "no header"),
        ("0 1 2\n3 0 1\n1 1 0", {}, ["matrix", "winners"], "rows match"),
        ("home,away,result\na,b,H", {}, ["sides"], "two sides"),
        ("home,away,home_wins,away_wins\na,b,2,1", {}, ["counts", "sides"], "their wins"),
        ("team,opponent,result\na,b,W", {}, ["log", "sides"], "opponent"),
        ("home,away,result\na,b,H", {"winner": "home", "loser": "away"}, ["winners", "sides"], "loser="),
    ],
)
def test_layouts_that_fit_come_best_first_with_their_reasons(text, given, order, why):
    options = Options(**given)
    found = fits(tabulate(open_file(io.StringIO(text), options)[0], options), options)
    assert list(found) == order
    assert why in found[order[0]].why


@pytest.mark.parametrize(("mark", "count"), [(",", 1.234), (".", 1234)])
def test_a_stated_decimal_mark_is_used(mark, count):
    assert rt.read(io.StringIO("winner;loser;count\na;b;1,234"), decimal=mark).wins.sum() == count
