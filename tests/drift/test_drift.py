"""Drift as users meet it."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import ranktiers as rt
from ranktiers._cli.main import main
from ranktiers._facade import inner

from support import HOSTILE_NAMES
from support.seasons import eras, races, seasons, summary_of

DRIFT = rt.Model(drift=True)
QUICK = {"seed": 0, "progress": False}


@pytest.fixture(scope="module")
def post():
    return rt.sample(eras(), model=DRIFT, **QUICK)


def test_the_tiers_are_those_of_today(post):
    assert set(post.consensus().tiers[0]) == {"rising", "strong"}
    assert "retired" not in post.summary().index
    assert "retired" in post.data.items
    assert "as of 2010-12-31" in repr(post)
    assert "1 inactive item (retired)" in repr(post)
    whole = inner(rt.read(eras())).record
    pd.testing.assert_frame_equal(post.summary()[whole.columns], whole.loc[post.summary().index])


def test_history_follows_the_rise_and_the_fall(post):
    history = post.history(["2003-06-30", 2009])
    assert history.index.names == ["date", "item"]
    assert list(history) == ["tier", "score", "low", "high"]
    tops = history.query("tier == 1").reset_index().groupby("date")["item"].agg(set)
    assert tops.to_dict() == {
        pd.Timestamp("2003-06-30"): {"falling", "strong", "retired"},
        pd.Timestamp("2009-12-31"): {"rising", "strong"},
    }
    assert "share one drift" in history.attrs["note"]


def test_history_ends_with_the_posterior(post):
    history = post.history(5)
    assert history.index.unique("date").size == 5
    last = history.loc["2010-12-31"]
    assert last["tier"].to_dict() == post.summary()["tier"].to_dict()
    own = post.scores().loc[last.index, ["score", "low", "high"]]
    np.testing.assert_allclose(last[own.columns], own, atol=0.005)


def test_later_results_leave_an_earlier_date_untouched():
    table = eras()
    later = table["date"] > "2005-06-30"
    changed = table.assign(
        result=table["result"].mask(later, "A"), home=table["home"].mask(later, "newcomer")
    )
    posts = [
        rt.sample(source, model=DRIFT, as_of="2005-06-30", **QUICK)
        for source in (table, changed, table[~later])
    ]
    for other in posts[1:]:
        assert repr(other) == repr(posts[0])
        for method in ("summary", "scores", "parameters"):
            pd.testing.assert_frame_equal(
                getattr(other, method)(), getattr(posts[0], method)(), check_exact=True
            )


def test_inactive_items_are_predicted_and_can_be_kept(post):
    kept = rt.sample(eras(), model=rt.Model(drift=True, inactive_after="never"), **QUICK)
    width = kept.scores().eval("high - low")
    assert width["retired"] > 1.5 * width.drop("retired").max()
    pairs = ["retired", "weak", "rising"], ["weak", "retired", "weak"]
    np.testing.assert_allclose(
        post.predict(*pairs, tiers=False), kept.predict(*pairs, tiers=False), atol=0.01
    )
    mixed = post.predict(*pairs)["win"].tolist()
    assert mixed[0] == pytest.approx(1 - mixed[1])
    assert mixed[2] == pytest.approx(post.predict("rising", "weak")["win"])
    with pytest.raises(rt.InputError, match=r"'retired' is inactive.*inactive_after='never'"):
        post.pair("retired", "weak")
    with pytest.raises(rt.InputError, match="Did you mean 'retired'"):
        post.pair("retierd", "weak")


def test_scores_grow_less_certain_after_the_last_result():
    now, later = (summary_of(eras(), as_of=date).drift.variance for date in ("2010-12-31", "2012-12-31"))
    assert (later > now).all()


def test_steady_results_give_nearly_the_constant_answer():
    table = seasons(0, rate=0.0)[0]
    drifting, constant = (rt.sample(table, model=model, **QUICK) for model in (DRIFT, None))
    assert "no clear drift" in repr(drifting)
    assert "changes over time" not in repr(constant)
    ours, theirs = drifting.scores().sort_index(), constant.scores().sort_index()
    assert ((ours - theirs)["score"].abs() < theirs.eval("high - low") / 4).all()
    assert ours.eval("high - low").mean() < 1.2 * theirs.eval("high - low").mean()


def test_the_user_sets_the_drift_and_the_period():
    model = rt.Model(drift=0.25, period=dt.timedelta(weeks=2), inactive_after="20 years")
    text = repr(rt.fit(eras(), model=model))
    assert "In 1 year a score typically drifts by 0.25;" in text
    assert "every 2 weeks" in text
    assert "inactive" not in text
    by_round = rt.fit(races(0)[0], date="round", model=rt.Model(drift=0.1, period=5))
    assert "Plackett-Luce, drift" in repr(by_round)
    assert "as of round 60" in repr(by_round)
    assert "every 5 rounds" in repr(by_round)


def test_clear_change_is_pointed_out_and_changes_no_result():
    model = rt.Model(home=True)
    dated, undated = (rt.fit(eras(), model=model, date=date) for date in (None, False))
    assert "pass model=rt.Model(home=True, drift=True)" in repr(dated)
    assert "drift" not in repr(undated)
    pd.testing.assert_frame_equal(dated.to_frame(), undated.to_frame(), check_exact=True)


@pytest.mark.parametrize("items", [2, 20])
def test_steady_results_are_rarely_said_to_change(items):
    """The test's level is 0.001, so 30 trials should give no alarm."""
    fits = (rt.fit(seasons(seed, items, 1000, 1, rate=0.0)[0], refine=False) for seed in range(30))
    assert not any("changes over time" in repr(fit) for fit in fits)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rt.Model("thurstone", drift=True), "drift= does not work with the likelihood 'thurstone'"),
        (lambda: rt.Model(drift=-1), "drift must be a number above 0"),
        (lambda: rt.Model(period="1 year"), "period= goes with drift"),
        (lambda: rt.Model(drift=True, period="soon"), "period must be a length of time"),
        (lambda: rt.fit(eras(), model=rt.Model(drift=True, period=30)), "needs a unit, as in '30 days'"),
        (
            lambda: rt.fit(races(0)[0], date="round", model=rt.Model(drift=True, period="1 day")),
            "plain numbers",
        ),
        (
            lambda: rt.fit(races(0)[0], date="round", model=rt.Model(drift=True, home=True)),
            "no home= or ties=",
        ),
        (
            lambda: rt.fit(eras().assign(g=lambda t: t.index % 9), group="g", model=DRIFT),
            "not work with group=",
        ),
        (lambda: rt.fit([("a", "b")], model=DRIFT), "No column of dates"),
        (lambda: rt.fit(eras().assign(date="01/02/2003"), model=DRIFT), "date_order='dmy'"),
        (lambda: rt.fit(seasons(0, 2500, 30_000, 1)[0], model=DRIFT), "at most 2,000 items that are active"),
        (lambda: rt.sample(eras(), **QUICK).history(), r"model=rt.Model\(drift=True\)"),
        (
            lambda: rt.fit(
                pd.DataFrame({"name": [*"ab"], "x": [1, 2], "e": 1}), estimate="x", se="e", model=DRIFT
            ),
            "drift= does not work with estimates",
        ),
    ],
)
def test_refusals(call, message):
    with pytest.raises(rt.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("dates", "message"), [(2005, r"pass \[2005\]"), ([1990], "from 2001-01"), ([], "must lie")]
)
def test_bad_dates_for_a_history(post, dates, message):
    with pytest.raises(rt.InputError, match=message):
        post.history(dates)


@pytest.mark.parametrize("date", ["1900-01-01", "2201-01-01"])
def test_a_stray_date_is_pointed_out(date):
    table = eras()
    table.loc[table.index[5], "date"] = pd.Timestamp(date)
    with pytest.warns(rt.DataWarning, match=f"Far in time from all the others: 1 result, .* {date}"):
        assert "check the column 'date'" in repr(rt.fit(table, model=rt.Model(drift=0.3)))


def test_a_drift_that_forgets_nearly_everything_is_pointed_out(post):
    assert "only the latest results count" not in repr(post)
    assert "only the latest results count" in repr(rt.fit(seasons(0, 6, years=2, rate=8.0)[0], model=DRIFT))


def test_a_single_date_has_no_drift_to_show():
    post = rt.sample(eras().assign(date="2020-01-01"), model=DRIFT, **QUICK)
    assert "no drift can show" in repr(post)
    assert post.history().index.unique("date").tolist() == [pd.Timestamp("2020-01-01")]


def test_the_rest_of_the_product_takes_it(post):
    with pytest.raises(rt.InputError, match="compare does not work with drift="):
        rt.compare({"drift": post})
    assert post.predictive_check().loc["item_misfit", "p_value"] > 0.001
    assert rt.evaluate(eras(), post.mode(), model=DRIFT).tiers == post.mode().tiers
    assert "drift" in post.to_arviz().posterior
    for name in set(rt.plot.__all__) - {"camps", "tiers_by_group"}:
        assert getattr(rt.plot, name)(post).has_data()
    pyplot.close("all")


def test_the_plot_draws_the_history(post):
    ax = rt.plot.history(post, items=["retired", "rising"], dates=5)
    scores = post.history(5)["score"].unstack()
    for line, item in zip(ax.lines, ["retired", "rising"], strict=True):
        np.testing.assert_allclose(line.get_ydata(), scores[item])
    assert scores["retired"].isna().any()
    pyplot.close("all")


def test_names_stay_text_in_the_plot():
    table = eras().replace(dict(zip(["rising", "falling", "strong"], HOSTILE_NAMES, strict=False)))
    ax = rt.plot.history(
        rt.sample(table, model=rt.Model(drift=0.5), **QUICK), items=HOSTILE_NAMES[:3], dates=2
    )
    ax.figure.canvas.draw()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == HOSTILE_NAMES[:3]
    pyplot.close("all")


def test_saving_keeps_the_history(post, tmp_path):
    post.save(tmp_path / "post.nc")
    loaded = rt.load(tmp_path / "post.nc")
    assert repr(loaded) == repr(post)
    pd.testing.assert_frame_equal(loaded.history(3), post.history(3))
    pd.testing.assert_series_equal(loaded.predict("retired", "weak"), post.predict("retired", "weak"))
    assert loaded.extend(10, progress=False).summary().index.size == 5


def test_the_command_line(tmp_path, capsys):
    eras().to_csv(file := tmp_path / "eras.csv", index=False)
    assert main(["fit", str(file), "--home"]) == 0
    assert "pass --home --drift." in capsys.readouterr().out
    flags = [
        "--drift-rate",
        "0.5",
        "--as-of",
        "2009",
        "--period",
        "6 months",
        "--history",
        str(tmp_path / "h.csv"),
    ]
    assert main(["sample", str(file), "--seed", "0", *flags]) == 0
    assert "add --inactive-after never to the model." in capsys.readouterr().out
    history = pd.read_csv(tmp_path / "h.csv")
    assert list(history) == ["date", "item", "tier", "score", "low", "high"]
    assert history["date"].max() == "2009-12-31"


def test_drift_between_seasons_is_not_taken_for_misfit():
    rng = np.random.default_rng(0)
    score = rng.normal(0, 1.2, 70) + rng.normal(0, 0.3, (6, 70)).cumsum(axis=0)
    year, a = rng.integers(6, size=9000), rng.integers(70, size=9000)
    b = (a + rng.integers(1, 70, 9000)) % 70
    winner, loser = np.where(rng.logistic(size=9000) < score[year, a] - score[year, b], [a, b], [b, a])
    games = pd.DataFrame({"winner": winner, "loser": loser, "year": 2020 + year})
    assert "one ladder" not in str(rt.sample(games, model=rt.Model(drift=0.3), seed=0, progress=False))
