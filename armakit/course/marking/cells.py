"""Reading the code of a hand-in, and nothing else of it."""

import ast
import json
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from threading import Lock

from IPython.core.inputtransformer2 import TransformerManager

_FEEDBACK = re.compile(r"(ak|armakit)\.(check|hint)")
_PARSING = Lock()  # neither the filter of warnings nor Python 3.11's parser is safe in threads


@dataclass(frozen=True)
class Cell:
    """A code cell. ``number`` counts every cell from 1; ``exercise`` is set on an answer cell."""

    number: int
    source: str
    exercise: str | None

    def statements(self) -> list[str]:
        """Split the cell into statements, leaving out those that only ask for a verdict or hint."""
        try:
            with _PARSING, warnings.catch_warnings(action="ignore"):
                tree = ast.parse(TransformerManager().transform_cell(self.source))
                return [ast.unparse(node) for node in tree.body if not _is_feedback(node)]
        except (SyntaxError, ValueError, RuntimeError, MemoryError):
            return [self.source]  # the kernel will say what is wrong with it

    def assigns(self, variable: str) -> bool:
        """Tell whether a line sets the variable. It is read as text, since it may not parse."""
        name = rf"\b{variable}\b"
        pattern = rf"^\s*def {name}|^[\w ,(]*{name}[\w ,)]*(\[.*\] *|:.*)?=(?!=)"
        return bool(re.search(pattern, self.source, re.M))


def read(path: Path) -> list[Cell]:
    """Return the code cells, or raise ValueError if the file is not a notebook.

    This asks less of the file than nbformat's schema does, so that a flaw in an output or in the
    metadata costs nothing.
    """
    try:
        return [
            Cell(number, "".join(cell["source"]), _exercise(cell))
            for number, cell in enumerate(json.loads(path.read_bytes())["cells"], start=1)
            if cell["cell_type"] == "code"
        ]
    except OSError as error:
        raise ValueError(f"it cannot be read ({error.strerror})") from None
    except (ValueError, TypeError, KeyError, RecursionError):
        raise ValueError("it is damaged, or is not a notebook") from None


def _exercise(cell: dict[str, object]) -> str | None:
    found = re.search(r"answer-(\d+)-(\d+)", f"{cell.get('id')} {cell.get('metadata')}")
    return f"{found[1]}.{found[2]}" if found else None


def _is_feedback(node: ast.stmt) -> bool:
    return (
        isinstance(node, ast.Expr)
        and isinstance(node.value, ast.Call)
        and bool(_FEEDBACK.fullmatch(ast.unparse(node.value.func)))
    )
