"""The groups and camps that the explorer can switch to, and its table of judges."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from ranktiers._model.judges import verdicts_in_words
from ranktiers._results.camps import camps_of, division_in_words, opinion_known
from ranktiers._results.groups import fitted_groups, groupings_named, within
from ranktiers._results.inference import Inference
from ranktiers._results.words import reliability_in_words
from ranktiers._run.progress import finish
from ranktiers._summaries.judges import judges_table, judging_of
from ranktiers._text import amount
from ranktiers._view.job import Checkpoint

# Each part is sampled, and drawn in full. With more, users explore `within` the group they want.
_MOST_GROUPS, _MOST_ITEMS = 12, 500
_MOST_JUDGES = 500


class Part(NamedTuple):
    name: str
    kind: str  # the heading over those like it
    inference: Inference
    judges: dict[str, Any] | None = None  # of a camp


def has_parts(inference: Inference) -> bool:
    return inference.analysis.allows("within()") or inference.analysis.allows("judges()")


def parts_of(whole: Inference, checkpoint: Checkpoint) -> Iterator[Part]:
    analysis, wait = whole.analysis, partial(finish, checkpoint=checkpoint)
    if analysis.data.n_items > _MOST_ITEMS:
        return
    if analysis.allows("within()"):
        grouping = groupings_named(analysis, None)[0]
        for group in fitted_groups(analysis, grouping) if len(grouping.labels) <= _MOST_GROUPS else []:
            yield Part(f"{grouping.name}: {group.label}", f"By {grouping.name}", within(whole, group, wait))
    if analysis.allows("camps()"):
        opinion, camps = camps_of(whole, None, wait, checkpoint)
        for k, camp in enumerate(camps if len(camps) > 1 else []):
            name = f"Camp {k + 1} ({amount((opinion.camp == k).sum(), 'judge')})"
            yield Part(name, "By camp of judges", camp, _table(camp, judges_table(camp.analysis)))


def judges(whole: Inference, checkpoint: Checkpoint) -> dict[str, Any] | None:
    analysis = whole.analysis
    if not analysis.allows("camps()"):
        return _table(whole, judges_table(analysis)) if analysis.allows("judges()") else None
    table, opinion = judges_table(analysis), opinion_known(analysis, None, checkpoint)
    division = division_in_words(opinion, analysis.data.index)
    if opinion.chance.shape[1] == 1:
        return _table(whole, table) | {"words": f"{reliability_in_words(whole)} {division}"}
    words = f"{reliability_in_words(whole)} Switch to a camp to see its judges held to its own order."
    found = _table(whole, table.assign(camp=opinion.camps_by_judge(analysis.data)))
    return found | {"summary": division, "words": words}


def _table(inference: Inference, table: pd.DataFrame) -> dict[str, Any]:
    """`js/src/types.ts` describes the same structure."""
    analysis = inference.analysis
    rows = table.head(_MOST_JUDGES).rename(index=str).reset_index()
    return {
        "summary": verdicts_in_words(judging_of(analysis)),
        "words": reliability_in_words(inference),
        "weighed": analysis.problem.model.weigh_judges,
        "nJudges": len(table),
        "rows": rows.astype(object).where(rows.notna(), None).to_dict("records"),
    }
