"""What else is known of each comparison or ballot: its groups and its covariates."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ranktiers._text import amount
from ranktiers._types import Floats, Ints, Item

_FEWEST_GROUPS = 5
FAR_OFF = 50  # times a covariate's typical size


def median_by_count(values: Floats, times: Floats) -> float:
    return float(np.quantile(values, 0.5, weights=times, method="inverted_cdf"))


def typical_size(values: Floats, times: Floats) -> float:
    """Of a covariate, where it is not 0. A few wild values do not move it."""
    used = (values != 0) & (times > 0)
    return median_by_count(np.abs(values[used]), times[used]) if used.any() else 0.0


class Grouping(NamedTuple):
    """One column of groups, such as prompts; or of judges."""

    name: str
    labels: list[Item]
    code: Ints  # by line: a place in `labels`

    @classmethod
    def in_order(cls, name: str, labels: list[Item], code: Ints) -> "Grouping":
        """With the labels sorted, so that the order of the lines leaves no trace."""
        order = sorted(range(len(labels)), key=lambda at: (len(str(labels[at])), str(labels[at])))
        return cls(name, [labels[at] for at in order], np.argsort(order).astype(np.int32)[code])

    def where(self, lines: Ints) -> "Grouping":
        """Groups that have none of these lines are gone."""
        used, code = np.unique(self.code[lines], return_inverse=True)
        return Grouping(self.name, [self.labels[at] for at in used], code.astype(self.code.dtype))

    def is_same_as(self, other: "Grouping | None") -> bool:
        """Whether both part the lines alike."""
        if not other or len(other.labels) != len(self.labels):
            return False
        theirs = np.zeros(len(self.labels), other.code.dtype)
        theirs[self.code] = other.code
        return bool((theirs[self.code] == other.code).all())

    def warnings(self) -> list[str]:
        if len(self.labels) >= _FEWEST_GROUPS:
            return []
        return [
            f"With only {amount(len(self.labels), 'group')} in {self.name!r}, little can be known of new "
            "ones: the overall tiers and intervals lean on the prior. Those within a group do so less."
        ]


class Context(NamedTuple):
    """It has a line for each of the data's, or else it is `NO_CONTEXT`."""

    groupings: tuple[Grouping, ...]
    names: tuple[str, ...]  # of the covariates
    covariates: Floats  # [line, covariate], as they speak for the first side

    @property
    def is_given(self) -> bool:
        return len(self.covariates) > 0

    def where(self, lines: Ints) -> "Context":
        groupings = tuple(grouping.where(lines) for grouping in self.groupings)
        return Context(groupings, self.names, self.covariates_of(lines)) if self.is_given else self

    def with_groupings(self, groupings: Iterable[Grouping]) -> "Context":
        context = self._replace(groupings=tuple(groupings))
        return context if context.groupings or context.names else NO_CONTEXT

    def covariates_of(self, lines: Ints) -> Floats:
        return self.covariates[lines] if self.names else np.zeros((len(lines), 0))


NO_CONTEXT = Context((), (), np.zeros((0, 0)))
