"""`Team`: the players on one side."""

from collections.abc import Hashable, Iterator

from ranktiers._errors import InputError
from ranktiers._types import Item


class Team:
    """The players on one side, as in `Team("Ana", "Ben")`. Their order does not matter.

    `Posterior.predict` takes teams, and `fair_teams` gives them. In data, one may stand for a side's name.
    """

    __slots__ = ("_players",)

    def __init__(self, *players: Item) -> None:
        if not players or not all(isinstance(one, Hashable) and not isinstance(one, Team) for one in players):
            raise InputError(
                "A team takes its players one by one, as in rt.Team('Ana', 'Ben') or rt.Team(*names)."
            )
        if len(set(players)) < len(players):
            twice = next(one for one in players if players.count(one) > 1)
            raise InputError(f"{twice!r} is in the team twice.")
        self._players = players

    @property
    def players(self) -> tuple[Item, ...]:
        """Their names, in the order given."""
        return self._players

    def __iter__(self) -> Iterator[Item]:
        return iter(self._players)

    def __len__(self) -> int:
        return len(self._players)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Team) and set(self) == set(other)

    def __hash__(self) -> int:
        return hash(frozenset(self._players))

    def __repr__(self) -> str:
        return f"Team({', '.join(map(repr, self))})"

    def __str__(self) -> str:
        return " + ".join(map(str, self))


def players_of(side: Item) -> tuple[Item, ...]:
    """A side that is no team is its own one player."""
    return side.players if isinstance(side, Team) else (side,)
