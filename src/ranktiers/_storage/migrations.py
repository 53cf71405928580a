"""From each earlier version of the saved format to the next. They change the record and arrays in place."""

from ranktiers._data.dataset import NO_DATES
from ranktiers._storage.schema import VERSION, Fields


def _from_version_1(record: Fields, _arrays: Fields) -> None:
    """Version 2 added groups, covariates and estimates, which may be absent, and advice on them."""
    record["advice"] = ""


def _from_version_2(record: Fields, _arrays: Fields) -> None:
    """Version 3 added a move. Older chains go on without it. Not every file of version 2 knows of dates."""
    record.setdefault("why_no_dates", NO_DATES)
    record["model"] = {"drift": False, "period": None, "inactive_after": None} | record["model"]
    record["mix"]["insertions"] = 0


def _from_version_3(record: Fields, _arrays: Fields) -> None:
    """Version 4 closes up wide gaps between estimates."""
    record["squeeze"] = [[], []]


def _from_version_4(record: Fields, _arrays: Fields) -> None:
    """Version 5 added teams and margins, which may be absent."""
    record["model"]["margins"] = False


def _from_version_5(record: Fields, _arrays: Fields) -> None:
    """Version 6 added judges, best-worst tasks and fits within one group, which may be absent."""
    record["model"]["weigh_judges"] = False


def _from_version_6(_record: Fields, _arrays: Fields) -> None:
    """Version 7 added the rows of a sparse fit, which may be absent."""


MIGRATIONS = {
    1: _from_version_1,
    2: _from_version_2,
    3: _from_version_3,
    4: _from_version_4,
    5: _from_version_5,
    6: _from_version_6,
}


def migrate(record: Fields, arrays: Fields, version: int) -> None:
    for earlier in range(version, VERSION):
        MIGRATIONS[earlier](record, arrays)
