"""Effects that the results cannot tell from anything else."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import lsqr

from ranktiers._data.dataset import Dataset
from ranktiers._errors import InputError, listing
from ranktiers._model.design import Design
from ranktiers._refusals import MOST_DENSE_ITEMS
from ranktiers._types import Floats

_NOTHING_LEFT = 1e-6  # of a column's sum of squares
_MOST_CONFOUNDED = 30  # repeats of one result that chains can still mix over


def check_venues_vary(data: Dataset) -> None:
    """Scores alone must not be able to mimic any home advantage. No move follows such a ridge."""
    if (results := data.results).times.max() <= _MOST_CONFOUNDED:
        return
    sides = Design.of_sides(results.first, results.second, data.lineups).matrix(data.n_items)
    if lsqr(sides, results.home_sign.astype(float), atol=1e-10, btol=1e-10)[3] < 1e-4:
        raise InputError(
            "Home advantage cannot be told from strength here, since each venue goes with its side. "
            "Leave out home=, or add games with the venues swapped."
        )


def check_told_apart(sides: Design, fixed: Floats, names: list[str], n_items: int) -> None:
    """Each column must keep some variation once the items, and the columns before it, have taken theirs."""
    if not names:
        return
    fixed = fixed / np.maximum(np.linalg.norm(fixed, axis=0), 1e-300)
    left = _left_by_items(sides.matrix(n_items), fixed)
    for k, name in enumerate(names):
        if not fixed[:, k].any():
            raise InputError(f"{name!r} is constant: it is 0 in all the results that count. Leave it out.")
        if left[k, k] < _NOTHING_LEFT:
            raise InputError(
                f"{name!r} cannot be told from the items: it follows from who met whom, as an item's size or "
                "price does. Its effect is part of their scores. Leave it out."
            )
        weights = np.linalg.solve(left[:k, :k], left[:k, k])
        if left[k, k] - weights @ left[:k, k] < _NOTHING_LEFT:
            others = [other for other, weight in zip(names, weights, strict=False) if abs(weight) > 1e-4]
            raise InputError(f"{name!r} cannot be told from {listing(others)}. Leave one of them out.")


def _left_by_items(items: sparse.csr_array, fixed: Floats) -> Floats:
    """The products of the columns' residuals, after least squares on the items."""
    if items.shape[1] > MOST_DENSE_ITEMS:
        items = sparse.csr_array(items * (1 + abs(items).sum(axis=0)) ** -0.5)
        residuals = np.array(
            [x - items @ lsqr(items, x, atol=1e-8, btol=1e-8, iter_lim=2000)[0] for x in fixed.T]
        )
        return residuals @ residuals.T
    meetings, by_item = (items.T @ items).toarray(), items.T @ fixed
    meetings += np.diag(1e-11 * (meetings.diagonal() + 1))
    return fixed.T @ fixed - by_item.T @ linalg.cho_solve(linalg.cho_factor(meetings), by_item)
