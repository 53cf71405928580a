"""Clocks, and synthetic data of any size."""

import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from typing import Any

import numpy as np
import pandas as pd


def timed(work: Callable[..., Any], *args: Any, **options: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work(*args, **options)
    return time.perf_counter() - start, result


def warm_seconds(work: Callable[..., Any], *args: Any, **options: Any) -> float:
    """The median of three runs, after one that is not counted."""
    return median([timed(work, *args, **options)[0] for _ in range(4)][1:])


def in_new_process(work: Callable[..., dict[str, Any]], *args: Any) -> dict[str, Any]:
    """The figures of `work`, and its process's peak memory."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as process:
        return process.submit(_with_peak, work, *args).result()


def _with_peak(work: Callable[..., dict[str, Any]], *args: Any) -> dict[str, Any]:
    return work(*args) | {"peak GB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6}


def five_tiers(n_items: int, comparisons: int) -> pd.DataFrame:
    """Random pairings among five equal tiers, one unit of score apart."""
    rng = np.random.default_rng(0)
    a = rng.integers(n_items, size=comparisons)
    b = (a + rng.integers(1, n_items, size=comparisons)) % n_items
    won = rng.logistic(size=comparisons) < a % 5 - b % 5
    return pd.DataFrame({"winner": np.where(won, a, b), "loser": np.where(won, b, a)})


def ballots_of_three(n_items: int, ballots: int) -> list[list[int]]:
    """Random triples, ranked under Plackett-Luce with standard normal scores."""
    rng = np.random.default_rng(0)
    score, offered = rng.normal(size=n_items), np.argsort(rng.random((ballots, n_items)))[:, :3]
    order = np.argsort(-score[offered] - rng.gumbel(size=offered.shape))
    return np.take_along_axis(offered, order, axis=1).tolist()
