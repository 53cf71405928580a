import os

from hypothesis import settings

from support import REFERENCE

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("repeatable", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("repeatable")

if REFERENCE.is_dir():
    os.environ.setdefault("RANKTIERS_DATA", str(REFERENCE / "data"))
