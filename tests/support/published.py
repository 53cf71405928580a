"""Every published file of results, with and without drift or groups where they apply."""

import json
import warnings

import pandas as pd

import ranktiers as rt

from support import PAPER_SETS, paper_set, reference

_UNAIDED = [
    "Adams2.csv", "Berman-2004.csv", "Dubosq2013f.csv", "E0_1995-96.csv", "EC_2020-21.csv",
    "EloRating_ex-sequence.txt", "Kurvers-2009.csv", "alpaca_annotations.json", "arena_hard_battles.jsonl",
    "cities.soi", "decks.csv", "dogs.gml", "dogs_matrix.txt", "essays_bisson2019.csv", "f1_2023.csv",
    "footballcsv_2020-21_eng.1.csv", "ipl_matches.csv", "llmfao_crowd-comparisons.csv",
    "llmfao_gpt3-crowd-comparisons.csv", "mice_cohort87.csv", "minneapolis_2013_ward5_cvr.csv",
    "nfl_games.csv", "results.csv", "shirt.soc", "skaters.toc", "sushi.soc", "tennis-data_2015.xlsx",
    "wchcand22.pgn",
]  # fmt: skip
_BENEFITS = ["contract", "salary", "health_care", "workload", "chair_support", "travel_budget"]
_OPTIONS = {name: {} for name in [*_UNAIDED, "nba_games.csv", "nba-gamelog-2023-24.csv"]} | {
    "ComputerScience_edgelist.txt": {"winner": "u", "loser": "v"},
    "arena_hard_leaderboard.csv": {"estimate": "score", "interval": ("rating_q025", "rating_q975")},
    "bbtcomp_ll.csv": {"layout": "table", "lower_wins": False},
    "brasileirao.csv": {
        "sides": ("mandante", "visitante"),
        "scores": ("mandante_Placar", "visitante_Placar"),
        "date": "data",
    },
    "dl4tsc_results-mts.csv": {"scores": "accuracy"},
    "faculty_ranks.xlsx": {"scores": _BENEFITS, "lower_wins": True},
    "pisa_2018.csv": {"estimate": "math_score", "se": "math_se"},
}
_DATED = [
    "E0_1995-96.csv", "EC_2020-21.csv", "EloRating_ex-sequence.txt", "brasileirao.csv",
    "footballcsv_2020-21_eng.1.csv", "ipl_matches.csv", "mice_cohort87.csv", "nba-gamelog-2023-24.csv",
    "nba_games.csv", "nfl_games.csv", "premier_league", "results.csv", "team_log_two_spellings.csv",
    "tennis-data_2015.xlsx", "wchcand22.pgn", "world_cup_team_log.csv", "beach_2018.csv", "beach_2019.csv",
]  # fmt: skip
_GROUPS = {
    "arena_hard_battles.jsonl": "question_id",
    "essays_bisson2019.csv": "judge",
    "llmfao_crowd-comparisons.csv": "prompt",
    "llmfao_gpt3-crowd-comparisons.csv": "prompt",
}


def _arena(file):
    votes = json.loads(file.read_text("utf-8"))
    sides = pd.DataFrame(votes["X"], columns=["a", "b"]).map(votes["models"].__getitem__)
    counts = pd.DataFrame(votes["Y"]).iloc[:, :2].set_axis(["a_wins", "b_wins"], axis=1)
    return rt.read(sides.join(counts), sides=("a", "b"), wins=("a_wins", "b_wins"))


def _beach(file):
    """The items are the partnerships."""
    games = pd.read_csv(file)
    teams = {
        side: games[f"{side[0]}_player1"] + " & " + games[f"{side[0]}_player2"]
        for side in ("winner", "loser")
    }
    return rt.read(pd.DataFrame(teams | {"date": games["date"]}))


def _best_and_worst(file):
    tasks = pd.read_csv(file).assign(task=lambda rows: rows["id"] * 100 + rows["block"])
    return rt.read(tasks, game="task", item="issue", scores="value", lower_wins=False)


def _rents(file):
    rents = pd.read_csv(file).query("variable == 'rent'").eval("se = moe / 1.645")
    return rt.read(rents, item="NAME", estimate="estimate", se="se")


def _star_wars(file):
    ranks = pd.read_csv(file, header=1, encoding="latin-1").iloc[:, 9:15].dropna()
    films = ["I", "II", "III", "IV", "V", "VI"]
    return rt.read(ranks.set_axis(films, axis=1), layout="table", scores=films, lower_wins=True)


def _two_spellings(file):
    try:
        return rt.read(file)
    except rt.InputError as asked:
        return rt.read(file, **asked.choices[0])


def _world_cup(file):
    games = pd.read_csv(file).query("home_team == 1")
    sides, scores = ("team_name", "opponent_name"), ("goals_for", "goals_against")
    return rt.read(games[[*sides, *scores, "match_date"]], sides=sides, scores=scores, date="match_date")


_RESHAPED = {
    "beach_2018.csv": _beach,
    "beach_2019.csv": _beach,
    "leaderbot_chatbotarena_20240814.json": _arena,
    "maxdiff_issues.csv": _best_and_worst,
    "star_wars_survey.csv": _star_wars,
    "team_log_two_spellings.csv": _two_spellings,
    "us_rent_income.csv": _rents,
    "world_cup_team_log.csv": _world_cup,
}
CASES = [
    *PAPER_SETS, "premier_league", "arena", *_OPTIONS, *_RESHAPED,
    *(f"{name}, drift" for name in _DATED), *(f"{name}, groups" for name in _GROUPS),
]  # fmt: skip


def data_and_model(case):
    name, _, how = case.partition(", ")
    model = rt.Model(drift=True) if how == "drift" else None
    if name in PAPER_SETS:
        return paper_set(name), model
    if name in ("premier_league", "arena"):
        return rt.datasets.load(name), model
    file = reference(f"data/{'paper' if name.startswith(('nba', 'Computer')) else 'wild'}/{name}")
    with warnings.catch_warnings(action="ignore", category=rt.DataWarning):
        if name in _RESHAPED:
            return _RESHAPED[name](file), model
        return rt.read(file, **_OPTIONS[name], group=_GROUPS[name] if how == "groups" else None), model


def posterior(case, seed=1):
    data, model = data_and_model(case)
    return rt.sample(data, model=model, seed=seed, progress=False)
