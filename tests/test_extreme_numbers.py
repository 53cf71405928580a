"""Extreme but finite numbers give a finite answer, or an error that names the place and the limit."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ranktiers as rt

from support.extremes import games


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_every_numeric_input():
    command = [sys.executable, "-m", "support.extremes"]
    done = subprocess.run(command, cwd=Path(__file__).parent, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-200:] + done.stderr[-3000:]


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ("count", r"Row 4, column 'count'.* 1e\+12, the limit"),
        ("week", r"Row 4, column 'week'.* 1e\+100, the limit"),
    ],
)
def test_a_cell_beyond_its_limit_is_named(column, message):
    table = games()
    table.loc[3, column] = 1e300
    with pytest.raises(rt.InputError, match=message):
        rt.read(table, date="week")


def test_a_count_in_an_array_is_named_by_its_pair():
    with pytest.raises(rt.InputError, match=r"count of 0 against 1 is above 1e\+12"):
        rt.read(np.array([[0, 1e13, 1], [1, 0, 1], [1, 1, 0]]))


def test_a_setting_beyond_its_limit_is_named():
    with pytest.raises(rt.InputError, match="drift is below its limit of 1e-100"):
        rt.Model(drift=1e-300)
