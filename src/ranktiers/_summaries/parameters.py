"""What the draws say of the model's parameters."""

from ranktiers import _arviz as arviz
from ranktiers._mcmc.draws import Draws
from ranktiers._model.problem import Problem


def parameter_intervals(problem: Problem, draws: Draws, prob: float) -> dict[str, list[float]]:
    """Each parameter's mean, and the ends of its interval."""
    return {
        name: [values.mean(), *arviz.interval(values[..., None], prob)[0]]
        for name, values in problem.reported(draws.theta).items()
    }
