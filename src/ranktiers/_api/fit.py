"""`fit`: the most probable tiers."""

from typing import Any

from ranktiers._errors import whole_number
from ranktiers._model.model import Model
from ranktiers._read.read import as_comparisons
from ranktiers._results.ranking import Ranking
from ranktiers._results.reported import A_BAND, AS_MANY_AS_ASKED, ReportedTiers
from ranktiers._routes.routes import analyse
from ranktiers._waiting import staged

_FOR_CLASSES = (
    " The most probable tiers often meet a number with tiers of one item. "
    "For usable classes, use rt.sample(...).consensus(n_tiers)."
)


@staged("Finding the tiers")
def fit(
    data: Any,
    *,
    model: Model | None = None,
    n_tiers: int | None = None,
    refine: bool = True,
    seed: int = 0,
    **read_options: Any,
) -> Ranking:
    """Find the most probable tiers.

    Args:
        data: `Comparisons`, or anything that `read` takes.
        model: The default is the paper's, or Plackett-Luce for rankings.
        n_tiers: Ask for exactly this many tiers.
        refine: Improve on the greedy search by annealing. With False this is Algorithm 1 of
            Morel-Balbi and Kirkley, which is quicker and often misses the mode.
        seed: Of the annealing. The same seed gives the same tiers.
        **read_options: Passed to `read`.
    """
    seed = whole_number("seed", seed, 0)
    analysis = analyse(as_comparisons(data, read_options), model)
    if n_tiers is None:
        found = analysis.solver.best(refine, seed)
    else:
        found = analysis.solver.best_with(whole_number("n_tiers", n_tiers), refine, seed)
    title = "Most probable tiers" if refine else "Tiers of the greedy search"
    meaning = A_BAND if n_tiers is None else AS_MANY_AS_ASKED + _FOR_CLASSES * bool(found.sizes.min() == 1)
    return Ranking(ReportedTiers.of(analysis, found, title, meaning))
