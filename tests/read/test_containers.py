"""The same results in every container and spelling."""

import bz2
import csv
import gzip
import io
import json
import sys
import unicodedata
from collections import Counter
from contextlib import suppress
from datetime import datetime, time

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import ranktiers as rt
from ranktiers._read import limits

from support import results_of

ROWS = [("NA", "007", 2), ("007", "Zoë, Jr", 1), ("None", "NA", 3)]
FRAME = pd.DataFrame(ROWS, columns=["winner", "loser", "count"])
EXPECTED = {(a, ">", b): n for a, b, n in ROWS}
GRAPH = nx.MultiDiGraph([(a, b) for a, b, n in ROWS for _ in range(n)])
WRITERS = {
    "csv": lambda path: FRAME.to_csv(path, index=False),
    "csv with its index": FRAME.to_csv,
    "gzip": lambda path: path.write_bytes(gzip.compress(FRAME.to_csv().encode("utf-16"))),
    "records": lambda path: FRAME.to_json(path, orient="records", indent=2),
    "columns": FRAME.to_json,
    "split": lambda path: FRAME.to_json(path, orient="split"),
    "lines": lambda path: FRAME.to_json(path, orient="records", lines=True),
    "wrapped": lambda path: path.write_text(json.dumps({"title": "x", "games": ROWS})),
    "parquet": FRAME.to_parquet,
    "xlsx": lambda path: FRAME.to_excel(path.open("wb"), index=False, startrow=2, startcol=1),
    "gml": lambda path: nx.write_gml(GRAPH, path),
    "pgn": lambda path: path.write_text(
        "".join(
            f'[White "{b}"]\n[Black "{a}"]\n[Result "0-1"]\n\n1. e4 {{\n[White "x"]}} 0-1\n\n' * n
            for a, b, n in ROWS
        ),
        "utf-8",
    ),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_files_whatever_their_extension(kind, tmp_path):
    WRITERS[kind](path := tmp_path / "results.dat")
    assert results_of(rt.read(path)) == results_of(rt.read(io.BytesIO(path.read_bytes()))) == EXPECTED


@pytest.mark.parametrize(
    "source",
    [
        ROWS,
        FRAME,
        FRAME.astype({"winner": "category"}).set_index("winner"),
        FRAME.to_dict("records"),
        FRAME.to_dict("list"),
        [list(FRAME), *ROWS],
        list(FRAME[["loser", "count", "winner"]].itertuples()),
        pl.from_pandas(FRAME),
        pl.from_pandas(FRAME).lazy(),
        pa.table(FRAME),
        pd.crosstab(FRAME["winner"], FRAME["loser"], FRAME["count"], aggfunc="sum"),
        Counter(GRAPH.edges()),
        GRAPH,
        nx.DiGraph([(a, b, {"weight": n}) for a, b, n in ROWS]),
    ],
    ids=lambda source: type(source).__name__,
)
def test_objects(source):
    assert results_of(rt.read(source)) == EXPECTED


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        sparse.csr_matrix,
        sparse.coo_array,
        pd.DataFrame,
        list,
        lambda wins: io.StringIO(pd.DataFrame(wins).to_csv(index=False)),
    ],
)
@pytest.mark.parametrize(
    "wins", [[[0, 3, 1], [2, 0, 0], [0, 4, 0]], [[0, 1, 0, 0], [0, 0, 2, 0], [0, 0, 0, 3], [4, 0, 0, 0]]]
)
def test_matrices_without_names(form, wins):
    data = rt.read(form(wins))
    assert (list(map(int, data.items)), data.wins.toarray().tolist()) == (list(range(len(wins))), wins)


def test_ids_keep_their_type_and_names_are_tidied():
    assert rt.read(pd.DataFrame({"winner": [10, 9], "loser": [9, 2]})).items == [2, 9, 10]
    assert rt.read(nx.DiGraph([((1, 2), (3, 4))])).items == [(1, 2), (3, 4)]
    assert rt.read(io.StringIO("10 9\n9 2\n2 9")).items == ["10", "2", "9"]
    assert rt.read(io.StringIO("007 1.0\n" * 600_000)).items == ["007", "1.0"]  # parsed in several chunks
    assert rt.read([(" Zoe\u0308", "b"), ("b\xa0", "Zoë")]).items == ["Zoë", "b"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "no comparisons"),
        (FRAME[:0], "no comparisons"),
        (np.zeros((3, 3)), "no comparisons"),
        (np.ones((4, 5)), "square"),
        (np.array([[1, 2, 5], [2, 3, 7], [1, 3, 4]]), "layout="),
        (-np.ones((4, 4)), "Row 1, column 1"),
        ([("a", "b"), ("a", None)], "Row 2"),
        (["ab", "cd"], "Row 1"),
        ([[1, 2, 3], [2, 3, 1]], "layout="),
        ([("a", "b", "tie"), ("a", "c", "a")], "result=2"),
        ({"a": {"b": 1}, "b": {"a": 2}}, "which level"),
        (nx.Graph([(1, 2)]), "undirected"),
        (pl.DataFrame({"winner": [1, None], "loser": [2, 3]}), "Row 2"),
        (42, "Cannot read a int"),
        ("no such file.csv", "Cannot open"),
        (io.BytesIO(gzip.compress(b"a b\n" * 999)[:-9]), "damaged"),
        (io.BytesIO(b"PK\x03\x04 and so on"), "damaged"),
        (io.BytesIO(b'{"winner": "a", "loser": "b"}\n\n{"winner": '), "Row 3"),
        (io.BytesIO("Спартак Динамо".encode("cp1251")), "encoding="),
    ],
)
def test_bad_sources_are_refused(source, message):
    with pytest.raises(rt.InputError, match=message):
        rt.read(source)


def test_several_sheets_need_a_choice(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        FRAME[:1].to_excel(book, sheet_name="old")
        FRAME.to_excel(book, sheet_name="new")
    with pytest.raises(rt.InputError, match="'old', 'new'.*sheet="):
        rt.read(path)
    assert results_of(rt.read(path, sheet="new")) == EXPECTED


def test_hidden_sheets_are_not_offered(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        for state, frame in [("visible", FRAME), ("hidden", FRAME[:1]), ("veryHidden", FRAME[:1])]:
            frame.to_excel(book, sheet_name=state)
            book.sheets[state].sheet_state = state
    assert results_of(rt.read(path)) == EXPECTED
    assert rt.read(path, sheet="hidden").wins.sum() == 2
    with pytest.raises(rt.InputError, match=r"are 'visible', 'hidden'\.$"):
        rt.read(path, sheet="other")


@pytest.mark.parametrize("cell", [datetime(2025, 2, 1), "02-Jan", time(2, 1)])
def test_scores_that_excel_turned_into_dates_are_named_as_such(cell, tmp_path):
    book = openpyxl.Workbook()
    for row in [["home", "away", "score"], ["a", "b", "0-0"], ["b", "c", cell]]:
        book.active.append(row)
    book.save(path := tmp_path / "book.xlsx")
    with pytest.raises(rt.InputError, match="Row 3.*is a date.*Format the column as Text"):
        rt.read(path)


@pytest.mark.parametrize("level", range(1, 10))
def test_bzip2_at_every_level(level):
    assert results_of(rt.read(io.BytesIO(bz2.compress(FRAME.to_csv().encode(), level)))) == EXPECTED


def test_pgn_follows_its_specification():
    game = '[Event "a ]; {b"] ; and {\n[White "%s"]\n[Black "B\\\\"]\n[Result "1-0"]\n\n'
    game += '1. e4 {;} e5 ; [Black "x"] {\n1-0\n\n'
    found = results_of(rt.read(io.StringIO(game % r"A \"x\"] y" + game % 'sloppy "C" name')))
    assert found == {('A "x"] y', ">", "B\\"): 1, ('sloppy "C" name', ">", "B\\"): 1}
    with pytest.warns(rt.DataWarning, match="comment in game 1"):
        rt.read(io.StringIO(game % "A" + "{ open\n" + game % "C"))


def test_preflib_matchings_are_no_ballots():
    text = "# DATA TYPE: wmd\n# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n1,2,3\n"
    with pytest.raises(rt.InputError, match="wmd.*format='text'"):
        rt.read(io.StringIO(text))
    assert results_of(rt.read(io.StringIO(text), format="text")) == {("1", ">", "2"): 3}


def test_polars_widest_integers():
    frame = pl.DataFrame({"winner": [2**100], "loser": [1], "count": [2]}, dict.fromkeys(FRAME, pl.Int128))
    assert results_of(rt.read(frame)) == {(2**100, ">", 1): 2}


def test_missing_library_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match=r"ranktiers\[graphs\]"):
        rt.read(io.StringIO("graph [ ]"))


def test_limits(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 10_000)
    with pytest.raises(rt.InputError, match="10,000 bytes when decompressed"):
        rt.read(io.BytesIO(gzip.compress(b"a b\n" * 10_000)))
    with pytest.raises(rt.InputError, match="implied pairs"):
        rt.read([list(range(20_000))], layout="ballots")


NAMES = st.text("abÉß07 ,;\"'$<=-", min_size=1, max_size=6).map(str.strip).filter(bool)
RESULTS = st.lists(
    st.tuples(NAMES, NAMES, st.integers(1, 99)).filter(lambda row: row[0] != row[1]), min_size=1, max_size=8
)


@settings(max_examples=200)
@given(
    rows=RESULTS,
    sep=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    header=st.sampled_from([["winner", "loser", "weight"], [" WINNER ", "Loser", "Weight"]]),
    title=st.sampled_from([[], [["Results, 2024"], []]]),
    padding=st.integers(0, 2),
    mark=st.sampled_from(".,"),
    form=st.sampled_from(["NFC", "NFD"]),
)
def test_spellings_of_a_file_agree(rows, sep, encoding, end, header, title, padding, mark, form):
    body = [[a, f"{b} ", f"{n}{mark}5", *[""] * (padding * (n % 2))] for a, b, n in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=sep, lineterminator=end).writerows(
        [*title, header, body[0], [""] * 3, *body[1:], []]
    )
    expected = Counter()
    for a, b, n in rows:
        expected[a, ">", b] += n + 0.5
    assert (
        results_of(rt.read(io.BytesIO(unicodedata.normalize(form, text.getvalue()).encode(encoding))))
        == expected
    )


@given(rows=RESULTS, order=st.randoms(use_true_random=False))
def test_a_matrix_in_any_order_of_columns(rows, order):
    data = rt.read(rows)
    frame = pd.DataFrame(data.wins.toarray(), data.items, data.items)[
        order.sample(data.items, len(data.items))
    ]
    assert results_of(rt.read(frame)) == results_of(data)


WORDS = [
    "winner",
    "loser",
    "home",
    "away",
    "result",
    "team",
    "game",
    "a",
    "b",
    "1",
    "0",
    "-1",
    "1-0",
    "#",
    "{",
    "[",
    '"',
    ":",
]


@settings(max_examples=400)
@given(
    st.binary(max_size=40)
    | st.lists(st.sampled_from([*WORDS, *",,, \n\n\t"]), max_size=30).map(
        lambda parts: "".join(parts).encode()
    )
)
def test_anything_is_read_or_refused_clearly(content):
    with suppress(rt.InputError):
        data = rt.read(io.BytesIO(content))
        assert data.wins.sum() + data.ties.sum() > 0
        assert not data.wins.diagonal().any()
