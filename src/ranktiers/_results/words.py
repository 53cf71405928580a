"""What results say when they are printed."""

import numpy as np
import pandas as pd

from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._results.division import Division
from ranktiers._results.findings import Findings
from ranktiers._solve.search import Search
from ranktiers._summaries.change import change_in_words
from ranktiers._summaries.groups import effects_table
from ranktiers._summaries.parameters import parameter_intervals
from ranktiers._text import FEW_RESULTS_MARK, Report, amount, names
from ranktiers._types import Ints, Item

_MOST_TIERS_PRINTED = 50
_SURELY_UNUSUAL = 0.99


def division_report(division: Division) -> Report:
    lines = [
        f"{division.title}: {amount(len(division.order), 'item')} in {amount(division.n_tiers, 'tier')}",
        f"Description length {division.description_length:,.2f}.",
        *division.search.problem.notes,
    ]
    if division.parameters:
        lines.append(", ".join(f"{name} = {value:.3g}" for name, value in division.parameters.items()) + ".")
    lines += change_in_words(division.search) + _key(division)
    return Report(lines, _tier_table(division), division.search.problem.unit.decimals)


def findings_report(findings: Findings) -> Report:
    chains, draws = findings.draws.lp.shape
    parameters = parameter_intervals(findings.search, findings.draws, 0.9)
    lines = [
        f"Posterior of {amount(findings.data.n_items, 'item')}. {headline(findings.draws.n_tiers)}",
        _at_the_top(findings),
        f"{amount(chains, 'chain')} of {amount(draws, 'draw')}, thinned by {findings.sample.thin}.",
        findings.convergence.in_words(),
        *findings.problem.notes,
        *(fitted_in_words(findings.search) if findings.search.summary else _parameter_lines(parameters)),
        *_most_unusual(findings.search),
        *[findings.data.advice] * bool(findings.data.advice),
        *change_in_words(findings.search),
        *_key(findings.consensus),
        f"The consensus has {consensus_size(findings)}:",
    ]
    return Report(lines, _tier_table(findings.consensus), findings.problem.unit.decimals)


def headline(n_tiers: Ints) -> str:
    """Such as 'Probably 7 or 8 tiers (6 to 10 at 90%)'."""
    share = np.bincount(n_tiers.ravel()) / n_tiers.size
    low = high = int(share.argmax())
    if share[low] >= 0.95:
        return f"Almost certainly {amount(low, 'tier')}"
    share = np.append(share, 0.0)
    while share[low : high + 1].sum() < 0.6:
        low, high = (low - 1, high) if low > 1 and share[low - 1] > share[high + 1] else (low, high + 1)
    least, most = np.quantile(n_tiers, [0.05, 0.95], method="inverted_cdf")
    return f"Probably {_span(low, high)} {'tier' if high == 1 else 'tiers'} ({_span(least, most)} at 90%)"


def consensus_size(findings: Findings) -> str:
    n_tiers = findings.consensus.n_tiers
    fewer = not findings.asked_tiers and bool(np.mean(findings.draws.n_tiers > n_tiers) > 0.5)
    return (
        amount(n_tiers, "tier") + " (most draws have more, but differ on where the extra borders lie)" * fewer
    )


def _at_the_top(findings: Findings) -> str:
    top, *lower = findings.free_consensus.members()
    if not lower:
        return "No item stands clear of the others."
    chance = (findings.draws.tier[..., top] == 0).mean(axis=(0, 1)).min()
    percent, each = min(int(100 * chance), 99), "each " * (len(top) > 1)  # a finite run never proves 100%
    best = names(_marked(findings.free_consensus, top))
    return f"At the top: {best} ({each}at least {percent}% likely to be in the best tier)."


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
        f"{name} = {x:.3g} ({low:.3g} to {high:.3g} at 90%)." for name, (x, low, high) in intervals.items()
    ]


def _shortened(label: object) -> str:
    return str(label) if len(str(label)) <= 40 else f"{str(label)[:37]}..."


def _key(division: Division) -> list[str]:
    """How to read the table."""
    lines = [division.meaning] * bool(division.meaning)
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
