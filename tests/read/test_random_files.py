"""Random results in each layout, among decoy columns and in any order, are read rightly or refused."""

import io
import json
from contextlib import suppress
from itertools import combinations

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ranktiers as rt

from support import results_of
from support.texts import results

POOLS = [["Ana", "Ben", "Cy", "Di Maria", "Zoë"], ["1", "2", "3", "10", "11"], ["A", "B", "H", "W", "D"]]


def pairs(header, cells, ties=True):
    def write(rng, names):
        games = [
            (*rng.sample(names, 2), rng.randrange(4), rng.randrange(4)) for _ in range(rng.randint(1, 12))
        ]
        games = [(a, b, p + (p == q and not ties), q) for a, b, p, q in games]
        rows = [row for at, game in enumerate(games) for row in cells(at, *game)]
        return (
            header.split(),
            rows,
            [f"{a}>{b}" if p > q else f"{b}>{a}" if p < q else f"{a}={b}" for a, b, p, q in games],
        )

    return write


def pick(p, q, won, lost, tied):
    return won if p > q else lost if p < q else tied


def rankings(header, cells, whole=False):
    def write(rng, names):
        orders = [rng.sample(names, len(names) if whole else 3) for _ in range(rng.randint(1, 8))]
        rows = [row for at, order in enumerate(orders) for row in cells(at, order, names, rng)]
        return header(names) if whole else header.split(), rows, [">".join(order) for order in orders]

    return write


def seated(_at, order, _names, rng):
    seats = rng.sample(order, 3)
    return [[*seats, *(9 - order.index(name) for name in seats)]]


def crosstable(rng, names):
    points = {pair: rng.randrange(3) for pair in combinations(names, 2)}
    points |= {pair[::-1]: 2 - won for pair, won in points.items()}
    rows = [[at, a, *("0½1X"[points.get((a, b), 3)] for b in names)] for at, a in enumerate(names, start=1)]
    expected = [[f"{b}>{a}", f"{a}={b}", f"{a}>{b}"][points[a, b]] for a, b in combinations(names, 2)]
    return ["No", "Player", *"12345"], rows, expected


def matrix(rng, names):
    wins = {(a, b): rng.randrange(4) * (a != b) for a in names for b in names}
    rows = [[a, *(wins[a, b] for b in names)] for a in names]
    return ["", *names], rows, [f"{a}>{b}*{n}" for (a, b), n in wins.items() if n]


LAYOUTS = {
    "winners": pairs("winner loser", lambda _, a, b, p, q: [[a, b] if p > q else [b, a]], ties=False),
    "chosen": pairs("chosen not_chosen", lambda _, a, b, p, q: [[a, b] if p > q else [b, a]], ties=False),
    "winner or tie": pairs(
        "Winner/tie Loser/tie PtsW PtsL", lambda _, a, b, p, q: [[a, b, p, q] if p > q else [b, a, q, p]]
    ),
    "scores": pairs("home away home_score away_score", lambda _, *game: [game]),
    "scoreline": pairs("team1 team2 score", lambda _, a, b, p, q: [[a, b, f"{p}-{q}"]]),
    "codes": pairs("HomeTeam AwayTeam FTR", lambda _, a, b, p, q: [[a, b, pick(p, q, *"HAD")]]),
    "names": pairs("player1 player2 winner", lambda _, a, b, p, q: [[a, b, pick(p, q, a, b, "draw")]]),
    "corners": pairs(
        "R_fighter B_fighter Winner", lambda _, a, b, p, q: [[a, b, pick(p, q, "Red", "Blue", "Draw")]]
    ),
    "one cell": pairs("Match Score", lambda _, a, b, p, q: [[f"{a} vs. {b}", f"{p}-{q}"]]),
    "counts": pairs(
        "p1 p2 wins1 wins2 ties", lambda _, a, b, p, q: [[a, b, int(p > q), int(p < q), int(p == q)]]
    ),
    "log": pairs("game_id team points", lambda at, a, b, p, q: [[at, a, p], [at, b, q]]),
    "opponents": pairs(
        "Date Team Opponent Result",
        lambda at, a, b, p, q: [[at, a, b, pick(p, q, *"WLD")], [at, b, a, pick(q, p, *"WLD")]],
    ),
    "races": rankings(
        "race driver position", lambda at, order, *_: [[at, name, k + 1] for k, name in enumerate(order)]
    ),
    "benchmark": rankings(
        "dataset method fold accuracy",
        lambda at, order, *_: [
            [at, name, fold, 0.5 - k / 10 + fold * 0.3] for k, name in enumerate(order) for fold in (0, 1)
        ],
    ),
    "seats": rankings("player1 player2 player3 score1 score2 score3", seated),
    "ballots": rankings("rank1 rank2 rank3", lambda _, order, *__: [order]),
    "table": rankings(
        lambda names: ["task", *names],
        lambda at, order, names, _: [[f"t{at}", *map(order.index, names)]],
        whole=True,
    ),
    "crosstable": crosstable,
    "matrix": matrix,
}
DECOYS = {
    "id": lambda at, rng, names: at,
    "num": lambda at, rng, names: at + 1,
    "referee": lambda at, rng, names: rng.choice(names),
    "toss_winner": lambda at, rng, names: rng.choice(names),
    "attendance": lambda at, rng, names: rng.randrange(1000, 9000),
    "HTR": lambda at, rng, names: rng.choice("HDA"),
    "half_time": lambda at, rng, names: f"{rng.randrange(3)}-{rng.randrange(3)}",
    "notes": lambda at, rng, names: rng.choice(["", "", "rain, then sun", "x vs. y"]),
    "season": lambda at, rng, names: 2024,
}
FORMS = {
    "csv": lambda frame: io.StringIO(frame.to_csv(index=False)),
    "frame": lambda frame: frame,
    "json": lambda frame: io.StringIO(frame.to_json(orient="records")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_same_comparisons_or_a_refusal(layout):
    outcomes = []

    @settings(max_examples=60)
    @given(
        rng=st.randoms(use_true_random=True),
        names=st.sampled_from(POOLS),
        decoys=st.sets(st.sampled_from(list(DECOYS)), max_size=3),
        form=st.sampled_from(list(FORMS)),
    )
    def check(rng, names, decoys, form):
        header, rows, expected = LAYOUTS[layout](rng, names)
        frame = pd.DataFrame(rows, columns=header)
        for decoy in sorted(decoys):
            frame[decoy] = [DECOYS[decoy](at, rng, names) for at in range(len(frame))]
        frame = frame.iloc[
            rng.sample(range(len(frame)), len(frame)), rng.sample(range(frame.shape[1]), frame.shape[1])
        ]
        options = {"layout": "table", "scores": names, "lower_wins": True} if layout == "table" else {}
        try:
            found = results_of(rt.read(FORMS[form](frame.reset_index(drop=True)), **options))
        except rt.InputError:
            outcomes.append(False)
        else:
            found = {
                (min(a, b), "=", max(a, b)) if sign == "=" else (a, sign, b): n
                for (a, sign, b), n in found.items()
            }
            assert found == results(";".join(expected)), frame.to_csv(index=False)
            outcomes.append(True)

    check()
    assert sum(outcomes) > len(outcomes) / 4  # to refuse everything is no way to pass


KEYS = st.sampled_from(
    ["winner", "loser", "home", "away", "score", "ft", "name", "matches", "columns", "data", "index"]
)
VALUES = st.none() | st.booleans() | st.sampled_from([0, 1, 2.5, 10**400, "a", "b", ""])


@settings(max_examples=500)
@given(
    st.recursive(VALUES, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3))
)
def test_any_json_is_read_or_refused_clearly(document):
    with suppress(rt.InputError):
        data = rt.read(io.StringIO(json.dumps(document)), format="json")
        assert data.wins.sum() + data.ties.sum() > 0
