"""The leaderboard as a table for a paper, in Markdown or LaTeX."""

import re

import pandas as pd

from ranktiers._model.problem import FEWEST_RESULTS
from ranktiers._results.inference import Inference
from ranktiers._results.leaderboard import leaderboard
from ranktiers._results.verdict import NO_LADDER, NO_ORDER_BETWEEN_SETS, ranges_in_words, subject_in_words
from ranktiers._text import FEW_RESULTS_MARK, amount, percent, printable

_MARKDOWN_MARKS = re.compile(r"[\\`*_\[\]<|$~&#^@]")
_LATEX_MARKS = str.maketrans(
    {mark: rf"\{mark}" for mark in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "\N{EN DASH}": "--",
        "\N{MINUS SIGN}": "$-$",
    }
)


def typeset(inference: Inference, markup: str, prob: float, top: int | None, scale: str) -> str:
    cells = _cells(inference, leaderboard(inference, prob, scale).iloc[:top], scale)
    return MARKUPS[markup](cells, _caption(inference, prob, len(cells), scale))


def _cells(inference: Inference, board: pd.DataFrame, scale: str) -> pd.DataFrame:
    decimals = 0 if scale == "elo" else inference.problem.unit.decimals

    def numbers(column: str) -> list[str]:
        return [f"{value:z.{decimals}f}".replace("-", "\N{MINUS SIGN}") for value in board[column]]

    marks = inference.consensus.marks(inference.consensus.order[: len(board)])
    ranks = zip(board["rank_low"], board["rank_high"], strict=True)
    cells = {
        "Rank": board["rank"].map(str).tolist(),
        "Rank range": [str(low) if low == high else f"{low} to {high}" for low, high in ranks],
        "Item": [f"{item}{mark}" for item, mark in zip(board.index, marks, strict=True)],
        "Tier": board["tier"].map(str).tolist(),
        "In tier": board["in_tier"].map(percent).tolist(),
        "Score": numbers("score"),
        "Score range": list(map("{} to {}".format, numbers("score_low"), numbers("score_high"))),
    }
    if inference.consensus.n_tiers == 1:
        del cells["In tier"]
    if "se" in board:
        return pd.DataFrame(cells | {"Standard error": [f"{se:.2g}" for se in board["se"]]})
    record = board[["wins", "losses", "ties"][: 2 + bool(board["ties"].any())]]
    heading = "\N{EN DASH}".join(["Won", "lost", "tied"][: record.shape[1]])
    counts = ["\N{EN DASH}".join(f"{round(n, 1):,.12g}" for n in row) for row in record.to_numpy()]
    return pd.DataFrame(cells | {heading: counts})


def _caption(inference: Inference, prob: float, n_rows: int, scale: str) -> str:
    unit, consensus = inference.problem.unit, inference.consensus
    scores = unit.scores_in_words(scale)
    sentences = [
        "; ".join(subject_in_words(inference.analysis)) + ".",
        *[f"The first {n_rows:,} are shown."] * (n_rows < inference.data.n_items),
        f"Scores are {scores}, and {'lower' if unit.size < 0 else 'higher'} is better.",
        "Ranks follow the scores.",
        ranges_in_words(unit, prob),
        f"The items fall into {amount(consensus.n_tiers, 'tier')}"
        + (", a number chosen in advance." if inference.asked_tiers else "."),
        "A tier is a band of similar strength.",
        *["In tier: the probability that the item belongs to its listed tier."] * (consensus.n_tiers > 1),
        *[NO_ORDER_BETWEEN_SETS] * inference.analysis.is_divided,
        *[NO_LADDER] * inference.misfit.matters,
        *["The run has not converged."]
        * (not (inference.convergence.reached and inference.own.draws.converged)),
    ]
    if inference.problem.few_results[consensus.order[:n_rows]].any():
        sentences.append(f"{FEW_RESULTS_MARK} Too few results to place (under {FEWEST_RESULTS}).")
    return " ".join(sentences)


def _markdown(cells: pd.DataFrame, caption: str) -> str:
    def escaped(text: str) -> str:
        return _MARKDOWN_MARKS.sub(r"\\\g<0>", printable(text))

    rows = [[escaped(cell) for cell in row] for row in [cells.columns, *cells.to_numpy()]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    left = cells.columns == "Item"
    rule = [
        ":".ljust(n, "-") if is_left else ":".rjust(n, "-") for n, is_left in zip(widths, left, strict=True)
    ]
    pads = [str.ljust if is_left else str.rjust for is_left in left]
    lines = [
        "| " + " | ".join(pad(cell, n) for cell, n, pad in zip(row, widths, pads, strict=True)) + " |"
        for row in [rows[0], rule, *rows[1:]]
    ]
    return "\n".join([*lines, "", f"Table: {escaped(caption)}", ""])


def _latex(cells: pd.DataFrame, caption: str) -> str:
    def escaped(text: str) -> str:
        # TeX would join a name's hyphens into a dash.
        return re.sub("-(?=-)", "-\0", printable(text)).translate(_LATEX_MARKS).replace("\0", "{}")

    heading, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in [cells.columns, *cells.to_numpy()])
    sides = "".join("l" if name == "Item" else "r" for name in cells.columns)
    return "\n".join(
        [
            r"\begin{table}",
            r"\centering\small",
            rf"\caption{{{escaped(caption)}}}",
            rf"\begin{{tabular}}{{{sides}}}",
            *[r"\toprule", heading, r"\midrule", *rows, r"\bottomrule"],
            r"\end{tabular}",
            r"\end{table}",
            "",
        ]
    )


MARKUPS = {"markdown": _markdown, "latex": _latex}
