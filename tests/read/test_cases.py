"""Files that are easy to misread: small ones, and real ones as they were published."""

import tomllib

import pytest

import ranktiers as rt

from support import ROOT, reference, results_of
from support.texts import results

CASES = tomllib.loads((ROOT / "tests/fixtures/cases.toml").read_text("utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_small_files(name, tmp_path):
    case = CASES[name]
    (tmp_path / name).write_text(case["text"], "utf-8")
    try:
        data = rt.read(tmp_path / name, **case.get("options", {}))
    except rt.InputError as error:
        refusal = str(error)
    else:
        assert "refused" not in case
        assert "right" not in case or results_of(data) == results(case["right"])
        assert "best" not in case or rt.fit(data).tiers[0][0] == case["best"]
        if "estimates" in case:
            found = data._inner.record.T.to_dict("list")
            assert found == {item: pytest.approx(pair, abs=0.005) for item, pair in case["estimates"].items()}
        assert case.get("says", "") in repr(data)
        return
    assert (case.get("refused") or case["or_refused"]) in refusal


RANKS = ["contract", "salary", "health_care", "workload", "chair_support", "travel_budget"]


@pytest.mark.parametrize(
    ("name", "options", "n_items", "says", "best"),
    [
        ("f1_2023.csv", {}, 22, ["22 contests", "52 entries marked 'DQ', 'NC'"], {"Max Verstappen"}),
        (
            "minneapolis_2013_ward5_cvr.csv",
            {},
            4,
            ["3,622 ballots", "repeated on 241 ballots", "130 ballots with no item", "'UWI'"],
            {"BLONG YANG"},
        ),
        ("faculty_ranks.xlsx", {"scores": RANKS, "lower_wins": True}, 6, ["41 rankings"], {"salary"}),
        ("dl4tsc_results-mts.csv", {"scores": "accuracy"}, 9, ["12 contests", "up to 10 rows"], {"fcn"}),
        (
            "bbtcomp_ll.csv",
            {"layout": "table", "lower_wins": False},
            16,
            ["132 rankings", "up to 4 rows", "2 cells"],
            {"lgbm", "rf", "xgb", "mlp", "gbm"},
        ),
        ("mice_cohort87.csv", {}, 12, ["365 wins", "42 rows", "6 rows with several items"], {"3"}),
        ("ipl_matches.csv", {}, 15, ["752 wins", "4 unplayed", "Supergiants"], {"Chennai Super Kings"}),
        ("alpaca_annotations.json", {}, 2, ["64 wins", "vicuna-33b-v1.3 (33.9-30.1)"], {"vicuna-33b-v1.3"}),
    ],
)
def test_published_files(name, options, n_items, says, best):
    data = rt.read(reference(f"data/wild/{name}"), **options)
    assert len(data.items) == n_items
    assert [part for part in says if part not in repr(data)] == []
    assert best <= set(rt.fit(data).tiers[0])


def following(name, **options):
    """The data, by the first call that is suggested if it is refused; and that call."""
    try:
        return rt.read(reference(f"data/wild/{name}"), **options), {}
    except rt.InputError as asked:
        return rt.read(reference(f"data/wild/{name}"), **options | asked.choices[0]), asked.choices[0]


@pytest.mark.parametrize(
    ("name", "size", "arguments"),
    [
        ("world_cup_team_log.csv", (88, 1038, 210), []),
        ("brasileirao.csv", (45, 6464, 2321), []),
        ("essays_bisson2019.csv", (206, 2060, 0), []),
        ("decks.csv", (14, 22662, 3412), []),
        ("star_wars_survey.csv", (6, 12530, 0), ["layout", "scores", "lower_wins"]),
        ("faculty_ranks.xlsx", (6, 41 * 15, 0), ["layout", "scores", "lower_wins"]),
        ("beach_2018.csv", (846, 4 * (1301 - 13), 0), []),
    ],
)
def test_the_first_suggestion_is_right(name, size, arguments):
    data, call = following(name)
    assert (len(data.items), data.wins.sum(), data.ties.sum() / 2) == size
    assert list(call) == arguments
    assert "star_wars" not in name or "Episode V " in rt.fit(data).tiers[0][0]
    assert "further players" not in repr(data)


@pytest.mark.parametrize(
    ("name", "options", "n_items", "best", "call"),
    [
        ("pisa_2018.csv", {}, 37, "Japan", {"estimate": "math_score"}),
        ("arena_hard_leaderboard.csv", {}, 60, "gpt-4-turbo-2024-04-09", {}),
        (
            "us_rent_income.csv",
            {},
            51,
            "District of Columbia",
            {"where": {"variable": "income"}, "level": 0.9},
        ),
        ("us_rent_income.csv", {"where": {"variable": "rent"}}, 52, "Hawaii", {"level": 0.9}),
    ],
)
def test_published_estimates(name, options, n_items, best, call):
    data, suggested = following(name, **options)
    assert (len(data.items), data._inner.record["estimate"].idxmax(), suggested) == (n_items, best, call)


def test_mirrored_rows_give_the_mapping_of_spellings():
    file = reference("data/wild/team_log_two_spellings.csv")
    with pytest.raises(rt.InputError, match="'Wolves': 'Wolverhampton Wanderers'") as asked:
        rt.read(file)
    data = rt.read(file, **asked.value.choices[0])
    assert (len(data.items), data.wins.sum(), data.ties.sum() / 2) == (23, 585, 175)
    assert "Manchester City" in rt.fit(data).tiers[0]
