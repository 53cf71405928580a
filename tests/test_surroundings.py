"""Nothing about the user's settings or machine may change an answer."""

import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import ranktiers as rt
from ranktiers import _arviz

from support import short_run

ODD_ARVIZ = {
    "stats.ic_scale": "deviance",
    "stats.ic_pointwise": False,
    "stats.ci_prob": 0.3,
    "stats.ci_kind": "eti",
    "data.sample_dims": ["sample"],
    "data.index_origin": 1,
}
ODD_PANDAS = "display.precision", 1, "display.chop_threshold", 0.5, "display.float_format", "{:.0f}".format
ODD_MATPLOTLIB = {
    "image.origin": "lower",
    "hist.bins": 2,
    "timezone": "Asia/Tokyo",
    "path.simplify_threshold": 1,
}


@contextmanager
def odd_settings():
    az = _arviz.arviz()
    with ExitStack() as stack:
        stack.enter_context(
            az.rc_context({key: value for key, value in ODD_ARVIZ.items() if key in az.rcParams})
        )
        stack.enter_context(pd.option_context(*ODD_PANDAS, "display.max_rows", 2, "display.max_columns", 2))
        stack.enter_context(mpl.rc_context(ODD_MATPLOTLIB))
        stack.enter_context(np.printoptions(precision=1, threshold=2, legacy="1.13"))
        stack.enter_context(np.errstate(all="raise"))
        yield


def answers(league):
    post = rt.sample(league, model=rt.Model(ties="davidson", home=True), seed=0, progress=False)
    ranked = short_run([["a", "b", "c"]] * 60 + [["b", "c", "a"]])
    a, b = league.items[:2]
    tables = [
        *(post.summary(), post.scores(), post.diagnostics(), post.parameters(), post.pair(a, b)),
        *(post.membership(), post.stability(), post.predictive_check(), post.mode().to_frame()),
        *(rt.compare({"tiers": post}, plain=True), ranked.summary(), ranked.scores()),
    ]
    ax = Figure().subplots()
    rt.plot.coclustering(post, ax=ax)
    picture = ax.images[0].get_array().tolist(), list(ax.images[0].get_extent()), ax.get_ylim()
    return [table.to_dict() for table in tables], repr(post), post._repr_html_(), repr(league), picture


def test_settings_of_other_libraries_change_no_number(league):
    usual = answers(league)
    with odd_settings():
        odd = answers(league)
    assert odd == usual


def test_the_home_folder_need_not_be_writable(tmp_path):
    (tmp_path / "file").touch()  # not even root can make a folder in a file
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "NUMBA_"))
    }
    environment |= dict.fromkeys(["HOME", "USERPROFILE"], str(tmp_path / "file"))
    script = (
        "import os, ranktiers as rt; home = os.environ['HOME'];"
        "post = rt.sample([('a', 'b', 9), ('b', 'c', 9), ('c', 'a', 2)], seed=0);"
        "post.to_arviz(); rt.compare({'one': post}); print(post.converged, os.environ['HOME'] == home)"
    )
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.stdout == "True True\n", done.stderr


def test_a_notebook_shows_a_mistake_with_the_users_own_line_alone(capsys):
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell(config=Config({"HistoryManager": {"enabled": False}}))
    failed = shell.run_cell("import ranktiers as rt\nbest = rt.fit([('a', 'b')], n_tiers=0)")
    shown = capsys.readouterr().out
    assert isinstance(failed.error_in_exec, rt.InputError)
    assert "best = rt.fit(" in shown
    assert shown.rstrip().endswith("InputError: n_tiers must be a whole number of at least 1, not 0.")
    assert ".py" not in shown.replace("<ipython-input", "")
