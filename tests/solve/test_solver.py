import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

import ranktiers as rt
from ranktiers._solve import greedy

from support import HOSTILE_NAMES, PAPER_SETS, exact, paper_set, planted, reference

THREE_TIERS = planted([2] * 4 + [0] * 5 + [-2] * 3, 900)


def expected(name):
    return pd.read_csv(reference("expected/map.csv"), index_col=0).loc[name]


def length_by_definition(wins, labels):
    labels = np.array(labels)

    def cost(s):
        return (wins * np.logaddexp(0, s[labels] - s[labels][:, None])).sum() - np.log(
            exact.logistic(s)
        ).sum()

    return minimize(cost, np.zeros(labels.max() + 1)).fun - np.log(
        exact.published(np.bincount(labels).tolist())
    )


@pytest.mark.parametrize("name", PAPER_SETS)
def test_greedy_search_is_the_papers(name):
    found, row = rt.fit(paper_set(name), refine=False), expected(name)
    assert found.description_length == pytest.approx(row.greedy_L, abs=0.1)
    assert len(found.tiers) == row.greedy_tiers
    assert found.log_odds == pytest.approx(row.L_bt - row.greedy_L, abs=0.1)


@pytest.mark.parametrize("name", PAPER_SETS)
def test_refinement_reaches_the_best_known_mode(name):
    allowed = 2.0 if name in ("chess", "soccer") else 0.5
    assert rt.fit(paper_set(name)).description_length < expected(name).best_L + allowed


@pytest.mark.parametrize("seed", range(4))
def test_mode_is_the_best_of_all_partitions(seed):
    data = rt.read(planted(np.random.default_rng(seed).logistic(size=5), 80, seed))
    lengths = pd.Series(
        [length_by_definition(data.wins.toarray(), labels) for labels in exact.partitions(5)],
        index=[max(labels) + 1 for labels in exact.partitions(5)],
    )
    assert rt.fit(data).description_length == pytest.approx(lengths.min(), abs=1e-5)
    for k in range(1, 6):
        found = rt.fit(data, n_tiers=k)
        assert len(found.tiers) == k
        assert found.description_length == pytest.approx(lengths[[k]].min(), abs=1e-5)


def test_planted_tiers_are_found_whatever_the_order_of_rows():
    best = rt.fit(THREE_TIERS)
    assert [sorted(int(item[1:]) for item in tier) for tier in best.tiers] == [
        [0, 1, 2, 3],
        [4, 5, 6, 7, 8],
        [9, 10, 11],
    ]
    assert best.effective_tiers == pytest.approx(np.exp(-sum(n / 12 * np.log(n / 12) for n in (4, 5, 3))))
    assert best.to_frame()["tier"].tolist() == [1] * 4 + [2] * 5 + [3] * 3
    pd.testing.assert_frame_equal(rt.fit(THREE_TIERS[::-1]).to_frame(), best.to_frame())


def test_merge_path_holds_the_greedy_tiers_at_every_size():
    path = rt.fit(THREE_TIERS).merge_path()
    assert path.index.tolist() == list(range(1, 13))
    for k, length in path.items():
        assert rt.fit(THREE_TIERS, n_tiers=k, refine=False).description_length == pytest.approx(
            length, abs=1e-4
        )


def test_large_data_merges_from_bins(monkeypatch):
    monkeypatch.setattr(greedy, "_MOST_WORK", 0)
    data = rt.read(planted([3] * 10 + [0] * 390, 40_000))
    best = rt.fit(data, refine=False)
    assert len(best.merge_path()) == 256
    assert [len(tier) for tier in best.tiers] == [10, 390]
    assert len(rt.fit(data, n_tiers=300, refine=False).tiers) == 300


@pytest.mark.parametrize("options", [{"n_tiers": 0}, {"n_tiers": 13}, {"n_tiers": 2.5}, {"seed": -1}])
def test_bad_arguments_are_named(options):
    with pytest.raises(rt.InputError, match=next(iter(options))):
        rt.fit(THREE_TIERS, **options)


def test_names_print_as_text():
    best = rt.fit([(name, "\x1b[2J", 30) for name in HOSTILE_NAMES[:3]])
    assert "<img" not in best._repr_html_()
    assert "&lt;img" in best._repr_html_()
    assert "\x1b" not in repr(best)


def test_many_long_ballots_are_merged_from_bins():
    rng = np.random.default_rng(0)
    ballots = [np.sort(rng.permutation(600)[:60]).tolist() for _ in range(400)]
    assert rt.fit(ballots, layout="ballots", refine=False)._inner.analysis.solver.path.most_tiers == 256
