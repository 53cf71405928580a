"""Tiers that the user gives."""

import pytest

import ranktiers as rt


def test_evaluate_takes_tiers_in_any_form(league):
    best = rt.fit(league)
    labels = best.to_frame()["tier"]
    for tiers in (
        best,
        best.tiers[::-1],
        labels,
        labels.map("Division {}".format).to_dict(),
        dict(enumerate(best.tiers)),
    ):
        found = rt.evaluate(league, tiers)
        assert (found.tiers, found.description_length) == (best.tiers, pytest.approx(best.description_length))
    for tiers, message in [
        (best.tiers[1:], "no tier"),
        ([*best.tiers, ["Arsenal"]], "more than one"),
        (league.items, "lists"),
    ]:
        with pytest.raises(rt.InputError, match=message):
            rt.evaluate(league, tiers)
