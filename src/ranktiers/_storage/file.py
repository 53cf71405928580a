"""A posterior as one netCDF file. `docs/saved-format.md` describes it.

ArviZ reads the groups `posterior` and `sample_stats`. We read only the group `ranktiers`, and a
checksum vouches for it before compiled code, which trusts its indices, sees any of it.
"""

import hashlib
import io
import json
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ranktiers._errors import InputError
from ranktiers._files import write_file
from ranktiers._storage.migrations import migrate
from ranktiers._storage.packing import Saved, pack, unpack
from ranktiers._storage.schema import VERSION
from ranktiers._types import Item

_GROUP = "ranktiers"


def write(path: str | os.PathLike[str], saved: Saved, groups: Mapping[str, Any]) -> None:
    """`groups` are for ArviZ."""
    import h5netcdf
    import xarray as xr

    record, arrays = pack(saved)
    arrays["record"] = np.frombuffer(json.dumps(record).encode(), np.uint8)
    own = xr.Dataset(
        {
            name: ([f"{name}_{axis}" for axis in range(values.ndim)], values)
            for name, values in arrays.items()
        },
        attrs={"format_version": VERSION, "sha256": _checksum(arrays)},
    )
    posterior = groups["posterior"]
    if not all(type(item) is int and abs(item) < 2**63 for item in posterior["item"].values.tolist()):
        posterior = posterior.assign_coords(item=[_netcdf_text(item) for item in posterior["item"].values])
    # In memory first: if a write fails under HDF5, it can take the interpreter down with it.
    content = io.BytesIO()
    with h5netcdf.File(content, "w") as file:
        for name, group in {**groups, "posterior": posterior, _GROUP: own}.items():
            packed = {variable: {"zlib": True, "complevel": 1} for variable in group.data_vars}
            group.dump_to_store(xr.backends.H5NetCDFStore(file.create_group(name), mode="w"), encoding=packed)
    write_file(path, content.getvalue())


def read(path: str | os.PathLike[str]) -> Saved:
    version, arrays = _checked_arrays(path)
    record = json.loads(arrays["record"].tobytes())
    migrate(record, arrays, version)
    return unpack(record, arrays, Path(path).stem)


def is_netcdf(path: str | os.PathLike[str]) -> bool:
    with Path(path).expanduser().open("rb") as file:
        return file.read(4) == b"\x89HDF"


def _checked_arrays(path: str | os.PathLike[str]) -> tuple[int, dict[str, Any]]:
    """The format's version, and the arrays once their checksum holds."""
    import h5py
    import xarray as xr

    file = Path(path).expanduser()
    if not file.is_file():
        raise InputError(f"There is no file {path}.")
    foreign = InputError(f"{path} was not written by Posterior.save. For a file of results, use rt.read.")
    if not is_netcdf(file):
        raise foreign
    try:
        with h5py.File(file) as opened:
            if _GROUP not in opened:
                raise foreign
            version = int(np.ravel(opened[_GROUP].attrs["format_version"])[0])
        if version > VERSION:
            raise InputError(
                f"{path} has format version {version}, newer than this ranktiers knows. Upgrade ranktiers."
            )
        with warnings.catch_warnings(action="ignore"):
            own = xr.load_dataset(file, group=_GROUP, engine="h5netcdf")
        arrays = {str(name): variable.to_numpy() for name, variable in own.data_vars.items()}
        if own.attrs["sha256"] != _checksum(arrays):
            raise OSError("its checksum is wrong")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # HDF5 raises anything on a damaged file
        raise InputError(
            f"{path} is damaged or cut short ({error}). Restore it from a copy, or sample again."
        ) from error
    return version, arrays


def _checksum(arrays: Mapping[str, Any]) -> str:
    digest = hashlib.sha256()
    for name, values in sorted(arrays.items()):
        digest.update(f"{name}{values.shape}".encode())
        digest.update(np.ascontiguousarray(values, values.dtype.newbyteorder("<")))
    return digest.hexdigest()


def _netcdf_text(item: Item) -> str:
    return str(item).replace("\0", "\\0").encode(errors="backslashreplace").decode()
