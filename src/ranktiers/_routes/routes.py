"""The one place that asks what kind of data and model it has been given."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.dataset import Dataset
from ranktiers._data.estimates import EstimateDataset
from ranktiers._drift.snapshots import Snapshots
from ranktiers._facade import inner
from ranktiers._gaussian.gaussian_fit import GaussianFit
from ranktiers._gaussian.of_estimates import of_estimates
from ranktiers._gaussian.of_results import of_results
from ranktiers._model.confounding import check_venues_vary
from ranktiers._model.model import Model, model_for
from ranktiers._observations.best_worst import BestWorstObservations
from ranktiers._observations.estimates import EstimateObservations
from ranktiers._observations.margins import MarginObservations
from ranktiers._observations.observations import Observations
from ranktiers._observations.pairs import PairObservations, RowObservations
from ranktiers._observations.rankings import RankingObservations
from ranktiers._routes.analysis import Analysis, ExactAnalysis
from ranktiers._routes.gaussian import DriftingAnalysis, GaussianAnalysis, ScopedAnalysis, SparseAnalysis
from ranktiers._untiered.hmc import OwnDraws
from ranktiers._waiting import staged


class Route(NamedTuple):
    """With drift, the filter takes the place of `fit`. Without a fit, the tiers get the exact evidence."""

    serves: Callable[[Dataset, Model], bool]
    observations: type[Observations]
    fit: Callable[[Observations], GaussianFit] | None


def _goes_by_line(data: Dataset, model: Model) -> bool:
    return data.context.is_given or data.has_teams or bool(model.drift) or model.weigh_judges


def _is_plackett_luce(_data: Dataset, model: Model) -> bool:
    return model.likelihood == "plackett-luce"


# The first that serves is taken.
ROUTES = [
    Route(lambda data, _: isinstance(data, EstimateDataset), EstimateObservations, of_estimates),
    Route(lambda _, model: model.likelihood == "best-worst", BestWorstObservations, of_results),
    Route(
        lambda *given: _is_plackett_luce(*given) and _goes_by_line(*given), RankingObservations, of_results
    ),
    Route(_is_plackett_luce, RankingObservations, None),
    Route(lambda _, model: model.margins, MarginObservations, of_results),
    Route(_goes_by_line, RowObservations, of_results),
    Route(lambda *_: True, PairObservations, None),
]


@staged("Preparing the results")
def analyse(
    comparisons: Comparisons,
    model: Model | None = None,
    known_fit: GaussianFit | None = None,
    checked: bool = False,
) -> Analysis:
    """`known_fit` spares the work of fitting again. `checked` is as in `observations_of`."""
    observations = observations_of(inner(comparisons), model, checked)
    route = _route_for(observations.data, observations.model)
    if observations.model.drift:
        return DriftingAnalysis(comparisons, observations, known_fit or Snapshots(observations).latest())
    if fit := known_fit or (route.fit and route.fit(observations)):
        kind = ScopedAnalysis if fit.scope else SparseAnalysis if fit.sparse else GaussianAnalysis
        return kind(comparisons, observations, fit)
    return ExactAnalysis(comparisons, observations)


def observations_of(data: Dataset, model: Model | None, checked: bool = False) -> Observations:
    """A model that was `checked` against more data stands, though this part may have no ties or venues."""
    if not (checked and model):
        model = model_for(data, model)
        if model.home:
            check_venues_vary(data)
    return _route_for(data, model).observations(data, model)


def _route_for(data: Dataset, model: Model) -> Route:
    return next(route for route in ROUTES if route.serves(data, model))


def own_draws(analysis: Analysis, checkpoint: Callable[[], None] = lambda: None) -> OwnDraws:
    """With the ties, venues, rankings and context of the analysis, but not its link or its priors.

    `checkpoint` is called now and then. It may wait, or raise to give up.
    """
    model = analysis.problem.model
    link = model.likelihood if model.likelihood in ("plackett-luce", "best-worst") else "bradley-terry"
    if (plain := replace(model, likelihood=link, prior=Model().prior, beta=None)) != model:
        analysis = analyse(
            analysis.comparisons,
            plain,
            analysis.gaussian_fit if link == model.likelihood else None,
            checked=True,
        )
    return analysis.draw_untiered(checkpoint)
