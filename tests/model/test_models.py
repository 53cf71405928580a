"""Every likelihood and prior, against enumeration and against planted truth."""

from itertools import product
from math import comb, factorial, gamma, prod

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import minimize
from scipy.special import expit, logsumexp, ndtr, poch

import ranktiers as rt
from ranktiers._model.ballots import log_probabilities
from ranktiers._routes.routes import analyse
from ranktiers._summaries.diagnostics import monte_carlo_error

from support import exact, paper_set, planted, short_run
from support.moves import MOVES, draws_of

# Home, away, result, whether on neutral ground, and how often.
GAMES = [(0, 1, "H", 0, 4), (1, 0, "H", 0, 1), (0, 1, "D", 0, 1), (1, 2, "H", 0, 2), (2, 1, "D", 0, 2),
         (2, 1, "H", 0, 1), (2, 0, "A", 0, 2), (0, 2, "H", 1, 1), (1, 2, "D", 1, 1)]  # fmt: skip
DATA = rt.read(pd.DataFrame(GAMES, columns=["home", "away", "result", "neutral", "count"]))
BALLOTS = [[0, 1, 2, 3], [0, 1, 2, 3], [1, 0, 3], [0, [2, 3], 1], [2, [1, 3]], [0, 3], [0, 2, 1]]


def cauchy(d):
    return 0.5 + np.arctan(d) / np.pi


def outcomes(model, d, tie=0.0, home=0.0, luck=0.0, depth=1.0):
    """The weights of a win, a tie and a loss, from the definitions."""
    d, links = (
        d + home,
        {"thurstone": ndtr, "springrank": lambda x: np.exp(-(model.beta or 1) * (x - 1) ** 2 / 2)},
    )
    link = (
        cauchy
        if callable(model.likelihood)
        else links.get(model.likelihood, lambda x: luck / 2 + (1 - luck) * expit(depth * x))
    )
    if model.ties == "rao-kupper":
        return link(d - tie), np.maximum(1 - link(d - tie) - link(-d - tie), 0), link(-d - tie)
    if model.ties == "davidson":
        weights = link(d), tie * np.sqrt(link(d) * link(-d)), link(-d)
        return [weight / sum(weights) for weight in weights]
    return link(d), np.sqrt(link(d) * link(-d)) if model.ties == "half" else 1.0, link(-d)


def likelihood(model, home=0.0, **parameters):
    return lambda s: prod(
        outcomes(model, s[a] - s[b], home=0 if neutral else home, **parameters)["HDA".index(result)] ** n
        for a, b, result, neutral, n in GAMES
    )


def plackett_luce(s):
    total = 1.0
    for ballot in BALLOTS:
        places = [np.atleast_1d(place) for place in ballot]
        for at, place in enumerate(places):
            below = sum(np.exp(s[item]) for lower in places[at + 1 :] for item in lower)
            total = total * prod(np.exp(s[item]) / (np.exp(s[item]) + below) for item in place)
    return total


def nodes(low, high, step, density, reported):
    return [(reported(x), density(x)) for x in np.arange(low, high, step)]


QUADRATURE = {
    "tie": nodes(-4, 3, 0.4, stats.norm(0, 2).pdf, np.exp),
    "home": nodes(-3, 4, 0.5, stats.norm.pdf, float),
    "luck": nodes(-9, 9, 1.0, exact.logistic, expit),
    "depth": nodes(-6, 9, 0.6, lambda x: stats.halfcauchy(scale=4).pdf(np.exp(x)) * np.exp(x), np.exp),
}


def long_run(data, model):
    return rt.sample(data, model=model, draws=10_000, thin=3, seed=0, progress=False)


@pytest.mark.parametrize(
    "model",
    [
        rt.Model(ties="half"),
        rt.Model(ties="half", home=True),
        rt.Model(ties="davidson"),
        rt.Model(ties="davidson", home=True),
        rt.Model(ties="rao-kupper", home=True),
        rt.Model("thurstone"),
        rt.Model("springrank", beta=0.3),
        rt.Model(cauchy, ties="davidson"),
    ],
    ids=repr,
)
def test_likelihoods_match_enumeration(model):
    post = long_run(DATA, model)
    names = post.parameters().index
    found, moments = 0, 0
    for point in product(*(QUADRATURE[name] for name in names)):
        values = [value for value, _ in point]
        weights = exact.weights(
            3, likelihood(model, **dict(zip(names, values, strict=True))), grid=np.arange(-10, 10, 0.5)
        )
        weights *= prod(density for _, density in point)
        found, moments = found + weights, moments + weights[:, 0].sum() * np.array(values)
    assert exact.worst_error(post._inner.draws, exact.expectations(3, found)) < 4.5
    for name, mean in zip(names, moments / found[:, 0].sum(), strict=True):
        drawn = post.to_arviz().posterior[name].values
        assert abs(drawn.mean() - mean) < 4.5 * monte_carlo_error(drawn[..., None])


@pytest.mark.parametrize(
    "model", [rt.Model("luck-depth"), rt.Model("luck-depth", ties="rao-kupper", home=True)], ids=repr
)
def test_luck_and_depth_matches_weighted_draws_from_the_prior(model):
    """A grid cannot follow a large depth, so each partition's integral is taken by Monte Carlo."""
    rng, n = np.random.default_rng(0), 1_000_000
    parameters = {"luck": rng.random(n), "depth": 4 * np.abs(rng.standard_cauchy(n))}
    if model.home:
        parameters |= {"tie": np.exp(2 * rng.standard_normal(n)), "home": rng.standard_normal(n)}
    scores, partitions = rng.normal(0, 0.5**0.5, (3, n)), exact.partitions(3)
    weight = np.array(
        [
            exact.published(np.bincount(p).tolist()) * likelihood(model, **parameters)(scores[p])
            for p in partitions
        ]
    )
    post = long_run(DATA, model)
    drawn = post.to_arviz().posterior
    checks = [(drawn["n_tiers"].values, np.max(partitions, axis=1)[:, None] + 1)]
    checks += [(np.tanh(drawn[name].values / 4), np.tanh(values / 4)) for name, values in parameters.items()]
    for ours, theirs in checks:
        mean = (weight * theirs).sum() / weight.sum()
        their_error = np.linalg.norm((weight * (theirs - mean)).sum(axis=0)) / weight.sum()
        our_error = monte_carlo_error(ours[..., None])
        assert abs(ours.mean() - mean) < 4.5 * np.hypot(our_error, their_error)


@pytest.mark.parametrize("moves", MOVES)
def test_plackett_luce_matches_enumeration(moves):
    draws = draws_of(analyse(rt.read(BALLOTS), rt.Model("plackett-luce")).problem, MOVES[moves])
    assert exact.worst_error(draws, exact.expectations(4, exact.weights(4, plackett_luce))) < 4.5


def test_choices_from_one_set_are_summed_and_keep_the_likelihood():
    rng = np.random.default_rng(0)
    orders = [rng.permutation(6)[: rng.integers(3, 7)].tolist() for _ in range(500)]
    tied = [[order[:2], *order[2:]] for order in orders[:50]] + [
        [a, [b, c], *rest] for a, b, c, *rest in orders[50:99]
    ]
    problem, score = analyse(rt.read(orders + tied), rt.Model("plackett-luce")).problem, rng.normal(size=6)
    evidence, ballots = problem.evidence, problem.evidence.ballots
    assert len(evidence.offers.item) <= 2**6
    assert evidence.rest(score, np.arange(6))[0] == pytest.approx(
        log_probabilities(ballots, score) @ ballots.times
    )


def given_number(sizes):
    return (
        prod(map(factorial, sizes))
        * factorial(len(sizes))
        / factorial(sum(sizes))
        / comb(sum(sizes) - 1, len(sizes) - 1)
    )


PRIORS = {
    "flat": lambda sizes: exact.published(sizes) * factorial(len(sizes)),
    rt.Prior.rc_btl(2, 3, 1.5): lambda sizes: stats.poisson(2).pmf(len(sizes)),
    rt.Prior.gnedin(0.4): lambda sizes: (
        prod(map(factorial, sizes))
        * gamma(len(sizes))
        * poch(0.6, len(sizes) - 1)
        * poch(0.4, sum(sizes) - len(sizes))
    ),
    rt.Prior.dirichlet(2): lambda sizes: prod(2 * gamma(size) for size in sizes),
    rt.Prior.belief(2.5): lambda sizes: given_number(sizes) * stats.poisson(1.5).pmf(len(sizes) - 1),
    rt.Prior.belief({2: 1, 3: 3}): lambda sizes: given_number(sizes) * {2: 1, 3: 3}.get(len(sizes), 0),
}


@pytest.mark.parametrize("prior", PRIORS, ids=repr)
def test_priors_match_enumeration(prior):
    wins, options = [[0, 4, 5, 3], [2, 0, 3, 4], [0, 1, 0, 2], [1, 0, 2, 0]], {}
    if "rc_btl" in repr(prior):
        options = {"score_prior": stats.loggamma(3, loc=-np.log(1.5)).pdf, "grid": np.arange(-6, 4, 0.35)}
    truth = exact.expectations(4, exact.weights(4, exact.pairwise(wins), PRIORS[prior], **options))
    assert exact.worst_error(long_run(wins, rt.Model(prior=prior))._inner.draws, truth) < 4.5


@pytest.mark.parametrize(
    "prior",
    ["flat", "gnedin", "dirichlet", rt.Prior.belief(3), rt.Prior.belief({5: 1, 6: 2, 7: 1})],
    ids=repr,
)
def test_proper_priors_add_up_to_one(prior):
    on_partitions = rt.Model(prior=prior)._inner.prior.on_partitions(6)
    assert logsumexp(
        [on_partitions.log_probability(np.bincount(p)) for p in exact.partitions(6)]
    ) == pytest.approx(0, abs=1e-12)


TRUTH = np.repeat([1.2, 0.0, -1.2], 5)
PLANTED = [list(range(5)), list(range(5, 10)), list(range(10, 15))]


def played(model, n=6000, **parameters):
    rng = np.random.default_rng(0)
    home = rng.integers(15, size=n)
    away = (home + rng.integers(1, 15, size=n)) % 15
    win, tie, loss = outcomes(model, TRUTH[home] - TRUTH[away], **parameters)
    tie = tie * ("tie" in parameters)
    u = rng.random(n) * (win + tie + loss)
    return pd.DataFrame(
        {"home": home, "away": away, "result": np.select([u < win, u < win + tie], ["H", "D"], "A")}
    )


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        (rt.Model(ties="davidson", home=True), {"tie": 0.7, "home": 0.4}),
        (rt.Model(ties="rao-kupper", home=True), {"tie": 0.5, "home": -0.3}),
        (rt.Model("luck-depth"), {"luck": 0.2, "depth": 2.0}),
        *((rt.Model(name), {}) for name in ["thurstone", "springrank", cauchy]),
        *(
            (rt.Model(prior=name), {})
            for name in ["flat", "rc-btl", "gnedin", "dirichlet", rt.Prior.belief(4)]
        ),
    ],
    ids=repr,
)
def test_planted_tiers_and_parameters_are_recovered(model, parameters):
    post = rt.sample(played(model, **parameters), model=model, seed=0, progress=False)
    assert [sorted(tier) for tier in post.consensus().tiers] == PLANTED
    for name, value in parameters.items():
        assert post.parameters(0.999).loc[name, "low"] < value < post.parameters(0.999).loc[name, "high"]
    assert post._inner.draws.lp.max() <= -post.mode().description_length + 1e-3


def test_plackett_luce_recovers_planted_tiers():
    rng = np.random.default_rng(0)
    offers = [rng.choice(15, 5, replace=False) for _ in range(600)]
    ballots = [offer[np.argsort(-TRUTH[offer] - rng.gumbel(size=5))].tolist() for offer in offers]
    post = rt.sample(ballots, model=rt.Model("plackett-luce"), seed=0, progress=False)
    assert (
        [sorted(tier) for tier in post.mode().tiers]
        == [sorted(tier) for tier in post.consensus().tiers]
        == PLANTED
    )
    assert 0 < -post.mode().description_length - post._inner.draws.lp.max() < 0.5


def test_description_lengths_follow_the_definitions():
    def lowest(log_density, n):
        return minimize(lambda x: -log_density(x), np.zeros(n)).fun

    model = rt.Model(ties="davidson", home=True)
    expected = lowest(
        lambda x: np.log(
            likelihood(model, tie=np.exp(x[2]), home=x[3])(x[[0, 1, 1]])
            * exact.logistic(x[:2]).prod()
            * stats.norm.pdf(x[2:], 0, [2, 1]).prod()
            * exact.published([1, 2])
        ),
        4,
    )
    assert rt.evaluate(DATA, [[0], [1, 2]], model=model).description_length == pytest.approx(
        expected, abs=1e-5
    )
    expected = min(
        lowest(
            lambda x, p=p: np.log(
                plackett_luce(x[p]) * exact.logistic(x).prod() * exact.published(np.bincount(p).tolist())
            ),
            max(p) + 1,
        )
        for p in exact.partitions(4)
    )
    assert rt.fit(BALLOTS, model=rt.Model("plackett-luce")).description_length == pytest.approx(
        expected, abs=1e-5
    )


@pytest.mark.parametrize(("function", "name"), [(expit, "bradley-terry"), (stats.norm.cdf, "thurstone")])
def test_own_function_equals_the_built_in_one(function, name):
    data = planted([3, 3, 0, 0, -2], 300)
    ours, theirs = (rt.fit(data, model=rt.Model(link)) for link in (function, name))
    assert ours.description_length == pytest.approx(theirs.description_length, abs=1e-4)


def test_a_belief_that_rules_out_most_numbers_of_tiers():
    model = rt.Model(prior=rt.Prior.belief({5: 1}))
    found = rt.fit(planted([1, 1, 1, 0, 0, 0, -1], 200), model=model)
    assert found.merge_path().index.tolist() == [len(found.tiers)] == [5]
    assert abs(found.log_odds) < 20


def test_tiers_that_a_belief_rules_out_are_infinitely_long():
    data, model = rt.simulate(45, 300, seed=0).data, rt.Model("luck-depth", prior=rt.Prior.belief({35: 1}))
    assert len(rt.fit(data, model=model, refine=False).tiers) == 35
    assert rt.evaluate(data, [data.items], model=model).description_length == np.inf


def test_log_odds_normalise_rc_btl():
    """With no data, one tier and two differ only in the prior's mass and in one score's density."""
    found = rt.evaluate(rt.simulate(2, 0, n_tiers=1).data, [[0, 1]], model=rt.Model(prior="rc-btl"))
    peak = stats.loggamma(5, loc=-np.log(3)).logpdf(np.log(5 / 3))
    assert found.log_odds == pytest.approx(np.log(1 / (1 + 1 / 2)) - peak)


def test_rankings_of_more_than_two_get_plackett_luce_unless_a_model_is_given():
    whole = rt.Model("plackett-luce")
    assert rt.fit(BALLOTS).description_length == rt.fit(BALLOTS, model=whole).description_length
    assert short_run(BALLOTS).model == whole
    assert short_run([[0, 1], [1, 2]], layout="ballots").model == rt.Model()
    assert "overstate certainty" in repr(rt.fit(BALLOTS, model=rt.Model()))
    assert rt.bradley_terry(BALLOTS).to_dict() == pytest.approx(
        rt.bradley_terry(rt.read(BALLOTS).wins).to_dict()
    )


def test_ballots_under_a_vague_prior_stay_finite():
    model = rt.Model("plackett-luce", prior=rt.Prior.rc_btl(1, 0.001, 0.001))
    assert np.isfinite(
        short_run([["a", "b", "c"], ["b", "a", "c"]], model=model, draws=2000)._inner.draws.lp
    ).all()


def test_rc_btl_converges_on_the_nba_season():
    post = rt.sample(paper_set("nba"), model=rt.Model(prior="rc-btl"), seed=0, progress=False)
    assert post.converged
    assert post.summary().index[0] == "Boston Celtics"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rt.Model("elo"), "likelihood must be one of"),
        (lambda: rt.Model(ties=True), "ties must be one of"),
        (lambda: rt.Model("springrank", home=True), "energy"),
        (lambda: rt.Model("plackett-luce", ties="davidson"), "whole ballots"),
        (lambda: rt.Model("luck-depth", prior="rc-btl"), "Choose one"),
        (lambda: rt.Model(beta=2), "springrank"),
        (lambda: rt.Model(lambda d: d), "probability of a win"),
        (lambda: rt.Model(lambda d: expit(-d)), "must rise"),
        (lambda: rt.Prior.belief({2: 1, 4: 1}), "gaps"),
        (lambda: rt.Prior.dirichlet(0), "alpha"),
        (lambda: rt.fit([(1, 2)], model="thurstone"), "rt.Model"),
        (lambda: rt.fit([(1, 2)], model=rt.Model(home=True)), "at_home="),
        (lambda: rt.fit([(1, 2, 700)], at_home="first", model=rt.Model(home=np.True_)), "told from strength"),
        (lambda: rt.fit([(1, 2)], model=rt.Model(ties="davidson")), "needs ties"),
        (lambda: rt.fit([(1, 2)], model=rt.Model("plackett-luce")), "needs ballots"),
        (lambda: rt.fit([(1, 2)], model=rt.Model(prior=rt.Prior.belief({3: 1}))), "2 items"),
    ],
)
def test_nonsense_is_refused(make, message):
    with pytest.raises(rt.InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("model", "likelihood"),
    [
        (rt.Model(prior="flat"), "plackett-luce"),
        (rt.Model(prior="published"), "plackett-luce"),
        (rt.Model(prior=rt.Prior.belief(2)), "plackett-luce"),
        (rt.Model("bradley-terry", prior="flat"), "bradley-terry"),
        (rt.Model(ties="half", prior="flat"), "bradley-terry"),
        (rt.Model(), "bradley-terry"),
    ],
)
def test_choosing_a_prior_does_not_turn_rankings_into_pairs(model, likelihood, tmp_path):
    post = short_run([[*"abcd"], [*"bacd"], [*"abdc"]], layout="ballots", model=model)
    post.save(tmp_path / "post.nc")
    assert post.model.likelihood == rt.load(tmp_path / "post.nc").model.likelihood == likelihood
    assert ("pairwise models overstate certainty" in repr(post)) == (likelihood == "bradley-terry")
    assert short_run([("a", "b")], model=model).model == model
