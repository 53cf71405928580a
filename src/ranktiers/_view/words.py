"""What the explorer says, to readers who may never have seen Python."""

import re
from collections import defaultdict
from dataclasses import fields
from itertools import takewhile

from ranktiers._read.options import Options
from ranktiers._results.inference import Inference
from ranktiers._results.verdict import NO_ORDER_BETWEEN_SETS, at_least, leader_in_words
from ranktiers._results.words import fitted_in_words, unusual_in_words
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.change import change_in_words
from ranktiers._text import percent
from ranktiers._types import Floats, Ints, Item

_MOST_UNUSUAL = 3
_ARGUMENTS = "|".join(field.name for field in fields(Options))
_ADVICE = re.compile(rf"\b({_ARGUMENTS}|model|inactive_after)=|\brt\.[A-Za-z]")


def at_the_top(inference: Inference, top: Ints, shares: Floats) -> tuple[str, str]:
    """Who is, and how surely. `top` is the first tier, best first, and `shares` their membership of it."""
    best = [str(item) for item in inference.data.index[top[:4]]]
    leader = leader_in_words(inference.own, inference.analysis)
    if len(top) == inference.data.n_items:
        return "All share one tier", leader
    if inference.analysis.is_divided:
        return "These results have no one top", leader
    if len(top) == 1:
        return (
            f"{best[0]} is at the top",
            f"The chance of belonging in this tier is {percent(shares[0])}. {leader}",
        )
    *leaders, last = best if len(top) <= 4 else [*best[:3], f"{len(top) - 3:,} more"]
    each = f"Each is {at_least(shares)} likely to belong in this tier."
    return f"{', '.join(leaders)} and {last} share the top", f"{each} {leader}"


def warning(analysis: Analysis) -> str:
    """What the reader must know before the tiers."""
    found = [*[NO_ORDER_BETWEEN_SETS] * analysis.is_divided, *change_in_words(analysis)]
    return " ".join(map(_without_advice, found))


def unusual_groups(analysis: Analysis, shown: Ints) -> list[str]:
    """For each item, where it does unusually well or badly."""
    if not analysis.problem.group_noise:
        return []
    found = defaultdict[Item, list[str]](list)
    for item, where in unusual_in_words(analysis, _MOST_UNUSUAL * len(shown)):
        found[item].append(where)
    places = ("; ".join(found[item][:_MOST_UNUSUAL]) for item in analysis.data.index[shown])
    return [place and f"Does unusually {place}" for place in places]


def notes(analysis: Analysis) -> list[str]:
    """The source, and what was left out or limits the conclusions, without the advice on what to type."""
    found = [
        analysis.data.origin.partition("\n")[0],
        *analysis.notes(),
        analysis.data.advice,
    ]
    found += fitted_in_words(analysis)
    return list(filter(None, (_without_advice(note) for note in found if not note.startswith("Model: "))))


def _without_advice(note: str) -> str:
    clauses = re.split(r"(?<=[.;]) (?=[A-Z]|rt\.|\w+=)", note)
    kept = list(takewhile(lambda clause: not _ADVICE.search(clause), clauses))
    return re.sub(";$", ".", " ".join(kept))
