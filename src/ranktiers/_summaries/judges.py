"""Who is careless, and who leans to one side."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from ranktiers._data.context import Grouping
from ranktiers._data.dataset import whole_if_possible
from ranktiers._gaussian.of_results import of_results
from ranktiers._model.judges import VERDICTS, Judging
from ranktiers._model.model import Model, model_for
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import observations_of

_CLEAR, _LARGE = 3.0, 0.2  # in standard errors; as a share of the votes

_known: WeakKeyDictionary[Analysis, Judging] = WeakKeyDictionary()


def judging_of(analysis: Analysis) -> Judging:
    """That of the weighed fit, so that the verdicts are the same whether or not the scores heed them."""
    analysis.check_allowed("judges()")
    if analysis.gaussian_fit and analysis.gaussian_fit.judging:
        return analysis.gaussian_fit.judging
    if analysis not in _known:
        model, data = analysis.problem.model, analysis.data
        plain = Model(home=model.home)
        if data.has_rankings or model.likelihood == "best-worst":
            plain = model_for(data, None)
        # Judges with tastes of their own would be held against nobody.
        shared = data.context.with_groupings(
            g for g in data.context.groupings if not g.is_same_as(data.judges)
        )
        plain = replace(plain, weigh_judges=True)
        judging = of_results(observations_of(replace(data, context=shared), plain, checked=True)).judging
        assert judging
        _known[analysis] = judging
    return _known[analysis]


def judge_index(judges: Grouping) -> pd.Index:
    return pd.Index(judges.labels, name="judge", tupleize_cols=False)


def judges_table(analysis: Analysis) -> pd.DataFrame:
    """The least weight first."""
    judging, data = judging_of(analysis), analysis.data
    (verdict, probability), bias = judging.verdicts(), judging.bias
    leans = np.abs(bias) > np.maximum(_CLEAR * judging.bias_error, _LARGE)
    columns = {
        "votes": whole_if_possible(judging.votes + judging.ties),
        "ties": whole_if_possible(judging.ties),
        "agreement": judging.agreement,
        "expected": judging.expected,
        "bias": bias,
        "favours": np.where(leans, np.where(bias > 0, "first", "second"), "neither"),
        "verdict": VERDICTS[verdict],
        "probability": probability,
        "weight": judging.weight,
    }
    table = pd.DataFrame(columns, judge_index(data.need_judges()))
    table["favours"] = table["favours"].where(~np.isnan(bias), "")
    return table.iloc[np.argsort(judging.weight.round(6), kind="stable")]
