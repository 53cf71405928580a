"""The command line's flags. They mirror the arguments of `read`, `Model`, `fit` and `sample`."""

import argparse
from collections.abc import Callable
from dataclasses import fields
from typing import Any, NoReturn

from ranktiers import __version__
from ranktiers._model.likelihoods import LIKELIHOODS
from ranktiers._model.model import TIE_RULES, Model
from ranktiers._model.prior import PRIORS
from ranktiers._read.layouts import LAYOUTS
from ranktiers._read.options import DATE_ORDERS, FORMATS

MODEL_OPTIONS = [field.name for field in fields(Model)]
_OPTIONAL_COLUMNS = {
    "count": "counts or weights",
    "tie": "marks or counts of ties",
    "at-home": "venues; or the word first or second",
    "neutral": "marks of neutral ground",
    "date": "dates, years, seasons or rounds",
    "judge": "who decided each comparison",
    "team": "with a row for each player, what tells a game's two teams apart",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ranktiers: error: {message}. See {self.prog} --help.\n")


class _Pairs(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        if not all("=" in value for value in values):
            parser.error(f"{option_string} takes pairs such as {self.metavar}")
        pairs = {old: new or None for old, _, new in (value.rpartition("=") for value in values)}
        setattr(namespace, self.dest, (getattr(namespace, self.dest) or {}) | pairs)


class _Covariates(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        named = (value.partition("=") for value in values)
        found = {name: columns.split(",") if columns else name for name, _, columns in named}
        setattr(namespace, self.dest, (getattr(namespace, self.dest) or {}) | found)


class _Repeatable(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        before = getattr(namespace, self.dest)
        several = [*before, values] if isinstance(before, list) else [before, values]
        setattr(namespace, self.dest, values if before is None else several)


class _Sides(argparse.Action):
    """Each use adds a seat to both sides."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        if before := getattr(namespace, self.dest):
            seats = [side if isinstance(side, list) else [side] for side in before]
            values = [side + [new] * bool(new) for side, new in zip(seats, values, strict=True)]
        setattr(namespace, self.dest, values)


class _OneOrSeveral(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, values[0] if len(values) == 1 else values)


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="ranktiers", description="From who beat whom: tiers, and how sure we are.", allow_abbrev=False
    )
    top.add_argument("--version", action="version", version=__version__)
    commands = top.add_subparsers(dest="command", required=True)
    fit = _command(commands, "fit", "find the most probable tiers", _tiers)
    fit.add_argument(
        "--no-refine", dest="refine", action="store_false", help="only the paper's greedy search"
    )
    sample = _command(commands, "sample", "find the tiers and their uncertainty", _tiers)
    sample.add_argument("--draws", type=int, help="for each chain (1000)")
    sample.add_argument("--chains", type=int, help="(4)")
    sample.add_argument("--thin", type=_thinning, help="sweeps between draws (auto)")
    _command(commands, "next", "plan the pairs to judge next", _plan)
    return top


def _thinning(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _length(text: str) -> float | str:
    return float(text) if text.replace(".", "", 1).isdecimal() else text


def _command(commands: Any, name: str, purpose: str, own_flags: Callable[[Any], None]) -> Any:
    usage = "%(prog)s FILE... [options]"
    command = commands.add_parser(
        name, help=purpose, description=f"{purpose.capitalize()}.", usage=usage, allow_abbrev=False
    )
    command.add_argument("files", nargs="+", metavar="FILE", help="the results; - is standard input")
    command.add_argument("--seed", type=int, help="the same seed gives the same answer")
    command.add_argument("--quiet", action="store_true", help="no report of reading, and no progress")

    own_flags(command)

    add = command.add_argument_group("model").add_argument
    add("--likelihood", choices=list(LIKELIHOODS))
    add("--ties", choices=TIE_RULES)
    add("--home", action="store_true", default=None, help="infer a home advantage")
    add("--margins", action="store_true", default=None, help="use by how much each game was won")
    add("--weigh-judges", action="store_true", default=None, help="discount those who seem careless")
    add("--prior", help=f"{', '.join(PRIORS)}; or with numbers, as in rc-btl:1,5,3 or belief:4")
    add("--beta", type=float, help="of SpringRank")
    add("--drift", action="store_true", default=None, help="let the scores change with time")
    add(
        "--drift-rate",
        dest="drift",
        type=float,
        metavar="X",
        help="likewise, by X in a year, season or round",
    )
    add("--period", type=_length, help="how often they are updated, such as '3 months'")
    add("--inactive-after", type=_length, metavar="TIME", help="such as '2 years', or never")

    _reading(command.add_argument_group("reading (all are guessed unless given)").add_argument)
    return command


def _tiers(command: Any) -> None:
    command.add_argument("--n-tiers", type=int, metavar="K", help="ask for exactly K tiers")
    add = command.add_argument_group("output").add_argument
    add(
        "--json",
        nargs="?",
        const="-",
        metavar="PATH",
        help="print JSON instead of the table, or write it to PATH",
    )
    add("--csv", nargs="?", const="-", metavar="PATH", help="likewise, CSV")
    add("--html", metavar="PATH", help="write the explorer as one page (this samples)")
    add("--save", metavar="PATH", help="write the posterior as netCDF (this samples)")
    add(
        "--history", metavar="PATH", help="with --drift, write tiers and scores by date as CSV (this samples)"
    )
    add("--judges-csv", metavar="PATH", help="with --judge, write each one's verdict and camp (this samples)")


def _plan(command: Any) -> None:
    add = command.add_argument_group("plan").add_argument
    add("-n", type=int, default=100, metavar="PAIRS", help="how many (100)")
    add("--top", type=int, metavar="K", help="aim to find the best K")
    add("--among", nargs="+", action="extend", metavar="ITEM", help="aim to place these, which may be new")
    add("--csv", default="-", metavar="PATH", help="write the plan to a new file instead of printing it")


def _reading(add: Any) -> None:
    for name in ("winner", "loser"):
        add(f"--{name}", action=_Repeatable, metavar="COLUMN", help=f"the {name}s; repeat it for a team")
    for name in ("best", "worst"):
        add(f"--{name}", metavar="COLUMN", help=f"in a best-worst survey, the {name} of those in --item")
    add("--result", metavar="COLUMN", help="which side won")
    for name, content in _OPTIONAL_COLUMNS.items():
        add(f"--{name}", metavar="COLUMN", help=content)
    for name in _OPTIONAL_COLUMNS:
        add(
            f"--no-{name}",
            dest=name.replace("-", "_"),
            action="store_const",
            const=False,
            help="ignore such a column",
        )
    add("--no-game", dest="game", action="store_const", const=False, help="ignore game ids and dates")
    add(
        "--item",
        action=_Repeatable,
        metavar="COLUMN",
        help="the side or entrant; repeat it for seats or choices",
    )
    add("--sides", nargs=2, action=_Sides, metavar="COLUMN", help="the two sides; repeat it for each seat")
    add("--members", metavar="SIGN", help="between a team's players in one cell, such as +")
    add("--no-members", dest="members", action="store_const", const=False, help="there is no such sign")
    add("--wins", nargs=2, metavar="COLUMN", help="each side's count of wins")
    add(
        "--scores",
        nargs="+",
        action=_OneOrSeveral,
        metavar="COLUMN",
        help="two scores; one such as 2-1, or of places; or a table's items",
    )
    add(
        "--game",
        nargs="+",
        action=_OneOrSeveral,
        metavar="COLUMN",
        help="what identifies a game, a contest or a task",
    )
    add("--labels", nargs="+", action=_Pairs, metavar="LABEL=MEANING", help="first, second, tie or skip")
    add("--both-bad", choices=["tie", "drop"])
    add("--walkovers", choices=["drop", "keep"], help="and forfeits and defaults")
    add("--lower-wins", action=argparse.BooleanOptionalAction, help="whether the lower score is the better")
    add("--unranked", choices=["skip", "last"], help="what becomes of items left off a ranking")
    add("--rename", nargs="+", action=_Pairs, metavar="OLD=NEW", help="OLD= leaves that name's results out")
    add("--where", nargs="+", action=_Pairs, metavar="COLUMN=VALUE", help="read only such rows")
    add("--group", nargs="+", action=_OneOrSeveral, metavar="COLUMN", help="prompts, judges or other groups")
    add("--no-group", dest="group", action="store_const", const=False, help="suggest no such column")
    add(
        "--covariates",
        nargs="+",
        action=_Covariates,
        metavar="COLUMN",
        help="each speaks for the first side; or NAME=FIRST,SECOND for the two sides' columns",
    )
    add("--date-order", choices=DATE_ORDERS, help="of day, month and year")
    add("--as-of", metavar="DATE", help="leave out later results")
    add("--estimate", metavar="COLUMN", help="estimates, in a row for each --item")
    add("--se", metavar="COLUMN", help="their standard errors")
    add("--sd", metavar="COLUMN", help="or the deviations of single runs, whose number --count gives")
    add("--interval", nargs=2, metavar="COLUMN", help="or their intervals' lower and upper ends")
    add("--moe", metavar="COLUMN", help="or their margins of error")
    add("--level", type=float, help="of those intervals (0.95)")
    add("--covariance", metavar="PATH", help="or their covariances: a CSV file with items on both axes")
    add("--layout", choices=list(LAYOUTS))
    add("--format", choices=FORMATS)
    add("--sheet", help="of a workbook")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the table has one")
    add("--encoding", help="such as cp1250")
    add("--sep", type=lambda text: text.replace("\\t", "\t"), help="what parts the cells")
    add("--decimal", choices=[".", ","], metavar="MARK", help="a point or a comma")
