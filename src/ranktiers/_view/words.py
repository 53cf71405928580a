"""What the explorer says, to readers who may never have seen Python."""

import re
from collections import defaultdict
from dataclasses import fields
from itertools import takewhile

import numpy as np

from ranktiers._mcmc.draws import Draws
from ranktiers._model.model import model_in_words
from ranktiers._read.options import Options
from ranktiers._results.words import fitted_in_words, unusual_in_words
from ranktiers._solve.search import Search
from ranktiers._summaries.change import change_in_words
from ranktiers._text import amount, names, percent
from ranktiers._types import Floats, Ints, Item

_MOST_UNUSUAL = 3
_ARGUMENTS = "|".join(field.name for field in fields(Options))
_ADVICE = re.compile(rf"\b({_ARGUMENTS}|model|inactive_after)=|\brt\.[A-Za-z]")


def at_the_top(search: Search, draws: Draws, top: Ints, own: Floats) -> tuple[str, str]:
    """Who is, and how surely. `top` is the first tier, best first, and `own` the own scores by draw."""
    best = [str(item) for item in search.data.index[top[:4]]]
    very_best = percent(float(np.mean(own.argmax(axis=1) == top[0])))
    highest = f"By score alone {best[0]} leads, and is {very_best} likely to be the very best."
    if len(top) == search.data.n_items:
        return "No one stands clear of the others", highest
    in_top = draws.tier[..., top] == 0
    least = float(in_top.mean(axis=(0, 1)).min())
    if len(top) == 1:
        alone = percent(float(np.mean(in_top[..., 0] & (draws.size[..., 0] == 1))))
        return (
            f"{best[0]} is at the top",
            f"Its chance of being in the best tier is {percent(least)}, and of being there alone {alone}.",
        )
    *leaders, last = best if len(top) <= 4 else [*best[:3], f"{len(top) - 3:,} more"]
    each = f"Each is at least {min(int(100 * least), 99)}% likely to be in the best tier."
    return f"{', '.join(leaders)} and {last} share the top", f"{each} {highest}"


def caption(search: Search) -> str:
    """What data and model are shown."""
    data, model = search.whole, search.problem.model
    if data.estimates:
        prior = f" · the prior {model.prior!r}" * (model.prior != "published")
        return f"{amount(data.n_items, 'item')} · Estimates of {data.estimates.name!r}{prior}"
    times, tied = data.results.times, data.results.tied
    size = amount(data.ballots.times.sum(), "ranking") if data.ballots else amount(times.sum(), "comparison")
    dropped = model.ties == "drop" and tied.any() and not search.problem.has_ballots
    words = model_in_words(model).removesuffix(
        "."
    ) + f", without the {amount(times[tied].sum(), 'tie')}" * bool(dropped)
    context = [f"for a new {one.name}" for one in data.context.groupings] if data.context else []
    if data.context and data.context.names:
        context.append(f"allowing for {names(data.context.names, 4)}")
    if search.drift:
        items = amount(search.data.n_items, "active item")
        return " · ".join(
            [f"As of {data.need_dates().in_words(search.drift.date)}", items, size, words, *context]
        )
    return " · ".join([amount(data.n_items, "item"), size, words, *context])


def warning(search: Search) -> str:
    """What the reader must know before the tiers."""
    return " ".join(map(_without_advice, change_in_words(search)))


def unusual_groups(search: Search, shown: Ints) -> list[str]:
    """For each item, where it does unusually well or badly."""
    if not search.problem.group_noise:
        return []
    found = defaultdict[Item, list[str]](list)
    for item, where in unusual_in_words(search, _MOST_UNUSUAL * len(shown)):
        found[item].append(where)
    places = ("; ".join(found[item][:_MOST_UNUSUAL]) for item in search.data.index[shown])
    return [place and f"Does unusually {place}" for place in places]


def notes(search: Search) -> list[str]:
    """The source, and what was left out or limits the conclusions, without the advice on what to type."""
    found = [
        search.data.origin.partition("\n")[0],
        *search.data.notes,
        *search.problem.notes,
        search.data.advice,
    ]
    found += fitted_in_words(search)
    return list(filter(None, (_without_advice(note) for note in found if not note.startswith("Model: "))))


def _without_advice(note: str) -> str:
    clauses = re.split(r"(?<=[.;]) (?=[A-Z]|rt\.|\w+=)", note)
    kept = list(takewhile(lambda clause: not _ADVICE.search(clause), clauses))
    return re.sub(";$", ".", " ".join(kept))
