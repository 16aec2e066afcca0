"""Results as plain text or Markdown: rounded numbers, and small tables of them."""

import math
from collections.abc import Sequence


class Shown:
    """A result that a notebook shows as Markdown, and ``print`` as plain text."""

    def _describe(self, markdown: bool) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._describe(markdown=False)

    def _repr_markdown_(self) -> str:
        return self._describe(markdown=True)


def to_precision_of(value: float, error: float, figures: int = 3) -> str:
    """Write `value` to the decimal place that shows `figures` figures of its `error`.

    >>> to_precision_of(579.78954, 0.69197), to_precision_of(1.35817e-5, 1.2e-6)
    ('579.790', '1.358e-05')
    """
    places = figures - 1 - math.floor(math.log10(float(f"{error:.{figures}g}")))
    if -6 <= places <= 6:
        return f"{round(value, max(places, 0)) + 0.0:.{max(places, 0)}f}"
    value = round(value, places)
    if value == 0:
        return "0"
    return f"{value:.{min(max(math.floor(math.log10(abs(value))) + places, 0), 15)}e}"


def table(rows: Sequence[Sequence[str]], markdown: bool = False) -> str:
    """Lay out a header and its rows, with labels to the left and numbers to the right.

    >>> print(table([["", "se"], ["ar1", "0.150"]]))
            se
    ar1  0.150
    """
    if markdown:
        rule = [":--"] + ["--:"] * (len(rows[0]) - 1)
        return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], rule, *rows[1:]])
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ([row[0].ljust(first), *map(str.rjust, row[1:], widths)] for row in rows)
    return "\n".join("  ".join(line).rstrip() for line in lines)
