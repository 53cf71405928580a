"""From who beat whom: which items rank apart, which cannot be told apart, and how sure we are."""

from ranktiers._data.comparisons import Comparisons
from ranktiers._data.read import read
from ranktiers._errors import ConvergenceWarning, DataWarning, InputError
from ranktiers._posterior.posterior import Posterior
from ranktiers._posterior.sample import sample
from ranktiers._solve.fit import fit
from ranktiers._solve.ranking import Ranking
from ranktiers._solve.plain import bradley_terry
from ranktiers import datasets
