"""Text in a notation of its own: PGN, GML and PrefLib."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, extra, listing
from ranktiers._read import cells
from ranktiers._read.shapes import BallotLists
from ranktiers._read.table import Table

_PGN_TOKEN = re.compile(
    r"""\{[^}]*\}? | ;.* | ^%.*  # comments
    | \[\s*(\w+)\s+"(?: ((?:[^"\\\n]|\\.)*)"\s*\] | (.*?)"\s*\] )  # a tag; some programs escape no quotes
    | [^\s\[{;][^\n\[{;]*  # moves""",
    re.MULTILINE | re.VERBOSE,
)


def read_pgn(text: str) -> Table:
    """A row for each game, from its tags alone. Row numbers in errors count games, not lines."""
    games, in_tags = list[dict[str, Any]](), False
    warnings = []
    for token in _PGN_TOKEN.finditer(text):
        if tag := token[1]:
            if not in_tags or tag in games[-1]:
                games.append({})
            value = re.sub(r'\\(["\\])', r"\1", token[2] or token[3] or "")
            games[-1][tag] = value.strip() or "?"
        elif token[0][0] == "{" and (token[0][-1] != "}" or re.search(r'\n\[Result "[^"]*"\]', token[0])):
            warnings.append(f"A comment in game {len(games)} hides what follows it. Is its }} missing?")
        in_tags = bool(tag) or (in_tags and token[0][0] in "{;%")
    for game in games:
        if "UTCDate" in game and game.get("Date", "?").startswith("?"):
            game["Date"] = game["UTCDate"]
    others = [
        tag for tag in ("Date", "UTCDate", "Round", "Termination") if any(tag in game for game in games)
    ]
    frame = pd.DataFrame(games, columns=["White", "Black", "Result", *others])
    numbers = np.arange(len(games)) + 1
    return Table(frame, frame.columns.tolist(), numbers, lists_games_once=True, warnings=warnings[:3])


def parse_gml(text: str) -> Any:
    networkx = extra("networkx", "graphs", "GML files")
    if not re.search(r"\bmultigraph\s+1", text):  # a repeated edge is a repeated result
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1", re.sub(r"\bmultigraph\s+0", "", text), count=1)
    try:
        graph = networkx.parse_gml(text, label=None)
    except (networkx.NetworkXError, AttributeError, TypeError, IndexError, RecursionError) as error:
        raise InputError(f"The file is not valid GML: {error}.") from None
    names = {
        node: cells.text(about.get("label", about.get("name", node))) for node, about in graph.nodes.items()
    }
    _refuse_repeats(list(names.values()))
    return networkx.relabel_nodes(graph, names)


def read_preflib(text: str) -> BallotLists:
    if re.search(r"(?m)^#\s*(DATA TYPE: *|FILE NAME:.*\.)wmd\b", text):
        raise InputError(
            "This PrefLib file holds weighted matching data (wmd): edges between alternatives, not rankings. "
            "If each edge runs from a winner to a loser and its weight counts wins, pass format='text'."
        )
    names = dict(re.findall(r"(?m)^#\s*ALTERNATIVE\sNAME\s(\d+)\s*:(.*)$", text))
    lines = [(at, line.strip()) for at, line in enumerate(text.split("\n"), start=1) if line.strip()]
    lines = [(at, line) for at, line in lines if not line.startswith("#")]
    if lines and lines[0][1].isdecimal():  # the format until 2022: a count, the names, a line of totals
        n = int(lines[0][1])
        names = dict(line.partition(",")[::2] for _, line in lines[1 : n + 1])
        lines = lines[n + 2 :]
    names = {number.strip(): cells.name(name) or number for number, name in names.items()}
    _refuse_repeats(list(names.values()))
    ballots = [(at, *_ballot(at, line, names)) for at, line in lines]
    warnings = []
    stated, found = re.search(r"NUMBER VOTERS:\s*(\d+)", text), sum(voters for _, voters, _ in ballots)
    if stated and int(stated[1]) != found:
        warnings.append(f"The file states {stated[1]} voters but holds {found:.0f}. Is it cut short?")
    return BallotLists(ballots, list(names.values()), warnings)


def _ballot(row: int, line: str, names: dict[str, Any]) -> tuple[float, list[list[str]]]:
    match = re.fullmatch(
        r"(\d{1,15})[:,]((?:(?:\d+|\{[\d,]*\})(?:,|$))*)", re.sub(r"\s*([:,{}])\s*", r"\1", line)
    )
    if not match:
        raise InputError(f"Row {row}: {listing([line])} is no PrefLib ballot, such as '3: 1,{{2,4}},5'.")
    places = [re.findall(r"\d+", place) for place in re.findall(r"\{.*?\}|\d+", match[2])]
    if names and (unknown := [number for place in places for number in place if number not in names]):
        raise InputError(f"Row {row}: there is no alternative {unknown[0]}.")
    return float(match[1]), [[names.get(number, number) for number in place] for place in places]


def _refuse_repeats(names: list[Any]) -> None:
    index = pd.Index(names)
    if index.has_duplicates:
        raise InputError(
            f"Different items have the same name: {listing(index[index.duplicated()])}. Rename them."
        )
