"""The explorer's Python side."""

import subprocess
import sys
import threading
import time

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient

import ranktiers as rt

from support import planted
from support.seasons import eras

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
    until(lambda: explorer._solved and explorer._session._run.sweeps > 1000)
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


def test_progress_and_counts_never_fall_when_the_run_is_made_longer(monkeypatch):
    factors = iter([4, 2, 1])
    monkeypatch.setattr("ranktiers._run.run.Run._stretch", lambda *_: next(factors))
    explorer, progress, draws = rt.explore(planted(np.linspace(4, -4, 30), 30_000), seed=0), [], []
    explorer.observe(lambda change: progress.append(change.new["progress"]), "_status")
    explorer.observe(lambda change: draws.append(change.new["draws"]), "_frame")
    explorer.wait()
    assert next(factors, None) is None
    assert (progress, draws) == (sorted(progress), sorted(draws))
    assert len(set(progress)) > 2


def test_a_run_that_nobody_watched_starts_again_when_it_is_wanted():
    explorer = rt.explore(DATA, seed=3, thin=300)
    explorer._stop_if_unseen()
    until(lambda: explorer._job.state == "stopped")
    expected = rt.sample(DATA, seed=3, thin=300, progress=False)
    np.testing.assert_array_equal(explorer.wait()._inner.draws.lp, expected._inner.draws.lp)


def test_the_title_is_the_files_name(tmp_path):
    (file := tmp_path / "club ladder.txt").write_text("a b 30")
    explorer = rt.explore(file, seed=0)
    explorer.wait()
    assert explorer._scene["title"] == "club ladder.txt"


def test_heavy_imports_stay_on_the_callers_thread_and_keep_the_warning_filters():
    script = """
import sys, threading, warnings
import ranktiers as rt
late = []
def note(event, arguments):
    if event == "import" and threading.current_thread() is not threading.main_thread():
        late.append(arguments[0].partition(".")[0])
sys.addaudithook(note)
explorer = rt.explore([("a", "b", 30)], seed=0)
warnings.filterwarnings("error", "mine")
explorer.wait()
assert not {"arviz", "arviz_stats", "matplotlib", "xarray"} & set(late), set(late)
assert any(message and message.pattern == "mine" for _, message, *_ in warnings.filters)
"""
    ended = subprocess.run([sys.executable, "-c", script], timeout=240, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr


def test_a_notebook_run_without_a_browser_stores_finished_pictures():
    cells = [
        "import ranktiers as rt\ndata = [('a', 'b', 30)]",
        "rt.explore(data)",
        "rt.explore(rt.sample(data, progress=False))",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    for cell in NotebookClient(notebook, kernel_name="python3").execute().cells[1:]:
        [shown] = [output.data for output in cell.outputs if "data" in output]
        assert "a is at the top" in shown["text/plain"]
        assert len(shown["image/png"]) > 10_000


def test_no_wait_lacks_a_timeout_since_windows_could_not_interrupt_it(monkeypatch):
    timeouts, wait = [], threading.Event.wait

    def noting(event, timeout=None):
        if (
            threading.current_thread() is threading.main_thread()
            and sys._getframe(1).f_code.co_name != "start"
        ):
            timeouts.append(timeout)
        return wait(event, timeout)

    monkeypatch.setattr(threading.Event, "wait", noting)
    data = [("a", "b", 9), ("b", "c", 9), ("c", "a", 2)]
    rt.explore(data, seed=0).wait()
    in_explorer = len(timeouts)
    rt.sample(data, seed=0, progress=False)
    assert 0 < in_explorer < len(timeouts)
    assert all(timeout is not None and timeout < 1 for timeout in timeouts)


def test_the_tiers_are_those_of_the_date_on_display():
    explorer = rt.explore(eras(), model=rt.Model(drift=True), seed=0, dates=[2003, "2006-06-30"])
    post = explorer.wait()
    assert [one["name"] for one in explorer._history["standings"]][:-1] == ["2003-12-31", "2006-06-30"]
    explorer._choice = explorer._choice | {"date": "2003-12-31"}
    then = post.history([2003], progress=False).reset_index()
    assert explorer.tiers == then.groupby("tier")["item"].agg(list).tolist() != post.consensus().tiers
    with pytest.raises(rt.InputError, match="needs scores that drift"):
        rt.explore(DATA, dates=3)
