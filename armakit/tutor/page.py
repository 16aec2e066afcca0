"""Words with formulas in them, typeset in a notebook and plain under ``print``."""

import re

from ..notation.tables import Shown
from ..notation.typesetting import latex


class Page(Shown):
    """Paragraphs of Markdown, other pages and the tutor's sheets, one after another.

    A formula stands between dollar signs, in the source form of `typesetting`.
    """

    def __init__(self, *pieces: str | Shown) -> None:
        self._pieces = [piece for piece in pieces if piece]

    def _describe(self, markdown: bool) -> str:
        words = _typeset if markdown else _plain
        return "\n\n".join(
            words(piece) if isinstance(piece, str) else piece._describe(markdown)
            for piece in self._pieces
        )


def _plain(text: str) -> str:
    text = re.sub(r"\[([^][]+)\]\(\.\./[^)]*\)", r"\1", text)
    return re.sub(r"\$|\*\*|^#+ |```\w*\n?", "", text)


def _typeset(text: str) -> str:
    return re.sub(r"(\$\$?)(.+?)\1", lambda found: found[1] + latex(found[2]) + found[1], text)
