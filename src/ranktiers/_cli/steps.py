"""What every command does: read the files, build the model, and write or say something."""

import argparse
import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

import ranktiers as rt
from ranktiers._cli.arguments import MODEL_OPTIONS
from ranktiers._cli.flags import in_flags
from ranktiers._files import write_file
from ranktiers._read.options import Options
from ranktiers._text import printable


def say(message: str) -> None:
    print(f"ranktiers: {printable(in_flags(message))}", file=sys.stderr)


def given_flags(options: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name, value in vars(options).items() if value is not None}


def read_files(options: argparse.Namespace) -> rt.Comparisons:
    given = given_flags(options)
    sources = [sys.stdin.buffer if file == "-" else file for file in options.files]
    data = rt.read(
        sources[0] if len(sources) == 1 else [Path(one) if isinstance(one, str) else one for one in sources],
        **{field.name: given[field.name] for field in fields(Options) if field.name in given},
    )
    if not options.quiet:
        print(in_flags(repr(data)), file=sys.stderr)
    return data


def chosen_model(given: dict[str, Any]) -> rt.Model | None:
    chosen = {name: given[name] for name in MODEL_OPTIONS if name in given}
    name, _, numbers = chosen.get("prior", "").partition(":")
    if numbers or name == "belief":
        try:
            maker = {
                "rc-btl": rt.Prior.rc_btl,
                "gnedin": rt.Prior.gnedin,
                "dirichlet": rt.Prior.dirichlet,
                "belief": rt.Prior.belief,
            }[name]
            chosen["prior"] = maker(*map(float, numbers.split(",")))  # type: ignore[operator]
        except (KeyError, TypeError, ValueError):
            raise rt.InputError(
                f"Cannot use --prior {chosen['prior']}. Write it as rc-btl:1,5,3 or belief:4."
            ) from None
    return rt.Model(**chosen) if chosen else None


def write(path: str, text: str, encoding: str = "utf-8") -> None:
    if path == "-":
        sys.stdout.write(text)
        return
    # Excel needs the mark to see UTF-8.
    write_file(path, text.encode("utf-8" if text.isascii() else encoding))
