"""The report on the prior."""

import ranktiers as rt

from support import planted


def test_prior_sensitivity():
    report = rt.prior_sensitivity(planted([2] * 4 + [-2] * 4, 600), seed=0, progress=False)
    assert report.conclusions.loc["pairs that rank apart"].tolist() == [16, 16, 16]
    assert report.above.iloc[:4, 4:].all(axis=None)
    assert report.flat.n_tiers()[2] < report.published.n_tiers()[2]
    assert "Flat prior" in repr(report)
