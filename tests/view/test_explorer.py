"""The explorer's Python side."""

import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt

from support import planted

DATA = planted([2, 2, 0, 0, -2], 300)
ENDLESS = {"draws": 100_000, "thin": 1000}


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_wait_returns_what_sample_does_and_more_draws_extend_it():
    explorer, post = rt.explore(DATA, seed=3), rt.sample(DATA, seed=3, progress=False)
    np.testing.assert_array_equal(explorer.wait()._inner.draws.lp, post._inner.draws.lp)
    assert explorer.tiers == post.consensus().tiers
    explorer.extend(200)
    np.testing.assert_array_equal(
        explorer.wait()._inner.draws.lp, post.extend(200, progress=False)._inner.draws.lp
    )


def test_pause_holds_the_run_and_close_ends_its_threads(tmp_path):
    before = set(threading.enumerate())
    explorer = rt.explore(DATA, **ENDLESS, seed=0)
    with pytest.raises(TimeoutError):
        explorer.wait(timeout=0.01)
    until(lambda: explorer._mode and explorer._session._run.sweeps > 1000)
    explorer.pause()
    time.sleep(1)
    done = explorer._session._run.sweeps
    time.sleep(0.5)
    assert explorer._session._run.sweeps == done
    explorer.resume()
    until(lambda: explorer._session._run.sweeps > done)
    explorer.close()
    until(lambda: not any("ranktiers" in thread.name for thread in set(threading.enumerate()) - before))


@pytest.mark.parametrize("then", ["", "e.pause()"])
def test_unfinished_run_lets_python_exit(then):
    script = (
        f"import time, ranktiers as rt\ne = rt.explore([('a', 'b')], **{ENDLESS})\n"
        f"while e._session._run.sweeps < 2000: time.sleep(0.05)\n{then}"
    )
    ended = subprocess.run([sys.executable, "-c", script], timeout=120, capture_output=True, text=True)
    assert ended.returncode == 0
    assert "Traceback" not in ended.stderr


def test_error_in_a_worker_is_raised_by_wait(monkeypatch):
    monkeypatch.setattr("ranktiers._run.run._step", lambda *_: 1 / 0)
    explorer = rt.explore(DATA)
    with pytest.raises(ZeroDivisionError):
        explorer.wait()
    assert "ZeroDivisionError" in explorer._status["error"]


def test_selection_is_checked():
    explorer = rt.explore(DATA, items=["i04", "i01", "i02"], seed=0)
    explorer.wait()
    explorer.selection = ["i04", "i01"]
    assert [explorer._scene["names"][at] for at in explorer._selected] == ["i04", "i01"]
    for wrong, message in [("nobody", "no item"), ("i00", "not among the items shown")]:
        with pytest.raises(rt.InputError, match=message):
            explorer.selection = [wrong]
    assert explorer.selection == ["i04", "i01"]


def test_metadata_must_be_indexed_by_item():
    with pytest.raises(rt.InputError, match="set_index"):
        rt.explore(DATA, metadata=pd.DataFrame({"name": ["i00"]}))
    with pytest.warns(rt.DataWarning, match="no row for 4 items"):
        rt.explore(DATA, metadata=pd.DataFrame({"age": [3]}, ["i00"]), seed=0).wait()
