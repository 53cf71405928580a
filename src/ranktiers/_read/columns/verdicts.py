"""Who won each row, from a column of results or from scores."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.results import FIRST, SECOND, TIE
from ranktiers._read import cells
from ranktiers._read.ambiguity import Choice
from ranktiers._read.columns import codes, measures, scorelines, shared
from ranktiers._read.columns.codes import BOTH_BAD, UNKNOWN, UNPLAYED
from ranktiers._read.columns.lookup import ColumnPair, column_pairs, is_named
from ranktiers._read.options import LABEL_MEANINGS, Options
from ranktiers._read.table import Table
from ranktiers._read.vocabulary import cell_words, headers, result_codes
from ranktiers._read.vocabulary.markers import OWN_AND_OPPONENT, WHITE_AND_BLACK
from ranktiers._text import amount
from ranktiers._types import Flags, Floats, Ints, Item

_UNPLAYED_SCORES = result_codes.UNPLAYED_WORDS - result_codes.NOT_CLASSIFIED
_NO_SCORE = re.compile("|".join([*map(re.escape, _UNPLAYED_SCORES), cell_words.SPREADSHEET_ERROR]))
_DECIDED_BY = {
    scorelines.PLAIN: "",
    scorelines.SHOOT_OUT: "a shoot-out decides a level game",
    scorelines.TOTALS: "the totals in brackets count",
    scorelines.SETS: "sets are counted",
    scorelines.UNFINISHED: "an unfinished match is no result",
}
_OFTEN = 0.05


class Sides(NamedTuple):
    """The two columns of names, the items, and each row's two places among them."""

    names: ColumnPair
    items: Sequence[Item]
    first: Ints
    second: Ints


def from_standings(ours: Floats, theirs: Floats) -> Ints:
    return np.select([ours < theirs, ours > theirs, ours == theirs], [FIRST, SECOND, TIE], UNPLAYED).astype(
        np.int8
    )


def from_score_columns(table: Table, options: Options, names: ColumnPair, first: int, second: int) -> Ints:
    # The higher wins if the columns were found by their names, since those are points. It does too if times
    # were named in the opposite order to the sides, since that swap already makes the lower time win.
    crosswise = (
        options.sides
        and measures.lower_by_name(table.header[first])
        and _is_crosswise(table, names, first, second)
    )
    if options.lower_wins is None and (options.scores is None or crosswise):
        options = replace(options, lower_wins=False)
    lower = measures.lower_wins(table, options, [first, second], usual=False)
    played = np.ones(len(table), bool)
    for column in (first, second):
        if table.frame.iloc[:, column].dtype.kind not in "iuf":
            played &= table.each(column, lambda cell: not _NO_SCORE.fullmatch(cells.word(cell)), bool)
    some = table if played.all() else table.only(played)
    both = _with_brackets(some, first, second, lower)
    if some is not table:
        table.notes, found, both = some.notes, both, np.full((len(table), 2), np.nan)
        both[played] = found
    ours, theirs = both.T
    table.refuse(np.isnan(ours) & ~np.isnan(theirs), first, "is no score, but the other side has one.")
    table.refuse(np.isnan(theirs) & ~np.isnan(ours), second, "is no score, but the other side has one.")
    verdict = from_standings(ours, theirs)
    if (level := verdict == TIE).any():
        _placeholders(table, both if lower else -both, level, verdict)
    return verdict


def _with_brackets(table: Table, first: int, second: int, lower: bool) -> Floats:
    """The two sides' standings, where a score may be a total, as in 12.8 (80), or have a shoot-out: 1 (4)."""
    columns, sign = [first, second], 1 if lower else -1
    if any(
        table.frame.iloc[:, at].dtype.kind != "O" or table.plain_numbers(at) is not None for at in columns
    ):
        return measures.standings(table, columns, lower)
    parts = np.stack([table.each(at, scorelines.of_one_side, float) for at in columns], axis=-1)
    score, in_brackets = parts[:, 0], parts[:, 1]
    if np.isnan(score).all():
        return measures.standings(table, columns, lower)
    plain, both = np.isnan(score).all(axis=1), sign * score
    if plain.any():
        both[plain] = measures.standings(table.only(plain), columns, lower)
    extra, level = ~np.isnan(in_brackets).any(axis=1), both[:, 0] == both[:, 1]
    # Half-time scores stand beside decided games too, and never exceed the final ones.
    if extra.any() and (level[extra].all() or (in_brackets > score)[extra & level].any()):
        both[extra & level] = sign * in_brackets[extra & level]
        table.legend.append(f"Shoot-outs in brackets decide level games ({(extra & level).sum():,}).")
    elif not extra.any():
        table.legend.append("The totals in brackets count.")
    return both


def after_shoot_outs(table: Table, names: ColumnPair, verdict: Ints) -> Ints:
    """Level games go by the columns of penalties, if only those games have any."""
    for first, second, _ in (
        column_pairs(table.header, [names.markers], headers.SHOOT_OUT)[:1] if names.markers[0] else []
    ):
        if table.is_numeric(first) and table.is_numeric(second):
            told = from_standings(-table.numbers(first), -table.numbers(second))
            if (decided := told < TIE).any() and (verdict[decided] == TIE).mean() > 0.5:
                decided &= verdict == TIE
                table.legend.append(
                    f"Shoot-outs in {table.cite(first, second)} decide level games ({decided.sum():,})."
                )
                return np.where(decided, told, verdict)
    return verdict


def _is_crosswise(table: Table, names: ColumnPair, first: int, second: int) -> bool:
    markers = shared.stated_pair(table, table.arguments(first, second), "scores").markers
    if markers[0] and {*markers} == {*names.markers}:
        return markers != names.markers
    return (first > second) != (names.first > names.second)


def _placeholders(table: Table, scores: Floats, level: Flags, verdict: Ints) -> None:
    """Mark level scores far outside those of the decided games, such as -1 to -1, as unplayed."""
    decided = verdict < TIE
    low = np.minimum(*scores.T).min(where=decided, initial=np.inf)
    for value in {*pd.unique(scores[level, 0])} & result_codes.PLACEHOLDER_SCORES if decided.any() else []:
        if low >= 0 if value < 0 else scores[decided].max() < value / 3:
            verdict[level & (scores[:, 0] == value)] = UNPLAYED
            table.legend.append(f"A score of {value:g} for both sides is a placeholder, and no result.")
    nil = level & (scores[:, 0] == 0)
    _warn_of_nil_scores(table, nil[verdict != UNPLAYED], bool(decided.sum() > 2 and low >= 10))


def _warn_of_nil_scores(table: Table, nil: Flags, impossible: bool = False) -> None:
    """Warn if 0-0 is `impossible`, or fills one end of the file: future games are often stored so."""
    if not nil.any() or nil.all():
        return
    run = int(max(nil.argmin(), nil[::-1].argmin()))
    usual = (nil.sum() - run + 0.5) / (len(nil) - run + 2)
    if impossible or (run >= 3 and usual**run < 0.01):
        games = (
            amount(int(nil.sum()), "game")
            if impossible
            else f"{run:,} games in a row, at one end of the file,"
        )
        table.warnings.append(
            f"{games} with a score of 0-0 count as ties. If they are still to be played, remove them."
        )


def from_results(table: Table, options: Options, column: int, sides: Sides) -> Ints:
    """Each row's verdict, from a column of codes such as H, model_a or 2-1, or of the winners' names."""
    stated = {cells.word(label): LABEL_MEANINGS.index(to) for label, to in (options.labels or {}).items()}
    cell_of, values = table.distinct(column)
    words = [cells.word(cell) for cell in values]
    seen = set(words) - set(map(cells.word, sides.items))
    known = codes.with_labels(codes.meanings(table.header, column, sides.names, seen), stated, seen)
    if options.walkovers == "keep":
        known |= result_codes.FORFEITS.verdicts()
    meant = np.array([codes.verdict(word, known, bool(options.lower_wins)) for word in words], np.int8)
    _settle_order(table, options, column, sides.names, meant, [word not in stated and word for word in words])
    by_code = meant[cell_of]

    place = {cells.text(item): at for at, item in enumerate(sides.items) if cells.word(item) not in stated}
    rename = options.renaming
    named = np.array(
        [
            place.get(cells.text(cell if word in stated else rename(cell)), -1)
            for cell, word in zip(values, words, strict=True)
        ],
        np.int32,
    )
    winner, no_winner = named[cell_of], np.where(by_code >= TIE, by_code, UNKNOWN)
    by_name = np.select([winner == sides.first, winner == sides.second], [FIRST, SECOND], no_winner).astype(
        np.int8
    )

    # A plan invites both names and codes, and so does a column with 'A' beside 'b'.
    letters = {
        cells.text(cell).isupper() for cell, word in zip(values, words, strict=True) if word in ("a", "b")
    }
    may_mix = table.has_exact_names or len(letters) > 1
    if (by_code == UNKNOWN).any() and (by_name != UNKNOWN).all():
        verdict, meant = by_name, np.where(named >= 0, UNKNOWN, meant)
    elif (by_name == UNKNOWN).any() and (by_code != UNKNOWN).all() and not may_mix:
        verdict = by_code
    else:
        verdict = np.where(by_code == UNKNOWN, by_name, by_code)
        advice = "Say what it means with labels={...: 'first', 'second', 'tie' or 'skip'}, or choose result=."
        table.refuse_dates(verdict == UNKNOWN, column)
        complaint = f"is neither a known result nor one of the row's sides. {advice}"
        table.refuse(verdict == UNKNOWN, column, complaint, _labellings(options, values, meant, named))
        table.refuse(
            (by_name != UNKNOWN) & (by_name != verdict), column, f"is both a name and a label. {advice}"
        )
    table.legend.append(_legend(table, column, sides.names, meant, known, bool(options.lower_wins)))
    if not table.has_header and {"0", "1"} >= seen - {""} != set() and not stated:
        table.warnings.append(
            "A result of 0 or 1 was taken as the winner's position. If it is the first side's points, pass "
            "labels={1: 'first', 0: 'second'}."
        )
    nil = np.array([bool(result_codes.NIL_NIL.fullmatch(word)) for word in words])[cell_of]
    _warn_of_nil_scores(table, nil[verdict != UNPLAYED])
    return verdict


def warn_of_dashes(table: Table, column: int, verdict: Ints) -> None:
    """Some files put a dash in place of the winner of a tie."""
    if (verdict == UNPLAYED).mean() < _OFTEN or (verdict == TIE).any():
        return
    words = table.each(column, cells.word, object)[verdict == UNPLAYED]
    for dash in sorted(result_codes.DASHES & set(words)):
        table.warnings.append(
            f"{dash!r} in {table.quoted(column)} was read as no result. If it stands for a tie, pass "
            f"labels={ ({dash: 'tie'})!r}."
        )


def _settle_order(
    table: Table, options: Options, column: int, names: ColumnPair, meant: Ints, words: Sequence[str | bool]
) -> None:
    """A score such as 2-1, or a word such as Lost, speaks of one side first. Make `meant` follow `names`."""
    decided = meant < TIE
    score = np.array([bool(word and scorelines.parsed(str(word))) for word in words]) & decided
    won_or_lost = result_codes.WON_OR_LOST.verdicts().keys() - result_codes.WIN_OR_WHITE
    told = np.array([word in won_or_lost for word in words]) & decided
    doubtful = score if names.markers == OWN_AND_OPPONENT else score | told
    if names.first > names.second and not options.sides and names.markers != WHITE_AND_BLACK:
        choices = [{"sides": table.arguments(*order)} for order in (names[:2], names[1::-1])]
        table.refuse(
            doubtful[table.distinct(column)[0]], column, "could speak of either side first.", choices
        )
    if names.markers == WHITE_AND_BLACK[::-1]:  # 1-0 is always White's win
        meant[doubtful] = 1 - meant[doubtful]
    if (
        options.sides
        and (told.any() or result_codes.WIN_OR_WHITE & {*words})
        and is_named(table.header[names.first], headers.OPPONENT)
    ):
        table.warnings.append(
            f"Wins and losses were read as those of {table.quoted(names.first)}, the first of sides=. If "
            f"they are those of {table.quoted(names.second)}, pass "
            f"sides={table.arguments(names.second, names.first)!r}."
        )


def _labellings(options: Options, values: Sequence[object], meant: Ints, named: Ints) -> list[Choice]:
    """The ways to give a few unknown codes the meanings that are still free."""
    stated = dict(options.labels or {})
    given = set(map(cells.word, stated))
    doubtful = (meant == UNKNOWN) | np.array(
        [len(cells.word(cell)) == 1 and cells.word(cell) not in given for cell in values]
    )
    if {FIRST, SECOND} <= {*meant.tolist()} or (named[meant == UNKNOWN] >= 0).any():
        return []
    if any(
        re.search(r"\d ?[-:] ?\d", cells.word(values[at])) for at in np.flatnonzero(meant == UNKNOWN).tolist()
    ):
        return []  # scores, which no label fits
    unknown = [cells.name(values[at]) for at in np.flatnonzero(doubtful & (meant != UNPLAYED)).tolist()]
    free = [LABEL_MEANINGS[to] for to in (FIRST, SECOND, TIE) if to not in meant[~doubtful]]
    ways = permutations(free[: max(len(unknown), len({"first", "second"} & {*free}))], len(unknown))
    return [{"labels": stated | dict(zip(unknown, way, strict=True))} for way in ways]


def _legend(
    table: Table, column: int, names: ColumnPair, meant: Ints, known: Mapping[str, int], lower: bool
) -> str:
    """Every code that occurs, with its meaning and its number of rows."""
    first, second = (
        (table.quoted(at) for at in names[:2])
        if names.first != names.second
        else ("the row's side", "the other side")
    )
    wording = {
        FIRST: f"a win for {first}",
        SECOND: f"a win for {second}",
        TIE: "a tie",
        UNPLAYED: "no result",
        BOTH_BAD: "both bad",
    }
    cell_of, values = table.distinct(column)
    rows = Counter[str]()
    for cell, verdict, n in zip(values, meant.tolist(), np.bincount(cell_of).tolist(), strict=True):
        word, shown = cells.word(cell), cells.text(cell)
        if verdict == UNKNOWN:
            rows["a name is the winner's"] += n
        elif word not in known and (score := scorelines.parsed(word)):
            leading = second if names.markers == WHITE_AND_BLACK[::-1] else first
            rows[f"a score gives that of {leading} first, and the {'lower' if lower else 'higher'} wins"] += n
            rows[_DECIDED_BY[score.kind]] += n
        else:
            if word not in known and result_codes.LETTER_AND_SCORE.fullmatch(word):
                shown = f"{shown[0]} ..."
            rows[f"{repr(shown) if shown else 'an empty cell'} is {wording[verdict]}"] += n
    return (
        f"In {table.cite(column)}, {'; '.join(f'{text} ({n:,})' for text, n in rows.most_common() if text)}."
    )
