"""The compiled code: its cache, its notice, and its plain Python twin."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import ranktiers as rt
from ranktiers._jit import lanes
from ranktiers._jit.disk import fingerprint
from ranktiers._jit.random import draw_gamma

SCRIPT = """
import json, warnings, ranktiers as rt
warnings.simplefilter("ignore", rt.ConvergenceWarning)
games = [("a", "b", 9), ("b", "c", 7), ("c", "b", 2), ("c", "d", 4), ("d", "a", 1), ("e", "d", 3)]
cases = [
    (games, {}),
    (games, {"model": rt.Model("luck-depth")}),
    ([["a", "b", "c"], ["a", ["c", "d"], "b"], ["d", "c", "a"]], {}),
    ({"name": list("abcd"), "mean": [2, 1.8, 0.5, 0], "se": [0.3] * 4}, {"estimate": "mean", "se": "se"}),
]
options = {"draws": 5, "chains": 1, "thin": 1, "seed": 0, "progress": False}
posts = [rt.sample(data, **more, **options) for data, more in cases]
print(json.dumps([post.summary()["score"].sort_index().tolist() for post in posts]))
"""


def run(script, **environment):
    environment["TQDM_DISABLE"] = "1"  # compiling lasts long enough for a bar
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def test_without_the_compiler_every_kind_of_evidence_gives_the_same_draws():
    plain, compiled = (json.loads(run(SCRIPT, NUMBA_DISABLE_JIT=flag).stdout) for flag in "10")
    np.testing.assert_allclose(np.concatenate(plain), np.concatenate(compiled), atol=1e-3)


@pytest.mark.slow
def test_a_numba_with_other_private_modules_gives_the_same_draws():
    script = SCRIPT.replace("in cases]", "in cases[1:2]]")  # it uses all that the compiler offers
    fallen_back = run(f"import numba.core.codegen as private\ndel private.JITCodeLibrary\n{script}")
    assert "does not know Numba" in fallen_back.stderr
    plain, lean = (np.concatenate(json.loads(done.stdout)) for done in (fallen_back, run(script)))
    np.testing.assert_allclose(plain, lean, atol=1e-3)


@pytest.mark.parametrize(("change", "expected"), [("", "lean"), ("del compiler.Flags", "plain")])
def test_a_newer_numba_is_tried_out_before_it_is_trusted(change, expected):
    script = f"""
import numba, numba.core
from types import SimpleNamespace
numba.version_info = numba.version_info._replace(short=(99, 0))
compiler = numba.core.compiler = SimpleNamespace(**vars(numba.core.compiler))
{change}
from ranktiers._jit.backend import backend
print(backend.__name__)
"""
    assert run(script).stdout == f"ranktiers._jit.{expected}\n"


def test_only_the_lean_compiler_imports_private_modules():
    package = Path(rt.__file__).parent
    users = {path.parent for path in package.rglob("*.py") if "numba.core" in path.read_text("utf-8")}
    assert users == {package / "_jit/lean"}


@pytest.mark.slow
def test_only_the_long_wait_is_announced_and_only_once(tmp_path):
    fit, cache = "import ranktiers as rt; rt.fit([('a', 'b', 9), ('b', 'c', 9)], refine={})", str(tmp_path)
    notices = [run(fit.format(refine), NUMBA_CACHE_DIR=cache).stderr for refine in (False, True, True)]
    assert notices[0] == notices[2] == ""
    assert notices[1].count("compiling the sampler for results") == 1


@pytest.mark.slow
def test_a_damaged_cache_is_rebuilt_with_one_notice(tmp_path):
    fit = "import ranktiers as rt; print(rt.fit([('a', 'b', 90), ('b', 'c', 90)], refine=False).tiers)"
    expected = run(fit, NUMBA_CACHE_DIR=str(tmp_path)).stdout
    for pattern in ("*.nbi", "*.nbc"):
        files = list(tmp_path.rglob(pattern))
        assert files
        for file in files:
            file.write_bytes(file.read_bytes()[:40])
        damaged, later = (run(fit, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
        assert damaged.stdout == later.stdout == expected
        assert (damaged.stderr.count("is damaged"), later.stderr) == (1, "")


def test_the_cache_is_named_after_all_that_is_compiled(tmp_path):
    package = shutil.copytree(
        Path(rt.__file__).parent, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__")
    )

    def matters(name):
        before = fingerprint(package)
        with (package / name).open("a") as file:
            file.write("\n")
        return fingerprint(package) != before

    assert all(map(matters, ["_jit/lanes.py", "_jit/lean/reference.py", "_mcmc/jump.py", "_data/results.py"]))
    (package / "_constants").mkdir()
    (package / "_constants/values.py").write_text("LIMIT = 1")
    (package / "_constants/__init__.py").write_text("from ranktiers._constants.values import LIMIT")
    assert not matters("_constants/values.py")
    with (package / "_mcmc/jump.py").open("a") as file:
        file.write("from ranktiers._constants import LIMIT")
    assert matters("_constants/values.py")
    assert not matters("_view/page.py")


def test_lanes_have_accurate_exponentials_and_logarithms():
    import numba

    @numba.njit(fastmath=True)
    def both(x, exponentials, logarithms):
        for at in range(0, len(x), lanes.LANES):
            lanes.store(lanes.exponential(0.0 - lanes.load(x, at)), exponentials, at)
            lanes.store(lanes.logarithm(lanes.load(x, at)), logarithms, at)

    x, (exponentials, logarithms) = np.geomspace(1e-12, 1e6, 8000), np.empty((2, 8000))
    both(x, exponentials, logarithms)
    np.testing.assert_allclose(exponentials, np.exp(-x) * (x < 40), rtol=1e-13)
    np.testing.assert_allclose(logarithms, np.log(x), rtol=0, atol=1e-14)


@pytest.mark.parametrize("shape", [1.0, 2.5, 3000.0])
def test_gamma_draws_have_their_distribution(shape):
    rng = np.random.default_rng(0)
    assert stats.kstest([draw_gamma(shape, rng) for _ in range(20_000)], "gamma", [shape]).pvalue > 0.001


def test_the_first_explorer_on_a_machine_shows_tiers_before_it_compiles(tmp_path):
    script = """
import ranktiers as rt
from ranktiers._view.session import Session
from ranktiers._routes.routes import analyse
session = Session(analyse(rt.datasets.load("premier_league")), None, "", [], None, None)
session.publish = lambda **parts: print(*parts)
next(session._solving(None, None))
"""
    assert run(script, NUMBA_CACHE_DIR=str(tmp_path)).stdout == "scene solved\n"
    assert not list(tmp_path.rglob("*.nbi"))
