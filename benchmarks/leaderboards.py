"""Groups, covariates and benchmark tables: how right, how fast, and beside their usual tools."""

from collections.abc import Callable
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from measure import in_new_process, timed, warm_seconds

import ranktiers as rt
from ranktiers._summaries.own_scores import SCALES

from support import paper_posterior, paper_set, reference
from support.votes import llmfao, own_scores, share_that_differs, through_the_approximation, votes

_SETS = [
    "wolf", "dogs", "sparrows", "mice", "hyenas", "monkeys", "baboons", "nba", "business_depts",
    "history_depts", "cs_depts",
]  # fmt: skip
_LENGTH = {"length": ("left_log_len", "right_log_len")}


def approximation() -> pd.DataFrame:
    """Plain data by the Gaussian route: how far its co-clustering lies from the exact one, over all pairs."""
    rows = {}
    for name in _SETS:
        exact = paper_posterior(name).coclustering()
        post = rt.sample(through_the_approximation(paper_set(name)), seed=1, progress=False)
        away = (post.coclustering(exact.index) - exact).abs().to_numpy()[np.triu_indices(len(exact), 1)]
        rows[name] = {"mean": away.mean(), "worst": away.max()}
    return pd.DataFrame(rows).T


def group_coverage() -> pd.DataFrame:
    """How often 90% intervals of own scores hold the truth, and how much wider groups make them."""
    rows = []
    for (items, size, trials), groups, balanced in product(
        [(40, 6000, 25), (5, 1000, 100)], [8, 30, 200], [True, False]
    ):
        found = []
        for seed in range(trials):
            table, truth = votes(seed, items, groups, size, 0.8, balanced=balanced)
            idle = votes(seed, items, groups, size, 0.0, balanced=balanced)[0]
            both = [own_scores(table, group=group) for group in (False, "prompt")]
            widths = [own_scores(idle, group=group).eval("high - low").mean() for group in (False, "prompt")]
            covers = [np.mean((one["low"] < truth) & (truth < one["high"])) for one in both]
            found.append([*covers, widths[1] / widths[0] - 1])
        rows.append([items, groups, balanced, *np.mean(found, axis=0)])
    return pd.DataFrame(rows, columns=["items", "groups", "balanced", "plain", "grouped", "growth if idle"])


def _arena_rank(table: pd.DataFrame, covariates: bool = False) -> pd.DataFrame:
    from arena_rank.models.bradley_terry import BradleyTerry
    from arena_rank.models.contextual_bradley_terry import ContextualBradleyTerry
    from arena_rank.utils.data_utils import ContextualPairDataset, PairDataset

    read = {"competitor_cols": ["left", "right"], "outcome_map": {"left": 1.0, "right": 0.0, "tie": 0.5}.get}
    if covariates:
        table = table.assign(side=1.0, length=table["left_log_len"] - table["right_log_len"])
        data = ContextualPairDataset.from_pandas(
            table, ["side", "length"], reweighted=False, normalize_features=False, **read
        )
        model = ContextualBradleyTerry(
            data.n_competitors, 2, reg=1e-6
        )  # its default penalty is on the mean loss
    else:
        data = PairDataset.from_pandas(table, **read)
        model = BradleyTerry(data.n_competitors)
    found = model.compute_ratings_and_cis(data, significance_level=0.1)
    columns = {"score": "ratings", "low": "rating_lower", "high": "rating_upper"}
    scores = pd.DataFrame(
        {ours: np.array(found[theirs]) for ours, theirs in columns.items()}, data.competitors
    )
    scores = (scores - scores["score"].mean()) / SCALES["elo"][0]
    scores.attrs["effects"] = np.array(found.get("coeffs", [np.nan] * 2))
    return scores


def _ours(table: pd.DataFrame, covariates: bool = False, group: Any = False) -> pd.DataFrame:
    options = {"covariates": _LENGTH, "at_home": "first"} if covariates else {}
    post = rt.sample(table, model=rt.Model(home=covariates), group=group, seed=0, progress=False, **options)
    scores = post.scores()
    scores.attrs["effects"] = post.parameters()["mean"].reindex(["home", "length"]).to_numpy()
    return scores


def beside_arena_rank() -> pd.DataFrame:
    """On the LLMFAO crowd's decisive votes, in log odds. Our seconds include the tiers."""
    table, rows = llmfao("crowd").query("winner != 'tie'"), {}
    tools: dict[str, tuple[Callable[..., pd.DataFrame], dict[str, str]]] = {
        "arena-rank": (_arena_rank, {}),
        "ranktiers": (_ours, {}),
        "ranktiers by prompt": (_ours, {"group": "prompt"}),
    }
    for covariates, (name, (scores, options)) in product([False, True], tools.items()):
        given: dict[str, Any] = {"covariates": covariates, **options}
        found = scores(table, **given)
        rows[name + ", covariates" * covariates] = {
            "correlation": found["score"].corr(_arena_rank(table, covariates)["score"]),
            "GPT 4": found.loc["GPT 4", "score"],
            "median width": (found["high"] - found["low"]).median(),
            "differ between halves": np.mean(
                [share_that_differs(table, seed, scores, **given) for seed in range(10)]
            ),
            **dict(zip(["left side", "length"], found.attrs["effects"], strict=True)),
            "seconds": warm_seconds(scores, table, **given),
        }
    return pd.DataFrame(rows).T


def benchmark_tables() -> pd.DataFrame:
    """Of 120 pairs of classifiers: those told apart from 15 tasks, and those that the other 117 reverse."""
    import scikit_posthocs as posthocs

    table = pd.read_csv(reference("data/wild/bbtcomp_ll.csv")).groupby("db").mean().round(12)
    complete, rows = table.dropna(), []
    for seed in range(100):
        some = complete.sample(15, random_state=seed)
        rest, rank = table.drop(some.index).to_numpy(), some.rank(axis=1).mean().to_numpy()
        wins = (rest[:, :, None] > rest[:, None, :]).sum(axis=0)
        post = rt.sample(some, lower_wins=False, seed=0, progress=False)
        tier = post.summary().loc[table.columns, "tier"].to_numpy()
        wilcoxon = posthocs.posthoc_wilcoxon(some.to_numpy().T.tolist(), p_adjust="holm")
        drawn = post.score_draws()[table.columns].to_numpy()
        claims = {
            "Nemenyi, p < 0.05": (posthocs.posthoc_nemenyi_friedman(some) < 0.05) & (rank[:, None] > rank),
            "Wilcoxon-Holm, p < 0.05": (wilcoxon < 0.05) & (rank[:, None] > rank),
            "stronger >= 0.95": (drawn[:, :, None] > drawn[:, None]).mean(axis=0) >= 0.95,
            "ranked_above >= 0.95": post.ranked_above(table.columns) >= 0.95,
            "different consensus tiers": tier[:, None] < tier,
        }
        for name, above in claims.items():
            rows.append([name, np.sum(np.array(above)), np.sum(np.array(above) & (wins < wins.T))])
    return (
        pd.DataFrame(rows, columns=["method", "told apart", "reversed"]).groupby("method", sort=False).mean()
    )


def _sample_votes(path: Path) -> dict[str, Any]:
    covariates = [f"x{k}" for k in range(4)]
    seconds, post = timed(rt.sample, path, group="prompt", covariates=covariates, seed=0, progress=False)
    return {"seconds": seconds + timed(post.scores)[0], "converged": post.converged}


def many_votes() -> pd.DataFrame:
    """From a CSV file to tiers and own scores: 200 models and four covariates."""
    rows = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "votes.csv")
        for size, groups in [(250_000, 1250), (500_000, 2500), (1_000_000, 5000), (1_000_000, 50_000)]:
            votes(0, 200, groups, size, effects=[0.3, -0.2, 0.1, 0.0])[0].round(4).to_csv(path, index=False)
            rows.append({"votes": size, "prompts": groups, **in_new_process(_sample_votes, path)})
    return pd.DataFrame(rows)
