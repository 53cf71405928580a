"""The manual's table of refused combinations. Run this file to write it anew."""

import re
from pathlib import Path

from ranktiers._refusals import REFUSALS

PAGE = Path(__file__).parents[2] / "docs/refusals.md"


def page():
    def listed(features):
        return ", ".join(
            f"`{name}`" if re.fullmatch(r"\S*[=(']\S*|compare", name) else name for name in features
        )

    rows = []
    for refusal in REFUSALS:
        first, *others = map(listed, refusal.alternatives)
        rows.append(f"| {first} | {'; and also '.join(others)} |\n")
    heading = "| Any of these | With any of these |\n|---|---|\n"
    return PAGE.read_text("utf-8").partition(heading)[0] + heading + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
