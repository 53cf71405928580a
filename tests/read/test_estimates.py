import io

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt

TABLE = "school,mean,se,low,high / C,3,1,1.04,4.96 / A,7,0.5,6.02,7.98 / B,5,0,5,5"
COVARIANCE = np.array([[1, 0.2, 0], [0.2, 0.25, 0], [0, 0, 0]])


def read(text=TABLE, **options):
    return rt.read(io.StringIO(text.replace(" / ", "\n")), **{"estimate": "mean"} | options)


@pytest.mark.parametrize(
    ("options", "errors"),
    [
        ({"se": "se", "item": "school"}, [0.5, 0, 1]),
        ({"interval": ("low", "high")}, [0.5, 0, 1]),
        ({"interval": ("low", "high"), "level": 0.6827}, [0.98, 0, 1.96]),
        ({"covariance": COVARIANCE}, [0.5, 0, 1]),
    ],
)
def test_errors_come_from_any_of_their_forms(options, errors):
    record = read(**options)._inner.record
    assert record["estimate"].to_dict() == {"A": 7, "B": 5, "C": 3}
    np.testing.assert_allclose(record["se"], errors, atol=1e-3)


def test_a_covariance_goes_by_name_or_by_row(tmp_path):
    named = pd.DataFrame(COVARIANCE, [*"CAB"], [*"CAB"]).loc[[*"BCA"], [*"ACB"]]
    named.to_csv(tmp_path / "covariance.csv")
    for given in (COVARIANCE, COVARIANCE.tolist(), named, tmp_path / "covariance.csv"):
        found = read(se="se", covariance=given)._inner.estimates.covariance
        assert found.tolist() == [[0.25, 0, 0.2], [0, 0, 0], [0.2, 0, 1]]


def test_items_without_an_estimate_are_left_out_with_their_covariances():
    with pytest.warns(rt.DataWarning, match=r"Left out: 1 item with no 'mean' \('C'\)"):
        data = read(TABLE.replace("C,3,1", "C,,"), covariance=COVARIANCE, rename={"B": "Z"})
    assert data._inner.record["se"].to_dict() == {"A": 0.5, "Z": 0}


def test_the_printed_data_says_which_way_is_better():
    assert "Best, as the highest (± standard error): A (7 ± 0.5)." in repr(read(se="se"))
    assert "as the lowest (± standard error): C" in repr(read(se="se", lower_wins=True))
    assert "as the lowest" in repr(read(TABLE.replace("mean", "rmse"), estimate="rmse", se="se"))


def test_a_frames_index_may_name_the_items():
    frame = pd.DataFrame({"x": [1, 2], "e": [1, 1]}, ["b", "a"])
    assert rt.read(frame, estimate="x", se="e").items == ["a", "b"]


@pytest.mark.parametrize(
    ("header", "call"),
    [
        ("school,mean,Std. Error,n,year", "estimate='mean', se='Std. Error'"),
        ("school,a,mean,ci_lower,ci_upper", r"estimate='mean', interval=\('ci_lower', 'ci_upper'\)"),
    ],
)
def test_a_table_of_estimates_suggests_its_call(header, call):
    with pytest.raises(rt.InputError, match=f"look like estimates.*pass {call}"):
        read(header + TABLE[TABLE.index(" / ") :], estimate=None)


@pytest.mark.parametrize("name", ["Total", "OECD average"])
def test_a_row_of_totals_is_warned_of(name):
    with pytest.warns(rt.DataWarning, match=f"pass rename={{'{name}': None}}"):
        read(f"{TABLE} / {name},5,1,3,7", se="se")
    assert read(f"{TABLE} / {name},5,1,3,7", se="se", rename={name: None}).items == [*"ABC"]


def test_lopsided_intervals_are_warned_of():
    with pytest.warns(rt.DataWarning, match="take logarithms"):
        read("drug,mean,low,high / A,3,1,9 / B,2,0.5,8", interval=("low", "high"))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TABLE, {}, "needs its uncertainty"),
        (TABLE, {"se": "se", "interval": ("low", "high")}, "either se= or interval="),
        (TABLE, {"se": "se", "estimate": None}, "se= goes with estimate="),
        (TABLE, {"se": "se", "group": "school"}, "group= has no meaning for estimates"),
        (TABLE, {"se": "se", "level": 0.9}, "Standard errors need none"),
        (TABLE, {"interval": ("low", "high"), "level": 95}, "level must lie between 0 and 1"),
        (TABLE, {"interval": ("high", "low")}, "Row 2, column 'high': '4.96' lies above its estimate"),
        (TABLE + " / D,1,,0,2", {"se": "se"}, "Row 5, column 'se': an empty cell gives no se="),
        (TABLE + " / D,1,-1,0,2", {"se": "se"}, "Row 5.*is negative"),
        (TABLE + " / D,1*,1,0,2", {"se": "se"}, "Row 5.*is not a number"),
        (TABLE + " / A,1,1,0,2", {"se": "se"}, "'A' has several rows"),
        ("school,mean,se / A,1,0 / B,2,0", {"se": "se"}, "Every standard error is 0"),
        ("school,mean,se / A,1,1", {"se": "se"}, "under two estimates"),
        (TABLE, {"covariance": np.eye(2)}, "must be 3 by 3"),
        (TABLE, {"covariance": np.triu(np.ones((3, 3)))}, "not symmetric"),
        (TABLE, {"covariance": 2 - np.eye(3)}, "not positive semi-definite"),
        (TABLE, {"covariance": np.eye(3), "se": "se"}, "not the square of the standard errors"),
        (TABLE, {"covariance": pd.DataFrame(np.eye(2), [*"AB"], [*"AB"])}, "lacks 'C'"),
    ],
)
def test_bad_estimates_are_refused(text, options, message):
    with pytest.raises(rt.InputError, match=message):
        read(text, **options)
