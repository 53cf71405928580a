"""`VotesNeeded`: what it will take to settle the gap between two items."""

import numpy as np
import pandas as pd

from ranktiers._errors import InputError, probability, whole_number, within_limits
from ranktiers._plan.groups import UNLIKELY, GroupFloor
from ranktiers._plan.outlook import Outlook
from ranktiers._plan.settling import SMALLEST_GAP, SURE, TOO_SMALL, UNSETTLED, claims, futures
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._text import Printable, Report, amount, percent
from ranktiers._types import Item

_MOST_BUDGET = 10**7
_FEW_RESULTS = 20
_FEW = (
    f"With under {_FEW_RESULTS} results for one of them, this leans on the prior, which expects items "
    "to differ. Equal items often get such a record by luck, so collect some more anyway."
)
_NEVER_MET = "No chain of results joins the two, so nothing is assumed of which is the stronger."


class VotesNeeded(Printable):
    """Further votes between two items, as returned by `Posterior.votes_needed`. Print it for the answer.

    A number is 0 if the question is settled already, and infinite if it is over the budget.

    Attributes:
        median: So many votes are as likely as not to be enough.
        low: The lower end of the range in which the number will fall.
        high: Its upper end.
        verdicts: The probability that it ends with `a_stronger`, `b_stronger`, `too_small` or `unsettled`.
    """

    median: float
    low: float
    high: float
    verdicts: pd.Series

    def __init__(
        self,
        analysis: Analysis,
        own: OwnScores,
        a: Item,
        b: Item,
        smallest_gap: float,
        sure: float,
        budget: int,
        prob: float,
    ) -> None:
        self._smallest, self._sure = (
            _above_even("smallest_gap", smallest_gap, SMALLEST_GAP),
            _above_even("sure", sure, SURE),
        )
        self._budget, self._prob = whole_number("budget", budget), probability("prob", prob)
        within_limits("budget", budget, most=_MOST_BUDGET)
        first, second = analysis.data.positions([a, b])[:, None]
        if first == second:
            raise InputError(f"Name two different items, not {a!r} twice.")
        outlook = Outlook.of(analysis, own)
        gaps = own.twins.by_meeting(
            lambda a, b: np.sort(outlook.scores_of(np.append(a, b)) @ [1, -1])[:, None], first, second
        ).ravel()
        never_met = bool(analysis.sets[first] != analysis.sets[second])
        gaps = np.append(gaps, -gaps) if never_met else gaps
        lead = outlook.vote.lead_for(smallest_gap)
        found = futures(gaps, outlook.vote, lead, sure, budget)

        shares = [0.5, (1 - prob) / 2, (1 + prob) / 2]
        self.median, self.low, self.high = np.quantile(found.votes, shares, method="inverted_cdf").tolist()
        names = ["a_stronger", "b_stronger", "too_small", "unsettled"]
        chances = np.bincount(found.verdict, minlength=len(names)) / len(found.verdict)
        self.verdicts = pd.Series(chances, names, name="probability")
        self._names, self._now = (a, b), claims(gaps, lead).mean(axis=0)
        self._notes = [_NEVER_MET] * never_met
        if (floor := GroupFloor.of(analysis, outlook)).name:
            chance = floor.chance_to_settle(gaps.mean(keepdims=True), gaps.var(keepdims=True), lead, sure)[0]
            self._notes += [
                f"The count is of votes that each have a new group. Endless votes in {floor.in_words()} "
                f"would settle it with a chance of {percent(chance)}"
                + (", so new ones are what is needed." if chance < UNLIKELY else ".")
            ]
        self._caution = [_FEW] * bool(
            analysis.data.record.iloc[np.append(first, second)].sum(axis=1).min() < _FEW_RESULTS
        )

    def _report(self) -> Report:
        a, b = self._names
        bound = f"the better would win under {100 * self._smallest:.4g}% of their votes"
        if (verdict := int(self._now.argmax())) == TOO_SMALL:
            now = f"The gap is {percent(self._now[verdict])} likely to be too small to matter: {bound}."
        else:
            now = self._lead_in_words()
        if self.high == 0 and self.verdicts.iloc[UNSETTLED] == 0:
            state = "settled, but on few results" if _FEW in self._caution else "no more votes are needed"
            return Report([f"{a} against {b}: {state}.", now, *self._caution])
        endings = [f"{a} is stronger", f"{b} is stronger", "the gap is too small", "the budget runs out"]
        likely = self.verdicts.set_axis(endings).sort_values(ascending=False, kind="stable")
        return Report(
            [
                f"{a} against {b}: {self._votes_in_words()}",
                self._lead_in_words(),
                f"It is settled once we are {100 * self._sure:.4g}% sure which is stronger, or that the "
                f"gap is too small to matter: {bound}.",
                f"How it will end: {'; '.join(f'{end} ({percent(p)})' for end, p in likely.items() if p)}.",
                *self._notes,
            ]
        )

    def _lead_in_words(self) -> str:
        ahead = int(self._now[:TOO_SMALL].argmax())
        chance = percent(self._now[ahead])
        short = "just under " * bool(
            self._now[ahead] < self._sure and chance == percent(self._sure) != ">99%"
        )
        return f"So far, {self._names[ahead]} is {short}{chance} likely to be the stronger."

    def _votes_in_words(self) -> str:
        if np.isinf(self.median):
            return (
                f"no affordable number of votes is likely to settle it. {amount(self._budget, 'more vote')} "
                f"would do so with a chance of {percent(1 - self.verdicts.iloc[UNSETTLED])}."
            )
        high = f"over the budget of {self._budget:,}" if np.isinf(self.high) else f"{self.high:,.0f}"
        return (
            f"about {amount(self.median, 'more vote')} between the two "
            f"({100 * self._prob:.4g}% range: {self.low:,.0f} to {high})."
        )


def _above_even(name: str, value: float, example: float) -> float:
    if not isinstance(value, float) or not 0.5 < value < 1:
        raise InputError(f"{name} must be a chance between 0.5 and 1, such as {example}, not {value!r}.")
    return value
