"""What results say when they are printed."""

import numpy as np
import pandas as pd

from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._results.division import Division
from ranktiers._results.findings import OWN_NOT_CONVERGED, Findings
from ranktiers._results.verdict import at_least, leader_in_words, misfit_in_words, tier_mates_in_words
from ranktiers._solve.search import Search
from ranktiers._summaries.change import change_in_words
from ranktiers._summaries.groups import effects_table
from ranktiers._summaries.mixing import monte_carlo_error
from ranktiers._summaries.parameters import parameter_intervals
from ranktiers._text import FEW_RESULTS_MARK, Report, amount, credible, names
from ranktiers._types import Ints, Item

_MOST_TIERS_PRINTED = 50
_SURELY_UNUSUAL = 0.99
_CLOSE_CALL = 3  # Monte Carlo errors


def division_report(division: Division) -> Report:
    lines = [
        f"{division.title}: {amount(len(division.order), 'item')} in {amount(division.n_tiers, 'tier')}",
        f"Description length {division.description_length:,.2f}.",
        *division.search.problem.notes,
    ]
    if division.parameters:
        lines.append(", ".join(f"{name} = {value:.3g}" for name, value in division.parameters.items()) + ".")
    lines += change_in_words(division.search) + [division.meaning] * bool(division.meaning) + _key(division)
    return Report(lines, _tier_table(division), division.search.problem.unit.decimals)


def findings_report(findings: Findings) -> Report:
    chains, draws = findings.draws.lp.shape
    consensus, own = findings.consensus, findings.own
    parameters = parameter_intervals(findings.search, findings.draws, 0.9)
    lines = [
        f"Posterior of {amount(findings.data.n_items, 'item')}. {headline(findings.draws.n_tiers)}",
        _at_the_top(findings),
        *misfit_note(findings),
        f"{amount(chains, 'chain')} of {amount(draws, 'draw')}, thinned by {findings.sample.thin}.",
        findings.convergence.in_words(),
        *[OWN_NOT_CONVERGED] * (not own.draws.converged),
        *findings.problem.notes,
        *(fitted_in_words(findings.search) if findings.search.summary else _parameter_lines(parameters)),
        *_most_unusual(findings.search),
        *[findings.data.advice] * bool(findings.data.advice),
        *change_in_words(findings.search),
        consensus.meaning,
        *tier_mates_in_words(own, consensus.members(), findings.data),
        *_key(consensus),
        *_close_call(findings),
        f"The consensus has {consensus_size(findings)}:",
    ]
    return Report(lines, _tier_table(consensus), findings.problem.unit.decimals)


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


def misfit_note(findings: Findings) -> list[str]:
    found = misfit_in_words(findings.misfit, findings.data.index)
    return [*found[:-1], f"{found[-1]} matchups() has more."] if found else []


def consensus_size(findings: Findings) -> str:
    n_tiers, median = findings.consensus.n_tiers, findings.draws.median_n_tiers()
    size = amount(n_tiers, "tier")
    if findings.asked_tiers or n_tiers == median:
        return size
    if n_tiers > median:
        return f"{size} (more than most draws have, so that none holds two items that are surely apart)"
    return f"{size} (most draws have more, but items with equal scores are never parted)"


def _close_call(findings: Findings) -> list[str]:
    """The consensus has the median number of tiers, which Monte Carlo error can tip."""
    n_tiers = findings.consensus.n_tiers
    if findings.asked_tiers or n_tiers != findings.draws.median_n_tiers():
        return []
    beyond = np.stack([findings.draws.n_tiers < n_tiers, findings.draws.n_tiers > n_tiers], axis=-1)
    close = 0.5 - beyond.mean(axis=(0, 1)) < _CLOSE_CALL * monte_carlo_error(beyond.astype(float))
    if not (close & beyond.any(axis=(0, 1))).any():
        return []
    fewer = n_tiers - int(close[0])
    return [
        f"Between {fewer} and {fewer + 1} tiers it is a toss-up, so another seed may give the other. "
        "consensus(n_tiers) fixes the number."
    ]


def _at_the_top(findings: Findings) -> str:
    top, *lower = findings.consensus.members()
    if not lower:
        return f"All share one tier. {leader_in_words(findings.own, findings.data.index)}"
    best, each = names(_marked(findings.consensus, top)), "each " * (len(top) > 1)
    return f"At the top: {best} ({each}{at_least(findings.in_tier[top])} likely to belong in this tier)."


def fitted_in_words(search: Search) -> list[str]:
    """The parameters that were integrated out, and what their sizes mean."""
    if not (summary := search.summary):
        return []
    lines = _parameter_lines(summary.intervals(0.9))
    lines = [line for line, fitted in zip(lines, summary.parameters, strict=True) if fitted.kind != "drift"]
    if summary.effects:
        spread = np.sqrt(
            summary.mean.var() + summary.covariance.diagonal().mean() - summary.covariance.mean()
        )
        lines.append(
            "A spread is how far an item's score typically moves in one group. For scale, the items' own "
            f"scores have a spread of {spread:.2g}."
        )
    return lines


def unusual_in_words(search: Search, most: int) -> list[tuple[Item, str]]:
    """Items, each with such words as 'well in prompt 8 (+1.5)'. The clearest come first."""
    context, effects = search.data.context, search.summary.effects if search.summary else ()
    if not context or not effects:
        return []
    table = effects_table(effects[: len(context.groupings)], search.data.index, _SURELY_UNUSUAL)
    table = table[table["unusual"]].head(most).reset_index()
    return [
        (item, f"{'well' if effect > 0 else 'badly'} in {by} {_shortened(group)} ({effect:+.2g})")
        for by, group, item, effect in table[["by", "group", "item", "effect"]].to_numpy(object)
    ]


def _most_unusual(search: Search) -> list[str]:
    if found := "; ".join(f"{item} does {where}" for item, where in unusual_in_words(search, 3)):
        return [f"Most unusual: {found}. group_effects() has the rest."]
    grouped = bool(search.summary and search.summary.effects)
    return ["No item clearly does better or worse than usual in any one group."] * grouped


def _parameter_lines(intervals: dict[str, list[float]]) -> list[str]:
    return [
        f"{name} = {x:.3g} {credible(f'{low:.3g} to {high:.3g}')}."
        for name, (x, low, high) in intervals.items()
    ]


def _shortened(label: object) -> str:
    return str(label) if len(str(label)) <= 40 else f"{str(label)[:37]}..."


def _key(division: Division) -> list[str]:
    """What the table marks, and what it leaves out."""
    lines = []
    if few := int(division.search.problem.few_results.sum()):
        count = amount(few, "item")
        lines.append(f"{FEW_RESULTS_MARK} Too few results to place (under {FEWEST_RESULTS}): {count}.")
    if division.n_tiers > _MOST_TIERS_PRINTED:
        lines.append(f"The first {_MOST_TIERS_PRINTED} tiers follow; to_frame() has them all.")
    return lines


def _tier_table(division: Division) -> pd.DataFrame:
    columns = {
        "tier": np.arange(division.n_tiers) + 1,
        "score": division.shown_scores.round(division.search.problem.unit.decimals) + 0.0,
        "size": division.found.sizes,
        "items": [names(_marked(division, members), 5) for members in division.members()],
    }
    return pd.DataFrame(columns).head(_MOST_TIERS_PRINTED)


def _marked(division: Division, positions: Ints) -> list[str]:
    items = division.search.data.index[positions]
    return [f"{item}{mark}" for item, mark in zip(items, division.marks(positions), strict=True)]


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low} {'or' if high == low + 1 else 'to'} {high}"
