"""The words in dates, in many languages."""

import re
import unicodedata
from collections.abc import Set
from functools import cache

from ranktiers._read.vocabulary import cell_words

FILLER = 0  # stands for a weekday, or a word such as "de"
WORD = r"[^\W\d_]+"
_ENGLISH = {name[:n]: k for k, name in enumerate(cell_words.MONTHS, start=1) for n in (3, 4, len(name))}


def meanings(words: Set[str]) -> dict[str, int]:
    """Each word's month, or `FILLER`, in the languages that know the most of them.

    A word on which those disagree is left out: listopad is November in Poland, and October in Croatia.
    """
    if words <= _ENGLISH.keys():
        return _ENGLISH
    known = [
        {word: names[plain] for word in words if (plain := _plain(word)) in names} for names in _languages()
    ]
    best = [found for found in known if len(found) == max(map(len, known))]
    return {
        word: month
        for word, month in best[0].items()
        if all(found.get(word, month) == month for found in best)
    }


@cache
def _languages() -> list[dict[str, int]]:
    from babel import Locale

    languages = []
    for locale in map(Locale.parse, cell_words.LANGUAGES):
        literal = " ".join(
            re.sub(r"'(.*?)'|[a-zA-Z]+", r" \1 ", form.pattern) for form in locale.date_formats.values()
        )
        weekdays = " ".join(
            name for width in ("wide", "abbreviated") for name in locale.days["format"][width].values()
        )
        names = dict.fromkeys(
            re.findall(WORD, _plain(f"{literal} {weekdays} {cell_words.FOREIGN_FILLER}")), FILLER
        )
        spellings = [
            (_plain(name).removeprefix("de ").removeprefix("d\u2019").rstrip("."), month)
            for context in ("format", "stand-alone")
            for width in ("wide", "abbreviated")
            for month, name in locale.months[context][width].items()
        ]
        short = {(name[:n], month) for name, month in spellings for n in (3, 4)}
        names |= {name: month for name, month in short if sum(name == other for other, _ in short) == 1}
        languages.append(names | dict(spellings) | cell_words.MORE_MONTHS.get(locale.language, {}))
    return languages


def _plain(text: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    return unicodedata.normalize("NFC", bare)
