"""What the explorer says, to readers who may never have seen Python."""

import re
from collections import defaultdict
from dataclasses import fields
from itertools import takewhile

from ranktiers._read.options import Options
from ranktiers._results.inference import Inference
from ranktiers._results.verdict import NO_LADDER, NO_ORDER_BETWEEN_SETS, at_least, leader_in_words
from ranktiers._results.words import fitted_in_words, headline, unusual_in_words
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.change import change_in_words
from ranktiers._summaries.margins import weak_margins_in_words
from ranktiers._text import percent
from ranktiers._types import Ints, Item

_MOST_UNUSUAL = 3
_ARGUMENTS = "|".join(field.name for field in fields(Options))
_ADVICE = re.compile(rf"\b({_ARGUMENTS}|model|inactive_after)=|\brt\.[A-Za-z]")


def heading(inference: Inference) -> list[str]:
    """Of the consensus, as the page has it at first. `js/src/finding.ts` says the same of any tiers."""
    top, items = inference.consensus.members()[0], inference.data.index
    best, shares = [str(item) for item in items[top[:4]]], inference.in_tier[top]
    if len(top) == len(items):
        who, surely = "All share one tier", ""
    elif inference.analysis.is_divided:
        who, surely = "These results have no one top", ""
    elif len(top) == 1:
        who, surely = (
            f"{best[0]} is at the top",
            f"The chance of belonging in this tier is {percent(shares[0])}. ",
        )
    else:
        *leaders, last = best if len(top) <= 4 else [*best[:3], f"{len(top) - 3:,} more"]
        who = f"{', '.join(leaders)} and {last} share the top"
        surely = f"Each is {at_least(shares)} likely to belong in this tier. "
    how_many = f"{headline(inference.draws.n_tiers)}." + " Not converged." * (
        not inference.convergence.reached
    )
    leader = leader_in_words(inference.own, inference.analysis)
    return [who, surely + leader, how_many, *[NO_LADDER] * inference.misfit.matters]


def warning(analysis: Analysis) -> str:
    """What the reader must know before the tiers."""
    found = [*[NO_ORDER_BETWEEN_SETS] * analysis.is_divided, *change_in_words(analysis)]
    found += weak_margins_in_words(analysis)
    return " ".join(map(without_advice, found))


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
    return list(filter(None, (without_advice(note) for note in found if not note.startswith("Model: "))))


def without_advice(note: str) -> str:
    clauses = re.split(r"(?<=[.;]) (?=[A-Z]|rt\.|\w+=)", note)
    kept = list(takewhile(lambda clause: not _ADVICE.search(clause), clauses))
    return re.sub(";$", ".", " ".join(kept))
