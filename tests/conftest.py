import os
import re

import pytest
from hypothesis import settings

import ranktiers as rt
from ranktiers import _waiting

from support import REFERENCE

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("repeatable", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("repeatable")

if REFERENCE.is_dir():
    os.environ.setdefault("RANKTIERS_DATA", str(REFERENCE / "data"))


@pytest.fixture(autouse=True)
def no_bar_by_the_clock(monkeypatch):
    """What a test prints must not depend on the machine's speed."""
    monkeypatch.setattr(_waiting, "_PATIENCE_SECONDS", 1e6)


def pytest_collection_modifyitems(items):
    """A test on one of the largest data sets is slow."""
    for item in items:
        if re.search(r"\[(chess|tennis|soccer|results\.csv)\b", item.name):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def league():
    return rt.datasets.load("premier_league")


@pytest.fixture(scope="session")
def league_post(league):
    return rt.sample(league, model=rt.Model(ties="davidson", home=True), seed=0, progress=False)
