import datetime as dt
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ranktiers as rt
from ranktiers._facade import inner


def games(when, name="date"):
    n = len(when)
    return pd.DataFrame({name: when, "winner": list("abc" * n)[:n], "loser": list("bca" * n)[:n]})


def dates_of(source, **options):
    dates = inner(rt.read(source, **options)).need_dates()
    return dates.labels(dates.time).tolist()


def as_text(frame):
    return io.StringIO(frame.to_csv(index=False))


EXCEL_ZERO = dt.datetime(1899, 12, 30)
WRITERS = {
    **{
        form: lambda t, form=form: t.strftime(form)
        for form in [
            *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y"),
            *("%d %B %Y", "%b %d, %Y", "%a %b %d %Y", "%A, %d %b %Y", "%d-%b-%y", "%Y-%m-%d %H:%M:%S"),
            *("%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%dT%H:%M:%S.000", "%m/%d/%Y %I:%M:%S %p", "%Y%m%d%H%M%S"),
            *("%a %b %d %H:%M:%S +0000 %Y", "%Y-%m-%d %I:%M:%S %p"),
        ]
    },
    "unix %S": lambda t: (t - dt.datetime(1970, 1, 1)).total_seconds(),
    "unix ms %S": lambda t: int((t - dt.datetime(1970, 1, 1)).total_seconds()) * 1000,
    "excel": lambda t: (t - EXCEL_ZERO).days,
    "date": dt.datetime.date,
    "zoned %S": lambda t: pd.Timestamp(t, tz="UTC").tz_convert(dt.timezone(dt.timedelta(hours=9))),
    "offset %S": lambda t: (t - dt.timedelta(hours=5.5)).strftime("%Y-%m-%dT%H:%M:%S.250-05:30"),
    "offset in words %S": lambda t: (t + dt.timedelta(hours=1)).strftime("%a %b %d %Y %H:%M:%S GMT+0100"),
    "zone %S": lambda t: (t - dt.timedelta(hours=8)).strftime("%Y-%m-%d %H:%M:%S PST"),
}
MOMENTS = st.datetimes(dt.datetime(1980, 1, 1), dt.datetime(2025, 1, 1)).map(
    lambda t: t.replace(microsecond=0)
)


@pytest.mark.parametrize("form", WRITERS)
@given(st.lists(MOMENTS, min_size=2, max_size=5), st.booleans())
@settings(max_examples=8)
def test_dates_come_back_as_they_were_written(form, moments, through_a_file):
    moments = [*moments, dt.datetime(1999, 1, 31, 12, 30)]  # which shows where the day stands
    frame = games([WRITERS[form](t) for t in moments])
    expected = [pd.Timestamp(t if "%S" in form else t.date()) for t in moments]
    assert dates_of(as_text(frame) if through_a_file else frame) == expected


@pytest.mark.parametrize(
    ("name", "cells", "expected"),
    [
        ("date", ["2022.06.??", "2022.??.??", "2020.02.??"], ["2022-06-30", "2022-12-31", "2020-02-29"]),
        ("month", ["2021-11", "2021-12", "2022-01"], ["2021-11-30", "2021-12-31", "2022-01-31"]),
        (
            "date",
            ["3rd of May 1872", "Sept 1, 1650", "Tue Jan 12 2021(P)"],
            ["1872-05-03", "1650-09-01", "2021-01-12"],
        ),
        ("season", ["2010-11", "2011-12", "1999/00"], [2010, 2011, 1999]),
        ("season", [20222023, 20232024, 20222023], [2022, 2023, 2022]),
        ("season", [202021, 199900, 202122], [2020, 1999, 2021]),
        ("Season", ["IPL-2017", "IPL-2008", "IPL-2009"], [2017, 2008, 2009]),
        ("season", ["98/99", "99-00", "09/10"], [1998, 1999, 2009]),
        ("season", [2021, 2122, 2223], [2020, 2021, 2022]),
        ("season", ["9900", "0001", "0910"], [1999, 2000, 2009]),
        ("Saison", ["18/19", "19/20", "20/21"], [2018, 2019, 2020]),
        ("season", [1920, 1921, 1922], [1920, 1921, 1922]),
        ("year", [1999, 2001, 2000], [1999, 2001, 2000]),
    ],
)
def test_partial_dates_seasons_and_years(name, cells, expected):
    expected = [pd.Timestamp(one) if isinstance(one, str) else one for one in expected]
    assert dates_of(games(cells, name)) == expected


def test_months_packed_into_one_number():
    found = dates_of(games([202012, 202101, 202102], "month"), date="month")
    assert found == list(pd.to_datetime(["2020-12-31", "2021-01-31", "2021-02-28"]))


def test_packed_numbers_are_not_taken_for_even_steps():
    with pytest.raises(rt.InputError, match="in one number"):
        rt.read(games([202052, 202101, 202102], "week"), date="week")


def test_year_month_and_day_in_columns_of_their_own():
    frame = games([2020, 2020, 2021], "year").assign(month=[1, 12, 3], day=[2, 31, 4])
    assert dates_of(frame) == list(pd.to_datetime(["2020-01-02", "2020-12-31", "2021-03-04"]))


def test_rounds_are_suggested_and_read_when_named():
    frame = games(["Round 2", "Round 10", "Round 1"], "Round")
    with pytest.raises(rt.InputError, match="date='Round'"):
        rt.read(frame, as_of=2)
    assert dates_of(frame, date="Round") == [2, 10, 1]
    assert dates_of(frame, date="Round", as_of=2) == [2, 1]


def test_a_column_of_race_times_is_no_date():
    assert inner(rt.read(games([45210, 45300, 44000], "time"))).dates is None


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            ["05/04/2017", "06/04/2017", "07/04/2017"],
            "date_order='dmy' if it is 5 April 2017, or .*4 May 2017",
        ),
        (["21/03/14", "21/03/15", "21/03/16"], "date_order='ymd' if it is 14 March 2021"),
        (["2020-01-01", "2020-02-30", "2020-03-01"], "Row 2, column 'date': '2020-02-30' is not a date"),
        (["2020-01-01", None, "2020-03-01"], "Row 2, column 'date': an empty cell"),
        (["13/01/2020", "01/13/2020", "14/01/2020"], "Row 2"),
        (["spring", "summer", "autumn"], "holds no dates or numbers"),
        ([16012023, 17012023, 1022023], "give their date_order"),
        ([[1], [2], [3]], "holds no dates"),
    ],
)
def test_bad_dates_stop_only_the_calls_that_need_them(cells, message):
    data = rt.read(games(cells))
    assert data.wins.sum() == 3
    for source in (data, games(cells)):
        with pytest.raises(rt.InputError, match=message):
            rt.read(source, as_of="2030-01-01")


def test_date_order_settles_the_question():
    frame = games(["05/04/17", "06/04/17", "07/04/17"])
    firsts = {order: str(dates_of(frame, date_order=order)[0].date()) for order in ("dmy", "mdy", "ymd")}
    assert firsts == {"dmy": "2017-04-05", "mdy": "2017-05-04", "ymd": "2005-04-17"}
    assert dates_of(games([16012023, 17012023, 1022023]), date_order="dmy")[2] == pd.Timestamp("2023-02-01")


@pytest.mark.parametrize(
    ("as_of", "wins"),
    [
        ("2011-12-30", 2),
        (dt.date(2011, 12, 30), 2),
        (np.datetime64("2011-12-30"), 2),
        ("2011-12-30 12:00", 1),
        ("2011-12-30 00:00", 1),
        (pd.Timestamp("2011-12-30"), 1),
        ("30 Dec 2011", 2),
        ("2011-12", 3),
        (2011, 3),
        ("2030-01-01", 4),
    ],
)
def test_as_of_reaches_to_the_end_of_what_it_names(as_of, wins):
    frame = games(["2011-12-31 08:00", "2011-01-01 09:00", "2011-12-30 23:59", "2012-01-01 00:00"])
    direct, later = rt.read(frame, as_of=as_of), rt.read(rt.read(frame), as_of=as_of)
    assert direct.wins.sum() == wins
    assert direct.items == later.items
    assert (direct.wins != later.wins).nnz == 0


@pytest.mark.parametrize(
    ("as_of", "message"),
    [
        ("soon", "must be a date such as '2020-03-01'"),
        (5, "must be a date"),
        (2019, "the first is from 2020-01-01"),
    ],
)
def test_a_bad_as_of(as_of, message):
    with pytest.raises(rt.InputError, match=message):
        rt.read(games(["2020-01-01", "2020-02-01", "2020-03-01"]), as_of=as_of)


def test_later_rows_leave_no_trace_even_if_they_are_broken():
    early = games(["2020-01-01", "2020-02-01", "2020-03-01"])
    late = pd.DataFrame({"date": ["2021-01-01", "2021-02-01"], "winner": ["A", None], "loser": ["z", "y"]})
    assert repr(rt.read(pd.concat([early, late]), as_of=2020)) == repr(rt.read(early, as_of=2020))


def test_dates_stay_with_their_rows_when_others_are_left_out():
    text = "date,home,away,home_score,away_score\n"
    text += "2020-01-03,a,b,1,0\nTBD,b,c,,\n2020-01-09,a,c,0,1\n2020-01-01,c,b,2,1"
    assert [t.day for t in dates_of(io.StringIO(text))] == [3, 9, 1]
    assert [t.day for t in dates_of(io.StringIO(text), as_of="2020-01-05")] == [3, 1]


def test_rankings_have_a_date_each():
    rows = [
        (race, day, driver, place)
        for race, day, order in [("x", "2020-05-01", "abcd"), ("y", "2020-03-01", "cab")]
        for place, driver in enumerate(order, start=1)
    ]
    frame = pd.DataFrame(rows, columns=["race", "date", "driver", "position"])
    assert sorted(t.month for t in dates_of(frame)) == [3, 5]
    for source in (frame, rt.read(frame)):
        data = rt.read(source, as_of="2020-04-01")
        assert data.items == list("abc")
        assert data.wins.toarray().tolist() == [[0, 1, 0], [0, 0, 0], [1, 1, 0]]
    assert rt.read(frame, unranked="last", as_of="2020-04-01").items == list("abc")
    with pytest.raises(rt.InputError, match="Read the source again"):
        rt.read(rt.read(frame, unranked="last"), as_of="2020-04-01")


def test_chess_games_on_one_day_are_not_taken_for_mirror_images():
    game = '[Date "2022.06.??"]\n[White "{}"]\n[Black "{}"]\n[Result "{}"]\n\n1. e4\n\n'
    text = (game.format("a", "b", "1-0") + game.format("b", "a", "0-1")) * 3 + game.format("b", "a", "1-0")
    assert dates_of(io.StringIO(text), format="pgn") == [pd.Timestamp("2022-06-30")] * 7


def test_dates_can_be_ignored():
    assert inner(rt.read(games(["2020-01-01"] * 3), date=False)).listed is None


def test_later_groups_are_not_counted():
    frame = games([2020] * 12 + [2021] * 12, "year").assign(prompt=[8, 9] * 6 + [1, 2, 3, 4] * 3)
    assert "With only 2 groups" in str(rt.fit(rt.read(frame, group="prompt"), as_of=2020))


@pytest.mark.parametrize(
    "cells",
    [
        ["3. Mrz 2025", "Sa., 17. Mai 2025", "4. Okt. 2025 um 00:00 Uhr"],
        ["lundi 3 mars 2025", "17 mai 2025", "4 oct. 2025"],
        ["3 de marzo de 2025", "sábado, 17 de mayo de 2025", "4-oct-2025"],
        ["3 de março de 2025", "17/mai/2025", "4 out 2025"],
        ["3 marca 2025", "17 maja 2025", "4 pazdziernika 2025"],
        ["3 марта 2025 г.", "17 мая 2025", "4 окт. 2025"],
        ["2025年3月3日", "２０２５年５月１７日", "2025/10/04"],
        ["2025년 3월 3일", "2025년 5월 17일", "2025년 10월 4일"],
    ],
)
def test_dates_in_other_languages(cells):
    assert dates_of(games(cells)) == list(pd.to_datetime(["2025-03-03", "2025-05-17", "2025-10-04"]))


def test_a_month_on_which_languages_differ_needs_another_beside_it():
    assert dates_of(games(["1 listopada 2020", "1 stycznia 2020"]))[0].month == 11
    assert dates_of(games(["1 listopada 2020", "1 siječnja 2020"]))[0].month == 10
    with pytest.raises(rt.InputError, match="holds no dates"):
        dates_of(games(["1 listopada 2020", "2 listopada 2020"]))


@pytest.mark.parametrize("with_a_gap", [False, True])
def test_an_instant_is_the_same_in_every_container(with_a_gap):
    pl, pa = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    instants = pd.to_datetime(["2025-03-01 23:30:01", "2025-03-02 00:30:00"])
    frame = games(instants.tz_localize("UTC").tz_convert("Asia/Tokyo"))
    frame = frame.reindex(range(2 + with_a_gap))
    for source in (frame, pl.from_pandas(frame), pa.Table.from_pandas(frame), frame.astype(object), None):
        assert dates_of(as_text(frame) if source is None else source) == list(instants)
        for as_of in ("2025-03-01T18:30:01-05:00", frame["date"][0], "2025-03-01"):
            data = rt.read(as_text(frame) if source is None else source, as_of=as_of)
            assert (data.wins.sum(), "(in UTC)" in repr(data)) == (1, True)


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        (["9:15 AM", "4:05 p.m.", ""], ["09:15", "16:05", "00:00"]),
        (["16:30 (17:30)", "20h45", "12:00:30"], ["16:30", "20:45", "12:00:30"]),
        ([dt.time(9, 15), dt.time(1), dt.time(23)], ["09:15", "01:00", "23:00"]),
        (["9:15a", "4:05p", "4pm"], ["09:15", "16:05", "16:00"]),
        (["0915", "11.40", "1605"], ["09:15", "11:40", "16:05"]),
        (["4:59", "0:31", "5:00"], ["00:00"] * 3),  # the length of a fight
    ],
)
def test_a_column_of_times_joins_its_date(times, expected):
    found = dates_of(games(["2025-03-01"] * 3).assign(Time=times))
    assert found == [pd.Timestamp(f"2025-03-01 {time}") for time in expected]


def test_the_date_of_an_export_gives_way_to_that_of_the_result():
    days = ["2025-03-01", "2025-04-12", "2025-09-20"]
    frame = games(["2026-01-05"] * 3)
    data = rt.read(frame.assign(played_on=days))
    assert "Dates in 'played_on'" in repr(data)
    assert "'date' has far fewer" in repr(data)
    assert dates_of(frame.assign(winner_dob=days))[0].year == 2026
    with pytest.raises(rt.InputError, match="date='Anpfiff', or date='date'"):
        dates_of(frame.assign(Anpfiff=days))


def test_only_dates_that_are_written_once_are_filled_down():
    assert [t.day for t in dates_of(games(["2020-01-03", None, None, "2020-01-05", None]))] == [3, 3, 3, 5, 5]
    with pytest.raises(rt.InputError, match="Row 3"):
        dates_of(games(["2020-01-03", "2020-01-03", None, "2020-01-05", None]))


def test_unknown_dates_are_left_out_only_on_request():
    frame = games(["2020.01.03", "????.??.??", "2020.01.05"])
    assert rt.read(frame).wins.sum() == 3
    with pytest.raises(rt.InputError, match=r"Row 2.* is not known.*date='date'"):
        dates_of(frame)
    assert len(dates_of(frame, date="date")) == 2


def test_a_joined_season_as_the_limit():
    frame = games([1920, 2021, 2122, 2223], "season")
    assert dates_of(frame, as_of=2122) == dates_of(frame, as_of="21/22") == [2019, 2020, 2021]
    with pytest.raises(rt.InputError, match="a year or a season"):
        rt.read(frame, as_of=2021)


@pytest.mark.parametrize("cell", [dt.datetime(2025, 3, 1), 44255])
def test_a_workbook_that_counts_from_1904(cell, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.epoch = dt.datetime(1904, 1, 1)
    for row in (["date", "winner", "loser"], [cell, "a", "b"]):
        book.active.append(row)
    book.save(tmp_path / "mac.xlsx")
    assert dates_of(tmp_path / "mac.xlsx") == [pd.Timestamp("2025-03-01")]


def test_orders_that_fail_on_different_rows_are_asked_about():
    with pytest.raises(rt.InputError, match="date_order='dmy'"):
        dates_of(games(["13/01/2020", "01/14/2020", "02/03/2020"]))
