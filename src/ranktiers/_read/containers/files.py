"""Tell a file's format from what is in it. Extensions often mislead."""

import re
from typing import Any

from ranktiers._errors import InputError
from ranktiers._read.containers import binary, json_text, notations
from ranktiers._read.containers.content import as_utf8, content_of
from ranktiers._read.options import Options
from ranktiers._read.shapes import Delimited

_SIGNS = {
    "parquet": rb"\APAR1\x15",
    "xlsx": rb"\APK\x03\x04",
    "pgn": rb'(?m)^\s*\[(Event|White)\s+"',
    "json": rb'\A\s*(//.*\n)?\s*(\{\s*["}\']|\[\s*[\[{"\]])',
    "gml": rb"\A(\s*(#|Creator|Version).*\n)*\s*graph\s*\[",
    "preflib": (
        rb"(?m)^#\s*(ALTERNATIVE NAME \d|DATA TYPE: *([st]o[ci]|wmd))|\A\d+ *\n1,.*\n2,|\A\d+: *[\d{]+,"
    ),
}
_REFUSED = {
    rb"\xd0\xcf\x11\xe0": "This is an old or password-protected Excel file. Save it as xlsx or CSV.",
    rb"\x89HDF": "This is a netCDF or HDF5 file. If it is a saved posterior, open it with rt.load.",
    rb"(?i)\s*<(!doctype|html|\?xml)": "This is a web page or XML. Get the raw file, or save it as CSV.",
}
_FENCE = re.compile(rb"(?m)^ *(```+|~~~+)\w* *$")
_NOTATIONS = {
    "json": json_text.parse_json,
    "pgn": notations.read_pgn,
    "gml": notations.parse_gml,
    "preflib": notations.read_preflib,
}


def open_file(source: Any, options: Options) -> tuple[Any, list[str]]:
    """What the file holds, as one of the `shapes`, a table or a Python object; and notes."""
    content = content_of(source)
    for sign, message in _REFUSED.items():
        if re.match(sign, content[:200]):
            raise InputError(message)
    kind = options.format or _format(content)
    if kind == "parquet":
        return binary.read_parquet(content), []
    if kind == "xlsx":
        return binary.read_xlsx(content, options), []
    content, notes = as_utf8(content, options.encoding)
    if (fence := _FENCE.search(content[:4096])) and b'"' not in content[: fence.start()]:
        content = _FENCE.sub(b"", content)
        notes.append("Skipped: Markdown code fences.")
    kind = options.format or _format(content)
    return (_NOTATIONS[kind](content.decode()) if kind in _NOTATIONS else Delimited(content)), notes


def _format(content: bytes) -> str:
    return next((kind for kind, sign in _SIGNS.items() if re.search(sign, content[:4096])), "text")
