"""Agreement between rankings."""

import pandas as pd
import pytest

import ranktiers as rt


def test_kendall_tau():
    # Of six pairs, three agree and one disagrees; each ranking ties one.
    assert rt.kendall_tau([["a"], ["b", "c"], ["d"]], {"a": 1, "b": 1, "c": 3, "d": 2}) == pytest.approx(
        2 / 5
    )
    assert rt.kendall_tau(pd.Series({"a": 2.0, "b": -1.0}, name="score"), [["a"], ["b"]]) == 1
    with pytest.raises(rt.InputError, match="same items"):
        rt.kendall_tau([["a"], ["b"]], [["a"], ["c"]])
