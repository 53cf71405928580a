import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

import ranktiers as rt

from support import HOSTILE_NAMES, planted, short_run
from support.crowds import crowd

pytestmark = pytest.mark.filterwarnings("ignore:Glyph")
FIGURES = [name for name in rt.plot.__all__ if name not in ("history", "camps", "tiers_by_group")]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def post():
    return short_run(planted([3, 3, 0, 0, -3, -3], 300, names=HOSTILE_NAMES), draws=200)


@pytest.mark.parametrize("name", FIGURES)
def test_each_figure_draws_on_the_given_axes_with_any_names(post, name, tmp_path):
    figure = Figure()
    ax = figure.add_subplot()
    assert getattr(rt.plot, name)(post, ax=ax) is ax
    assert ax.has_data()
    figure.savefig(tmp_path / "figure.png")  # a name read as mathematics would fail here


@pytest.mark.parametrize("name", FIGURES)
def test_each_figure_copes_with_many_items(name):
    ax = getattr(rt.plot, name)(short_run(planted(np.linspace(2, -2, 70), 900), draws=10))
    assert len(ax.get_yticklabels()) <= 60
    pyplot.close(ax.figure)


def test_figures_hold_the_posteriors_numbers(post):
    summary = post.summary()
    np.testing.assert_array_equal(rt.plot.coclustering(post).images[0].get_array(), post.coclustering())
    assert [bar.get_height() for bar in rt.plot.n_tiers(post).patches] == post.n_tiers().tolist()
    assert [bar.get_x() + 0.5 for bar in rt.plot.rank_intervals(post).patches] == summary["rank_low"].tolist()
    np.testing.assert_allclose(rt.plot.tiers(post).collections[-1].get_offsets()[:, 0], summary["score"])


def test_flows_count_wins_of_row_over_column():
    ax = rt.plot.flows(rt.fit([("a", "b", 90), ("b", "a", 10)]))
    assert {text.get_position(): text.get_text() for text in ax.texts} == {(2, 1): "90", (1, 2): "10"}


def test_a_ranking_has_no_uncertainty_to_plot():
    with pytest.raises(rt.InputError, match="rt.sample"):
        rt.plot.coclustering(rt.fit([("a", "b")]))


def test_calibration_plot_is_diagonal_for_the_true_model():
    post = short_run(planted([2, 2, 0, 0, -1, -1], 20_000))
    x, y = rt.plot.calibration(post).containers[0].lines[0].get_data()
    assert len(x) > 4
    assert np.abs(x - y).max() < 4 * 0.5 / np.sqrt(2000)


def test_leaderboard_draws_own_scores_by_tier(league_post):
    ax = rt.plot.leaderboard(league_post, top=10, n_tiers=2, scale="elo", ax=Figure().add_subplot())
    names, tiers = [label.get_text() for label in ax.get_yticklabels()], league_post.consensus(2).tiers
    assert set(names[: len(tiers[0])]) <= set(tiers[0])
    table = league_post.scores(scale="elo").loc[names]
    bars, dots = ax.collections
    np.testing.assert_allclose(dots.get_offsets()[:, 0], table["score"])
    np.testing.assert_allclose(np.array(bars.get_segments())[..., 0], table[["low", "high"]])
    assert "best 10 of 26" in ax.get_xlabel()


OF_ITEMS = ["coclustering", "leaderboard", "membership", "rank_intervals", "score_densities", "tiers"]


@pytest.fixture(scope="module")
def many():
    return short_run(planted(np.repeat([3, 0, -3], [10, 60, 30]), 6000))


@pytest.mark.parametrize("name", OF_ITEMS)
def test_figures_of_items_name_the_best_or_those_asked_for(many, name):
    def named(**options):
        return [label.get_text() for label in getattr(rt.plot, name)(many, **options).get_yticklabels()]

    best = many.consensus().tiers[0]
    assert len(named()) == 40
    assert set(named(top=len(best))) == set(best)
    assert set(named(items=["i99", "i00", "i50"])) == {"i99", "i00", "i50"}
    assert named(items=["i99", "i00", "i50"], top=2) == ["i00", "i50"]
    assert len(named(top=100)) == 100


def test_keys_and_marks(many):
    ax = rt.plot.rank_intervals(many)
    legend = ax.get_legend()
    assert [text.get_text() for text in legend.get_texts()][:2] == ["1", "2"]
    assert legend.legend_handles[0].get_facecolor() == ax.patches[0].get_facecolor()
    flows = rt.plot.flows(many)
    assert to_rgba(flows.get_xticklabels()[0].get_color()) == ax.patches[0].get_facecolor()
    counts = flows.images[0].get_array()
    for text in flows.texts:
        column, row = text.get_position()
        assert text.get_text() == f"{counts[row - 1, column - 1]:,.0f}"
    path, lengths = rt.plot.merge_path(many), many.mode().merge_path()
    assert path.lines[1].get_xydata().tolist() == [[lengths.idxmin(), lengths.min()]]
    assert path.get_ylim()[1] < lengths.iloc[0]  # one tier costs so much that it would hide the minimum


@pytest.fixture(scope="module")
def judged():
    votes = crowd(0, np.ones(12), 100, len(HOSTILE_NAMES), spread=2, camps=np.arange(12) % 2)[0]
    votes[["left", "right"]] = np.array(HOSTILE_NAMES)[votes[["left", "right"]]]
    votes["topic"] = votes["worker"].map(lambda judge: f"$x^^{judge % 2}$" if judge < 8 else f"t{judge}")
    return rt.sample(votes, judge="worker", group="topic", seed=0, progress=False)


def test_the_groups_figure_shows_the_tiers_and_the_real_differences(judged, tmp_path):
    ax, table = rt.plot.tiers_by_group(judged), judged.tiers_by_group()
    shown = [text.get_text() for text in ax.texts]
    assert [int(text.split()[0]) for text in shown] == [*judged.leaderboard()["tier"], *table["tier"]]
    assert ["▲" in text for text in shown[-len(table) :]] == (
        table["unusual"] & (table["effect"] > 0)
    ).tolist()
    assert table["unusual"].any()
    ax.figure.savefig(tmp_path / "figure.png")


def test_the_camps_figure_shows_each_order(judged, tmp_path):
    camps = judged.camps(2)
    ax = rt.plot.camps(camps)
    assert [line.get_ydata().tolist() for line in ax.lines] == camps.differences().filter(
        like="rank"
    ).values.tolist()
    ax.figure.savefig(tmp_path / "figure.png")
    with pytest.raises(rt.InputError, match="two camps or more"):
        rt.plot.camps(judged.camps(1))
