"""A file's bytes, decompressed and decoded."""

import bz2
import codecs
import difflib
import gzip
import io
import lzma
import os
import re
import zlib
from pathlib import Path
from typing import Any

from ranktiers._errors import InputError, listing
from ranktiers._read import limits

_COMPRESSIONS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2, rb"\xfd7zXZ": lzma}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CHUNK = 2**24


def content_of(source: Any) -> bytes:
    """The decompressed bytes of a path or an open file. Decoded text comes back marked as UTF-8."""
    if isinstance(source, str | os.PathLike):
        with _opened(source) as file:
            limits.check_limit(os.fstat(file.fileno()).st_size, limits.MOST_BYTES, "bytes")
            return content_of(file)
    chunks, size = list[bytes](), 0
    try:
        while chunk := source.read(_CHUNK):
            mark = b"" if chunks else codecs.BOM_UTF8
            chunks.append(mark + chunk.encode("utf-8", "replace") if isinstance(chunk, str) else chunk)
            limits.check_limit(size := size + len(chunks[-1]), limits.MOST_BYTES, "bytes")
    except UnicodeDecodeError as error:
        raise InputError(
            f"The file is not {error.encoding} text. Open it with 'rb', or give its path."
        ) from None
    return _decompressed(b"".join(chunks))


def _opened(path: str | os.PathLike[str]) -> Any:
    shown = listing([os.fspath(path)]) if len(os.fspath(path)) > 300 else repr(os.fspath(path))
    if re.match("https?://", os.fspath(path)):
        raise InputError(f"{shown} is a web address. Download the file, and give its path.")
    file = Path(path).expanduser()
    try:
        return file.open("rb")
    except (OSError, ValueError) as error:
        hint = ""
        if "\n" in os.fspath(path):
            hint = " To read text itself, wrap it in io.StringIO."
        elif "*" in file.name:
            hint = f" To read several files as one, pass Path({str(file.parent)!r}).glob({file.name!r})."
        elif isinstance(error, FileNotFoundError) and file.parent.is_dir():
            close = difflib.get_close_matches(file.name, os.listdir(file.parent), 1)
            hint = f" Did you mean {listing(close)}?" if close else ""
        raise InputError(f"Cannot open {shown}: {getattr(error, 'strerror', error)}.{hint}") from None


def _decompressed(content: bytes) -> bytes:
    for magic, module in _COMPRESSIONS.items():
        if re.match(magic, content):
            try:
                with module.open(io.BytesIO(content)) as file:
                    size = 0
                    while chunk := file.read(_CHUNK):  # measure before keeping anything
                        limits.check_limit(
                            size := size + len(chunk), limits.MOST_BYTES, "bytes when decompressed"
                        )
                return module.decompress(content)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"The compressed file is damaged or cut short: {error}.") from None
    return content


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text as UTF-8 with plain line ends and no byte-order mark; and a note if that took a guess."""
    notes = []
    if content.startswith(codecs.BOM_UTF8):
        encoding = "utf-8"
    encoding = encoding or _marked_encoding(content)
    try:
        if encoding or not content.isascii():
            content = content.decode(encoding or "utf-8").lstrip("\ufeff").encode()
    except LookupError:
        raise InputError(f"encoding={encoding!r} is unknown. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError as error:
        row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        partly_utf8 = not content[:_CHUNK].decode("utf-8", "ignore").isascii()
        if encoding or partly_utf8 or re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}", content):
            raise InputError(
                f"Row {row} is not {encoding or 'UTF-8'} text. Pass the file's encoding=, such as 'cp1252'."
            ) from None
        content = content.decode("cp1252").encode()
        notes.append(
            "The file is not UTF-8 and was read as Windows-1252. If names look wrong, pass encoding=."
        )
    if b"\0" in content:
        raise InputError(
            "The file is neither text nor a format that ranktiers reads. Save it as CSV or xlsx."
        )
    return content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n").rstrip(
        b"\x1a"
    ), notes


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) <= len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
