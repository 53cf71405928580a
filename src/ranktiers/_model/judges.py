"""Kinds of judge. Each sees a comparison's lead multiplied by the kind's *sharpness*."""

from typing import NamedTuple

import numpy as np

from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints

# Without a blunt kind, a judge who is merely less sure than the others would pass for random.
SHARP, BLUNT, RANDOM, REVERSED = range(4)
SHARPNESS = np.array([1.0, 0.5, 0.0, -1.0])
# Each other kind's share, over that of the sharp: the centre of a prior on its logarithm, and its deviation.
USUAL_ODDS, ODDS_DEVIATION = np.array([0.1, 0.19, 0.06]), 1.2

VERDICTS = np.array(["careful", "random", "reversed", "too few votes"])
MINORITY = "A minority opinion looks the same as carelessness."
_SURE, _LEAST_FACTOR = 0.9, 3.0
_FEWEST_TO_CLEAR, _FEWEST_TO_ACCUSE = 5, 10  # votes


class Judging(NamedTuple):
    """What the votes say of each judge. Each vote is held against scores that were fitted without it."""

    shares: Floats  # by kind
    chance: Floats  # [judge, kind]
    votes: Floats  # that name a winner
    ties: Floats
    agreement: Floats  # the share of the votes that go with the scores
    expected: Floats  # of a sharp judge with the same pairs
    bias: Floats  # votes for the first side less those for the second, beyond the expected, as a share
    bias_error: Floats

    @property
    def weight(self) -> Floats:
        return self.chance @ SHARPNESS

    @property
    def is_mirrored(self) -> bool:
        """Whether more judges seem reversed than careful."""
        return bool(self.chance.sum(axis=0) @ np.sign(SHARPNESS) < -0.5)

    def of(self, judges: Ints) -> "Judging":
        return Judging(self.shares, *(by_judge[judges] for by_judge in self[1:]))

    def verdicts(self) -> tuple[Ints, Floats]:
        """Places in `VERDICTS`, and their probabilities. With too few votes, it is that of being careful."""
        careful, usual = self.chance[:, :RANDOM].sum(axis=1), self.shares[:RANDOM].sum()

        def is_shown(chance: Floats, before: float, fewest: int) -> Flags:
            """By the judge's own votes, and not just by what the others are like."""
            moved = chance * (1 - before) >= _LEAST_FACTOR * before * (1 - chance)
            return moved & (chance >= _SURE) & (self.votes >= fewest)

        is_bad, worse = is_shown(1 - careful, 1 - usual, _FEWEST_TO_ACCUSE), self.chance[:, RANDOM:]
        verdict = np.select(
            [is_shown(careful, usual, _FEWEST_TO_CLEAR), is_bad], [0, 1 + worse.argmax(axis=1)], 3
        )
        return verdict, np.where(is_bad, worse.max(axis=1), careful)

    def drawn_sharp(self) -> Flags:
        """The sharp judges of one draw. The likeliest would be picked for agreeing with the scores."""
        sharp = self.chance[:, SHARP]
        return (np.random.default_rng(0).random(len(sharp)) < sharp) | (sharp == sharp.max())


def weighing_in_words(judging: Judging, noun: str) -> list[str]:
    votes, weight = judging.votes, judging.weight
    discounted, turned = round(float(votes @ (1 - np.abs(weight)))), round(votes[weight < -0.5].sum())
    return [
        f"Weighing the judges discounted, in all, {discounted:,} of the {amount(votes.sum(), noun)}"
        + f", and turned round {turned:,}" * bool(turned)
        + ". It takes the majority of them as right, and the scores are those of a careful judge.",
        verdicts_in_words(judging),
    ]


def verdicts_in_words(judging: Judging) -> str:
    careful, random, turned, unknown = np.bincount(judging.verdicts()[0], minlength=len(VERDICTS)).tolist()
    return (
        f"Of {amount(len(judging.votes), 'judge')}: {careful:,} careful, {random:,} random, "
        f"{turned:,} reversed"
        + f", {unknown:,} with too few votes to tell" * bool(unknown)
        + "."
        + f" {MINORITY}" * bool(random + turned)
    )
