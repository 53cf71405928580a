import io
import re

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


def published(text, **options):
    return read(text, **{"estimate": None} | options)


# Each says that A is 70 with a standard error of 2, and B is 60 with one of 1.
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("school,mean,Std. Error,n / A,70,2,9 / B,60,1,9", {}),
        ("school,n,mean,ci_upper,ci_lower / A,9,70,73.92,66.08 / B,9,60,61.96,58.04", {}),
        ("se,score,model / 2,70,A / 1,60,B", {}),
        ("score ± SE,model / 70 ± 2,A / 60 ± 1,B", {}),
        ("model,score ± SE / A,70 ± 2 / B,60±1", {}),
        ("model,mean (s.e.) / A,70.0 (2.0) / B,60.0 (1.0)", {}),
        ("model;accuracy (SE) / A;70,0 (2,0) / B;60,0 (1,0)", {}),
        ("model,win rate / A,**70%** +/- 2% / B,60% +/- 1%", {"se": "win rate"}),
        ("model,score / A,70 ± 3.29 / B,60 ± 1.645", {"level": 0.9}),
        ("model,score (±95% CI) / A,70 ± 3.92 / B,60 ± 1.96", {}),
        ("model,score / A,70 ± 4 / B,60 ± 2", {"sd": "score", "count": 4}),
        ("model,mean,sd,n / A,70,6,9 / B,60,5,25", {"sd": "sd", "count": "n"}),
        ("model,score [90% CI] / A,70 [66.71; 73.29] / B,60 [58.355; 61.645]", {}),
        ("model,score / A,70 (95% CI: 66.08–73.92) / B,60 (95% CI: 58.04 to 61.96)", {}),
        ("model,score / A,70 (66.08-73.92) / B,60 (58.04-61.96)", {"level": 0.95}),
        ("model,elo (95% CI) / A,70 +4.92/-2.92 / B,60 (+1.96/−1.96)", {}),
        ('model,score,CI / A,70,"(-3.92, +3.92)" / B,60,"(-1.96, +1.96)"', {}),
        ('model,score,99% CI / A,70,"[64.848,75.152]" / B,60,"[57.424,62.576]"', {}),
        ("model,score,95% CI / A,70,±3.92 / B,60,±1.96", {}),
        ("model,score,CI / A,70,66.08 - 73.92 / B,60,58.04 - 61.96", {"estimate": "score", "interval": "CI"}),
        ("model,score,q05,q95 / A,70,66.71,73.29 / B,60,58.355,61.645", {}),
        ("model,score,2.5%,97.5% / A,70,66.08,73.92 / B,60,58.04,61.96", {}),
        ("model,mean,hdi_3%,hdi_97% / A,70,66.238,73.762 / B,60,58.119,61.881", {}),
        ("model,mean,lower_90,upper_90 / A,70,66.71,73.29 / B,60,58.355,61.645", {}),
        ("model,mean,l-90% CI,u-90% CI / A,70,66.71,73.29 / B,60,58.355,61.645", {}),
        ("model,mean,5%,95% / A,70,66.71,73.29 / B,60,58.355,61.645", {}),
        ("model,mean,CI,CI_low,CI_high / A,70,0.9,66.71,73.29 / B,60,0.9,58.355,61.645", {}),
        ("model,score,CI+,CI- / A,70,+3.92,-3.92 / B,60,+1.96,-1.96", {}),
        ("model,FID (lower is better),error / A,70,2 / B,60,1", {"se": "error"}),
        ("model,score (SE) / A,$70* \\pm 2$ / B,$60 \\pm 1$", {}),
        ("state,estimate,moe / A,$70,3.29 / B,$60,1.645", {"level": 0.9}),
        ("state,estimate,Margin of Error (90%) / A,70,±3.29 / B,60,±1.645", {}),
        ("state,year,mean,se / A,1,70,2 / B,1,60,1 / A,2,0,1 / B,2,0,1", {"where": {"year": 1}}),
        ("state,mean,se / A,７０．０,２ / B,６０,１ / All,65,1 / TOTAL:,,", {}),
    ],
)
def test_estimates_as_they_are_published(text, options):
    record = published(text, **options)._inner.record
    assert record.index.tolist() == ["A", "B"]
    np.testing.assert_allclose(record, [[70, 2], [60, 1]], atol=1e-3)


def test_a_plus_or_minus_is_never_guessed():
    with pytest.raises(rt.InputError) as asked:
        published("model,accuracy,seeds / A,70 ± 1.96,4 / B,60 ± 1,4")
    for call, error in [("se=", 1.96), ("level=0.95", 1), ("count='seeds'", 0.98)]:
        assert re.search(f"{call}.* A has 70, with a standard error of {error} ", str(asked.value))


@pytest.mark.parametrize("name", ["FID", "cost", "mean_wait", "risk score", "crime rate"])
def test_an_unknown_measure_is_asked_about(name):
    with pytest.raises(rt.InputError, match=r"lower_wins=True  #.*the best is B"):
        read(f"model,{name},se / A,70,2 / B,60,1", estimate=name, se="se")


@pytest.mark.parametrize(
    "text",
    [
        "drug,mean,low,high / A,4,2,8 / B,1,1,1 / C,0.5,0.125,2",
        "term,estimate,std.error,conf.low,conf.high / A,4,0.35,2,8 / B,1,0,1,1 / C,0.5,0.71,0.125,2",
        'drug,HR (95% CI) / A,"4 (2, 8)" / B,1 (ref) / C,"0.5 (0.125, 2)"',
        "drug,OR,95% CI / A,4,2-8 / B,1,Reference / C,0.5,0.125-2",
    ],
)
def test_ratios_are_ranked_by_their_logarithms(text):
    data = published(text, lower_wins=False)
    np.testing.assert_allclose(
        data._inner.record, np.log(2) * np.array([[2, 1], [0, 0], [-1, 2]]) / [1, 1.95996], 1e-5
    )
    assert "logarithms" in repr(data)


def test_what_may_be_a_total_stays_with_a_warning():
    with pytest.warns(rt.DataWarning, match="pass rename={'OECD average': None}"):
        read(f"{TABLE} / OECD average,5,1,3,7", se="se")
    assert "Total" in read(f"{TABLE} / Total,5,1,3,7", se="se", rename={"Total": "Total"}).items


def test_what_only_looks_like_a_total_or_a_ratio_stays():
    assert "Total" in published("firm,score,se / Total,590,4 / Shell,520,3 / BP,455,5").items
    data = published("model,pass_rate,ci_low,ci_high / a,12,9.4,15.1 / b,5,3.4,7.3 / c,2,1.1,3.6")
    assert data._inner.record["estimate"].tolist() == [12, 5, 2]


def test_lopsided_intervals_are_warned_of():
    with pytest.warns(rt.DataWarning, match="lopsided"):
        read("drug,mean,low,high / A,3,2.9,9 / B,2,1.5,18", interval=("low", "high"))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("school,mean / A,1 / B,2", {}, "needs its uncertainty"),
        ("school,mean,se / A,1%,1 / B,0.02,1", {}, "no per cent sign"),
        ("school,mean,se / A,0.1,1% / B,0.2,1%", {}, "in per cent, but"),
        ("school,mean / A,1 ± 1 / B,2", {"se": "mean"}, "Row 3.* gives no se="),
        ("school,mean / A,1 (0-2) / B,2 (1-3)", {}, "confidence intervals, and at what level"),
        ("school,median (IQR) / A,1 (0-2) / B,2 (1-3)", {"estimate": None}, "gives ranges"),
        ("school,metric,mean,se / A,FID,1,1 / B,FID,2,1", {}, "higher or the lower"),
        ("school,mean,error / A,1,1 / B,2,1", {"estimate": None}, "a standard error, half of an interval"),
        ("model,accuracy (95% CI)", {"estimate": None}, "header|no rows"),
        ("school,mean,sd / A,1,1 / B,2,1", {}, "number of runs"),
        (TABLE, {"se": "se", "interval": ("low", "high")}, "either se= or interval="),
        ("winner,loser / A,B", {"se": "se", "estimate": None}, "Pass estimate="),
        (TABLE, {"se": "se", "group": "school"}, "group= has no meaning for estimates"),
        (TABLE, {"se": "se", "level": 0.9}, "Standard errors need none"),
        (TABLE, {"interval": ("low", "high"), "level": 95}, "level must lie between 0 and 1"),
        (TABLE, {"interval": ("high", "low")}, "Row 2, column 'high': '4.96' lies above its estimate"),
        (TABLE + " / D,1,,0,2", {"se": "se"}, "Row 5, column 'se': an empty cell gives no se="),
        (TABLE + " / D,1,-1,0,2", {"se": "se"}, "Row 5.*is negative"),
        (TABLE + " / D,1x,1,0,2", {"se": "se"}, "Row 5.*is not a number"),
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
