"""From uncertainty as it is published to standard errors."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ranktiers._errors import InputError
from ranktiers._read import cells
from ranktiers._read.ambiguity import AmbiguousError, Choice
from ranktiers._read.columns import measures
from ranktiers._read.columns.lookup import columns_named
from ranktiers._read.estimates import finding
from ranktiers._read.estimates.forms import Published, published
from ranktiers._read.options import Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import uncertainty
from ranktiers._read.vocabulary.uncertainty import ARMS, ENDS, PLAIN
from ranktiers._types import Floats

_KINDS = ("se", "sd", "moe", "interval")
_USUAL_LEVEL = 0.95
_LOPSIDED = 2.0  # the longer arm of an interval over the shorter
_LARGEST = 1e100  # so that squares stay finite
_EXAMPLE_RUNS = 5


class Errors(NamedTuple):
    error: Floats | None
    words: list[str]
    of_logs: bool = False  # whether they are those of the estimates' logarithms


def check_size(table: Table, column: int, numbers: Floats) -> None:
    complaint = f"is beyond the limit of {_LARGEST:g}. Correct it, or use a larger unit."
    table.refuse(np.abs(numbers) > _LARGEST, column, complaint)


def standard_errors(table: Table, options: Options, column: int, own: Published) -> Errors:
    if not any(map(options.several, _KINDS)):
        if options.covariance is not None:
            return Errors(None, [])
        options = replace(options, **_kind(table, options, column, own))
    kind = next(filter(options.several, _KINDS))
    if kind != "sd" and options.count is not None:
        raise InputError("With estimates, count= is the number of runs behind sd=. Drop it.")
    columns = [table.find(name, kind) for name in options.several(kind)]
    found = [own if at == column else published(table, at) for at in columns]
    for at, one in zip(columns, found, strict=True):
        if one.per_cent and not own.per_cent and "%" not in cells.text(table.header[column]):
            raise InputError(
                f"{table.quoted(at)} is in per cent, but the estimates are not. Give both in one unit."
            )
        if (at == column and one.form == PLAIN) or (one.form in (ARMS, ENDS) and kind in ("se", "sd")):
            raise InputError(
                f"{table.quoted(at)} holds no single {kind}= for each estimate. Name another column."
            )
    first, second = _two_numbers(found)
    is_baseline = np.isinf(found[0].first)
    for at, numbers in [(columns[0], first), (columns[-1], second)]:
        numbers[is_baseline] = 0
        table.refuse(np.isnan(numbers), at, f"gives no {kind}=. Fill it in, or remove the row.")
        check_size(table, at, numbers)
    where, is_range = table.quoted(*columns), len(found) == 2 or found[0].form == ENDS
    if len(columns) == 2 and finding.kind_of(table.header[columns[0]]) == "minus":
        first, is_range = np.abs(first), False
    if own.per_cent and not found[0].per_cent and np.abs(second).max() < 0.1 < np.abs(own.value).max() / 100:
        table.warnings.append(
            f"{where} was read in per cent, as the estimates are. If it holds shares, multiply by 100."
        )
    if not is_range:
        table.refuse(first < 0, columns[0], "is negative. An uncertainty is 0 or more.")
    if kind == "se":
        if finding.kind_of(table.header[columns[0]]) in ("moe", "sd") and columns[0] != column:
            table.warnings.append(f"{where} was read as standard errors. If it is not, pass moe= or sd=.")
        return Errors(first, [f"standard errors in {where}"])
    if kind == "sd":
        return Errors(
            first / np.sqrt(_runs(table, options)), [f"standard deviations of single runs in {where}"]
        )

    below, above = first, second
    if is_range:
        below, above = (np.where(is_baseline, 0, arm) for arm in (own.value - first, second - own.value))
        if len(found) == 1 and min(below.min(), above.min()) < 0 and first.max() <= 0 <= second.min():
            below, above = -first, second  # as in (-1.9, +2.0)
    for arm, at, side in [(below, columns[0], "above"), (above, columns[-1], "below")]:
        complaint = f"lies {side} its estimate. interval= names the lower and the upper end, not distances."
        table.refuse(arm < 0, at, complaint)
    level = _level(table, options, columns, found[0], is_range or len(columns) == 2 or found[0].form == ARMS)
    of_logs = options.covariance is None and _are_ratios(table, column, own.value, below, above)
    if of_logs:
        below, above = -np.log1p(-below / own.value), np.log1p(above / own.value)
    elif np.mean(above > _LOPSIDED * below) > 0.5 or np.mean(below > _LOPSIDED * above) > 0.5:
        table.warnings.append("Most intervals are lopsided, but only their widths are used.")
    return Errors(
        (below + above) / (2 * ndtri((1 + level) / 2)), [f"{100 * level:g}% intervals in {where}"], of_logs
    )


def _two_numbers(found: list[Published]) -> tuple[Floats, Floats]:
    one = found[0]
    if len(found) == 2 or one.form == PLAIN:
        return one.value.copy(), found[-1].value.copy()
    return one.first.copy(), (one.second if one.form in (ARMS, ENDS) else one.first).copy()


def _kind(table: Table, options: Options, column: int, own: Published) -> Choice:
    """The argument that names the uncertainty, if the table says what that is. It is never guessed."""
    name, header = table.argument(column), f"{cells.word(table.header[column])} {own.label}"
    if own.form == PLAIN:
        beside = finding.uncertainty_beside(table, column)
        if not beside:
            raise table.problem("estimate= needs its uncertainty: se=, interval=, moe=, sd= or covariance=.")
        if "unknown" not in beside:
            return beside
        name, header = beside["unknown"], ""
    kind = "moe" if options.level else finding.kind_of(header)
    if kind in ("se", "sd", "moe"):
        return {kind: name}
    if own.form in (ARMS, ENDS):
        if uncertainty.NO_INTERVAL.search(header):
            raise InputError(
                f"{table.quoted(column)} gives ranges, which do not say how sure an estimate is."
            )
        question = f"Are the ranges in {table.quoted(column)} confidence intervals, and at what level?"
        raise AmbiguousError(question, [{"moe": name, "level": level} for level in (0.95, 0.9)])
    raise AmbiguousError(
        f"Is the uncertainty in {name!r} a standard error, half of an interval, or the standard "
        "deviation of single runs? Put in the true level or number of runs.",
        [{"se": name}, {"moe": name, "level": _USUAL_LEVEL}, {"sd": name, "count": _count_to_suggest(table)}],
    )


def _count_to_suggest(table: Table) -> object:
    return [*table.arguments(*columns_named(table.header, uncertainty.NUMBER_OF_RUNS)), _EXAMPLE_RUNS][0]


def _runs(table: Table, options: Options) -> Floats:
    if not options.several("count"):
        raise AmbiguousError(
            "A standard deviation gives a standard error only with the number of runs. Put in the true one.",
            [{"sd": options.sd, "count": _count_to_suggest(table)}],
        )
    if options.count not in table.header and (runs := cells.number(options.count)) is not None:
        if not 1 <= runs < np.inf:
            raise InputError(f"With sd=, count= is the number of runs or its column, not {options.count!r}.")
        return np.full(len(table), runs)
    column = table.find(options.count, "count")
    table.refuse((counts := table.counts(column)) < 1, column, "is no number of runs.")
    return counts


def _level(table: Table, options: Options, columns: list[int], found: Published, has_ends: bool) -> float:
    stated = finding.level_in([f"{cells.word(table.header[at])} {found.label}" for at in columns])
    for at in [at for at in columns_named(table.header, uncertainty.LEVEL) if at not in columns]:
        if len(words := set(table.words(at))) == 1:
            stated = stated or finding.level_in(list(words))
    if options.level and stated and not np.isclose(options.level, stated):
        table.warnings.append(f"{table.quoted(*columns)} seems to be at {stated:.0%}, but level= was used.")
    if not (options.level or stated or has_ends):
        question = (
            f"At what level is the margin of error in {table.quoted(*columns)}? The US Census uses 0.9."
        )
        raise AmbiguousError(question, [{"level": 0.9}, {"level": 0.95}])
    return options.level or stated or _USUAL_LEVEL


def _are_ratios(table: Table, column: int, value: Floats, below: Floats, above: Floats) -> bool:
    """Whether the intervals are symmetric on the log scale. Unless the name says so, clearly."""
    wide = below + above > 0
    if not wide.any() or (value - below <= 0).any():
        return False
    logs = -np.log1p(-below / value), np.log1p(above / value)
    plain, logged = (np.mean(np.abs(b - a)[wide] / (a + b)[wide]) for a, b in [(below, above), logs])
    if uncertainty.RATIO.search(cells.word(table.header[column])):
        return bool(logged <= plain)
    # The intervals of small proportions are nearly so too.
    is_proportion = any(map(uncertainty.PROPORTION.fullmatch, measures.words_of(table.header[column])))
    return bool(plain > 0.1 and logged < plain / 5 and not is_proportion)
