"""What the judge sees of an item."""

import base64
import io
import mimetypes
import sys
from pathlib import Path
from typing import Any, Literal, TypedDict

import numpy as np

from ranktiers._errors import InputError

_SIGNS = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg", b"GIF8": "gif", b"RIFF": "webp"}


class Exhibit(TypedDict):
    kind: Literal["text", "picture", "html", "failure"]
    content: str


def exhibit(thing: Any) -> Exhibit:
    """A string is never markup. Only an object that renders itself, as for a notebook, gives HTML."""
    if thing is None or (isinstance(thing, float) and np.isnan(thing)):
        raise InputError("There is nothing to show. Give the item a text or a picture; show= must return it.")
    if isinstance(thing, Path) or _is_picture_file(thing):
        return _of_file(Path(thing).expanduser())
    if isinstance(thing, str):
        return Exhibit(kind="text", content=thing)
    if isinstance(thing, bytes):
        for kind in [kind for sign, kind in _SIGNS.items() if thing.startswith(sign)]:
            return _picture(f"image/{kind}", thing)
        raise InputError("These bytes are no PNG, JPEG, GIF or WebP picture.")
    if isinstance(thing, np.ndarray) and thing.ndim in (2, 3):
        from matplotlib.image import imsave

        imsave(file := io.BytesIO(), thing, cmap="gray", format="png")
        return _picture("image/png", file.getvalue())
    if hasattr(figure := getattr(thing, "figure", thing), "savefig"):
        return _of_figure(figure)
    return _of_object(thing)


def check_files(things: list[Any]) -> None:
    """Beside real pictures, a name like theirs is a file that is missing, and no text to show."""
    has_pictures = any(map(_is_picture_file, things))
    for thing in things:
        is_named = has_pictures and isinstance(thing, str) and _type_of(thing).startswith("image/")
        if (is_named or isinstance(thing, Path)) and not Path(thing).expanduser().is_file():
            raise InputError(f"There is no file {str(thing)!r} to show.")


def _is_picture_file(thing: Any) -> bool:
    try:
        return isinstance(thing, str) and _type_of(thing).startswith("image/") and Path(thing).is_file()
    except (OSError, ValueError):  # a long text
        return False


def _type_of(name: str) -> str:
    return "image/webp" if name.lower().endswith(".webp") else mimetypes.guess_type(name)[0] or ""


def _picture(kind: str, content: bytes) -> Exhibit:
    return Exhibit(kind="picture", content=f"data:{kind};base64,{base64.b64encode(content).decode()}")


def _of_file(path: Path) -> Exhibit:
    if (kind := _type_of(path.name)).startswith("image/"):
        return _picture(kind, path.read_bytes())
    try:
        return Exhibit(kind="text", content=path.read_text("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(
            f"{path.name} is neither a picture nor UTF-8 text. Pass show= to render it."
        ) from None


def _of_figure(figure: Any) -> Exhibit:
    figure.savefig(file := io.BytesIO(), format="png", bbox_inches="tight")
    if pyplot := sys.modules.get("matplotlib.pyplot"):  # or the notebook would show it too
        pyplot.close(figure)
    return _picture("image/png", file.getvalue())


def _of_object(thing: Any) -> Exhibit:
    from IPython.core.formatters import DisplayFormatter

    forms = DisplayFormatter().format(thing)[0]  # type: ignore[no-untyped-call]
    if "text/html" in forms:
        return Exhibit(kind="html", content=forms["text/html"])
    if "image/svg+xml" in forms:
        return _picture("image/svg+xml", forms["image/svg+xml"].encode())
    for kind in [kind for kind in ("image/png", "image/jpeg") if kind in forms]:
        return _picture(kind, base64.b64decode(data) if isinstance(data := forms[kind], str) else data)
    return Exhibit(kind="text", content=forms.get("text/markdown") or str(thing))
