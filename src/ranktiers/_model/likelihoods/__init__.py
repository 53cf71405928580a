"""Pairwise likelihoods, one to a file.

Each is a *link*: a function of the score difference d that returns the log probabilities of
winning and of losing. Kernels call it by address, so one compiled solver and one compiled
sampler serve every likelihood. Ties and home advantage are laid over it in `outcomes`.
"""

from ranktiers._model.likelihoods import bradley_terry, luck_depth, springrank, thurstone

LIKELIHOODS = {
    "bradley-terry": bradley_terry.LIKELIHOOD,
    "thurstone": thurstone.LIKELIHOOD,
    "luck-depth": luck_depth.LIKELIHOOD,
    "springrank": springrank.LIKELIHOOD,
    "plackett-luce": bradley_terry.LIKELIHOOD,  # for two items they are the same; see `ballots`
    "best-worst": bradley_terry.LIKELIHOOD,  # likewise
}
