import os

import pytest
from hypothesis import settings

import ranktiers as rt

from support import REFERENCE

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("repeatable", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("repeatable")

if REFERENCE.is_dir():
    os.environ.setdefault("RANKTIERS_DATA", str(REFERENCE / "data"))


@pytest.fixture(scope="session")
def league():
    return rt.datasets.load("premier_league")


@pytest.fixture(scope="session")
def league_post(league):
    return rt.sample(league, model=rt.Model(ties="davidson", home=True), seed=0, progress=False)
