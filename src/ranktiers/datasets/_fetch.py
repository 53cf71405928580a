"""Find a data set's file: bundled, in the user's folder, in the cache, or at its publisher."""

import atexit
import os
import shutil
import tempfile
from dataclasses import replace
from functools import cache as once
from pathlib import Path
from typing import Any

import pandas as pd
from platformdirs import user_cache_path

from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import InputError, listing, warn
from ranktiers._facade import inner
from ranktiers._read.read import as_comparisons
from ranktiers._waiting import staged
from ranktiers.datasets._catalogue import CATALOGUE


def catalogue() -> pd.DataFrame:
    """Each data set's `description`, `citation`, `licence` and `address`. Check the licence before use."""
    frame = pd.DataFrame(list(CATALOGUE.values()), pd.Index(list(CATALOGUE), name="name"))
    return frame[["description", "citation", "licence", "address"]]


def load(name: str, **read_options: Any) -> Comparisons:
    """Read a data set of the `catalogue`, downloading it once if need be. It prints with its credit."""
    if (
        isinstance(name, str)
        and name in CATALOGUE
        and not (CATALOGUE[name].has_results or "estimate" in read_options)
    ):
        raise InputError(
            f"{name} holds no results. Read rt.datasets.path({name!r}) with pandas, or pass estimate=."
        )
    data, source = inner(as_comparisons(path(name), read_options)), CATALOGUE[name]
    credit = f"{source.description}. {source.citation} Licence: {source.licence}."
    return Comparisons(replace(data, origin=f"{credit}\n{data.origin}", name=source.description))


@staged("Fetching the data")
def path(name: str) -> Path:
    """A data set's file, as published.

    The folder named in the environment variable RANKTIERS_DATA, and the folders right inside it,
    are looked in first. Otherwise the file is downloaded to the user's cache. Its checksum is checked.
    """
    if not isinstance(name, str) or name not in CATALOGUE:
        raise InputError(f"There is no data set {name!r}. There are {listing(CATALOGUE, 30)}.")
    source = CATALOGUE[name]
    if not source.address:
        return Path(__file__).with_name(source.file)
    import pooch

    if folder := os.environ.get("RANKTIERS_DATA"):
        for file in [
            Path(folder).expanduser() / source.file,
            *Path(folder).expanduser().glob(f"*/{source.file}"),
        ]:
            if file.is_file():
                if pooch.file_hash(file) != source.sha256:
                    raise InputError(
                        f"{file} differs from the published file. Replace it with {source.address}"
                    )
                return file
    cache = user_cache_path("ranktiers") / "data"
    if not (cache / source.file).is_file() and not _is_writable(cache):
        cache = _stand_in_for(cache)
    try:
        return Path(pooch.retrieve(source.address, f"sha256:{source.sha256}", source.file, cache))
    except (OSError, ValueError) as error:
        cause = "its checksum was wrong" if "hash" in str(error) else type(error).__name__
        raise OSError(
            f"Could not download {name!r} ({cause}). Get {source.address} and save it as {source.file} "
            f"in {cache}, or in a folder that the environment variable RANKTIERS_DATA names."
        ) from error


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@once
def _stand_in_for(cache: Path) -> Path:
    """A folder that lasts as long as this process."""
    warn(
        f"Cannot write to {cache}, so downloads are not kept. RANKTIERS_DATA can name a folder of them.",
        UserWarning,
    )
    folder = tempfile.mkdtemp(prefix="ranktiers-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
