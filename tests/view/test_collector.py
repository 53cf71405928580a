"""The collector and its file, without a browser."""

import base64
import multiprocessing
import os
import threading
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from IPython.display import HTML, SVG, Image

import ranktiers as rt
from ranktiers._collect.standing import Standing
from ranktiers._view.exhibit import exhibit

from support import HOSTILE_NAMES, results_of
from support.studies import vote_in

HEADER = "left,right,winner,judge,voted_at\n"
QUICK = {"draws": 20, "thin": 1, "progress": False}
pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "votes.csv"


def tell(collector, **message):
    collector._obey(None, {"turn": collector._turn["number"]} | message, [])
    for thread in threading.enumerate():
        if thread.name == "ranktiers-collector":
            thread.join()


def test_votes_are_written_at_once_undone_and_carried_on(path):
    collector, asked = rt.collect([*"abcdefgh"], path, judge="ana"), []
    for choice in ("left", "right", "tie", "skip"):
        asked.append([*collector.pair, choice, "ana"])
        collector.vote(choice)
        assert pd.read_csv(path).iloc[:, :4].to_numpy().tolist() == asked
    assert len({name for row in asked for name in row[:2]}) == 8
    assert (
        pd.Timestamp.now("UTC") - pd.to_datetime(pd.read_csv(path)["voted_at"])
    ).max().total_seconds() < 600
    collector.undo()
    assert (list(collector.pair), len(pd.read_csv(path))) == (asked[-1][:2], 3)

    again = rt.collect([*"abcdefgh"], path, judge="bo")
    again.vote("left")
    assert repr(again) == "Collector: 4 votes on 8 items in votes.csv, 1 of them yours"
    collector.undo()
    assert pd.read_csv(path)["judge"].tolist() == ["ana", "ana", "bo"]
    again.undo()
    with pytest.raises(rt.InputError, match="no vote to undo"):
        again.undo()


def test_a_study_finds_the_order_and_shows_the_figures_of_sample(path):
    collector = rt.collect(range(12), path)
    for _ in range(60):
        left, right = collector.pair
        collector.vote("left" if left > right else "right")
    table = pd.read_csv(path)
    assert len({frozenset(pair) for pair in table[["left", "right"]].to_numpy()}) > 55
    assert table["left"].value_counts().sub(table["right"].value_counts(), fill_value=0).abs().max() <= 3
    tell(collector, type="vote", choice="tie")
    assert collector._figures["ranking"] is None
    tell(collector, type="ranking", shown=True)
    post, shown = collector.sample(**QUICK), pd.DataFrame(collector._figures["ranking"]).set_index("item")
    board = post.leaderboard()[["rank", "rank_low", "rank_high"]]
    np.testing.assert_equal(shown.loc[board.index].to_numpy(), board.to_numpy())
    assert np.corrcoef(board.index.astype(int), board["rank"])[0, 1] < -0.95
    assert f"after 61 votes: {post.reliability()['reliability']:.2f}" in collector._figures["reliability"]


def test_an_item_that_is_always_skipped_does_not_take_over(path):
    collector, skipped = rt.collect(range(20), path), 0
    for _ in range(60):
        skipped += 0 in collector.pair
        collector.vote("skip" if 0 in collector.pair else "left")
    assert skipped < 10
    with pytest.warns(rt.DataWarning, match="1 item with no vote yet"):
        collector.sample(**QUICK)


def test_names_stay_text_and_read_back(path):
    names = [
        *HOSTILE_NAMES,
        "'=x",
        "-1",
        "@me",
        'a,"b"',
        "Bye",
        "total",
        "unknown",
        "tie",
        "left",
        "007",
        "NA",
        "#1",
        "right",
        "a;b;c;d;e;f",
    ]
    collector, expected = rt.collect(names, path, judge="=cmd"), []
    for _ in range(len(names)):
        expected.append(collector.pair[::-1])
        collector.vote("right")
    cells = pd.read_csv(path, dtype=str, keep_default_na=False).to_numpy().ravel()
    assert [cell for cell in cells if cell[0] in "=+-@"] == []
    post = collector.sample(**QUICK)
    assert (post.judges().index.tolist(), sorted(post.data.items)) == (["=cmd"], sorted(names))
    assert results_of(rt.read(path)) == {(a, ">", b): expected.count((a, b)) for a, b in expected}


def test_several_processes_lose_no_vote(path):
    context = multiprocessing.get_context("spawn")
    together = context.Barrier(2)
    judges = [context.Process(target=vote_in, args=(path, judge, together)) for judge in ("ana", "bo")]
    for step in ("start", "join"):
        for judge in judges:
            getattr(judge, step)()
    table = pd.read_csv(path)
    assert table.value_counts(["judge", "winner"]).to_dict() == {("ana", "skip"): 60, ("bo", "skip"): 60}
    assert (table["judge"] != table["judge"].shift()).sum() > 2  # they did overlap


@pytest.mark.parametrize(
    "content", [b"winner,loser\na,b\n", b"\n", b"\x89PNG", HEADER.replace(",", ";").encode()]
)
def test_another_file_is_left_alone(path, content):
    path.write_bytes(content)
    with pytest.raises(rt.InputError, match="does not begin with"):
        rt.collect([*"ab"], path)
    assert (path.read_bytes(), os.listdir(path.parent)) == (content, [path.name])


def test_a_file_that_is_edited_meanwhile(path):
    path.write_bytes(b"\xef\xbb\xbf" + f"{HEADER}a,z,left,bo,then".replace("\n", "\r\n").encode())
    with pytest.warns(rt.DataWarning, match="1 other item .'z'."):
        collector = rt.collect([*"ab"], path)
    collector.vote("left")
    assert (len(pd.read_csv(path)), {*collector.pair}) == (2, {*"ab"})
    for content, message in [
        ("precious", "does not begin with"),
        (f"{HEADER}a,b,le", "Row 2 is no vote"),
        (f'{HEADER}a,b,left,bo,"then\na,b,left,bo,then\n', "Row 2 is no vote"),
    ]:
        path.write_text(content)
        for kind in ("vote", "undo"):
            tell(collector, type=kind, choice="left")
            assert collector._turn["error"].startswith("Not saved:")
            assert (message in collector._turn["error"], path.read_text()) == (True, content)


def test_a_vote_that_cannot_be_written_leaves_the_pair_and_the_file(path, monkeypatch):
    collector = rt.collect([*"abcd"], path)
    pair = collector.pair

    def full(_):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    tell(collector, type="vote", choice="left")
    assert (collector.pair, path.read_text(), "No space" in collector._turn["error"]) == (pair, HEADER, True)


def test_a_file_that_is_gone_is_not_begun_anew(path):
    collector = rt.collect([*"ab"], path)
    path.unlink()
    with pytest.raises(rt.InputError, match="moved or deleted"):
        collector.vote("left")


def test_an_interrupted_fit_still_moves_on(path, monkeypatch):
    collector = rt.collect(range(10), path)

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Standing, "of", interrupt)
    for _ in range(4):
        collector.vote("left")
    pair = collector.pair
    with pytest.raises(KeyboardInterrupt):
        collector.vote("left")
    assert ({*collector.pair} != {*pair}, collector._turn["progress"][:7]) == (True, "5 votes")


def test_a_second_answer_to_one_pair_is_ignored(path):
    collector = rt.collect([*"abcd"], path)
    for _ in range(2):
        tell(collector, type="vote", choice="skip", turn=0)
    assert len(pd.read_csv(path)) == 1


def test_what_is_shown(tmp_path):
    axes = plt.subplots()[1]
    picture = exhibit(axes)
    assert (picture["kind"], plt.fignum_exists(axes.figure.number)) == ("picture", False)
    png = base64.b64decode(picture["content"].partition(",")[2])
    (file := tmp_path / "a.png").write_bytes(png)
    assert [exhibit(thing) for thing in (png, file, str(file), Image(png))] == [picture] * 4
    (tmp_path / "essay.txt").write_text("<b>Once</b>")
    assert (
        exhibit(tmp_path / "essay.txt")
        == exhibit("<b>Once</b>")
        == {"kind": "text", "content": "<b>Once</b>"}
    )
    assert exhibit(np.zeros((4, 4, 3)))["kind"] == "picture"
    with pytest.raises(rt.InputError, match="no file 'gone.png'"):
        rt.collect([str(file), "gone.png"], tmp_path / "votes.csv")
    assert exhibit(HTML("<b>x</b>")) == {"kind": "html", "content": "<b>x</b>"}
    assert exhibit(SVG("<svg/>"))["content"].startswith("data:image/svg+xml")


def test_a_fault_in_show_loses_no_vote(path):
    texts = dict.fromkeys("abcd", "text")
    collector = rt.collect([*"abcd"], path, show=texts.__getitem__)
    texts.clear()
    collector.vote("left")
    assert (len(pd.read_csv(path)), "KeyError" in collector._turn["sides"][0]["content"]) == (1, True)


@pytest.mark.parametrize(
    ("items", "options", "message"),
    [
        ("ab", {}, "must be a list"),
        (["a"], {}, "at least two"),
        ([7, "7 "], {}, "twice"),
        (["a", "two\nlines"], {}, "Pass a dictionary"),
        (["a", None], {}, "is no name"),
        ([Path("gone.png"), Path("b.png")], {}, "no file 'gone.png'"),
        (["a", "b"], {"judge": "n/a"}, "judge must be a name"),
        (["a", "b"], {"top": 2}, "leaves nothing"),
        (["a", "b"], {"show": print}, "must return"),
    ],
)
def test_bad_arguments(path, items, options, message):
    with pytest.raises(rt.InputError, match=message):
        rt.collect(items, path, **options)


def test_there_is_no_posterior_without_a_winner(path):
    with pytest.raises(rt.InputError, match="No vote in votes.csv has a winner"):
        rt.collect([*"ab"], path).sample()
