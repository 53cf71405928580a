"""What is known of the model's parameters: from the draws, or from the fit without tiers."""

from ranktiers._mcmc.draws import Draws
from ranktiers._mcmc.mixing import interval
from ranktiers._routes.analysis import Analysis


def parameter_intervals(analysis: Analysis, draws: Draws, prob: float) -> dict[str, list[float]]:
    """Each parameter's mean, and the ends of its interval."""
    drawn = analysis.problem.reported(draws.theta)
    return {parameter.name: parameter.interval(prob) for parameter in analysis.integrated} | {
        name: [values.mean(), *interval(values[..., None], prob)[0]] for name, values in drawn.items()
    }
