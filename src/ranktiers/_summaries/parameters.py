"""What is known of the model's parameters: from the draws, or from the fit without tiers."""

from ranktiers._mcmc.draws import Draws
from ranktiers._solve.search import Search
from ranktiers._summaries.mixing import interval


def parameter_intervals(search: Search, draws: Draws, prob: float) -> dict[str, list[float]]:
    """Each parameter's mean, and the ends of its interval."""
    if search.summary:
        return search.summary.intervals(prob)
    return {
        name: [values.mean(), *interval(values[..., None], prob)[0]]
        for name, values in search.problem.reported(draws.theta).items()
    }
