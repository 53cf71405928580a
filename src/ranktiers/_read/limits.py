"""How much input is too much."""

from ranktiers._errors import InputError

MOST_BYTES = 2_000_000_000  # after decompression
MOST_ROWS = 100_000_000  # pairs that ballots imply count as rows
MOST_COLUMNS = 20_000
MOST_CELLS = 1_000_000_000
MOST_COUNT = 1e15  # in all; beyond this, floats no longer count exactly
MOST_OF_ONE_RESULT = 1e12  # beyond this, its rounding swamps the other results
TOO_OFTEN = f"is above {MOST_OF_ONE_RESULT:g}, the limit for one count. Correct it, or scale all counts down."


def check_limit(found: float, most: float, what: str) -> None:
    if found > most:
        raise InputError(
            f"The input has more than {most:,.0f} {what}, which is the limit. Keep only the columns "
            "that matter, or add up the results by pair, and pass that."
        )
