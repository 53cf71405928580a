"""`Comparisons`: who beat whom, as users see it."""

from scipy import sparse

from ranktiers._data.dataset import Dataset
from ranktiers._refusals import check_allowed
from ranktiers._text import Printable, Report
from ranktiers._types import Item


class Comparisons(Printable):
    """Results between items, or estimates, as returned by `read`. Print it to see what was read, and how."""

    def __init__(self, data: Dataset) -> None:
        self._inner = data

    @property
    def items(self) -> list[Item]:
        """The names of the items, in the order of the rows and columns of `wins` and `ties`."""
        return self._inner.items

    @property
    def wins(self) -> sparse.csr_array:
        """How often the row beat the column. With teams, how often its side beat that of the column."""
        check_allowed(self._inner.features, "Comparisons.wins and .ties")
        return self._inner.wins

    @property
    def ties(self) -> sparse.csr_array:
        """How often the row and the column tied. A tie counts in both cells."""
        check_allowed(self._inner.features, "Comparisons.wins and .ties")
        return self._inner.ties

    @property
    def notes(self) -> list[str]:
        """What was left out in reading, and what else limits the conclusions."""
        return list(self._inner.notes)

    def _report(self) -> Report:
        return Report(self._inner.described())
