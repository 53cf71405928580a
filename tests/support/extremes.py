"""Every numeric input, fed extreme numbers. Run as a program, it holds itself to a cap on time and memory."""

import faulthandler
import re
import resource
import warnings
from functools import cache, partial

import numpy as np
import pandas as pd

import ranktiers as rt

from support.votes import rankings, votes

SECONDS_FOR_EACH, BYTES = 120, 6 << 30  # the time allows for compiling
SHORT = {"draws": 20, "chains": 2, "thin": 1, "seed": 0, "progress": False}


def games():
    table = votes(0, items=5, groups=5, size=60, effects=[0.5], tie=0.3)[0]
    return table.assign(count=2.0, week=np.arange(60.0))


def dated():
    return games().drop(columns="week").assign(date=pd.date_range("2024-01-01", periods=60))


def ballots():
    return rankings(0, items=5, groups=5, size=20, length=3)[0].assign(count=2.0)


def scored():
    return games()[["left", "right"]].assign(left_score=np.arange(60.0) % 4, right_score=1.0)


def estimates():
    mean = np.array([1, 1.1, 3, 3.2, 6])
    return pd.DataFrame({"item": [*"abcde"], "mean": mean, "se": 0.3, "low": mean - 0.5, "high": mean + 0.5})


def answer(data, model=None, **options):
    data = rt.read(data, **options)
    post, best = rt.sample(data, model=model, **SHORT), rt.fit(data, model=model)
    assert not re.search(
        r"(?<!R-hat )\b(nan|inf)\b", f"{data} {post} {best}"
    )  # so short a run may stand still
    return post.leaderboard(), post.summary(), best.to_frame()


def in_column(source, columns, model=None, **options):
    """As one value among ordinary ones, and as the unit of them all."""

    def one(x):
        table = source()
        table.loc[3, columns[0]] = x
        return answer(table, model, **options)

    def every(x):
        table = source()
        table[columns] *= x
        return answer(table, model, **options)

    return one, every


def of_model(source, make):
    return (lambda x: answer(source(), make(x)),)


def of_prior(make):
    return of_model(games, lambda x: rt.Model(prior=make(x)))


@cache
def posterior():
    return rt.sample(games(), **SHORT)


def whole(call):
    return (lambda x: call(int(x)),)


def with_covariance(x, cells):
    covariance = np.eye(5) / 10
    covariance[cells] *= x
    return answer(estimates()[["item", "mean"]], estimate="mean", covariance=covariance)


def in_matrix(x):
    wins = np.triu(np.ones((4, 4)), 1) + np.tril(np.full((4, 4), 2), -1)
    wins[0, 1] = x
    return answer(wins)


BY_SE, BY_INTERVAL = {"estimate": "mean", "se": "se"}, {"estimate": "mean", "interval": ("low", "high")}
DRIFT, IN_WEEKS = rt.Model(drift=True), {"date": "week"}
INPUTS = {
    "count": in_column(games, ["count"]),
    "count, ties and home": in_column(
        games, ["count"], rt.Model(ties="davidson", home=True), at_home="first"
    ),
    "count, thurstone": in_column(games, ["count"], rt.Model("thurstone")),
    "count, groups": in_column(games, ["count"], group="prompt", covariates=["x0"]),
    "count, drift": in_column(games, ["count"], DRIFT, **IN_WEEKS),
    "count of ballots": in_column(ballots, ["count"]),
    "count of ballots, groups": in_column(ballots, ["count"], group="panel"),
    "matrix": (in_matrix,),
    "score": in_column(scored, ["left_score", "right_score"]),
    "covariate": in_column(games, ["x0"], covariates=["x0"]),
    "covariate, drift": in_column(games, ["x0"], DRIFT, covariates=["x0"], **IN_WEEKS),
    "time": in_column(games, ["week"], DRIFT, **IN_WEEKS),
    "as_of": (lambda x: answer(games(), DRIFT, as_of=x, **IN_WEEKS),),
    "estimate": in_column(estimates, ["mean", "se"], **BY_SE),
    "se": in_column(estimates, ["se"], **BY_SE),
    "interval": in_column(estimates, ["high", "low", "mean"], **BY_INTERVAL),
    "level": (lambda x: answer(estimates(), level=x, **BY_INTERVAL),),
    "covariance": (partial(with_covariance, cells=(3, 3)), partial(with_covariance, cells=slice(None))),
    "beta": of_model(games, lambda x: rt.Model("springrank", beta=x)),
    "drift": of_model(dated, lambda x: rt.Model(drift=x)),
    "period": of_model(dated, lambda x: rt.Model(drift=True, period=f"{x:e} days")),
    "period in weeks": (lambda x: answer(games(), rt.Model(drift=True, period=x), **IN_WEEKS),),
    "inactive_after": of_model(dated, lambda x: rt.Model(drift=True, inactive_after=f"{x:e} days")),
    "lam": of_prior(lambda x: rt.Prior.rc_btl(lam=x)),
    "a": of_prior(lambda x: rt.Prior.rc_btl(a=x)),
    "b": of_prior(lambda x: rt.Prior.rc_btl(b=x)),
    "gamma": of_prior(rt.Prior.gnedin),
    "alpha": of_prior(rt.Prior.dirichlet),
    "belief": of_prior(rt.Prior.belief) + of_prior(lambda x: rt.Prior.belief({2: 1, 3: x})),
    "prob": (lambda x: [posterior().leaderboard(x), posterior().summary(x), posterior().scores(x)],),
    "anchor": (lambda x: [posterior().scores(anchor=(0, x))],),
    "tolerance": (lambda x: [posterior().stability(x)],),
    "bandwidth": (lambda x: [rt.mean_shift(games(), bandwidth=x).to_frame()],),
    "separation": (lambda x: answer(rt.simulate(6, 60, separation=x, seed=0).data),),
    "seed": whole(
        lambda n: [rt.sample(games(), **SHORT | {"seed": n}).summary(), rt.fit(games(), seed=n).to_frame()]
    ),
    "n_tiers": whole(lambda n: [posterior().leaderboard(n_tiers=n), rt.fit(games(), n_tiers=n).to_frame()]),
}
# A large size is a fair request for a long wait, so these get only sizes that no machine could serve.
SIZES = {
    "draws": lambda n: rt.sample(games(), **SHORT | {"draws": n}),
    "chains": lambda n: rt.sample(games(), **SHORT | {"chains": n}),
    "thin": lambda n: rt.sample(games(), **SHORT | {"thin": n}),
    "extend": lambda n: posterior().extend(n, progress=False),
    "draws of scores": lambda n: rt.sample_scores(games(), [[0, 1], [2, 3, 4]], draws=n, progress=False),
    "n_items": lambda n: rt.simulate(n, 10),
    "comparisons": lambda n: rt.simulate(10, n),
}


def check(call, x):
    """Whether there is an answer. It must be finite, and only an `InputError` may take its place."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("error", RuntimeWarning)
        try:
            tables = call(x)
        except rt.InputError:
            return False
    for table in tables:
        assert np.isfinite(table.select_dtypes("number")).all(axis=None), table
    return True


def main():
    resource.setrlimit(resource.RLIMIT_DATA, (BYTES, BYTES))
    rng = np.random.default_rng(0)
    for name, calls in INPUTS.items():
        for call in calls:
            powers = [-300, 300, rng.uniform(-300, 300), *rng.uniform(-16, 16, 2)]
            for x in [*(10.0 ** np.array(powers)).tolist(), -1e300]:
                print(name, x, flush=True)
                faulthandler.dump_traceback_later(SECONDS_FOR_EACH, exit=True)
                check(call, x)
            assert any(check(call, x) for x in (0.5, 4.0)), f"{name} refuses ordinary numbers"
    for name, call in SIZES.items():
        for n in (10**13, 10**300):
            print(name, n, flush=True)
            assert not check(call, n)


if __name__ == "__main__":
    main()
