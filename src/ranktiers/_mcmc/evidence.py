"""The seam between the moves and what the data says.

Moves know partitions, scores and priors. All that they ask of the data is in `CompiledEvidence`, and each
kind of `TierEvidence` answers with a named tuple of its own. The sampler is compiled for one kind at a time.
"""

from typing import Protocol

from numpy.random import Generator

from ranktiers._mcmc.state import Slots
from ranktiers._types import Floats


class CompiledEvidence(Protocol):
    @staticmethod
    def subject() -> str:
        """For the notice "compiling the sampler for ..."."""

    @property
    def pins_level(self) -> bool:
        """Whether a common shift of the scores changes the likelihood."""

    def refresh(self, slots: Slots, n_tiers: int, power: float, rng: Generator) -> None:
        """A sweep begins: draw any auxiliary variables."""

    def prepare(self, slots: Slots, a: int, against: int) -> None:
        """Slot a has a new score: make ready to weigh it against the first `against` slots."""

    def prepare_contrasts(self, slots: Slots, n_tiers: int, n_old: int, n_new: int) -> None:
        """Make ready for the `contrasts` of a jump. Opponents may be in the tiers, or in the new slots."""

    def expect(self, item: int) -> None:
        """This item will be weighed soon, out of turn: fetch its data from memory."""

    def weigh(self, slots: Slots, item: int, choices: int) -> None:
        """Put into `slots.weight` the item's log likelihood in each of the first slots, but for a constant.

        Until the next call to this, to `contrasts` or to a `prepare`, no other item's score changes.
        """

    def contrasts(self, slots: Slots, item: int) -> Floats:
        """In the first four lanes: its log likelihood in `slots.ahead`, less that in `slots.behind`."""

    def sum_by_tier(self, slots: Slots, n_tiers: int) -> None:
        """The items have settled, and what follows needs only sums. Fill in `slots.precision`."""

    def weigh_shift(self, slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
        """The change in the log likelihood if the tiers `slots.order[low:high]` were shifted."""

    def log_likelihood(self, slots: Slots, n_tiers: int) -> float: ...
