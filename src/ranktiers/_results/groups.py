"""The tiers within each group."""

from collections.abc import Iterable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import pandas as pd

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.context import Grouping
from ranktiers._errors import DataWarning, InputError, listing, warn
from ranktiers._gaussian.within import WithinGroups, data_within
from ranktiers._results.inference import Inference, Waiting
from ranktiers._results.leaderboard import leaderboard
from ranktiers._routes.analysis import Analysis
from ranktiers._routes.routes import analyse, observations_of
from ranktiers._run.progress import finish
from ranktiers._summaries.groups import effects_table
from ranktiers._text import shortened
from ranktiers._types import Item
from ranktiers._waiting import gathered

_MOST_GROUPS = 50  # each takes a run of the sampler

_fits: WeakKeyDictionary[Analysis, WithinGroups] = WeakKeyDictionary()


class Group(NamedTuple):
    grouping: Grouping
    at: int

    @property
    def label(self) -> Item:
        return self.grouping.labels[self.at]

    @property
    def title(self) -> str:
        return (
            f"{self.grouping.name} {shortened(self.label) if isinstance(self.label, str) else self.label!r}"
        )


def groupings_named(analysis: Analysis, by: Any) -> list[Grouping]:
    """All of them if `by` is None. The one with the fewest groups comes first."""
    analysis.check_allowed("within()")
    every = sorted(analysis.data.context.groupings, key=lambda one: len(one.labels))
    if not (found := [one for one in every if by in (None, one.name)]):
        raise InputError(f"by must be one of {listing(one.name for one in every)}, not {by!r}.")
    return found


def group_named(analysis: Analysis, label: Any, by: Any) -> Group:
    groupings = groupings_named(analysis, by)
    found = [
        Group(one, at) for one in groupings for at, known in enumerate(one.labels) if str(known) == str(label)
    ]
    if not found:
        known = "; ".join(f"{one.name!r} has {listing(one.labels)}" for one in groupings)
        raise InputError(f"There is no group {label!r}: {known}.")
    if len(found) > 1:
        raise InputError(
            f"Several columns have a group {label!r}. Say which, as in by={groupings[0].name!r}."
        )
    if found[0].label not in [group.label for group in fitted_groups(analysis, found[0].grouping)]:
        raise InputError(f"All the results in {found[0].title} are ties, which this model leaves out.")
    return found[0]


def fitted_groups(analysis: Analysis, grouping: Grouping) -> list[Group]:
    """Those with results that the model uses."""
    fitted = {*next(one.labels for one in analysis.group_effects if one.name == grouping.name)}
    return [Group(grouping, at) for at, label in enumerate(grouping.labels) if label in fitted]


def within(inference: Inference, group: Group, wait: Waiting = finish) -> Inference:
    return inference.part((group.grouping.name, group.at), lambda: _analysis(inference.analysis, group), wait)


def _analysis(whole: Analysis, group: Group) -> Analysis:
    assert whole.gaussian_fit
    if whole not in _fits:
        _fits[whole] = WithinGroups(whole.observations, whole.gaussian_fit)
    lines, model = group.grouping.code == group.at, whole.problem.model
    data = data_within(whole.data, lines, group.title)
    fit = _fits[whole].fit(observations_of(data, model, checked=True), lines, group.title)
    return analyse(Comparisons(data), model, fit, checked=True)


def tiers_by_group(inference: Inference, labels: Iterable[Any] | None, by: Any, prob: float) -> pd.DataFrame:
    analysis = inference.analysis
    if labels is None:
        groups = fitted_groups(analysis, grouping := groupings_named(analysis, by)[0])
        if tied := sorted({*grouping.labels} - {group.label for group in groups}, key=str):
            warn(f"Left out, since all their results are ties: {listing(tied)}.", DataWarning)
    else:
        groups = [group_named(analysis, label, by) for label in labels]
    if not groups or (labels is None and len(groups) > _MOST_GROUPS):
        raise InputError(f"There are {len(groups):,} groups to show. Name 1 to {_MOST_GROUPS} with groups=.")
    parts = gathered((within(inference, group) for group in groups), len(groups), "Sampling the groups")
    overall, tables = inference.consensus.frame({}).index, []
    for group, part in zip(groups, parts, strict=True):
        part.warn_unless_converged()
        table = leaderboard(part, prob, "logit").reindex(overall)
        [effects] = (one for one in analysis.group_effects if one.name == group.grouping.name)
        ours = effects.group == effects.labels.index(group.label)
        effect = effects_table([effects.where(ours)], analysis.data.index, prob).droplevel("group")
        columns = table[["tier", "in_tier", "rank", "score", "score_low", "score_high"]].assign(
            effect=effect["effect"].reindex(overall, fill_value=0.0),
            unusual=effect["unusual"].reindex(overall, fill_value=False),
            few_results=table["few_results"],
        )
        tables.append(columns)
    index = pd.MultiIndex.from_product([pd.Index([group.label for group in groups], name="group"), overall])
    return pd.concat(tables).set_axis(index)
