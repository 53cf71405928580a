"""Write a file so that a failure leaves the old one whole."""

import os
import secrets
import shutil
from pathlib import Path

from ranktiers._errors import InputError


def check_writable(path: str | os.PathLike[str]) -> Path:
    """The file that would be written, with any symbolic links followed."""
    given = Path(path).expanduser()
    if given.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file.")
    if _is_stream(given):
        return given
    if not (target := given.resolve()).parent.is_dir():
        raise InputError(f"Cannot write {path}: the folder {target.parent} does not exist.")
    return target


def check_csv(path: str | os.PathLike[str]) -> Path:
    """As `check_writable`, for a file that people will open by its extension."""
    if Path(path).suffix.lower() in (".xlsx", ".xls", ".ods", ".parquet", ".json"):
        raise InputError(f"{path} would hold CSV text. Call it {Path(path).with_suffix('.csv')}.")
    return check_writable(path)


def write_file(path: str | os.PathLike[str], content: bytes) -> None:
    """A plain file is replaced only once its successor is whole. A pipe or a device is written to."""
    target = check_writable(path)
    try:
        if _is_stream(target):
            target.write_bytes(content)
        else:
            _replace(target, content)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None  # not the draft's name


def _is_stream(path: Path) -> bool:
    """An open descriptor counts too, even if it leads to a plain file."""
    return (path.exists() and not path.is_file()) or path.as_posix().startswith(("/dev/std", "/dev/fd/"))


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
