"""Inputs and results written on one line."""

import io
from collections import Counter
from itertools import combinations

import ranktiers as rt


def read(text, **options):
    return rt.read(io.StringIO(text.replace(" / ", "\n")), **options)


def results(text):
    """ "A>B>C" is one ranking, "A=B" a tie, "*3" a count, and ";" parts them. As `results_of` gives them."""
    found = Counter()
    for part in text.split(";"):
        ranking, _, times = part.strip().partition("*")
        entries = [
            (place, name) for place, names in enumerate(ranking.split(">")) for name in names.split("=")
        ]
        for (above, a), (below, b) in combinations(entries, 2):
            found[(a, ">", b) if above < below else (min(a, b), "=", max(a, b))] += float(times or 1)
    return dict(found)
