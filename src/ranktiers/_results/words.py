"""What results say when they are printed."""

import numpy as np
import pandas as pd

from ranktiers._mcmc.mixing import mean_ess
from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._model.tiers import mean_by_tier
from ranktiers._results.inference import Inference
from ranktiers._results.reported import ReportedTiers
from ranktiers._results.verdict import at_least, leader_in_words, misfit_in_words, tier_mates_in_words
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.change import change_in_words
from ranktiers._summaries.groups import effects_table
from ranktiers._summaries.margins import weak_margins_in_words
from ranktiers._summaries.own_scores import OWN_NOT_CONVERGED
from ranktiers._summaries.parameters import parameter_intervals
from ranktiers._summaries.reliability import reliability
from ranktiers._text import FEW_RESULTS_MARK, Report, amount, credible, names, shortened
from ranktiers._types import Floats, Ints, Item

_MOST_TIERS_PRINTED = 50
_SURELY_UNUSUAL = 0.99
_CLEARLY_LIKELIER = 0.02  # beyond Monte Carlo error
_CLOSE_CALL = 3  # Monte Carlo errors


def tiers_report(reported: ReportedTiers) -> Report:
    lines = [
        f"{reported.title}: {amount(len(reported.order), 'item')} in {amount(reported.n_tiers, 'tier')}",
        f"Description length {reported.description_length:,.2f}.",
        *reported.analysis.apart_in_words(),
        *reported.analysis.problem.notes,
    ]
    if reported.parameters:
        lines.append(", ".join(f"{name} = {value:.3g}" for name, value in reported.parameters.items()) + ".")
    lines += weak_margins_in_words(reported.analysis)
    lines += change_in_words(reported.analysis) + [reported.meaning] * bool(reported.meaning) + _key(reported)
    return Report(lines, _tier_table(reported), reported.analysis.problem.unit.decimals)


def posterior_report(inference: Inference) -> Report:
    chains, draws = inference.draws.lp.shape
    consensus, own = inference.consensus, inference.own
    parameters = parameter_intervals(inference.analysis, inference.draws, 0.9)
    within = f" within {inference.analysis.scope}" * bool(inference.analysis.scope)
    lines = [
        f"Posterior of {amount(inference.data.n_items, 'item')}{within}. {headline(inference.draws.n_tiers)}",
        _at_the_top(inference),
        *inference.analysis.apart_in_words(),
        *misfit_note(inference),
        *weak_margins_in_words(inference.analysis),
        f"{amount(chains, 'chain')} of {amount(draws, 'draw')}, thinned by {inference.sample.thin}.",
        inference.convergence.in_words(),
        *[OWN_NOT_CONVERGED] * (not own.draws.converged),
        *inference.problem.notes,
        *_parameter_lines(_said_as_numbers(parameters, inference.analysis)),
        *inference.analysis.spreads_in_words(),
        *_points_in_words(inference.analysis),
        *_most_unusual(inference.analysis),
        *_of_judges(inference),
        *[inference.data.advice] * bool(inference.data.advice),
        *change_in_words(inference.analysis),
        consensus.meaning,
        *tier_mates_in_words(own, consensus.members(), inference.analysis),
        *_key(consensus),
        *_close_call(inference),
        *hollow_tiers(inference.consensus.found.tier, inference.membership()),
        f"The consensus has {consensus_size(inference)}:",
    ]
    return Report(lines, _tier_table(consensus), inference.problem.unit.decimals)


def headline(n_tiers: Ints) -> str:
    """Such as 'Probably 7 or 8 tiers (90% credible interval: 6 to 10)'."""
    share = np.bincount(n_tiers.ravel()) / n_tiers.size
    low = high = int(share.argmax())
    if share[low] >= 0.95:
        return f"Almost certainly {amount(low, 'tier')}"
    share = np.append(share, 0.0)
    while share[low : high + 1].sum() < 0.6:
        low, high = (low - 1, high) if low > 1 and share[low - 1] > share[high + 1] else (low, high + 1)
    least, most = np.quantile(n_tiers, [0.05, 0.95], method="inverted_cdf")
    return f"Probably {_span(low, high)} {'tier' if high == 1 else 'tiers'} {credible(_span(least, most))}"


def misfit_note(inference: Inference) -> list[str]:
    found = misfit_in_words(inference.misfit, inference.data.index)
    camps = ["The judges may fall into camps with different orders: camps() looks for those."]
    return (
        [*found[:-1], f"{found[-1]} matchups() has more.", *camps * inference.analysis.allows("camps()")]
        if found
        else []
    )


def consensus_size(inference: Inference) -> str:
    n_tiers, median = inference.consensus.n_tiers, inference.draws.median_n_tiers()
    size = amount(n_tiers, "tier")
    if inference.asked_tiers or n_tiers == median:
        return size
    if n_tiers > median:
        return f"{size} (more than most draws have, so that none holds two items that are surely apart)"
    return f"{size} (most draws have more, but items with equal scores are never parted)"


def _close_call(inference: Inference) -> list[str]:
    """The consensus has the median number of tiers, which Monte Carlo error can tip."""
    n_tiers = inference.consensus.n_tiers
    if inference.asked_tiers or n_tiers != inference.draws.median_n_tiers():
        return []
    beyond = np.stack([inference.draws.n_tiers < n_tiers, inference.draws.n_tiers > n_tiers], axis=-1)
    error = beyond.std(axis=(0, 1)) / np.sqrt(mean_ess(beyond.astype(float)))
    close = 0.5 - beyond.mean(axis=(0, 1)) < _CLOSE_CALL * error
    if not (close & beyond.any(axis=(0, 1))).any():
        return []
    fewer = n_tiers - int(close[0])
    return [
        f"Between {fewer} and {fewer + 1} tiers it is a toss-up, so another seed may give the other. "
        "consensus(n_tiers) fixes the number."
    ]


def hollow_tiers(tier: Ints, membership: Floats) -> list[str]:
    """Where results are few, a band can lie between two that the draws keep to."""
    elsewhere = membership.max(axis=1) > membership[np.arange(len(tier)), tier] + _CLEARLY_LIKELIER
    hollow = (np.flatnonzero(mean_by_tier(tier, elsewhere) > 0.5) + 1).tolist()
    if not hollow:
        return []
    which = f"tier{'s' * (len(hollow) > 1)} {names(hollow)}"
    return [f"Most items in {which} are likelier in another tier, so do not lean on those borders."]


def _at_the_top(inference: Inference) -> str:
    top, *lower = inference.consensus.members()
    if not lower or inference.analysis.is_divided:
        return "All share one tier. " * (not lower) + leader_in_words(inference.own, inference.analysis)
    best, each = names(_marked(inference.consensus, top)), "each " * (len(top) > 1)
    return f"At the top: {best} ({each}{at_least(inference.in_tier[top])} likely to belong in this tier)."


def fitted_in_words(analysis: Analysis) -> list[str]:
    """The parameters that were integrated out, and what their sizes mean."""
    intervals = {parameter.name: parameter.interval(0.9) for parameter in analysis.integrated}
    return [
        *_parameter_lines(_said_as_numbers(intervals, analysis)),
        *analysis.spreads_in_words(),
        *_points_in_words(analysis),
    ]


def _points_in_words(analysis: Analysis) -> list[str]:
    if not analysis.points:
        return []
    expected, low, high = analysis.points.forecast(np.ones((1, 1)), 0.9)[:, 0]
    return [
        f"A lead of 1 in score is worth {expected:,.3g} points of margin. Nine such games in ten end between "
        f"{low:+,.3g} and {high:+,.3g}."
    ]


def _said_as_numbers(intervals: dict[str, list[float]], analysis: Analysis) -> dict[str, list[float]]:
    """Other lines give the drift and the noise of margins, in better words."""
    rates = {parameter.name for parameter in analysis.integrated if parameter.kind in ("drift", "noise")}
    return {name: interval for name, interval in intervals.items() if name not in rates}


def unusual_in_words(analysis: Analysis, most: int) -> list[tuple[Item, str]]:
    """Items, each with such words as 'well in prompt 8 (+1.5)'. The clearest come first."""
    context, effects = analysis.data.context, analysis.group_effects
    if not effects:
        return []
    table = effects_table(effects[: len(context.groupings)], analysis.data.index, _SURELY_UNUSUAL)
    table = table[table["unusual"]].head(most).reset_index()
    return [
        (item, f"{'well' if effect > 0 else 'badly'} in {by} {shortened(group)} ({effect:+.2g})")
        for by, group, item, effect in table[["by", "group", "item", "effect"]].to_numpy(object)
    ]


def _most_unusual(analysis: Analysis) -> list[str]:
    if found := "; ".join(f"{item} does {where}" for item, where in unusual_in_words(analysis, 3)):
        return [f"Most unusual: {found}. group_effects() has the rest."]
    grouped = bool(analysis.group_effects)
    none = "No item clearly does better or worse than usual in any one group."
    return [f"{none} group_effects() asks for less, and may mark a few by chance."] * grouped


def reliability_in_words(inference: Inference) -> str:
    found, low, high = reliability(inference.own, 0.9).values()
    return f"The reliability of the scores is {found:.2f} {credible(f'{low:.2f} to {high:.2f}')}."


def _of_judges(inference: Inference) -> list[str]:
    if not inference.data.judges:
        return []
    more = " judges() shows who is careless, and camps() who disagrees."
    return [reliability_in_words(inference) + more * inference.analysis.allows("camps()")]


def _parameter_lines(intervals: dict[str, list[float]]) -> list[str]:
    return [
        f"{name} = {x:.3g} {credible(f'{low:.3g} to {high:.3g}')}."
        for name, (x, low, high) in intervals.items()
    ]


def _key(reported: ReportedTiers) -> list[str]:
    """What the table marks, and what it leaves out."""
    lines = []
    if few := int(reported.analysis.problem.few_results.sum()):
        count = amount(few, "item")
        lines.append(f"{FEW_RESULTS_MARK} Too few results to place (under {FEWEST_RESULTS}): {count}.")
    if reported.n_tiers > _MOST_TIERS_PRINTED:
        lines.append(f"The first {_MOST_TIERS_PRINTED} tiers follow; to_frame() has them all.")
    return lines


def _tier_table(reported: ReportedTiers) -> pd.DataFrame:
    columns = {
        "tier": np.arange(reported.n_tiers) + 1,
        "score": reported.shown_scores.round(reported.analysis.problem.unit.decimals) + 0.0,
        **reported.analysis.in_points(reported.shown_scores),
        "size": reported.found.sizes,
        "items": [names(_marked(reported, members), 5) for members in reported.members()],
    }
    return pd.DataFrame(columns).head(_MOST_TIERS_PRINTED)


def _marked(reported: ReportedTiers, positions: Ints) -> list[str]:
    items = reported.analysis.data.index[positions]
    return [f"{item}{mark}" for item, mark in zip(items, reported.marks(positions), strict=True)]


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low} {'or' if high == low + 1 else 'to'} {high}"
