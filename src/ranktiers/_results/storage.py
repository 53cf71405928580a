"""A posterior as one netCDF file. `docs/saved-format.md` describes it.

ArviZ reads the groups `posterior` and `sample_stats`. We read only the group `ranktiers`, and a
checksum vouches for it before compiled code, which trusts its indices, sees any of it.
"""

import hashlib
import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from ranktiers._data.comparisons import Comparisons
from ranktiers._errors import InputError
from ranktiers._facade import inner
from ranktiers._files import replacing
from ranktiers._mcmc.chain import Chain
from ranktiers._mcmc.draws import Draws
from ranktiers._mcmc.sweep import Mix
from ranktiers._model.likelihoods.custom import Curve
from ranktiers._model.model import Model
from ranktiers._model.prior import Prior
from ranktiers._results.export import arviz_groups
from ranktiers._results.findings import Findings
from ranktiers._results.packing import gathered, pack, spread, unpack
from ranktiers._run.run import Sample
from ranktiers._solve.search import Search
from ranktiers._solve.tiers import Tiers
from ranktiers._types import Item

FORMAT_VERSION = 3
_GROUP = "ranktiers"


def write(path: str | os.PathLike[str], findings: Findings) -> None:
    import xarray as xr

    data, mode, sample, groups = findings.data, findings.search.mode, findings.sample, arviz_groups(findings)
    record, arrays = pack(findings.search.whole, findings.search.summary)
    record |= {
        "model": _encoded_model(findings.problem.model),
        "mode": {name: np.asarray(value).tolist() for name, value in mode._asdict().items()},
        "chains": [
            {name: np.asarray(value).tolist() for name, value in vars(c).items()} for c in sample.chains
        ],
        "mix": {name: np.asarray(value).tolist() for name, value in sample.mix._asdict().items()},
        "thin": sample.thin,
        "seed": sample.seed,
    }
    arrays |= {"record": np.frombuffer(json.dumps(record).encode(), np.uint8)} | spread("draws", sample.draws)
    own = xr.Dataset(
        {
            name: ([f"{name}_{axis}" for axis in range(values.ndim)], values)
            for name, values in arrays.items()
        },
        attrs={"format_version": FORMAT_VERSION, "sha256": _checksum(arrays)},
    )
    posterior = groups["posterior"]
    if not all(type(item) is int and abs(item) < 2**63 for item in data.items):
        posterior = posterior.assign_coords(item=[_netcdf_text(item) for item in posterior["item"].values])
    tree = xr.DataTree.from_dict({**groups, "posterior": posterior, _GROUP: own})
    packed = {"zlib": True, "complevel": 1}
    encoding = {f"/{name}": dict.fromkeys(node.data_vars, packed) for name, node in tree.children.items()}
    with replacing(path) as draft:
        tree.to_netcdf(draft, engine="h5netcdf", encoding=encoding)


def restore(path: str | os.PathLike[str]) -> Findings:
    arrays = _checked_arrays(path)
    record = json.loads(arrays["record"].tobytes())
    data, summary = unpack(record, arrays, Path(path).stem)
    chains = tuple(Chain(**_with_arrays(chain)) for chain in record["chains"])
    draws, mix = Draws(*gathered(arrays, "draws", Draws._fields)), Mix(**_with_arrays(record["mix"]))
    sample = Sample(draws, chains, mix, record["thin"], record["seed"])
    search = Search(Comparisons(data), _decoded_model(record["model"]), summary)
    search.known_mode = Tiers(**_with_arrays(record["mode"]))
    return Findings(search, sample)


def is_netcdf(path: str | os.PathLike[str]) -> bool:
    with Path(path).expanduser().open("rb") as file:
        return file.read(4) == b"\x89HDF"


def _checked_arrays(path: str | os.PathLike[str]) -> dict[str, Any]:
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
        if version > FORMAT_VERSION:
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
    return arrays


def _checksum(arrays: Mapping[str, Any]) -> str:
    digest = hashlib.sha256()
    for name, values in sorted(arrays.items()):
        digest.update(f"{name}{values.shape}".encode())
        digest.update(np.ascontiguousarray(values, values.dtype.newbyteorder("<")))
    return digest.hexdigest()


def _with_arrays(record: Mapping[str, Any]) -> dict[str, Any]:
    return {name: np.array(value) if isinstance(value, list) else value for name, value in record.items()}


def _netcdf_text(item: Item) -> str:
    return str(item).replace("\0", "\\0").encode(errors="backslashreplace").decode()


def _encoded_model(model: Model) -> dict[str, Any]:
    record = {field.name: getattr(model, field.name) for field in fields(model)}
    if isinstance(model.likelihood, Curve):
        record["likelihood"] = {"name": model.likelihood.name, "table": model.likelihood.table}
    if isinstance(model.prior, Prior):
        record["prior"] = inner(model.prior)._asdict()
    return record


def _decoded_model(record: dict[str, Any]) -> Model:
    if isinstance(curve := record["likelihood"], dict):
        record["likelihood"] = Curve(curve["name"], tuple(curve["table"]))
    if isinstance(prior := record["prior"], dict):
        record["prior"] = Prior(prior["name"], tuple(prior["numbers"]))
    return Model(**record)
