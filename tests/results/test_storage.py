import inspect
import json
import pickle

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.special import expit

import ranktiers as rt
from ranktiers._arviz import arviz
from ranktiers._storage import schema
from ranktiers._storage.migrations import MIGRATIONS

from support import HOSTILE_NAMES, ROOT, planted, short_run
from support.games import club, scored
from support.votes import rankings, votes

pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
CASES = {
    "names": lambda: short_run(planted([1, 1, 0, 0, -1, -1], 100, names=HOSTILE_NAMES)),
    "ids": lambda: short_run([(1, "1"), ((2, "b"), 1), (2.5, 1)], seed=2**70),
    "league": lambda: short_run(
        rt.datasets.load("premier_league"), model=rt.Model(ties="rao-kupper", home=True)
    ),
    "ballots": lambda: short_run(
        [[1, [2, 3], 4], [2, 1, 4]], model=rt.Model("plackett-luce", prior="rc-btl")
    ),
    "groups": lambda: short_run(
        votes(0, 4, 5, 200, effects=[1], tie=0.5)[0].assign(judge=HOSTILE_NAMES[:5] * 40),
        group=["prompt", "judge"],
        covariates={"a/b": "x0"},
        model=rt.Model(ties="davidson"),
    ),
    "groups of ballots": lambda: short_run(rankings(0, 5, 5, 40)[0], group="panel"),
    "teams": lambda: short_run(club(7, 60, 3, sizes=[2, 3])[0]),
    "margins": lambda: short_run(scored(5, 60)[0], model=rt.Model(margins=True, home=True)),
    "estimates": lambda: short_run(
        pd.DataFrame({"x": [1, 2]}, [*"ab"]), estimate="x", covariance=[[1, 0.5], [0.5, 1]], lower_wins=True
    ),
    "function": lambda: short_run(
        [(1, 2, 2.5)], model=rt.Model(lambda d: expit(2 * d), prior=rt.Prior.belief({1: 1, 2: 3}))
    ),
}


@pytest.fixture
def saved(tmp_path):
    CASES["names"]().save(tmp_path / "post.nc")
    return tmp_path / "post.nc"


@pytest.mark.parametrize("case", CASES)
def test_a_loaded_posterior_summarises_and_extends_as_before(case, tmp_path):
    post = CASES[case]()
    post.save(tmp_path / "post.nc")
    loaded = rt.load(tmp_path / "post.nc")
    assert (loaded.model, loaded.seed, loaded.data.items) == (post.model, post.seed, post.data.items)
    assert (repr(loaded), repr(loaded.data), repr(loaded.mode())) == (
        repr(post),
        repr(post.data),
        repr(post.mode()),
    )
    pd.testing.assert_frame_equal(
        loaded.extend(20, progress=False).summary(), post.extend(20, progress=False).summary()
    )
    assert rt.explore(loaded).wait() is loaded


def test_arviz_opens_the_file(saved):
    opened, ours = arviz().from_netcdf(saved), rt.load(saved).to_arviz()
    assert np.array_equal(opened.posterior["score"], ours.posterior["score"])
    assert len(arviz().summary(opened, var_names=["score"])) == 6


def test_format_version_1_opens():
    post = rt.load(ROOT / "tests/fixtures/format-1.nc")
    assert post.model == rt.Model(ties="davidson", home=True, prior=rt.Prior.dirichlet(2))
    assert (post.data.items, post.data.wins.sum(), post.data.ties.sum(), post.seed) == (
        [7, "Zoë", "b"],
        40,
        10,
        5,
    )
    stored = xr.load_dataset(ROOT / "tests/fixtures/format-1.nc", group="posterior", engine="h5netcdf")
    assert post.summary().loc["Zoë", "score"] == pytest.approx(stored["score"].sel(item="Zoë").mean().item())
    assert post.parameters().loc["tie", "mean"] == pytest.approx(stored["tie"].mean().item())
    assert post.extend(10, progress=False).to_arviz().posterior.sizes["draw"] == 30


@pytest.mark.parametrize("name", ["default", "ties-home", "luck-depth", "ballots", "custom"])
def test_released_files_open_summarise_and_extend(name):
    """The release that saved each file also gave the figures."""
    said = json.loads((ROOT / "tests/fixtures/format-1.json").read_text())[name]
    post = rt.load(ROOT / f"tests/fixtures/format-1-{name}.nc")
    assert (repr(post.model), post.mode().tiers) == (said["model"], said["mode"])
    assert repr(post.data).startswith(said["data"])
    found = post.mode().description_length, post.predict("a", "d")["win"], post.summary().loc["a", "score"]
    assert found == pytest.approx((said["length"], said["win"], said["score"]), abs=1e-6)
    assert "The consensus has" in repr(post)
    assert post.scores().index[0] == "a"

    before = post.to_arviz().sample_stats["lp"].values
    after = post.extend(500, progress=False).to_arviz().sample_stats["lp"].values
    assert after.shape == (2, 520)
    assert np.array_equal(after[:, :20], before)
    # The new draws are of the same model: they come near its mode, and never pass it.
    assert -said["length"] - 1 < after[:, 20:].max() <= -said["length"] + 1e-3


@pytest.mark.parametrize("name", ["groups", "estimates", "drift"])
def test_format_version_2_opens(name):
    """The release that saved each file also gave the figures."""
    said = json.loads((ROOT / "tests/fixtures/format-2.json").read_text())[name]
    post = rt.load(ROOT / f"tests/fixtures/format-2-{name}.nc")
    assert post.mode().tiers == said["mode"]
    assert post.scores()["score"].tolist() == pytest.approx(said["scores"])
    assert post.parameters()["mean"].to_dict() == pytest.approx(said["parameters"])
    assert rt.fit(post.data, model=post.model).tiers == said["mode"]
    after = post.extend(500, progress=False).to_arviz().sample_stats["lp"].values
    assert -said["length"] - 1 < after.max() <= -said["length"] + 1e-3


def test_format_version_3_opens_and_keeps_its_mix_of_moves():
    old, new = (rt.load(ROOT / f"tests/fixtures/format-{name}.nc") for name in ("2-groups", "3"))
    assert (old._inner.sample.mix.insertions, new._inner.sample.mix.insertions) == (0, 2)
    assert [set(tier) for tier in new.mode().tiers] == [{"a", "b"}, {"c", "d"}]
    assert new.extend(10, progress=False).to_arviz().posterior.sizes["draw"] == 30


def test_format_version_4_opens_and_keeps_a_far_off_estimate():
    post = rt.load(ROOT / "tests/fixtures/format-4.nc").extend(10, progress=False)
    assert post.mode().tiers == [["d"], ["c"], ["b", "a"]]
    assert post.summary()["score"].tolist() == pytest.approx([1e6, 14, 10, 10], abs=0.5)


def test_format_version_5_opens_with_its_teams_and_margins():
    post = rt.load(ROOT / "tests/fixtures/format-5.nc").extend(10, progress=False)
    assert post.leaderboard()["wins"].to_dict() == {"a": 8, "b": 5, "c": 4, "d": 1}
    assert post.fair_teams([*"abcd"]) == (rt.Team("a", "d"), rt.Team("b", "c"))
    assert post.data._inner.margins.tolist() == [6, 6, 6, 6, 3, 3, 9, 2, 2]
    assert post.predict(rt.Team("a", "b"), rt.Team("c", "d"), tiers=False)["margin"] > 2


def test_format_version_6_opens_with_its_tasks_judges_and_group():
    post = rt.load(ROOT / "tests/fixtures/format-6.nc").extend(10, progress=False)
    assert repr(post).startswith("Posterior of 4 items within topic 'x'.")
    assert post.model == rt.Model("best-worst", weigh_judges=True)
    assert post.judges()["weight"].round(1).to_dict() == {"z": -1, "u": 1, "v": 1, "w": 1}
    assert post.leaderboard().index.tolist() == [*"abcd"]


def test_format_version_7_opens_with_its_sparse_fit():
    post = rt.load(ROOT / "tests/fixtures/format-7.nc").extend(10, progress=False)
    assert post._inner.analysis.gaussian_fit.sparse.column.shape[1] == 4
    assert post.leaderboard()["wins"].to_dict() == {"a": 12, "b": 6, "c": 4, "d": 2}
    assert post.scores().index.tolist() == [*"abcd"]


def layout(path):
    """The names of a file's arrays, and the shape of its record."""

    def shape(value):
        if isinstance(value, dict):
            return {key: shape(part) for key, part in value.items()}
        return len(value) if isinstance(value, list) else type(value)

    own = xr.load_dataset(path, group="ranktiers", engine="h5netcdf")
    return set(own.data_vars), shape(json.loads(own["record"].to_numpy().tobytes()))


@pytest.mark.parametrize("name", ["2-groups", "2-estimates", "2-drift", "3", "4", "5", "6", "7"])
def test_what_is_written_has_the_released_names(name, tmp_path):
    released = ROOT / f"tests/fixtures/format-{name}.nc"
    rt.load(released).save(tmp_path / "again.nc")
    arrays, record = layout(released)
    record["mix"]["insertions"], record["why_no_dates"] = int, str  # what version 2 may lack
    record |= {"squeeze": 2} if "summary" in record else {}  # what version 3 lacks
    record["model"] = {"drift": bool, "period": type(None), "inactive_after": type(None)} | record["model"]
    record["model"]["margins"] = bool  # what version 4 lacks
    record["model"]["weigh_judges"] = bool  # what version 5 lacks
    assert layout(tmp_path / "again.nc") == (arrays, record)


def test_every_version_has_a_fixture_and_a_migration():
    fixtures = {int(path.stem.split("-")[1]) for path in ROOT.glob("tests/fixtures/format-*.nc")}
    assert fixtures == {*MIGRATIONS, schema.VERSION} == set(range(1, schema.VERSION + 1))


def test_the_schema_leaves_out_no_attribute():
    for part in (value for value in vars(schema).values() if isinstance(value, schema.Part)):
        attributes = set(inspect.signature(part.build).parameters)
        nested = (
            {"notes", "parameters", "effects", "unit", "drift", "judging", "scope", "sparse"}
            if part is schema.GAUSSIAN_FIT
            else set()
        )
        nested |= {"squeeze"} if part.listed == schema.UNIT.listed else set()
        assert {*part.arrays.values(), *part.listed, *part.keyed.values()} == attributes - nested


def test_a_posterior_can_be_pickled_and_keeps_its_data():
    data = rt.read([("a", "b", 9), ("b", "c", 9)])
    post = short_run(data, model=rt.Model("luck-depth"))
    assert post.data is data
    post.scores()
    assert repr(pickle.loads(pickle.dumps(post))) == repr(post)


def test_damaged_foreign_and_newer_files(saved, tmp_path):
    def refused(path, message):
        with pytest.raises(rt.InputError, match=message):
            rt.load(path)

    other = tmp_path / "other.nc"
    refused(other, "no file")
    other.write_text("a b")
    refused(other, "not written by")
    xr.Dataset({"x": 1}).to_netcdf(other, engine="h5netcdf")
    refused(other, "not written by")
    other.write_bytes(saved.read_bytes()[:-2000])
    refused(other, "damaged")
    with h5py.File(saved, "r+") as file:
        file["ranktiers/results_first"][0] = 99
    refused(saved, "checksum")
    with h5py.File(saved, "r+") as file:
        file["ranktiers"].attrs["format_version"] = schema.VERSION + 1
    refused(saved, "Upgrade")
