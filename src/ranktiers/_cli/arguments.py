"""The command line's flags. They mirror the arguments of `read`, `Model`, `fit` and `sample`."""

import argparse
import re
from dataclasses import fields
from typing import Any, NoReturn

from ranktiers import __version__
from ranktiers._model.likelihoods import LIKELIHOODS
from ranktiers._model.model import TIE_RULES
from ranktiers._model.prior import PRIORS
from ranktiers._read.layouts import LAYOUTS
from ranktiers._read.options import FORMATS, Options

MODEL_OPTIONS = ["likelihood", "ties", "home", "prior", "beta"]
_COLUMNS = {
    "winner": "the winners",
    "loser": "the losers",
    "result": "which side won",
    "item": "the side, in a game log",
}
_OPTIONAL_COLUMNS = {
    "count": "counts or weights",
    "tie": "marks or counts of ties",
    "at-home": "venues; or the word first or second",
    "neutral": "marks of neutral ground",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ranktiers: error: {message}. See {self.prog} --help.\n")


class _Labels(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        namespace.labels = (namespace.labels or {}) | dict(value.rpartition("=")[::2] for value in values)


class _OneOrSeveral(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, values[0] if len(values) == 1 else values)


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="ranktiers", description="From who beat whom: tiers, and how sure we are.", allow_abbrev=False
    )
    top.add_argument("--version", action="version", version=__version__)
    commands = top.add_subparsers(dest="command", required=True)
    fit = _command(commands, "fit", "find the most probable tiers")
    fit.add_argument(
        "--no-refine", dest="refine", action="store_false", help="only the paper's greedy search"
    )
    sample = _command(commands, "sample", "find the tiers and their uncertainty")
    sample.add_argument("--draws", type=int, help="for each chain (1000)")
    sample.add_argument("--chains", type=int, help="(4)")
    sample.add_argument("--thin", type=_thinning, help="sweeps between draws (auto)")
    return top


def _thinning(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _command(commands: Any, name: str, purpose: str) -> Any:
    usage = "%(prog)s FILE [options]"
    command = commands.add_parser(
        name, help=purpose, description=f"{purpose.capitalize()}.", usage=usage, allow_abbrev=False
    )
    command.add_argument("file", metavar="FILE", help="the results; - is standard input")
    command.add_argument("--n-tiers", type=int, metavar="K", help="ask for exactly K tiers")
    command.add_argument("--seed", type=int, help="the same seed gives the same answer")
    command.add_argument("--quiet", action="store_true", help="no report of reading, and no progress")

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

    add = command.add_argument_group("model").add_argument
    add("--likelihood", choices=list(LIKELIHOODS))
    add("--ties", choices=TIE_RULES)
    add("--home", action="store_true", default=None, help="infer a home advantage")
    add("--prior", help=f"{', '.join(PRIORS)}; or with numbers, as in rc-btl:1,5,3 or belief:4")
    add("--beta", type=float, help="of SpringRank")

    _reading(command.add_argument_group("reading (all are guessed unless given)").add_argument)
    return command


def _reading(add: Any) -> None:
    for name, content in (_COLUMNS | _OPTIONAL_COLUMNS).items():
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
    add("--sides", nargs=2, metavar="COLUMN", help="the two sides")
    add("--wins", nargs=2, metavar="COLUMN", help="each side's count of wins")
    add("--scores", nargs="+", action=_OneOrSeveral, metavar="COLUMN", help="two scores, or one such as 2-1")
    add(
        "--game",
        nargs="+",
        action=_OneOrSeveral,
        metavar="COLUMN",
        help="what identifies a game, in a game log",
    )
    add("--labels", nargs="+", action=_Labels, metavar="LABEL=MEANING", help="first, second, tie or skip")
    add("--both-bad", choices=["tie", "drop"])
    add("--layout", choices=list(LAYOUTS))
    add("--format", choices=FORMATS)
    add("--sheet", help="of a workbook")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the table has one")
    add("--encoding", help="such as cp1250")
    add("--sep", type=lambda text: text.replace("\\t", "\t"), help="what parts the cells")
    add("--decimal", choices=[".", ","], metavar="MARK", help="a point or a comma")


def in_flags(message: str) -> str:
    """Advice about Python's arguments, said with the flags that stand for them."""
    message = re.sub(r"(?:model=)?rt\.Model\(ties='([\w-]+)'\)", r"--ties \1", message)
    message = re.sub(r"rt\.Model\('([\w-]+)'\)", r"--likelihood \1", message)
    message = re.sub(
        r"with post\.extend\(\d+\), or sample again with a larger thin", "with more --draws", message
    )
    message = re.sub(r"labels=\{.*?\}", "--labels LABEL=first, second, tie or skip", message)

    def flag(match: re.Match[str]) -> str:
        name, value = (
            match[1].replace("_", "-"),
            (match[2] or "").strip("'([])").replace(",", "" if " " in (match[2] or "") else ","),
        )
        return f"--no-{name}" if value == "False" else f"--{name} {value * (value != 'True')}".rstrip()

    names = "|".join([*(field.name for field in fields(Options)), "n_tiers"])
    return re.sub(rf"(?<=[ ])({names})=('[^']*'|\(.*?\)|\[.*?\]|\w+)?", flag, message)
