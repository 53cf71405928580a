"""How chains are run: seeds, workers, effort, interrupts."""

import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import ranktiers as rt
from ranktiers._run import remote, run

from support import PAPER_SETS, paper_posterior, planted, short_run

DATA = planted(np.linspace(2, -2, 20), 600)


def assert_same_draws(one, other):
    for ours, theirs in zip(one._inner.draws, other._inner.draws, strict=True):
        np.testing.assert_array_equal(ours, theirs)


@pytest.fixture(scope="module")
def usual():
    return short_run(DATA, draws=200, thin="auto")


@pytest.mark.parametrize("threads", [1, 3])
def test_one_seed_gives_the_same_draws_on_any_number_of_threads(usual, threads):
    with ThreadPoolExecutor(threads) as pool:
        assert_same_draws(short_run(DATA, draws=200, thin="auto", executor=pool), usual)


def test_processes_give_the_same_draws(usual):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert_same_draws(short_run(DATA, draws=200, thin="auto", executor=pool), usual)


class Watched:
    """An executor that notes which tasks carry the problem, and can cause trouble before one of them."""

    def __init__(self, client, trouble=None):
        self.executor, self.trouble, self.loaded = client.get_executor(pure=False), trouble, []

    def submit(self, step, parcel, *arguments):
        self.loaded.append(parcel.problem is not None)
        if self.trouble and len(self.loaded) == 30:
            self.trouble()
        return self.executor.submit(step, parcel, *arguments)


def test_dask_gets_the_problem_once_and_may_lose_a_worker(usual, monkeypatch):
    from distributed import Client, LocalCluster

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        assert_same_draws(short_run(DATA, draws=200, thin="auto", executor=client), usual)
        monkeypatch.setattr(run, "_STEP_SECONDS", 1e-4)
        victim = next(iter(client.run(os.getpid).values()))
        watched = Watched(client, trouble=lambda: os.kill(victim, signal.SIGKILL))
        assert_same_draws(short_run(DATA, draws=400, executor=watched), short_run(DATA, draws=400))
        assert victim not in client.run(os.getpid).values()
    assert len(watched.loaded) > 200
    # A task that is sent again may go to a worker that has the problem already, so there is no exact bound.
    assert 0 < sum(watched.loaded) < len(watched.loaded) / 10


def after_some_draws(monkeypatch, trouble):
    has_draws, done = run.Run.has_draws.fget, []
    progress = run.Run.progress.fget

    def troubled(self):
        if has_draws(self) and not done:
            done.append(trouble())
        return progress(self)

    monkeypatch.setattr(run.Run, "progress", property(troubled))
    monkeypatch.setattr(run, "_STEP_SECONDS", 1e-3)


def assert_keeps_the_first_draws(executor, message):
    with pytest.warns(rt.ConvergenceWarning) as heard:
        post = rt.sample(DATA, draws=3000, thin=1, seed=0, executor=executor, progress=False)
    assert re.search(f"({message}).* so far are kept", str(heard[0].message))
    kept = post._inner.draws.lp
    assert 0 < kept.shape[1] < 3000
    assert np.array_equal(kept, short_run(DATA, draws=3000)._inner.draws.lp[:, : kept.shape[1]])


@pytest.mark.parametrize("loss", ["client", "workers"])
def test_losing_dask_keeps_the_draws_so_far(loss, monkeypatch):
    from distributed import Client, LocalCluster

    monkeypatch.setattr(remote, "_PATIENCE_SECONDS", 2.0)
    options = {
        "processes": False,
        "protocol": "tcp://",
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        after_some_draws(monkeypatch, client.close if loss == "client" else lambda: cluster.scale(0))
        assert_keeps_the_first_draws(client, "closed|no more work|lost|no workers")


def test_an_executor_that_is_shut_down_keeps_the_draws_so_far(monkeypatch):
    pool = ThreadPoolExecutor(1)
    after_some_draws(monkeypatch, pool.shutdown)
    assert_keeps_the_first_draws(pool, "no more work")
    with pytest.raises(RuntimeError, match="takes no more work"):
        short_run(DATA, executor=pool)


@pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
def test_threads_that_extend_one_posterior_take_turns():
    post, start = short_run(DATA), threading.Barrier(2)

    def extend(_):
        start.wait()
        post.extend(2000, progress=False)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(extend, range(2)))
    assert_same_draws(post, short_run(DATA).extend(2000, progress=False).extend(2000, progress=False))


def test_seeds_and_chains_differ_and_an_unseeded_run_can_be_repeated(usual):
    unseeded = short_run(DATA, seed=None)
    assert_same_draws(short_run(DATA, seed=unseeded.seed), unseeded)
    assert len({*unseeded._inner.draws.lp[:, 0], *usual._inner.draws.lp[:, 0]}) == 8


@pytest.mark.parametrize("name", PAPER_SETS)
def test_default_run_converges(name):
    table = paper_posterior(name).diagnostics()
    assert table["r_hat"].max() <= 1.01
    assert table["ess_bulk"].min() >= 400


def test_default_run_converges_on_the_arena():
    post = rt.sample(rt.datasets.load("arena"), seed=0, progress=False)
    assert post.converged
    assert 30 < post.n_tiers().idxmax() < 40


def test_short_run_warns_and_extends():
    with pytest.warns(rt.ConvergenceWarning, match="not converged.*post.extend") as caught:
        post = rt.sample(DATA, draws=40, thin=2, seed=0, progress=False)
    assert caught[0].filename == __file__
    before = post._inner.draws.lp
    assert post.extend(3000, progress=False).converged
    assert post._inner.draws.lp.shape == (4, 3040)
    np.testing.assert_array_equal(post._inner.draws.lp[:, :40], before)


def test_effort_is_capped(monkeypatch):
    monkeypatch.setattr(run, "_LEAST_SECONDS", 0)
    data = planted(np.linspace(2, -2, 300), 30_000)
    with warnings.catch_warnings(action="ignore", category=rt.ConvergenceWarning):
        assert rt.sample(data, draws=250, seed=0, progress=False)._inner.sample.thin > 1
    monkeypatch.setattr(run, "_MOST_SECONDS", 0)
    with pytest.warns(rt.ConvergenceWarning):
        post = rt.sample(data, draws=250, seed=0, progress=False)
    assert post._inner.sample.thin == 1


def test_chains_stuck_apart_on_some_items_do_not_pass():
    post = rt.sample(DATA, seed=0, progress=False)
    post._inner.draws.tier[0] = post._inner.draws.tier[0, :, ::-1]  # leaves n_tiers and lp as they were
    post._inner = post._inner.with_sample(post._inner.sample)
    with pytest.warns(rt.ConvergenceWarning, match="some items' scores"):
        post.diagnostics()


def test_interrupt_returns_the_draws_so_far(monkeypatch):
    fill = run.Run._fill

    def interrupted(self, *arguments):
        for _ in fill(self, *arguments):
            if self.sample():
                raise KeyboardInterrupt
            yield

    monkeypatch.setattr(run.Run, "_fill", interrupted)
    post = short_run(DATA, draws=1000, thin=50)
    assert 0 < post._inner.draws.per_chain < 1000
    assert post.n_tiers().sum() == pytest.approx(1)


@pytest.mark.parametrize(
    "options",
    [{"draws": 0}, {"draws": 10**9}, {"chains": 1.5}, {"thin": "often"}, {"seed": "x"}, {"executor": 4}],
)
def test_bad_arguments_are_named(options):
    with pytest.raises(rt.InputError, match=next(iter(options))):
        rt.sample(DATA, **options)


@pytest.mark.filterwarnings("ignore::ranktiers.DataWarning")
@pytest.mark.parametrize(
    "pairs",
    [
        [("a", "b")],
        [("a", "b", 20), ("b", "c", 3), ("c", "b", 3)],
        [("a", "b", 9), ("b", "a"), ("c", "d", 4), ("d", "c", 4)],
    ],
    ids=["one comparison", "undefeated", "disconnected"],
)
def test_awkward_data_gives_finite_sensible_answers(pairs):
    best, post = rt.fit(pairs), rt.sample(pairs, seed=0, progress=False)
    assert np.isfinite([*best.scores, best.description_length, best.log_odds]).all()
    assert np.isfinite(post.summary().to_numpy(float)).all()
    odds = post.pair("a", "b")["probability"]
    assert odds["above"] > odds["below"]
    assert 0.5 < odds["win"] < 1


def test_import_leaves_the_heavy_libraries_alone_and_kernels_are_cached(usual, monkeypatch):
    monkeypatch.setenv("TQDM_DISABLE", "1")  # on a slow machine it may last long enough for a bar
    script = (
        "import sys, ranktiers as rt; rt.fit([('a', 'b', 9), ('b', 'c', 9)]);"
        "print([m for m in ('arviz', 'matplotlib', 'emcee', 'xarray', 'anywidget') if m in sys.modules])"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
    again = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=os.environ)
    assert (again.stdout, again.stderr) == ("[]\n", "")


@pytest.fixture
def own_scores_beside(monkeypatch):
    monkeypatch.setattr(sys.modules["ranktiers._api.sample"], "_SLOW_OWN_SCORES", 0)
    monkeypatch.setattr(sys.modules["ranktiers._api.sample"], "n_cores", lambda: 2)


@pytest.mark.usefixtures("own_scores_beside")
def test_own_scores_beside_the_chains_are_those_that_would_come_later():
    beside = short_run(DATA)
    with ThreadPoolExecutor(1) as one:
        later = short_run(DATA, executor=one)
    assert beside._inner.known_own
    assert not later._inner.known_own
    assert beside.leaderboard().equals(later.leaderboard())


@pytest.mark.usefixtures("own_scores_beside")
def test_an_interrupt_keeps_the_draws_and_does_not_wait_for_the_own_scores(monkeypatch):
    def endless(_analysis, checkpoint):
        while True:
            checkpoint()
            time.sleep(0.01)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setattr("ranktiers._summaries.own_scores.own_draws", endless)
        patch.setattr("ranktiers._run.run.Run._stretch", interrupt)
        post = rt.sample(DATA, draws=50, seed=0, progress=False)
    assert (post._inner.draws.per_chain, post._inner.known_own) == (50, None)
    assert len(post.scores()) == post._inner.data.n_items
